#include "CutCell/Cutting/CapMaker.h"
#include "CutCell/Cutting/CapTriangulation.h"
#include "Geometry/PlaneFit.h"

#include <algorithm>

namespace kerf::cutcell
{
namespace
{

/// A corner or a cell point this far outside its leaf is pulled in; one farther out is given up.
constexpr double leafSlack = 0.3;

/// Before conditioning, a cap stays one polygon if it is within this share of a leaf of its plane.
constexpr double mostWarpOfPolygon = 0.15;

/// The nodes of a loop from position `first` round to position `last`.
Ring stretchOf(const Ring& loop, int first, int last)
{
  Ring stretch = {loop[first]};
  for (int k = first; k != last;)
  {
    k = (k + 1) % static_cast<int>(loop.size());
    stretch.push_back(loop[k]);
  }
  return stretch;
}

class FeatureCapper : CapMaker
{
public:
  FeatureCapper(Skin& skin, const Frame& frame, const CutCellOptions& options, Sounder& sounder)
    : CapMaker(skin, frame)
    , m_options(options)
    , m_sounder(sounder)
  {
  }

  Caps run()
  {
    for (const Web& web : webs())
    {
      closeWeb(web);
    }
    std::vector<const Skin::Arc*> loops;
    for (const Skin::Arc& arc : m_skin.arcs)
    {
      if (arc.isLoop)
      {
        loops.push_back(&arc);
      }
    }
    if (loops.size() != 2 || !joinByTunnel(*loops[0], *loops[1]))
    {
      for (const Skin::Arc* loop : loops)
      {
        closeLoop(loop->nodes, loop->regions, kinksOf(loop->nodes));
      }
    }
    return std::move(caps());
  }

private:
  /// The positions of the kinks in a ring.
  [[nodiscard]] Ring kinksOf(const Ring& ring, int skipAtEnds = 0) const
  {
    Ring kinks;
    for (int k = skipAtEnds; k < std::ssize(ring) - skipAtEnds; ++k)
    {
      if (m_skin.nodes[ring[k]].isKink)
      {
        kinks.push_back(k);
      }
    }
    return kinks;
  }

  void closeWeb(const Web& web)
  {
    const auto hasLoneKink = [&](const Skin::Arc* arc)
    { return kinksOf(arc->nodes, 1).size() % 2 == 1; };
    if (web.junctions.size() == 2 && std::ranges::none_of(web.arcs, hasLoneKink))
    {
      for (const Skin::Arc* arc : web.arcs) // The junction line closes each arc to a loop.
      {
        closeLoop(arc->nodes, arc->regions, kinksOf(arc->nodes, 1));
      }
      return;
    }
    Planes planes;
    for (const Skin::Arc* arc : web.arcs)
    {
      const Planes more = planesAt(arc->nodes, arc->regions);
      planes.insert(planes.end(), more.begin(), more.end());
    }
    const int cellPoint = placeInside(fitInside(planes, meanOf(web.junctions)));
    for (const Skin::Arc* arc : web.arcs)
    {
      addCone(arc->nodes, arc->regions, cellPoint, false);
    }
  }

  void closeLoop(const Ring& loop, Regions regions, const Ring& kinks)
  {
    if (kinks.size() == 2) // One crease runs through.
    {
      addSmooth(stretchOf(loop, kinks[0], kinks[1]), regions);
      addSmooth(stretchOf(loop, kinks[1], kinks[0]), regions);
    }
    else if (kinks.size() < 2)
    {
      addSmooth(loop, regions);
    }
    else if (!cutOffCrease(loop, regions, kinks))
    {
      addCone(
        closedPath(stretchOf(loop, kinks[0], (kinks[0] + std::ssize(loop) - 1) % std::ssize(loop))),
        regions, placeCorner(loop, regions, kinks), false);
    }
  }

