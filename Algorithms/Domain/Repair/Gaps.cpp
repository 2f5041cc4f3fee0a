#include "Domain/Repair/Gaps.h"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <map>
#include <queue>

namespace kerf::shells
{
namespace
{

/// Its one move swaps the ends of two edges, a-b and c-d, which sweeps the quadrilateral abcd. If b
/// is c, that clips an ear. The next move is always the one that shortens the loops by the least
/// area, so narrow gaps close first.
class GapSpanner
{
public:
  GapSpanner(std::span<const Vec3> points, std::vector<GapEdge> edges)
    : m_points(points)
    , m_edges(std::move(edges))
  {
    std::vector<Box> starts;
    starts.reserve(m_edges.size());
    for (const GapEdge& edge : m_edges)
    {
      starts.emplace_back(points[edge.from]);
    }
    m_starts = BoxTree(starts);
  }

  double span(Material solid, LargeVector<Triangle>& triangles)
  {
    using Entry = std::pair<double, std::size_t>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
    for (std::size_t edge = 0; edge < m_edges.size(); ++edge)
    {
      queue.emplace(0.0, edge);
    }
    std::vector<double> queuedAt(m_edges.size());
    const auto enqueue = [&](double cost, std::size_t edge)
    { queue.emplace(queuedAt[edge] = cost, edge); };
    double area = 0.0;
    while (!queue.empty())
    {
      const auto [promised, edge] = queue.top();
      queue.pop();
      if (isGone(edge) || promised != queuedAt[edge])
      {
        continue;
      }
      const Move move = bestMove(edge);
      if (move.cost <= promised)
      {
        area += apply(edge, move.partner, solid, triangles);
        enqueue(0.0, edge);
        enqueue(0.0, move.partner);
      }
      else if (std::isfinite(move.cost))
      {
        enqueue(move.cost, edge);
      }
    }
    return area;
  }

private:
  struct Move
  {
    double cost = std::numeric_limits<double>::infinity();
    std::size_t partner = 0;
  };

  [[nodiscard]] bool isGone(std::size_t edge) const
  {
    return m_edges[edge].from == m_edges[edge].to;
  }

  [[nodiscard]] Vec3 doubledArea(const Corners& at) const
  {
    return (m_points[at[1]] - m_points[at[0]]).cross(m_points[at[2]] - m_points[at[0]]);
  }

  /// The smaller way to cut the swept quadrilateral in two.
  [[nodiscard]] std::array<Corners, 2> sweptBy(const GapEdge& ab, const GapEdge& cd) const
  {
    const std::array<Corners, 2> one = {{{ab.from, ab.to, cd.to}, {ab.to, cd.from, cd.to}}};
    const std::array<Corners, 2> other = {{{ab.from, ab.to, cd.from}, {ab.from, cd.from, cd.to}}};
    const auto size = [&](const std::array<Corners, 2>& pair)
    { return doubledArea(pair[0]).norm() + doubledArea(pair[1]).norm(); };
    return size(one) <= size(other) ? one : other;
  }

  [[nodiscard]] double costOf(const GapEdge& ab, const GapEdge& cd) const
  {
    const auto distance = [&](std::int32_t p, std::int32_t q)
    { return (m_points[p] - m_points[q]).norm(); };
    const double before = distance(ab.from, ab.to) + distance(cd.from, cd.to);
    const double gain = before - distance(ab.from, cd.to) - distance(cd.from, ab.to);
    const double leastGain = 1e-9 * before;
    if (gain <= leastGain && ab.to != cd.from)
    {
      return std::numeric_limits<double>::infinity();
    }
    double cost = 0.0;
    for (const Corners& corners : sweptBy(ab, cd))
    {
      const Vec3 area = doubledArea(corners);
      // Folding back over the surface costs nine times as much as going on in its plane.
      cost += 5 * area.norm() - 2 * area.dot(ab.normal + cd.normal);
    }
    return std::max(cost, 0.0) / std::max(gain, leastGain);
  }

