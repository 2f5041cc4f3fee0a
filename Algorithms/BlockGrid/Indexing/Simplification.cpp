#include "BlockGrid/Indexing/Simplification.h"

#include "BlockGrid/Indexing/OutlineMesh.h"
#include "Geometry/BoxTree.h"

#include <queue>

namespace kerf
{
namespace
{

// Lengths are in cell sizes.
constexpr double shortestEdge = 0.75;
constexpr double furthestShift = 0.5; ///< Of the outline, unless it loses a needle.
constexpr double leastClearance = 0.05;
constexpr double largestNeedle = 2; ///< An area.
constexpr double needleBend = plane::radians(150);

class OutlineSimplifier
{
public:
  OutlineSimplifier(const OutlineRegion& region, double cellSize)
    : m_rings(linkedRings(region))
    , m_cellSize(cellSize)
    , m_isGone(m_rings.size(), 0)
  {
    std::vector<Box> places;
    for (const OutlineVertex& vertex : m_rings.vertices)
    {
      places.emplace_back(inSpace(vertex.position));
    }
    m_tree = BoxTree(places);
  }

  OutlineRegion run()
  {
    // A point that another one blocks may be free once that has gone.
    while (removeWhatMayGo())
    {
    }
    OutlineRegion region(m_rings.ringCount());
    for (int ring = 0; ring < m_rings.ringCount(); ++ring)
    {
      for (int k = m_rings.ringStarts[ring]; k < m_rings.ringStarts[ring + 1]; ++k)
      {
        if (m_isGone[k] == 0)
        {
          region[ring].emplace_back(m_rings.vertices[k]).isPinned = true;
        }
      }
    }
    return region;
  }

private:
  static Vec3 inSpace(const Vec2& point) { return {point.x(), point.y(), 0}; }

  [[nodiscard]] double areaAt(int k) const
  {
    return std::abs(plane::cross(m_rings.edge(m_rings.previous[k]) / m_cellSize,
                                 m_rings.edge(k) / m_cellSize)) /
           2;
  }

  [[nodiscard]] bool isTooSmall(int k) const
  {
    const int before = m_rings.previous[k];
    const double shift =
      plane::distanceToSegment(m_rings.at(k), m_rings.at(before), m_rings.at(m_rings.next[k]));
    const double shorter = std::min(m_rings.edge(before).norm(), m_rings.edge(k).norm());
    return (shorter < shortestEdge * m_cellSize && shift < furthestShift * m_cellSize) ||
           (std::abs(m_rings.bend(k)) > needleBend && areaAt(k) < largestNeedle);
  }

  /// Whether another point is in the triangle at `k`, or would all but touch the new edge.
  [[nodiscard]] bool isBlocked(int k) const
  {
    const std::array corners{m_rings.previous[k], k, m_rings.next[k]};
    const Vec2& a = m_rings.at(corners[0]);
    const Vec2& b = m_rings.at(k);
    const Vec2& c = m_rings.at(corners[2]);
    const double clearance = leastClearance * std::min(m_cellSize, (c - a).norm());
    const Box window(inSpace(a.cwiseMin(b).cwiseMin(c).array() - clearance),
                     inSpace(a.cwiseMax(b).cwiseMax(c).array() + clearance));
    bool blocked = a == c;
    const auto look = [&](std::uint32_t place)
    {
      const auto other = static_cast<int>(m_tree.order()[place]);
      const Vec2& p = m_rings.at(other);
      if (m_isGone[other] != 0 || other == k || p == a || p == c)
      {
        return;
      }
      const auto [least, most] = std::minmax(
        {plane::cross(b - a, p - a), plane::cross(c - b, p - b), plane::cross(a - c, p - c)});
      const bool isBeside = std::min((p - a).dot(c - a), (p - c).dot(a - c)) > 0 &&
                            plane::distanceToSegment(p, a, c) < clearance;
      blocked = blocked || least > 0 || most < 0 || isBeside;
    };
    m_tree.search([&](const Box& box) { return !blocked && overlap(box, window); }, look);
    return blocked;
  }

  [[nodiscard]] bool mayGo(int k) const
  {
    const OutlineVertex& vertex = m_rings.vertices[k];
    const std::vector<int>& next = m_rings.next;
    const bool ringIsLeast = next[next[next[k]]] == k || next[next[next[next[k]]]] == k;
    return vertex.turn == 0 && !vertex.isShared && !vertex.leadsAlongI && !ringIsLeast &&
           isTooSmall(k) && !isBlocked(k);
  }

  /// Returns whether any point went.
  bool removeWhatMayGo()
  {
    using Entry = std::pair<double, int>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
    for (int k = 0; k < m_rings.size(); ++k)
    {
      if (m_isGone[k] == 0)
      {
        queue.emplace(areaAt(k), k);
      }
    }
    bool hasRemoved = false;
    while (!queue.empty())
    {
      const auto [area, k] = queue.top();
      queue.pop();
      if (m_isGone[k] == 0 && area == areaAt(k) && mayGo(k))
      {
        const int before = m_rings.previous[k];
        const int after = m_rings.next[k];
        m_rings.next[before] = after;
        m_rings.previous[after] = before;
        m_isGone[k] = 1;
        hasRemoved = true;
        queue.emplace(areaAt(before), before);
        queue.emplace(areaAt(after), after);
      }
    }
    return hasRemoved;
  }

  OutlineMesh m_rings;
  double m_cellSize;
  std::vector<char> m_isGone;
  BoxTree m_tree;
};

} // namespace

bool isRough(const OutlineRegion& region, double cellSize)
{
  constexpr int fewPoints = 20; // Of a drawing's small steps and chamfers, each can have its nodes.
  constexpr double cellsForEach = 20;
  const OutlineMesh rings = linkedRings(region);
  int crowded = 0;
  for (int k = 0; k < rings.size(); ++k)
  {
    crowded += static_cast<int>(rings.edge(k).norm() < cellSize / 2 &&
                                std::abs(rings.bend(k)) > plane::radians(25));
  }
  return crowded > std::max<double>(fewPoints, perimeterOf(region) / cellSize / cellsForEach);
}

OutlineRegion simplifiedOutline(const OutlineRegion& region, double cellSize)
{
  return OutlineSimplifier(region, cellSize).run();
}

} // namespace kerf
