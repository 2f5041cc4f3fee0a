#include "Domain/Repair/Fabric.h"

#include "Core/Error.h"
#include "Geometry/BoxTree.h"

#include <algorithm>
#include <bit>
#include <numeric>

namespace kerf::shells
{
namespace
{

/// For each point, the first one that equals it.
std::vector<std::int32_t> firstEqualPoints(std::span<const Vec3> points)
{
  const int bits = std::bit_width(points.size()) + 1;
  LargeVector<std::int32_t> table(std::size_t{1} << bits, -1);
  std::vector<std::int32_t> first(points.size());
  for (std::int32_t point = 0; point < std::ssize(points); ++point)
  {
    std::uint64_t hash = 0;
    for (const double coordinate : points[point])
    {
      hash ^= std::bit_cast<std::uint64_t>(coordinate + 0.0); // The sum turns -0 into 0.
      hash = (hash ^ hash >> 32U) * 0x9e3779b97f4a7c15U;
    }
    std::size_t slot = hash >> (64 - bits);
    while (table[slot] >= 0 && points[table[slot]] != points[point] && points[point].allFinite())
    {
      slot = (slot + 1) & (table.size() - 1);
    }
    first[point] = table[slot] = table[slot] < 0 ? point : table[slot];
  }
  return first;
}

/// Finds the points of a rim that all but touch it elsewhere.
class RimPoints
{
public:
  explicit RimPoints(const Fabric& fabric)
    : m_fabric(fabric)
    , m_reach(fabric.points.size(), -1.0)
  {
    const double hair = 1e-4 * fabric.bounds.diagonal().norm();
    std::vector<Box> boxes;
    for (const EdgeUse use : fabric.rim)
    {
      for (const std::int32_t point : {fabric.from(use), fabric.to(use)})
      {
        if (m_reach[point] < 0)
        {
          m_reach[point] = hair;
          m_points.push_back(point);
          boxes.emplace_back(fabric.points[point]);
        }
        m_reach[point] = std::min(m_reach[point], 0.05 * fabric.span(use).norm());
      }
    }
    m_tree = BoxTree(boxes);
  }

  /// For each point, an earlier one much nearer than its neighbours are, or else itself.
  [[nodiscard]] std::vector<std::int32_t> twins() const
  {
    std::vector<std::int32_t> target(m_reach.size());
    std::iota(target.begin(), target.end(), 0);
    for (std::int32_t point = 0; point < std::ssize(target); ++point)
    {
      const Vec3& at = m_fabric.points[point];
      double nearest = m_reach[point];
      m_tree.search([&](const Box& box)
                    { return nearest >= 0 && box.exteriorDistance(at) <= nearest; },
                    [&](std::uint32_t place)
                    {
                      const std::int32_t other = m_points[m_tree.order()[place]];
                      const double distance = (m_fabric.points[other] - at).norm();
                      if (other < point && distance <= std::min(nearest, m_reach[other]))
                      {
                        nearest = distance;
                        target[point] = target[other];
                      }
                    });
    }
    return target;
  }

