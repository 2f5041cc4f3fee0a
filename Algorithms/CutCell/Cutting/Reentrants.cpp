#include "CutCell/Cutting/Reentrants.h"

#include <algorithm>
#include <numbers>

namespace kerf::cutcell
{
namespace
{

/// The angle inside a counter-clockwise polygon at `corner`, from 0 to 2 pi.
double angleAt(const Vec2& before, const Vec2& corner, const Vec2& after)
{
  const Vec2 ahead = after - corner;
  const Vec2 behind = before - corner;
  return std::numbers::pi + std::atan2(-turn(ahead, behind), -ahead.dot(behind));
}

/// Whether the line from a ring's first point to another keeps clear of the rest of it.
bool isClear(std::span<const Vec2> ring, std::size_t end)
{
  const Vec2 line = ring[end] - ring[0];
  for (std::size_t k = 1; k < ring.size(); ++k)
  {
    const double along = line.dot(ring[k] - ring[0]) / line.squaredNorm();
    const bool grazes =
      k != end && along > -0.01 && along < 1.01 && std::abs(turn(line, ring[k] - ring[0])) < 1e-3;
    if (grazes || segmentsCross(ring[0], ring[end], ring[k], ring[(k + 1) % ring.size()]))
    {
      return false;
    }
  }
  return true;
}

/// Turns the corners so that a cut starts at the first, and returns where it ends, or else 0.
std::size_t findFacetCut(std::span<int> corners, const std::vector<Contours::Node>& nodes)
{
  const std::size_t n = corners.size();
  const auto at = [&](std::size_t k) { return nodes[corners[k % n]].at; };
  std::size_t reflex = n;
  double widest = 3.55; // A little over 200 degrees.
  for (std::size_t k = 0; k < n; ++k)
  {
    const double angle =
      nodes[corners[k]].sides == 0 ? angleAt(at(k + n - 1), at(k), at(k + 1)) : 0.0;
    reflex = angle > widest + 1e-4 ? k : reflex;
    widest = std::max(widest, angle);
  }
  if (reflex == n)
  {
    return 0;
  }
  std::rotate(corners.begin(), corners.begin() + static_cast<std::ptrdiff_t>(reflex),
              corners.end());
  boost::container::small_vector<Vec2, 16> ring(n);
  std::ranges::transform(corners, ring.begin(), [&](int node) { return nodes[node].at; });
  std::size_t best = 0;
  double least = widest - 0.3;
  for (std::size_t end = 2; end + 1 < n; ++end)
  {
    const double first = angleAt(ring[end], ring[0], ring[1]);
    const double larger = std::max(first, widest - first);
    if (nodes[corners[end]].sides != 0 && larger < least - 1e-4 && isClear({ring.data(), n}, end))
    {
      best = end;
      least = larger;
    }
  }
  return best;
}

/// One region of a leaf as a closed polyhedron.
class RegionSolid
{
public:
  RegionSolid(Skin& skin, LeafSplit& split, int region)
    : m_skin(skin)
    , m_split(split)
  {
    for (Cap& cap : split.caps.polygons)
    {
      for (const int side : {0, 1})
      {
        if (cap.regions[side] == region)
        {
          add(side == 0 ? cap.nodes : Ring(cap.nodes.rbegin(), cap.nodes.rend()),
              cap.regions[side]);
          m_faces.back().isInterface =
            skin.materials[cap.regions[0]] != skin.materials[cap.regions[1]];
        }
      }
    }
    m_capCount = m_faces.size();
    for (std::size_t facet = 0; facet < skin.rings.size() && m_capCount > 1; ++facet)
    {
      if (skin.regionOfFacet[facet] == region)
      {
        add(skin.rings[facet], skin.regionOfFacet[facet]);
      }
    }
  }

