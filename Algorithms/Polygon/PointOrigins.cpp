#include "Polygon/PointOrigins.h"

#include "Core/Parallel.h"
#include "Polygon/EdgeTree.h"

#include <limits>

namespace kerf::polygon
{
namespace
{

class OriginFinder
{
public:
  OriginFinder(std::span<const Cell> cells, const Plane& plane)
    : m_tree(edgesOf(cells, plane, m_sources))
  {
  }

  /// `feature` is `noIndex` for any.
  [[nodiscard]] PointOrigin onEdge(Point point, Index feature) const
  {
    PointOrigin origin;
    double least = EdgeTree::reach * EdgeTree::reach;
    const auto consider = [&](Index edge)
    {
      const Point way = m_tree[edge].to - m_tree[edge].from;
      const Point offset = point - m_tree[edge].from;
      const Wide along = dot(way, offset);
      const auto length = static_cast<double>(dot(way, way));
      const Point beyond = along <= 0 ? offset : offset - way;
      const double squaredDistance =
        along <= 0 || along >= dot(way, way)
          ? static_cast<double>(dot(beyond, beyond))
          : std::pow(static_cast<double>(cross(way, offset)), 2) / length;
      if (squaredDistance < least && belongsTo(edge, feature))
      {
        least = squaredDistance;
        const double share = along <= 0 ? 0 : std::min(static_cast<double>(along) / length, 1.0);
        origin = {{blend(edge, share)}, 0.0, PointOrigin::OnEdge};
      }
    };
    m_tree.forEachNear({point, point}, consider);
    return origin;
  }

  [[nodiscard]] PointOrigin betweenEdges(Point point, Index feature) const
  {
    PointOrigin origin;
    double low = -std::numeric_limits<double>::infinity();
    double high = -low;
    const auto consider = [&](Index edge)
    {
      const auto [from, to] = m_tree[edge];
      if ((from.x <= point.x) == (to.x <= point.x) || !belongsTo(edge, feature))
      {
        return;
      }
      const double share =
        static_cast<double>(point.x - from.x) / static_cast<double>(to.x - from.x);
      const double y = std::lerp(static_cast<double>(from.y), static_cast<double>(to.y), share);
      if (y > low && y < high)
      {
        const bool liesAbove = y > static_cast<double>(point.y);
        (liesAbove ? high : low) = y;
        origin.edges[liesAbove ? 1 : 0] = blend(edge, share);
      }
    };
    m_tree.forEachInColumn(point, low, high, consider);
    if (std::isfinite(high - low))
    {
      origin.share = (static_cast<double>(point.y) - low) / (high - low);
      origin.kind = PointOrigin::Within;
    }
    return origin;
  }

private:
  struct Source
  {
    const Cell* cell;
    Id from;
    Id to;
  };

  static Array<LatticeEdge> edgesOf(std::span<const Cell> cells, const Plane& plane,
                                    Array<Source>& sources)
  {
    Array<LatticeEdge> edges;
    for (const Cell& cell : cells)
    {
      const std::span<const Id> ids = cell.pointIds();
      for (std::size_t k = cell.isFace() ? 0 : 1; k < ids.size(); ++k)
      {
        const Id from = k == 0 ? ids.back() : ids[k - 1];
        sources.push_back({&cell, from, ids[k]});
        edges.push_back(
          {plane.project(cell.block->points[from]), plane.project(cell.block->points[ids[k]])});
      }
    }
    return edges;
  }

  [[nodiscard]] bool belongsTo(Index edge, Index feature) const
  {
    return feature == noIndex || m_sources[edge].cell->feature() == feature;
  }

  [[nodiscard]] EdgePoint blend(Index edge, double share) const
  {
    const auto [cell, from, to] = m_sources[edge];
    return {cell->block, from, to, share};
  }

  Array<Source> m_sources;
  EdgeTree m_tree;
};

} // namespace

Array<PointOrigin> findOrigins(std::span<const PlacedRegion> regions, std::span<const Cell> cells,
                               const Plane& plane, FillRule rule, bool byFeature,
                               Progress& progress)
{
  Array<std::pair<Point, Index>> vertices;
  for (const PlacedRegion& placed : regions)
  {
    for (const Point vertex : placed.region.vertices)
    {
      vertices.emplace_back(vertex, byFeature ? static_cast<Index>(placed.feature) : noIndex);
    }
  }
  constexpr std::size_t grain = 1024;
  const OriginFinder finder(cells, plane);
  Array<PointOrigin> origins(vertices.size());
  forEach(origins.size(), grain, progress,
          [&](std::size_t k)
          { origins[k] = finder.onEdge(vertices[k].first, vertices[k].second); });
  if (std::ranges::count(origins, PointOrigin::Outside, &PointOrigin::kind) == 0)
  {
    return origins;
  }

  const Outline outline = outlineOf(cells, plane, rule, progress);
  const EdgeTree region = EdgeTree::around(dissolve(outline.rings, outline.rule, progress));
  forEach(origins.size(), grain, progress,
          [&](std::size_t k)
          {
            const auto [vertex, feature] = vertices[k];
            if (origins[k].kind == PointOrigin::Outside &&
                (feature != noIndex || region.encloses(vertex)))
            {
              origins[k] = finder.betweenEdges(vertex, feature);
            }
          });
  return origins;
}

} // namespace kerf::polygon
