#include "CutCell/Octree/Frame.h"

#include "Core/Error.h"

#include <bit>
#include <cmath>

namespace kerf::cutcell
{
namespace
{

/// Three coordinates of this many bits make one Morton key.
constexpr int deepestTree = 21;

/// How many cells of about `size` span `length`. Rounding noise adds none.
Vec3 cellsAcross(const Vec3& length, const Vec3& size)
{
  return (length.array() / size.array() - 1e-6).ceil().max(1.0);
}

/// Whole cells around the geometry, with room for the outside where that is meshed.
Box surroundingBox(const Box& geometry, const Vec3& size, const CutCellOptions& options)
{
  const Vec3 room = Vec3::Constant(!options.keeps(0) ? 0 : geometry.sizes().maxCoeff() / 4);
  const Vec3 cells = cellsAcross(geometry.sizes(), size) + 2 * cellsAcross(room, size);
  const Vec3 half = cells.cwiseProduct(size) / 2;
  Box box(geometry.center() - half, geometry.center() + half);
  for (int axis = 0; axis < 3; ++axis) // Along these axes it ends where the geometry does.
  {
    if (options.periodic[axis] || axis == options.emptyAxis)
    {
      box.min()[axis] = geometry.min()[axis];
      box.max()[axis] = geometry.max()[axis] + (geometry.sizes()[axis] > 0 ? 0.0 : size[axis]);
    }
  }
  return box;
}

std::string inWords(double count)
{
  if (count < 1e6)
  {
    return fmt::format("{:.0f}", count);
  }
  return count < 1e9    ? fmt::format("{:.3g} million", count / 1e6)
         : count < 1e12 ? fmt::format("{:.3g} billion", count / 1e9)
                        : fmt::format("{:.2g}", count);
}

} // namespace

Frame::Frame(const Domain& domain, const CutCellOptions& options)
  : emptyAxis(options.emptyAxis)
  , periodic(options.periodic)
{
  const Box& geometry = domain.bounds.isEmpty() ? options.bounds.value_or(Box()) : domain.bounds;
  if (geometry.isEmpty() || !(geometry.sizes().maxCoeff() > 0))
  {
    throw InputError("The input holds no material, so there is nothing to mesh.");
  }
  const double base =
    options.baseCellSize > 0 ? options.baseCellSize : geometry.sizes().maxCoeff() / 16;
  const Vec3 size = base * options.cellAspect;
  box = options.bounds.value_or(domain.endsAtBounds ? geometry
                                                    : surroundingBox(geometry, size, options));

  Vec3 cells = (box.sizes().array() / size.array()).round().max(1.0);
  if (isPlane())
  {
    cells[emptyAxis] = 1;
    section = (geometry.sizes()[emptyAxis] > 0 ? box : geometry).center()[emptyAxis];
  }
  if (!(cells.prod() < 20.0 * static_cast<double>(options.maxCells)))
  {
    refuseCells(cells.prod(), options);
  }
  baseDepth = static_cast<int>(std::ceil(std::log2(cells.maxCoeff())));
  depth = baseDepth + options.deepestLevel();
  if (depth > deepestTree)
  {
    throw InputError(
      "The smallest cells would number {} along one side, and the limit is {}. Lower "
      "BoundaryLevel or ExtraLevels, or raise BaseCellSize; MaxCells does not lift this.",
      inWords(std::ldexp(cells.maxCoeff(), options.deepestLevel())),
      inWords(std::ldexp(1.0, deepestTree)));
  }
  for (int axis = 0; axis < 3; ++axis)
  {
    extent[axis] = static_cast<std::uint32_t>(cells[axis]) * sizeAt(baseDepth);
    step[axis] = box.sizes()[axis] / extent[axis];
  }

  // The last bit of a coordinate, as a fraction of the smallest cell.
  const Vec3 reach = box.min().cwiseAbs().cwiseMax(box.max().cwiseAbs());
  const double lastBit = 0x1p-52 * reach.cwiseQuotient(step).maxCoeff();
  if (!(lastBit < 1e-5) || step.minCoeff() < 1e-50 || step.maxCoeff() > 1e50)
  {
    throw InputError(
      "Cells of size {:.3g} cannot be represented at coordinates of {:.3g}. Move the "
      "geometry toward the origin, change its units, or use larger cells.",
      step.minCoeff(), reach.maxCoeff());
  }
  margin = std::max(1e-9, 8 * lastBit);
  leastGap = std::max(margin, options.decompose ? 1e-4 : 0.0);
  snap = std::max(1e-6, 16 * margin);
  // No small whole multiples of these cancel, so no simple plane holds a nudged vertex.
  nudge = margin * step.cwiseProduct(Vec3(0.9061798, 0.5384693, 0.2386192));
  section += isPlane() ? nudge[emptyAxis] : 0.0;
}

void refuseCells(double cells, const CutCellOptions& options)
{
  throw InputError(
    "About {} cells exceed MaxCells ({}). Lower BoundaryLevel, or raise BaseCellSize or MaxCells.",
    inWords(cells), inWords(static_cast<double>(options.maxCells)));
}

} // namespace kerf::cutcell