  /// Those on an edge between its ends, in order, with how far along it they are.
  [[nodiscard]] std::vector<std::pair<double, std::int32_t>> along(EdgeUse use) const
  {
    const Vec3& start = m_fabric.points[m_fabric.from(use)];
    const Vec3 span = m_fabric.span(use);
    const Box around = Box(start).extend(start + span);
    const double reach = 1e-5 * m_fabric.bounds.diagonal().norm();
    std::vector<std::pair<double, std::int32_t>> found;
    m_tree.search([&](const Box& box) { return box.exteriorDistance(around) <= reach; },
                  [&](std::uint32_t place)
                  {
                    const std::int32_t point = m_points[m_tree.order()[place]];
                    const Vec3 offset = m_fabric.points[point] - start;
                    const double t = offset.dot(span) / span.squaredNorm();
                    const double limit = std::min(reach, 0.01 * std::min(t, 1 - t) * span.norm());
                    if ((offset - t * span).norm() < std::min(limit, m_reach[point]) &&
                        std::ranges::count(m_fabric.facets[use / 3], point) == 0)
                    {
                      found.emplace_back(t, point);
                    }
                  });
    std::ranges::sort(found);
    return found;
  }

private:
  const Fabric& m_fabric;
  std::vector<double> m_reach; ///< How far each point may be moved. Negative off the rim.
  std::vector<std::int32_t> m_points;
  BoxTree m_tree;
};

} // namespace

Fabric::Fabric(const TriangleSoup& soup)
  : points(soup.points)
  , facets(soup.triangles.begin(), soup.triangles.end())
  , patches(soup.patches)
  , facing(soup.triangles.size(), 1)
{
  std::vector<char> isUsed(points.size());
  for (const Corners& corners : facets)
  {
    isUsed[corners[0]] = isUsed[corners[1]] = isUsed[corners[2]] = 1;
  }
  for (std::size_t point = 0; point < points.size(); ++point)
  {
    if (isUsed[point] != 0 && !points[point].allFinite())
    {
      throw InputError("Point {} of a surface has a coordinate that is not finite.", point);
    }
    if (isUsed[point] != 0)
    {
      bounds.extend(points[point]);
    }
  }
  weld(firstEqualPoints(points));
  openEdges = rim.size();
  isSound = isSound && facets.size() == soup.triangles.size();
  if (!rim.empty())
  {
    weld(RimPoints(*this).twins());
  }
  for (int edge = 0; edge < 3 && !rim.empty() && splitRimEdges(); ++edge)
  {
    join();
  }
}

void Fabric::weld(const std::vector<std::int32_t>& target)
{
  for (Corners& corners : facets)
  {
    corners = {target[corners[0]], target[corners[1]], target[corners[2]]};
  }
  join();
}

/// Makes a fan of each facet that has rim points on an edge, one edge at a time.
bool Fabric::splitRimEdges()
{
  const RimPoints rimPoints(*this);
  std::vector<bool> isSplit(facets.size());
  for (const EdgeUse use : rim)
  {
    const std::size_t facet = use / 3;
    if (isSplit[facet])
    {
      continue;
    }
    for (const auto& [t, point] : rimPoints.along(use))
    {
      facets.push_back({from(use), point, facets[facet][(use + 2) % 3]});
      patches.push_back(patches[facet]);
      facing.push_back(facing[facet]);
      facets[facet][use % 3] = point;
      isSplit[facet] = true;
    }
  }
  return facets.size() > isSplit.size();
}

void Fabric::join()
{
  do
  {
    dropCollapsed();
    indexEdges();
  } while (dropDoubles());
}

void Fabric::dropCollapsed()
{
  std::size_t kept = 0;
  for (std::size_t facet = 0; facet < facets.size(); ++facet)
  {
    const auto [a, b, c] = facets[facet];
    facets[kept] = facets[facet];
    patches[kept] = patches[facet];
    facing[kept] = facing[facet];
    kept += a != b && b != c && c != a ? 1 : 0;
  }
  facets.resize(kept);
  patches.resize(kept);
  facing.resize(kept);
}

/// Sorts the uses by their higher point, and then stably by their lower one.
void Fabric::indexEdges()
{
  const auto count = static_cast<EdgeUse>(3 * facets.size());
  std::vector<std::uint32_t> lowSlots(points.size() + 1);
  std::vector<std::uint32_t> highSlots(points.size() + 1);
  const auto forEachUse = [&](const auto& visit)
  {
    for (EdgeUse use = 0; use < count; use += 3)
    {
      const auto [a, b, c] = facets[use / 3];
      visit(use, std::min(a, b), std::max(a, b));
      visit(use + 1, std::min(b, c), std::max(b, c));
      visit(use + 2, std::min(c, a), std::max(c, a));
    }
  };
  forEachUse(
    [&](EdgeUse, std::int32_t low, std::int32_t high)
    {
      ++lowSlots[low + 1];
      ++highSlots[high + 1];
    });
  std::partial_sum(lowSlots.begin(), lowSlots.end(), lowSlots.begin());
  std::partial_sum(highSlots.begin(), highSlots.end(), highSlots.begin());
  Buffer<std::array<std::uint32_t, 2>> byHigh(count);
  forEachUse(
    [&](EdgeUse use, std::int32_t low, std::int32_t high) {
      byHigh[highSlots[high]++] = {use, static_cast<std::uint32_t>(low)};
    });

  m_uses = Buffer<EdgeUse>(count);
  std::vector<std::uint32_t> lastHigh(points.size(), 0); // No higher point is number 0.
  Buffer<bool> startsEdge(count);
  for (std::uint32_t k = 0, high = 0; k < count; ++k)
  {
    while (highSlots[high] <= k)
    {
      ++high;
    }
    const auto [use, low] = byHigh[k];
    startsEdge[lowSlots[low]] = std::exchange(lastHigh[low], high) != high;
    m_uses[lowSlots[low]++] = use;
  }
  m_starts.clear();
  m_starts.reserve(count / 2 + 1);
  for (std::uint32_t k = 0; k <= count; ++k)
  {
    if (k == count || startsEdge[k])
    {
      m_starts.push_back(k);
    }
  }
}

/// Collapses all copies of a facet but the first, and lists the rim. Returns whether it found any.
bool Fabric::dropDoubles()
{
  const auto apex = [&](EdgeUse use) { return facets[use / 3][(use + 2) % 3]; };
  std::vector<std::uint32_t> doubles;
  std::vector<EdgeUse> sorted;
  rim.clear();
  forEachEdge(
    [&](std::span<const EdgeUse> uses)
    {
      isSound = isSound && uses.size() == 2 && from(uses[0]) != from(uses[1]);
      if (uses.size() == 1)
      {
        rim.push_back(uses[0]);
      }
      if (uses.size() == 1 || (uses.size() == 2 && apex(uses[0]) != apex(uses[1])))
      {
        return;
      }
      sorted.assign(uses.begin(), uses.end());
      std::ranges::stable_sort(sorted, {}, apex);
      for (std::size_t first = 0, end = 0; first < sorted.size(); first = end)
      {
        const EdgeUse kept = sorted[first];
        int sum = 0;
        for (; end < sorted.size() && apex(sorted[end]) == apex(kept); ++end)
        {
          sum += facing[sorted[end] / 3] * direction(sorted[end]) * direction(kept);
        }
        if (apex(kept) > std::max(from(kept), to(kept))) // At one of the three edges only.
        {
          facing[kept / 3] = static_cast<std::int8_t>(std::clamp(sum, -1, 1));
          for (std::size_t k = first + 1; k < end; ++k)
          {
            doubles.push_back(sorted[k] / 3);
          }
        }
      }
    });
  for (const std::uint32_t facet : doubles)
  {
    facets[facet] = {};
  }
  doubledFacets += doubles.size();
  return !doubles.empty();
}

SignedSets::SignedSets(std::size_t count)
  : m_parents(count)
{
  for (std::int32_t item = 0; item < std::ssize(m_parents); ++item)
  {
    m_parents[item] = {item, 1};
  }
}

SignedSets::Member SignedSets::find(std::size_t item)
{
  Member found = {static_cast<std::int32_t>(item), 1};
  while (m_parents[found.set].set != found.set)
  {
    Member& parent = m_parents[found.set];
    parent = {m_parents[parent.set].set, parent.sign * m_parents[parent.set].sign};
    found = {parent.set, found.sign * parent.sign};
  }
  return found;
}

void SignedSets::join(std::size_t a, std::size_t b, int product)
{
  const Member ofA = find(a);
  const Member ofB = find(b);
  if (ofA.set != ofB.set)
  {
    m_parents[std::max(ofA.set, ofB.set)] = {std::min(ofA.set, ofB.set),
                                             ofA.sign * ofB.sign * product};
  }
}

LargeVector<SignedSets::Member> SignedSets::numbered(std::int32_t& count)
{
  count = 0;
  LargeVector<Member> members(m_parents.size());
  for (std::int32_t item = 0; item < std::ssize(members); ++item)
  {
    const auto [parent, sign] = m_parents[item]; // It is lower, and so is numbered already.
    members[item] = parent == item ? Member{count++, 1}
                                   : Member{members[parent].set, sign * members[parent].sign};
  }
  return members;
}

} // namespace kerf::shells
