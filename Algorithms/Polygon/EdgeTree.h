// Exact questions about a set of edges, for points and lines that take no part in the sweep.
#pragma once

#include "Geometry/BoxTree.h"
#include "Polygon/Lists.h"

namespace kerf::polygon
{

struct LatticeEdge
{
  Point from;
  Point to;

  /// Whether the point is within `steps` of the edge's line.
  [[nodiscard]] bool isBeside(Point point, double steps) const
  {
    const auto area = static_cast<double>(turn(from, to, point));
    return area * area <= steps * steps * static_cast<double>(dot(to - from, to - from));
  }

  /// Whether `line` crosses this edge, once it is moved by (e, e^2) for a tiny e. It then passes
  /// through no vertex and runs along no edge, so the parity of the crossings is always right.
  [[nodiscard]] bool isCrossedBy(const LatticeEdge& line) const;
};

class EdgeTree
{
public:
  /// The search allows for this many steps of the lattice.
  static constexpr double reach = 4;

  explicit EdgeTree(Array<LatticeEdge> edges);

  /// The edges of rings that do not cross.
  static EdgeTree around(const Rings& rings);

  const LatticeEdge& operator[](Index edge) const { return m_edges[edge]; }

  /// Calls `visit(edge)` for each edge within `reach` of `line`, and for a few more.
  template <typename Visit>
  void forEachNear(const LatticeEdge& line, const Visit& visit) const
  {
    const Box window = boxOf(line);
    const Vec3 start = positionOf(line.from);
    const Vec3 across = Vec3::UnitZ().cross(positionOf(line.to - line.from));
    const auto isNear = [&](const Box& box)
    {
      // The last term is far above the rounding of the others.
      return overlap(box, window) &&
             std::abs(across.dot(box.center() - start)) <=
               across.cwiseAbs().dot(box.sizes() / 2) + 64 * across.lpNorm<1>();
    };
    m_tree.search(isNear, [&](Index place) { visit(m_tree.order()[place]); });
  }

  /// Calls `visit(edge)` for each edge that the vertical line through `point` meets between the
  /// heights `low` and `high`, and for a few more. `visit` may narrow those.
  template <typename Visit>
  void forEachInColumn(Point point, const double& low, const double& high, const Visit& visit) const
  {
    const auto x = static_cast<double>(point.x);
    const auto isNear = [&](const Box& box)
    {
      return box.min().x() <= x && box.max().x() >= x && box.max().y() >= low &&
             box.min().y() <= high;
    };
    m_tree.search(isNear, [&](Index place) { visit(m_tree.order()[place]); });
  }

  /// Whether `line` crosses an odd number of edges.
  [[nodiscard]] bool separates(const LatticeEdge& line) const;

  /// Whether closed rings hold the point, once it is moved as in `isCrossedBy`.
  [[nodiscard]] bool encloses(Point point) const;

private:
  static Vec3 positionOf(Point point)
  {
    return {static_cast<double>(point.x), static_cast<double>(point.y), 0};
  }
  static Box boxOf(const LatticeEdge& edge);

  Array<LatticeEdge> m_edges;
  BoxTree m_tree;
};

} // namespace kerf::polygon
