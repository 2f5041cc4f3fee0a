#pragma once

#include "Core/Buffer.h"
#include "Core/TriangleSoup.h"

#include <span>

namespace kerf::shells
{

using Corners = std::array<std::int32_t, 3>;

/// The edge of facet `use / 3` that starts at its corner `use % 3`.
using EdgeUse = std::uint32_t;

/// A soup whose facets are joined wherever they meet, and occur once each.
class Fabric
{
public:
  /// Welds equal points, and rims that miss each other by a hair, even if their points differ.
  /// Throws InputError if a coordinate is not finite.
  explicit Fabric(const TriangleSoup& soup);

  std::span<const Vec3> points; ///< The soup's own.
  LargeVector<Corners> facets;
  std::vector<std::int32_t> patches;
  std::vector<std::int8_t> facing; ///< How most copies of a facet ran: 1 as it does, or -1; or 0.
  Box bounds;

  std::size_t openEdges = 0; ///< Before the rims were welded.
  std::size_t doubledFacets = 0;

  /// Whether it has all the soup's facets, and each edge is run through once each way.
  bool isSound = true;

  /// The edges that have one facet.
  std::vector<EdgeUse> rim;

  [[nodiscard]] std::int32_t from(EdgeUse use) const { return facets[use / 3][use % 3]; }
  [[nodiscard]] std::int32_t to(EdgeUse use) const { return facets[use / 3][(use + 1) % 3]; }
  [[nodiscard]] int direction(EdgeUse use) const { return from(use) < to(use) ? 1 : -1; }
  [[nodiscard]] Vec3 span(EdgeUse use) const { return points[to(use)] - points[from(use)]; }
  [[nodiscard]] Vec3 middle(EdgeUse use) const { return points[from(use)] + span(use) / 2; }

  [[nodiscard]] std::array<Vec3, 3> cornersOf(std::size_t facet) const
  {
    return {points[facets[facet][0]], points[facets[facet][1]], points[facets[facet][2]]};
  }
  [[nodiscard]] Vec3 doubledArea(std::size_t facet) const
  {
    const auto [a, b, c] = cornersOf(facet);
    return (b - a).cross(c - a);
  }

  /// Calls `visit(std::span<const EdgeUse>)` with the uses of each edge.
  template <typename Visit>
  void forEachEdge(const Visit& visit) const
  {
    for (std::size_t edge = 0; edge + 1 < m_starts.size(); ++edge)
    {
      visit(std::span(m_uses.data() + m_starts[edge], m_starts[edge + 1] - m_starts[edge]));
    }
  }

private:
  void weld(const std::vector<std::int32_t>& target);
  bool splitRimEdges();
  void join();
  void dropCollapsed();
  void indexEdges();
  bool dropDoubles();

  Buffer<EdgeUse> m_uses;
  LargeVector<std::uint32_t> m_starts;
};

/// Disjoint sets whose members each have a sign relative to the others.
class SignedSets
{
public:
  struct Member
  {
    std::int32_t set;
    int sign;
  };

  explicit SignedSets(std::size_t count);

  /// The set is named by its lowest member.
  Member find(std::size_t item);

  /// Says that the signs of two items have this product. It is ignored if they share a set.
  void join(std::size_t a, std::size_t b, int product = 1);

  /// Each item's sign and set, with the sets numbered from 0 to `count`.
  LargeVector<Member> numbered(std::int32_t& count);

private:
  LargeVector<Member> m_parents;
};

/// Joins two facets so that with their signs they run through an edge in opposite directions.
inline void joinAcross(const Fabric& fabric, EdgeUse a, EdgeUse b, SignedSets& sets)
{
  sets.join(a / 3, b / 3, fabric.from(a) == fabric.from(b) ? -1 : 1);
}

} // namespace kerf::shells
