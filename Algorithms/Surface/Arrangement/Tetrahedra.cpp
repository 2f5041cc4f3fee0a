#include "Surface/Arrangement/Tetrahedra.h"

namespace kerf::surface
{

Tetrahedra::Tetrahedra(const FaceOctree& octree)
{
  for (const FaceOctree::Cube& cube : octree.cubes())
  {
    for (int edge = 0; edge < 12 && cube.firstChild != 0; ++edge)
    {
      GridPoint middle = cube.origin;
      middle[edge % 3] += cube.width / 2;
      middle[(edge + 1) % 3] += edge / 3 % 2 * cube.width;
      middle[(edge + 2) % 3] += edge / 6 * cube.width;
      require(middle);
    }
  }
}

/// Adds a midpoint, and those that must be there before its edge exists.
void Tetrahedra::require(const GridPoint& point)
{
  if (point.minCoeff() < 0 || point.maxCoeff() > FaceOctree::rootWidth ||
      !m_midpoints.insert({packed(point)}).second)
  {
    return;
  }
  const int bits = point.x() | point.y() | point.z();
  const int step = bits & -bits;
  if ((point.x() & point.y() & point.z() & step) == 0) // The middle of a cube's edge or side.
  {
    for (int axis = 0; axis < 3; ++axis)
    {
      if ((point[axis] & step) == 0)
      {
        require(point - step * GridPoint::Unit(axis));
        require(point + step * GridPoint::Unit(axis));
      }
    }
    return;
  }
  // The centre of a cube needs the three corners of it that halve edges of its parent.
  const GridPoint inward =
    point.unaryExpr([&](int at) { return (at & 2 * step) != 0 ? -step : step; });
  for (int axis = 0; axis < 3 && 2 * step < FaceOctree::rootWidth; ++axis)
  {
    require(point - inward + 2 * inward[axis] * GridPoint::Unit(axis));
  }
}

void Tetrahedra::listIn(const FaceOctree::Cube& leaf, std::vector<Corners>& list) const
{
  list.clear();
  const GridPoint inward = leaf.origin.unaryExpr(
    [&](int at) { return (at & leaf.width) != 0 ? -leaf.width : leaf.width; });
  const GridPoint outer = leaf.origin - inward.cwiseMin(0);
  for (int path = 0; path < 6; ++path)
  {
    const int first = path / 2;
    const int second = (first + 1 + path % 2) % 3;
    Corners corners = {outer, outer, outer, outer + inward};
    corners[1][first] = corners[2][first] = corners[3][first];
    corners[2][second] = corners[3][second];
    bisect(corners, 3, list);
  }
}

/// The edge to bisect leads from the first corner to the one numbered `last`.
void Tetrahedra::bisect(const Corners& corners, int last, std::vector<Corners>& list) const
{
  const GridPoint sum = corners[0] + corners[last];
  if (((sum.x() | sum.y() | sum.z()) & 1) != 0 || m_midpoints.find({packed(sum / 2)}) == noIndex)
  {
    list.push_back(corners);
    return;
  }
  Corners half = corners;
  half[last] = sum / 2;
  bisect(half, last == 1 ? 3 : last - 1, list);
  std::copy_n(corners.begin() + 1, last, half.begin());
  bisect(half, last == 1 ? 3 : last - 1, list);
}

} // namespace kerf::surface
