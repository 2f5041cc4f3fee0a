#include "Polygon/EdgeTree.h"

#include <utility>

namespace kerf::polygon
{
namespace
{

/// Whether `point`, moved by `sign` times (e, e^2), is left of the edge.
bool isLeftWhenMoved(const LatticeEdge& edge, Point point, int sign)
{
  const Point way = edge.to - edge.from;
  const Wide area = cross(way, point - edge.from);
  return area != 0 ? area > 0 : sign * (way.y != 0 ? -way.y : way.x) > 0;
}

} // namespace

bool LatticeEdge::isCrossedBy(const LatticeEdge& line) const
{
  return isLeftWhenMoved(*this, line.from, 1) != isLeftWhenMoved(*this, line.to, 1) &&
         isLeftWhenMoved(line, from, -1) != isLeftWhenMoved(line, to, -1);
}

EdgeTree::EdgeTree(Array<LatticeEdge> edges)
  : m_edges(std::move(edges))
{
  Array<Box> boxes(m_edges.size());
  std::ranges::transform(m_edges, boxes.begin(), boxOf);
  m_tree = BoxTree(boxes);
}

EdgeTree EdgeTree::around(const Rings& rings)
{
  Array<LatticeEdge> edges;
  edges.reserve(rings.items.size());
  for (Index ring = 0; ring < rings.size(); ++ring)
  {
    Point previous = rings[ring].back();
    for (const Point point : rings[ring])
    {
      edges.push_back({std::exchange(previous, point), point});
    }
  }
  return EdgeTree(std::move(edges));
}

Box EdgeTree::boxOf(const LatticeEdge& edge)
{
  const Vec3 margin(reach, reach, 0);
  return {positionOf(edge.from).cwiseMin(positionOf(edge.to)) - margin,
          positionOf(edge.from).cwiseMax(positionOf(edge.to)) + margin};
}

bool EdgeTree::separates(const LatticeEdge& line) const
{
  bool isOdd = false;
  forEachNear(line, [&](Index edge) { isOdd ^= m_edges[edge].isCrossedBy(line); });
  return isOdd;
}

bool EdgeTree::encloses(Point point) const
{
  constexpr std::int64_t beyond = (std::int64_t{1} << 53) + 2;
  return separates({{point.x, -beyond}, point});
}

} // namespace kerf::polygon