  /// Does nothing unless both halves come out better than the whole.
  void cutAtDeepestCrease(int region, bool needsFan)
  {
    const std::optional<Eigen::Hyperplane<double, 3>> plane = bisectorOfDeepestCrease();
    if (!plane)
    {
      return;
    }
    std::array<Moments, 2> halves;
    for (SolidFace& face : m_faces)
    {
      face.half = plane->signedDistance(face.mean) > 1e-4 ? 1 : 0;
      halves[face.half].add(face.moments);
    }
    const Ring cut = ringBetweenHalves();
    if (cut.size() < 3)
    {
      return;
    }
    const SolidFace wall = faceOf(cut, nullptr);
    const bool isTwisted = !isFan(wall);
    if (isTwisted && needsFan)
    {
      return;
    }
    halves[0].add(wall.moments);
    halves[1].add(wall.moments, -1.0);
    const auto isBehind = [](const Moments& half, const SolidFace& face, double sign)
    { return sign * face.normal.dot(face.mean - half.centroid()) > 1e-3; };
    if (std::min(halves[0].volume(), halves[1].volume()) > 1e-3 && isBehind(halves[0], wall, 1) &&
        isBehind(halves[1], wall, -1))
    {
      commit(region, halves);
      addWall(wall, region, !isTwisted && bendsInASide(cut));
    }
  }

private:
  struct SolidFace
  {
    Ring nodes; ///< Running outward.
    int* region;
    Moments moments;
    Vec3 normal;
    Vec3 mean;
    int half;
    bool isInterface = false;
  };

  [[nodiscard]] const Vec3& at(int node) const { return m_skin.nodes[node].at; }

  [[nodiscard]] SolidFace faceOf(const Ring& nodes, int* region) const
  {
    SolidFace face = {nodes, region, {}, Vec3::Zero(), Vec3::Zero(), 0};
    face.normal = face.moments
                    .add(nodes.size(), [&](std::size_t k) -> const Vec3& { return at(nodes[k]); })
                    .normalized();
    std::ranges::for_each(nodes, [&](int node)
                          { face.mean += at(node) / static_cast<double>(nodes.size()); });
    return face;
  }

  void add(const Ring& nodes, int& region) { m_faces.push_back(faceOf(nodes, &region)); }

  static bool runsThrough(const Ring& ring, int from, int to)
  {
    const auto found = std::ranges::find(ring, from);
    return found != ring.end() && (found + 1 == ring.end() ? ring.front() : found[1]) == to;
  }

  [[nodiscard]] std::optional<Eigen::Hyperplane<double, 3>> bisectorOfDeepestCrease() const
  {
    std::optional<Eigen::Hyperplane<double, 3>> best;
    double most = 0.005;
    for (std::size_t pair = 0; pair < m_capCount * m_capCount; ++pair)
    {
      const SolidFace& a = m_faces[pair / m_capCount];
      const SolidFace& b = m_faces[pair % m_capCount];
      for (std::size_t k = 0; &a < &b && a.normal.dot(b.normal) < 0.9 && k < a.nodes.size(); ++k)
      {
        const int from = a.nodes[k];
        const int to = a.nodes[(k + 1) % a.nodes.size()];
        const Vec3 edge = at(to) - at(from);
        const double depth =
          a.normal.cross(b.normal).dot(edge) < 0 ? edge.norm() * (1 - a.normal.dot(b.normal)) : 0.0;
        if (depth > most + 1e-4 && a.isInterface && b.isInterface && runsThrough(b.nodes, to, from))
        {
          best.emplace((a.normal - b.normal).normalized(), at(from));
          most = depth;
        }
      }
    }
    return best;
  }

  /// The polygon that closes half 0. It is empty unless the halves meet along one simple loop.
  [[nodiscard]] Ring ringBetweenHalves() const
  {
    Ring next(m_skin.nodes.size(), -1);
    std::size_t count = 0;
    int start = 0;
    for (const SolidFace& face : m_faces)
    {
      for (std::size_t k = 0; face.half == 1 && k < face.nodes.size(); ++k)
      {
        const int from = face.nodes[k];
        const int to = face.nodes[(k + 1) % face.nodes.size()];
        if (std::ranges::any_of(m_faces, [&](const SolidFace& other)
                                { return other.half == 0 && runsThrough(other.nodes, to, from); }))
        {
          next[from] = to;
          start = from;
          ++count;
        }
      }
    }
    Ring ring;
    unsigned commonSides = ~0U;
    for (int node = start; node >= 0 && next[node] >= 0; node = std::exchange(next[node], -1))
    {
      ring.push_back(node);
      commonSides &= m_skin.nodes[node].sides;
    }
    return ring.size() == count && commonSides == 0 ? ring : Ring();
  }

