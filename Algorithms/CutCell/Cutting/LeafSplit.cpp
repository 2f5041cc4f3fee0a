#include "CutCell/Cutting/LeafSplit.h"

#include "CutCell/Cutting/VolumeSum.h"

#include <algorithm>
#include <optional>

namespace kerf::cutcell
{
namespace
{

/// Whether two rings of one size have the same nodes in the same order, or else `backward`.
bool runsAlong(const Ring& a, const Ring& b, bool backward)
{
  std::size_t place = std::ranges::find(b, a[0]) - b.begin();
  return place < b.size() &&
         std::ranges::all_of(
           a,
           [&](int node) {
             return node ==
                    b[std::exchange(place, (place + (backward ? b.size() - 1 : 1)) % b.size())];
           });
}

/// Weighs the regions of a leaf under one set of caps, and unites those that cannot stand alone.
class LeafWeigher
{
public:
  LeafWeigher(const Skin& skin, Caps caps, bool keepsFeatures, const Frame& frame)
    : m_skin(skin)
    , m_caps(std::move(caps))
    , m_keepsFeatures(keepsFeatures)
    , m_thinnest(4 * frame.margin)
    , m_volumes(skin.materials.size())
    , m_materials(skin.materials)
  {
    m_groups.reset(skin.materials.size());
    for (std::size_t facet = 0; facet < skin.rings.size(); ++facet)
    {
      weigh(skin.rings[facet], m_volumes[skin.regionOfFacet[facet]]);
    }
    for (const Cap& cap : m_caps.polygons)
    {
      VolumeSum volume;
      m_areas.push_back(weigh(cap.nodes, volume).norm());
      m_volumes[cap.regions[0]].add(volume);
      m_volumes[cap.regions[1]].add(volume, -1.0);
    }
    for (const auto& [a, b] : m_caps.tunnels)
    {
      join(a, b);
    }
  }

