#include "Surface/HoleFilling/Rims.h"

#include <tbb/parallel_sort.h>

#include <algorithm>

#include <numbers>
#include <optional>
#include <unordered_map>

namespace kerf::surface
{
namespace
{

struct RimEdge
{
  MeshIndex from;
  MeshIndex to;

  [[nodiscard]] std::uint64_t key() const
  {
    return static_cast<std::uint64_t>(std::min(from, to)) << 32U |
           static_cast<std::uint64_t>(std::max(from, to));
  }
};

/// The edges with one triangle, each running against it.
std::vector<RimEdge> openEdgesOf(const TriangleMesh& mesh)
{
  std::vector<RimEdge> all;
  all.reserve(3 * mesh.triangles.size());
  for (const auto& [a, b, c] : mesh.triangles)
  {
    if (a != b && b != c && c != a)
    {
      all.insert(all.end(), {{b, a}, {c, b}, {a, c}});
    }
  }
  tbb::parallel_sort(all, [](const RimEdge& a, const RimEdge& b) { return a.key() < b.key(); });
  std::vector<RimEdge> open;
  for (std::size_t at = 0; at < all.size(); ++at)
  {
    if ((at == 0 || all[at - 1].key() != all[at].key()) &&
        (at + 1 == all.size() || all[at + 1].key() != all[at].key()))
    {
      open.push_back(all[at]);
    }
  }
  return open;
}

class RimWalker
{
public:
  explicit RimWalker(const TriangleMesh& mesh)
    : m_points(mesh.points)
    , m_edges(openEdgesOf(mesh))
    , m_normals(meshNormals(mesh))
    , m_isUsed(m_edges.size())
  {
    for (std::size_t edge = 0; edge < m_edges.size(); ++edge)
    {
      m_edgesAt[m_edges[edge].from].push_back(edge);
      m_edgesAt[m_edges[edge].to].push_back(edge);
    }
  }

  Rims run()
  {
    m_rims.looseEdges = m_edges.size();
    for (std::size_t edge = 0; edge < m_edges.size(); ++edge)
    {
      while (!m_isUsed[edge])
      {
        walkFrom(edge);
      }
    }
    return std::move(m_rims);
  }

private:
  struct Stop
  {
    MeshIndex point;
    bool wentForward; ///< Whether the edge that led here runs that way.
  };

  /// Cuts off a loop whenever the path meets itself, and backs out of dead ends.
  void walkFrom(std::size_t first)
  {
    std::vector<Stop> path = {{m_edges[first].from, true}};
    std::unordered_map<MeshIndex, std::size_t> placeOf = {{path[0].point, 0}};
    for (std::optional<std::size_t> edge = first; edge || path.size() > 1; edge = nextEdge(path))
    {
      if (!edge)
      {
        placeOf.erase(path.back().point);
        path.pop_back();
        continue;
      }
      m_isUsed[*edge] = true;
      const bool forward = m_edges[*edge].from == path.back().point;
      path.push_back({forward ? m_edges[*edge].to : m_edges[*edge].from, forward});
      if (const auto [entry, isNew] = placeOf.try_emplace(path.back().point, path.size() - 1);
          !isNew)
      {
        const std::size_t kept = entry->second + 1;
        addLoop(std::span(path).subspan(kept));
        for (path.pop_back(); path.size() > kept; path.pop_back())
        {
          placeOf.erase(path.back().point);
        }
      }
    }
  }

  /// Where holes touch, the sharpest turn to the left stays with the same hole.
  std::optional<std::size_t> nextEdge(const std::vector<Stop>& path)
  {
    const MeshIndex here = path.back().point;
    const Vec3 back = m_points[path[path.size() > 1 ? path.size() - 2 : 0].point] - m_points[here];
    const Vec3& normal = m_normals[here];
    std::vector<std::size_t>& edges = m_edgesAt[here];
    std::erase_if(edges, [&](std::size_t edge) { return m_isUsed[edge]; });
    const auto best = std::ranges::min_element(
      edges, {},
      [&](std::size_t edge)
      {
        const auto [from, to] = m_edges[edge];
        const Vec3 ahead = m_points[from == here ? to : from] - m_points[here];
        const double opening = std::atan2(ahead.cross(back).dot(normal),
                                          ahead.dot(back) - ahead.dot(normal) * back.dot(normal));
        return std::pair(from != here, opening < 0 ? opening + 2 * std::numbers::pi : opening);
      });
    return best == edges.end() ? std::nullopt : std::optional(*best);
  }

  void addLoop(std::span<const Stop> stops)
  {
    std::vector<MeshIndex>& loop = m_rims.loops.emplace_back(stops.size());
    std::ranges::transform(stops, loop.begin(), &Stop::point);
    if (2 * std::ranges::count(stops, true, &Stop::wentForward) < std::ssize(stops))
    {
      std::ranges::reverse(loop);
    }
    m_rims.looseEdges -= loop.size();
  }

  std::span<const Vec3> m_points;
  std::vector<RimEdge> m_edges;
  Buffer<Vec3> m_normals;
  std::vector<bool> m_isUsed;
  std::unordered_map<MeshIndex, std::vector<std::size_t>> m_edgesAt;
  Rims m_rims;
};

} // namespace

void closeSeams(TriangleMesh& mesh)
{
  Box box;
  std::ranges::for_each(mesh.points, [&](const Vec3& point) { box.extend(point); });
  // The sides of a seam can differ by rounding, as sin(0) and sin(2 pi) do.
  const double step = std::max(1e-10 * box.sizes().maxCoeff(), std::numeric_limits<double>::min());
  const auto placeOf = [&](MeshIndex point)
  {
    const Vec3 place = ((mesh.points[point] - box.min()) / step).array().round();
    return std::tuple(place.x(), place.y(), place.z());
  };
  const auto endsOf = [&](const RimEdge& edge)
  { return std::pair(placeOf(edge.from), placeOf(edge.to)); };
  std::vector<RimEdge> open = openEdgesOf(mesh);
  for (RimEdge& edge : open)
  {
    edge = placeOf(edge.to) < placeOf(edge.from) ? RimEdge{edge.to, edge.from} : edge;
  }
  tbb::parallel_sort(open,
                     [&](const RimEdge& a, const RimEdge& b) { return endsOf(a) < endsOf(b); });
  std::vector<MeshTriangle> ties; // Each joins two points, as a triangle without area.
  for (std::size_t at = 1; at < open.size(); ++at)
  {
    if (const RimEdge a = open[at - 1], b = open[at]; endsOf(a) == endsOf(b))
    {
      ties.insert(ties.end(), {{a.from, b.from, b.from}, {a.to, b.to, b.to}});
    }
  }
  const std::vector<MeshIndex> shared = connectedParts(mesh.points.size(), ties);
  for (MeshTriangle& corners : mesh.triangles)
  {
    corners = {shared[corners[0]], shared[corners[1]], shared[corners[2]]};
  }
}

Rims findRims(const TriangleMesh& mesh)
{
  return RimWalker(mesh).run();
}

} // namespace kerf::surface
