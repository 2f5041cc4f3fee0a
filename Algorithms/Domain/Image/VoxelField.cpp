#include "Domain/Image/VoxelField.h"

#include <bit>

namespace kerf::voxels
{

Cell Field::cellAround(const Vec3& point) const
{
  const Place place = (point.array() + 1).cast<std::ptrdiff_t>() - 1; // No point is below -1.
  const Place low = clamped(place);
  const Place step = (clamped(place + 1) - low) * Place(1, size.x(), size.x() * size.y());
  const std::size_t first = indexOf(low);
  const auto indexOfCorner = [&](int k)
  { return first + (k & 1) * step.x() + (k >> 1 & 1) * step.y() + (k >> 2) * step.z(); };
  Cell cell;
  cell.origin = place.cast<double>();
  cell.isUniform = true;
  for (int k = 0; k < 8; ++k)
  {
    cell.materials[k] = materials[indexOfCorner(k)];
    cell.isUniform &= cell.materials[k] == cell.materials[0];
  }
  for (int k = 0; k < 8 && !cell.isUniform; ++k)
  {
    cell.values[k] = values[indexOfCorner(k)];
  }
  return cell;
}

Material Field::materialIn(const Cell& cell, const Vec3& point) const
{
  if (cell.isUniform)
  {
    return cell.materials[0];
  }
  const Eight terms = trilinear(point - cell.origin) * cell.values;
  if (!thresholds.empty())
  {
    return std::clamp(levelOf(terms.sum()), cell.materials.minCoeff(), cell.materials.maxCoeff());
  }
  Material winner = 0;
  double strongest = -1.0;
  for (unsigned left = 0xff; left != 0;)
  {
    const Material material = cell.materials[std::countr_zero(left)];
    double pull = 0.0;
    for (int k = 0; k < 8; ++k)
    {
      const bool isSame = cell.materials[k] == material;
      pull += terms[k] * isSame;
      left &= ~(static_cast<unsigned>(isSame) << k);
    }
    winner = pull > strongest ? material : winner;
    strongest = std::max(strongest, pull);
  }
  return winner;
}

} // namespace kerf::voxels