  /// Where the loop leaves a plane at a kink and returns to it at the next, a crease joins the two.
  bool cutOffCrease(const Ring& loop, Regions regions, const Ring& kinks)
  {
    const std::size_t count = kinks.size();
    for (std::size_t k = 0; count > 3 && k < count; ++k)
    {
      const auto kink = [&](std::size_t ahead) { return kinks[(k + ahead) % count]; };
      const auto before = planeThrough(stretchOf(loop, kink(0), kink(1)), regions);
      const auto after = planeThrough(stretchOf(loop, kink(2), kink(3)), regions);
      if (before && after &&
          before->worldNormal.dot(after->worldNormal) > m_options.creaseCosine() &&
          std::abs((before->normal + after->normal).dot(at(before->node) - at(after->node))) < 0.2)
      {
        addSmooth(stretchOf(loop, kink(1), kink(2)), regions);
        Ring otherKinks;
        for (std::size_t ahead = 3; ahead <= count; ++ahead)
        {
          otherKinks.push_back(
            static_cast<int>((kink(ahead) - kink(2) + std::ssize(loop)) % std::ssize(loop)));
        }
        closeLoop(stretchOf(loop, kink(2), kink(1)), regions, otherKinks);
        return true;
      }
    }
    return false;
  }

  /// Divides a loop that is not flat, or fans it about its middle if no diagonal will do.
  void addSmooth(const Ring& loop, Regions regions)
  {
    boost::container::small_vector<Vec3, 16> corners(loop.size());
    std::ranges::transform(loop, corners.begin(), [&](int node) { return at(node); });
    const CapParts parts = divideCap({corners.data(), corners.size()},
                                     m_options.conditions() ? mostWarpOfPolygon : m_frame.margin);
    for (const CapPart& part : parts)
    {
      Ring nodes(part.size());
      std::ranges::transform(part, nodes.begin(), [&](int k) { return loop[k]; });
      addPolygon(nodes, regions);
    }
    if (parts.empty())
    {
      addCone(closedPath(loop), regions, placeInside(meanOf(loop)), true);
    }
  }

  [[nodiscard]] PlaneFit<3> fitOf(const Planes& planes, const Vec3& guess) const
  {
    PlaneFit<3> fit(guess);
    for (const Plane& plane : planes)
    {
      fit.add(at(plane.node), plane.normal);
    }
    return fit;
  }

  [[nodiscard]] Vec3 fitInside(const Planes& planes, const Vec3& guess) const
  {
    const PlaneFit<3> fit = fitOf(planes, guess);
    for (const double cutoff : {1e-3, 0.03})
    {
      if (Vec3 point = fit.solve(cutoff); overshootOf(point) < leafSlack)
      {
        return point;
      }
    }
    return guess;
  }

  int placeCorner(const Ring& loop, Regions regions, const Ring& kinks)
  {
    Vec3 guess = Vec3::Zero();
    for (const int kink : kinks)
    {
      guess += at(loop[kink]) / static_cast<double>(kinks.size());
    }
    const Planes planes = planesAt(loop, regions);
    const Vec3 corner = fitOf(planes, guess).solve(1e-3);
    if (const auto spike = spikeAt(corner, guess, areaOf(loop), regions))
    {
      caps().spikes.push_back(*spike);
      return addNode(corner +
                     4 * m_frame.margin * (Vec3::Constant(0.5) - corner)); // This leaf's own.
    }
    return placeInside(fitInside(planes, guess));
  }