  /// With features, it gives up on a part that is inside out and on a cap that is unusable.
  bool settle()
  {
    for (bool changed = true; changed;)
    {
      changed = false;
      for (int region = 0; region < std::ssize(m_volumes); ++region)
      {
        const double volume = m_volumes[region].volume();
        const double least = m_thinnest * capAreaOf(region);
        if (m_groups.of(region) == region && least > 0 && volume <= least + 1e-15)
        {
          if (volume < -1e3 * least && m_keepsFeatures)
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
          if (m_materials[a] != m_materials[b] && m_keepsFeatures)
          {
            return false;
          }
          const bool firstIsLess = m_volumes[a].volume() < m_volumes[b].volume();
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
    for (int region = 0; region < std::ssize(m_volumes); ++region)
    {
      const int first = m_groups.of(region);
      split.partOfRegion.push_back(first < region ? split.partOfRegion[first]
                                                  : static_cast<int>(split.materials.size()));
      if (first == region)
      {
        split.materials.push_back(m_materials[region]);
      }
    }
    const auto& caps = m_caps.polygons;
    Ring patchOfRegion(m_volumes.size(), 0); // That of its largest cap.
    std::vector<double> largest(m_volumes.size(), -1.0);
    for (std::size_t cap = 0; cap < caps.size(); ++cap)
    {
      for (const int region : caps[cap].regions)
      {
        patchOfRegion[region] =
          m_areas[cap] > largest[region] ? patchOf(caps[cap]) : patchOfRegion[region];
        largest[region] = std::max(largest[region], m_areas[cap]);
      }
    }
    for (const int region : m_skin.regionOfFacet)
    {
      split.partOfFacet.push_back(split.partOfRegion[region]);
      split.patchOfFacet.push_back(patchOfRegion[region]);
    }
    for (std::size_t cap = 0; cap < caps.size(); ++cap)
    {
      if (const auto [a, b] = groupsAt(cap); a != b && !yieldsToFacet(caps[cap], split))
      {
        split.caps.polygons.push_back({caps[cap].nodes, caps[cap].regions, patchOf(caps[cap])});
      }
    }
    split.caps.spikes = m_caps.spikes;
    return split;
  }

private:
  /// A cap that repeats a facet has nothing between itself and the facet, which takes its place.
  bool yieldsToFacet(const Cap& cap, LeafSplit& split) const
  {
    const std::array parts = {split.partOfRegion[cap.regions[0]],
                              split.partOfRegion[cap.regions[1]]};
    for (std::size_t facet = 0; facet < m_skin.rings.size(); ++facet)
    {
      const Ring& ring = m_skin.rings[facet];
      int& part = split.partOfFacet[facet];
      if (ring.size() == cap.nodes.size() && (part == parts[0] || part == parts[1]) &&
          runsAlong(ring, cap.nodes, part == parts[0]))
      {
        part = parts[0] + parts[1] - part;
        split.patchOfFacet[facet] = patchOf(cap);
        return true;
      }
    }
    return false;
  }

  Vec3 weigh(const Ring& ring, VolumeSum& volume) const
  {
    return volume.add(ring.size(),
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
    for (int other = 0; other < std::ssize(m_volumes); ++other)
    {
      if (capAreaOf(group, other) > 0 &&
          (best < 0 || m_volumes[other].volume() > m_volumes[best].volume()))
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
    m_volumes[std::min(from, into)].add(m_volumes[std::max(from, into)]);
    m_groups.unite(from, into);
  }

  /// A cap needs an area. It may lie in a side of the leaf only where the face shows nothing of it,
  /// as when a flat surface lies in the grid plane. Otherwise the next leaf could make the same
  /// cap.
  [[nodiscard]] bool isUsable(std::size_t cap) const
  {
    const Ring& ring = m_caps.polygons[cap].nodes;
    unsigned commonSides = ~0U;
    bool isOnEdges = true;
    double reach = 0.0;
    for (const int node : ring)
    {
      commonSides &= m_skin.nodes[node].sides;
      isOnEdges &= std::popcount(m_skin.nodes[node].sides) > 1;
      reach = std::max(reach, (m_skin.nodes[node].at - m_skin.nodes[ring[0]].at).squaredNorm());
    }
    return m_areas[cap] > 1e-12 * reach && (commonSides == 0 || (m_keepsFeatures && isOnEdges));
  }

  /// A cap with no edge point of its own takes the patch of another between the same materials.
  [[nodiscard]] std::int32_t patchOf(const Cap& cap) const
  {
    const auto pair =
      std::minmax(m_skin.materials[cap.regions[0]], m_skin.materials[cap.regions[1]]);
    const auto found = std::ranges::find_if(
      m_skin.planes, [&](const Skin::Plane& plane)
      { return std::minmax(plane.source->before, plane.source->after) == pair; });
    return cap.patch >= 0 || m_skin.planes.empty()
             ? std::max(cap.patch, 0)
             : (found == m_skin.planes.end() ? m_skin.planes[0] : *found).source->patch;
  }

  const Skin& m_skin;
  Caps m_caps;
  bool m_keepsFeatures;
  double m_thinnest;
  Groups m_groups;
  std::vector<VolumeSum> m_volumes;  ///< Of each group, at its first region.
  std::vector<Material> m_materials; ///< Likewise.
  std::vector<double> m_areas;       ///< Of each cap.
};

} // namespace

LeafSplit splitLeaf(Skin& skin, const Frame& frame, const CutCellOptions& options, Sounder& sounder)
{
  const std::size_t ownNodes = skin.nodes.size();
  if (LeafWeigher weigher(skin, capWithFeatures(skin, frame, options, sounder), true, frame);
      weigher.settle())
  {
    return weigher.result();
  }
  skin.nodes.resize(ownNodes);
  LeafWeigher weigher(skin, capWithFans(skin, frame), false, frame);
  weigher.settle();
  return weigher.result();
}

} // namespace kerf::cutcell
