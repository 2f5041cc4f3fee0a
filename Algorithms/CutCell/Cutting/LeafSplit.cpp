#include "CutCell/Cutting/LeafSplit.h"

#include <algorithm>
#include <optional>

namespace kerf::cutcell
{
namespace
{

/// Weighs the regions of a leaf under one set of caps, and unites those that cannot stand alone.
class LeafWeigher
{
public:
  LeafWeigher(const Skin& skin, Caps caps, const Frame& frame)
    : m_skin(skin)
    , m_caps(std::move(caps))
    , m_thinnest(4 * frame.margin)
    , m_moments(skin.materials.size())
    , m_materials(skin.materials)
  {
    m_groups.reset(skin.materials.size());
    for (std::size_t facet = 0; facet < skin.rings.size(); ++facet)
    {
      weigh(skin.rings[facet], m_moments[skin.regionOfFacet[facet]]);
    }
    for (const Cap& cap : m_caps.polygons)
    {
      Moments moments;
      m_areas.push_back(weigh(cap.nodes, moments).norm());
      m_moments[cap.regions[0]].add(moments);
      m_moments[cap.regions[1]].add(moments, -1.0);
    }
    for (const auto& [a, b] : m_caps.tunnels)
    {
      join(a, b);
    }
  }

  /// Unless `atAnyCost`, it gives up on a part that is inside out and on a cap that is unusable.
  bool settle(bool atAnyCost)
  {
    for (bool changed = true; changed;)
    {
      changed = false;
      for (int region = 0; region < std::ssize(m_moments); ++region)
      {
        const double volume = m_moments[region].volume();
        const double least = m_thinnest * capAreaOf(region);
        if (m_groups.of(region) == region && least > 0 && volume <= least + 1e-15)
        {
          if (volume < -1e3 * least && !atAnyCost)
          {
            return false;
          }
          join(region, mainNeighbourOf(region));
          changed = true;
        }
      }
      for (std::size_t cap = 0; !changed && cap < m_areas.size(); ++cap)
      {
        if (const auto [a, b] = groupsAt(cap);
            a != b && (m_materials[a] == m_materials[b] || !isUsable(cap)))
        {
          if (m_materials[a] != m_materials[b] && !atAnyCost)
          {
            return false;
          }
          const bool firstIsLess = m_moments[a].volume() < m_moments[b].volume();
          join(firstIsLess ? a : b, firstIsLess ? b : a);
          changed = true;
        }
      }
    }
    return true;
  }

  LeafSplit result()
  {
    LeafSplit split;
    for (int region = 0; region < std::ssize(m_moments); ++region)
    {
      const int first = m_groups.of(region);
      split.partOfRegion.push_back(first < region ? split.partOfRegion[first]
                                                  : static_cast<int>(split.parts.size()));
      if (first == region)
      {
        split.parts.push_back({m_materials[region], m_moments[region]});
      }
    }
    const auto& caps = m_caps.polygons;
    split.patchOfRegion.assign(m_moments.size(), 0);
    std::vector<double> largest(m_moments.size(), -1.0);
    for (std::size_t cap = 0; cap < caps.size(); ++cap)
    {
      const std::int32_t patch = patchOf(caps[cap]);
      for (const int region : caps[cap].regions)
      {
        split.patchOfRegion[region] =
          m_areas[cap] > largest[region] ? patch : split.patchOfRegion[region];
        largest[region] = std::max(largest[region], m_areas[cap]);
      }
      if (const auto [a, b] = groupsAt(cap); a != b)
      {
        split.caps.polygons.push_back({caps[cap].nodes, caps[cap].regions, patch});
      }
    }
    split.caps.spikes = m_caps.spikes;
    return split;
  }

private:
  Vec3 weigh(const Ring& ring, Moments& moments) const
  {
    return moments.add(ring.size(),
                       [&](std::size_t k) -> const Vec3& { return m_skin.nodes[ring[k]].at; });
  }

  [[nodiscard]] std::array<int, 2> groupsAt(std::size_t cap) const
  {
    return {m_groups.of(m_caps.polygons[cap].regions[0]),
            m_groups.of(m_caps.polygons[cap].regions[1])};
  }

  /// The area of the caps between a group and another, or with -1, any other.
  [[nodiscard]] double capAreaOf(int group, int other = -1) const
  {
    double area = 0.0;
    for (std::size_t cap = 0; cap < m_areas.size(); ++cap)
    {
      const auto [a, b] = groupsAt(cap);
      if (a != b && (a == group || b == group) && (other < 0 || a + b - group == other))
      {
        area += m_areas[cap] + 1e-30;
      }
    }
    return area;
  }

  /// The neighbour with the most volume, which is the least likely to go in its turn.
  [[nodiscard]] int mainNeighbourOf(int group) const
  {
    int best = -1;
    for (int other = 0; other < std::ssize(m_moments); ++other)
    {
      if (capAreaOf(group, other) > 0 &&
          (best < 0 || m_moments[other].volume() > m_moments[best].volume()))
      {
        best = other;
      }
    }
    return best;
  }

  /// The group `from` takes on the material of `into`.
  void join(int from, int into)
  {
    from = m_groups.of(from);
    into = m_groups.of(into);
    m_materials[std::min(from, into)] = m_materials[into];
    m_moments[std::min(from, into)].add(m_moments[std::max(from, into)]);
    m_groups.unite(from, into);
  }

  /// A cap needs an area, and must not lie in a side of the leaf, where it could repeat a facet.
  [[nodiscard]] bool isUsable(std::size_t cap) const
  {
    const Ring& ring = m_caps.polygons[cap].nodes;
    unsigned commonSides = ~0U;
    double reach = 0.0;
    for (const int node : ring)
    {
      commonSides &= m_skin.nodes[node].sides;
      reach = std::max(reach, (m_skin.nodes[node].at - m_skin.nodes[ring[0]].at).squaredNorm());
    }
    return commonSides == 0 && m_areas[cap] > 1e-12 * reach;
  }

  /// A cap with no edge point of its own takes the patch of another between the same materials.
  [[nodiscard]] std::int32_t patchOf(const Cap& cap) const
  {
    const auto pair =
      std::minmax(m_skin.materials[cap.regions[0]], m_skin.materials[cap.regions[1]]);
    const auto found = std::ranges::find_if(
      m_skin.planes, [&](const Skin::Plane& plane)
      { return std::minmax(plane.source->before, plane.source->after) == pair; });
    return cap.patch >= 0
             ? cap.patch
             : (found == m_skin.planes.end() ? m_skin.planes[0] : *found).source->patch;
  }

  const Skin& m_skin;
  Caps m_caps;
  double m_thinnest;
  Groups m_groups;
  std::vector<Moments> m_moments;    ///< Of each group, at its first region.
  std::vector<Material> m_materials; ///< Likewise.
  std::vector<double> m_areas;       ///< Of each cap.
};

} // namespace

LeafSplit splitLeaf(Skin& skin, const Frame& frame, const CutCellOptions& options, Sounder& sounder)
{
  const std::size_t ownNodes = skin.nodes.size();
  if (LeafWeigher weigher(skin, capWithFeatures(skin, frame, options, sounder), frame);
      weigher.settle(false))
  {
    return weigher.result();
  }
  skin.nodes.resize(ownNodes);
  LeafWeigher weigher(skin, capWithFans(skin, frame), frame);
  weigher.settle(true);
  return weigher.result();
}

} // namespace kerf::cutcell