  /// A corner can stick through a side without touching an edge, and the next leaf never sees it.
  /// It is kept where it does no harm: the pierced material is dropped, or the side makes way for
  /// it.
  std::optional<Caps::Spike> spikeAt(const Vec3& corner, const Vec3& base, const Vec3& area,
                                     Regions regions)
  {
    const Eigen::Array3d beyond = (corner.array() - 0.5).abs() - 0.5;
    int axis = 0;
    const int pierced = regions[(corner - base).dot(area) > 0 ? 1 : 0];
    if (beyond.maxCoeff(&axis) < 100 * m_frame.snap || beyond[axis] > 0.8 ||
        (beyond > 0).count() > 1 ||
        (!m_options.conditions() && m_options.keeps(m_skin.materials[pierced])))
    {
      return {};
    }
    const Vec3 reach = 0.02 * (corner - base).normalized();
    const Vec3 past = m_skin.fromUnit(corner + reach);
    const Vec3 within = m_skin.fromUnit(corner - reach);
    const bool isCorner = m_frame.box.contains(past) && m_frame.box.contains(within) &&
                          m_sounder.materialAt(past) == m_skin.materials[pierced] &&
                          m_sounder.materialAt(within) != m_skin.materials[pierced];
    return isCorner ? std::optional(
                        Caps::Spike{pierced, 2 * axis + (corner[axis] > 0.5 ? 1 : 0), beyond[axis]})
                    : std::nullopt;
  }

  /// Two loops are the mouths of a tunnel if each lies within the other's cone of tangent planes.
  bool joinByTunnel(const Skin::Arc& first, const Skin::Arc& second)
  {
    const int shared =
      first.regions[0] == second.regions[0] || first.regions[0] == second.regions[1]
        ? first.regions[0]
        : first.regions[1];
    std::array<Ring, 2> mouths = {first.nodes, second.nodes};
    std::array<int, 2> inner{};
    for (int k = 0; k < 2; ++k)
    {
      const Regions& regions = (k == 0 ? first : second).regions;
      if (regions[0] != shared && regions[1] != shared)
      {
        return false;
      }
      inner[k] = regions[0] + regions[1] - shared;
      if (regions[0] != shared)
      {
        std::reverse(mouths[k].begin(), mouths[k].end());
      }
    }
    for (int k = 0; k < 2; ++k)
    {
      const Vec3 other = meanOf(mouths[1 - k]);
      const Planes planes = planesAt(mouths[k], {shared, inner[k]});
      if (planes.empty() || m_skin.materials[inner[0]] != m_skin.materials[inner[1]] ||
          std::ranges::any_of(planes, [&](const Plane& plane)
                              { return plane.normal.dot(other - at(plane.node)) < 1e-3; }))
      {
        return false;
      }
    }
    addTube(mouths[0], mouths[1], {shared, inner[0]});
    caps().tunnels.push_back(inner);
    return true;
  }

  /// A band of triangles between two loops that run opposite ways, always by the shorter rung.
  void addTube(const Ring& a, const Ring& b, Regions regions)
  {
    const auto rung = [&](std::size_t i, std::size_t j)
    { return (at(a[i % a.size()]) - at(b[j % b.size()])).squaredNorm(); };
    std::size_t start = 0;
    for (std::size_t j = 1; j < b.size(); ++j)
    {
      start = rung(0, j) < rung(0, start) ? j : start;
    }
    std::size_t j = start + b.size();
    for (std::size_t i = 0; i < a.size() || j > start;)
    {
      // Neither loop gets round before the other has begun, or a rung would be used twice.
      const bool mustStepA = j == start || (i == 0 && j == start + 1);
      const bool mustStepB = i == a.size() || (i + 1 == a.size() && j == start + b.size());
      if (mustStepA || (!mustStepB && rung(i + 1, j) < rung(i, j - 1)))
      {
        addPolygon({a[i], a[(i + 1) % a.size()], b[j % b.size()]}, regions);
        ++i;
      }
      else
      {
        addPolygon({b[(j - 1) % b.size()], b[j % b.size()], a[i % a.size()]}, regions);
        --j;
      }
    }
  }

  const CutCellOptions& m_options;
  Sounder& m_sounder;
};

} // namespace

Caps capWithFeatures(Skin& skin, const Frame& frame, const CutCellOptions& options,
                     Sounder& sounder)
{
  return FeatureCapper(skin, frame, options, sounder).run();
}

} // namespace kerf::cutcell