  [[nodiscard]] Move bestMove(std::size_t edge) const
  {
    const Vec3& from = m_points[m_edges[edge].from];
    const Vec3& to = m_points[m_edges[edge].to];
    Move best;
    const auto consider = [&](std::uint32_t place)
    {
      const std::size_t partner = m_starts.order()[place];
      if (partner != edge && !isGone(partner))
      {
        const double cost = costOf(m_edges[edge], m_edges[partner]);
        best = cost < best.cost ? Move{cost, partner} : best;
      }
    };
    m_starts.search([&](const Box& box) { return box.contains(to); }, consider);
    const Box around = Box(from).extend(to);
    const double length = (to - from).norm();
    m_starts.search([&](const Box& box)
                    { return box.exteriorDistance(around) < std::min(length, best.cost); },
                    consider);
    return best;
  }

  double apply(std::size_t edge, std::size_t partner, Material solid,
               LargeVector<Triangle>& triangles)
  {
    GapEdge& ab = m_edges[edge];
    GapEdge& cd = m_edges[partner];
    double area = 0.0;
    for (const auto& [a, b, c] : sweptBy(ab, cd))
    {
      if (a != b && b != c && c != a)
      {
        const Triangle added = {{m_points[a], m_points[b], m_points[c]}, solid, ab.patch};
        triangles.push_back(added);
        area += added.doubledArea().norm() / 2;
        if (!added.isSliver())
        {
          ab.normal = cd.normal = added.doubledArea().normalized();
        }
      }
    }
    std::swap(ab.to, cd.to);
    return area;
  }

  std::span<const Vec3> m_points;
  std::vector<GapEdge> m_edges;
  BoxTree m_starts; ///< An edge keeps its start for life.
};

/// The nearest edge of the rim that runs beside the middle of `use`, or else `use` itself.
EdgeUse edgeBeside(EdgeUse use, const Fabric& fabric, const BoxTree& rimTree)
{
  const Vec3 middle = fabric.middle(use);
  const Vec3 along = fabric.span(use).normalized();
  double nearest = std::min(fabric.span(use).norm() / 2, 0.02 * fabric.bounds.diagonal().norm());
  EdgeUse found = use;
  rimTree.search([&](const Box& box) { return box.exteriorDistance(middle) <= nearest; },
                 [&](std::uint32_t place)
                 {
                   const EdgeUse other = fabric.rim[rimTree.order()[place]];
                   const Vec3 span = fabric.span(other);
                   const Vec3 offset = middle - fabric.points[fabric.from(other)];
                   const double t = offset.dot(span) / span.squaredNorm();
                   const double distance = (offset - t * span).norm();
                   if (other / 3 != use / 3 && std::abs(t - 0.5) <= 0.501 && distance < nearest &&
                       std::abs(along.dot(span)) > 0.8 * span.norm())
                   {
                     nearest = distance;
                     found = other;
                   }
                 });
  return found;
}

} // namespace

double spanGaps(std::span<const Vec3> points, std::vector<GapEdge> edges, Material solid,
                LargeVector<Triangle>& triangles)
{
  return edges.empty() ? 0.0 : GapSpanner(points, std::move(edges)).span(solid, triangles);
}

void joinAcrossCracks(const Fabric& fabric, SignedSets& sheets)
{
  std::vector<Box> boxes;
  for (const EdgeUse use : fabric.rim)
  {
    boxes.push_back(Box(fabric.points[fabric.from(use)]).extend(fabric.points[fabric.to(use)]));
  }
  const BoxTree tree(boxes);
  std::vector<EdgeUse> beside(boxes.size());
  tbb::parallel_for(std::size_t{0}, beside.size(),
                    [&](std::size_t k) { beside[k] = edgeBeside(fabric.rim[k], fabric, tree); });

  using Pair = std::pair<std::int32_t, std::int32_t>;
  std::map<Pair, double>
    agreement; // The length along which they agree, less that where they don't.
  for (std::size_t k = 0; k < beside.size(); ++k)
  {
    const auto a = sheets.find(fabric.rim[k] / 3);
    const auto b = sheets.find(beside[k] / 3);
    if (a.set != b.set)
    {
      agreement[std::minmax(a.set, b.set)] -=
        a.sign * b.sign * fabric.span(fabric.rim[k]).dot(fabric.span(beside[k]).normalized());
    }
  }
  std::vector<std::pair<Pair, double>> cracks(agreement.begin(), agreement.end());
  std::ranges::stable_sort(cracks, {}, [](const auto& crack) { return -std::abs(crack.second); });
  for (const auto& [pair, length] : cracks)
  {
    sheets.join(pair.first, pair.second, length < 0 ? -1 : 1);
  }
}

} // namespace kerf::shells