  void commit(int region, const std::array<Moments, 2>& halves)
  {
    const auto second = static_cast<int>(m_skin.materials.size());
    const Material material = m_skin.materials[region];
    const int patch = m_split.patchOfRegion[region];
    for (const SolidFace& face : m_faces)
    {
      *face.region = face.half == 0 ? region : second;
    }
    m_skin.materials.push_back(material);
    m_split.parts[m_split.partOfRegion[region]].moments = halves[0];
    m_split.partOfRegion.push_back(static_cast<int>(m_split.parts.size()));
    m_split.parts.push_back({material, halves[1]});
    m_split.patchOfRegion.push_back(patch);
  }

  /// Adds the face between a region and the last one: whole, or as triangles about its middle.
  void addWall(const SolidFace& wall, int region, bool asFan)
  {
    const std::array regions = {region, static_cast<int>(m_skin.materials.size()) - 1};
    const Ring& ring = wall.nodes;
    const auto middle = static_cast<int>(m_skin.nodes.size());
    m_skin.nodes.push_back({0, wall.mean, 0, false});
    for (std::size_t k = 0; k < (asFan ? ring.size() : 1); ++k)
    {
      m_split.caps.polygons.push_back(
        {asFan ? Ring{ring[k], ring[(k + 1) % ring.size()], middle} : ring, regions,
         m_split.patchOfRegion[region]});
    }
  }

  /// Whether all the triangles about its middle face its way.
  [[nodiscard]] bool isFan(const SolidFace& face) const
  {
    int tail = face.nodes.back();
    return std::ranges::all_of(
      face.nodes,
      [&](int head)
      {
        const Vec3 doubled =
          (at(std::exchange(tail, head)) - face.mean).cross(at(head) - face.mean);
        return doubled.dot(face.normal) > 0.3 * doubled.norm();
      });
  }

  /// Then a diagonal of the ring would lie in a facet, and ParaView could not slice the cell.
  [[nodiscard]] bool bendsInASide(const Ring& ring) const
  {
    for (std::size_t k = 0; k < ring.size(); ++k)
    {
      const Skin::Node& a = m_skin.nodes[ring[k]];
      const Skin::Node& b = m_skin.nodes[ring[(k + 1) % ring.size()]];
      const Skin::Node& c = m_skin.nodes[ring[(k + 2) % ring.size()]];
      if ((a.sides & b.sides & c.sides) != 0 && (b.at - a.at).cross(c.at - a.at).norm() > 1e-3)
      {
        return true;
      }
    }
    return false;
  }

  Skin& m_skin;
  LeafSplit& m_split;
  std::vector<SolidFace> m_faces; ///< The caps, and then the facets.
  std::size_t m_capCount = 0;
};

} // namespace

void splitReflexFacets(Contours& contours, const CutCellOptions& options)
{
  std::size_t begin = 0;
  for (auto facet = contours.facets.begin(); facet != contours.facets.end(); begin = facet++->end)
  {
    const std::span corners(contours.corners.data() + begin, facet->end - begin);
    const std::size_t end =
      options.keeps(facet->material) ? findFacetCut(corners, contours.nodes) : 0;
    if (end != 0)
    {
      const std::array shared = {corners[0], corners[end]};
      contours.corners.insert(contours.corners.begin() +
                                static_cast<std::ptrdiff_t>(begin + end + 1),
                              shared.begin(), shared.end());
      std::for_each(facet, contours.facets.end(), [](Contours::Facet& later) { later.end += 2; });
      facet = contours.facets.insert(facet, {facet->material, begin + end + 1}) + 1;
    }
  }
}

void splitReentrantParts(Skin& skin, LeafSplit& split, const CutCellOptions& options)
{
  // At a corner, a half can still have a crease.
  for (int pass = 0;
       pass < 2 && split.caps.polygons.size() > 1U + 2 * pass && split.caps.spikes.empty(); ++pass)
  {
    for (int region = 0, count = static_cast<int>(skin.materials.size()); region < count; ++region)
    {
      if (options.keeps(skin.materials[region]) &&
          std::ranges::count(split.partOfRegion, split.partOfRegion[region]) == 1)
      {
        RegionSolid(skin, split, region).cutAtDeepestCrease(region, options.decompose);
      }
    }
  }
}

} // namespace kerf::cutcell
