#include "Surface/Holes.h"

#include "Core/Error.h"
#include "Core/Parallel.h"
#include "Surface/Crossings.h"
#include "Surface/HoleFilling/Fair.h"
#include "Surface/HoleFilling/Fill.h"
#include "Surface/HoleFilling/Nesting.h"
#include "Surface/HoleFilling/Refine.h"
#include "Surface/HoleFilling/Rims.h"

#include <map>
#include <numeric>
#include <set>
#include <unordered_map>

namespace kerf::surface
{
namespace
{

constexpr int holeCubicLimit = 160;

/// A patch that would have more points at the scale of its rim grows coarser towards its middle.
constexpr double patchPointBudget = 20'000;

using RimLoop = std::vector<MeshIndex>;
using EdgeSet = std::set<std::pair<MeshIndex, MeshIndex>>;
using TrianglesAt = std::unordered_map<MeshIndex, std::vector<MeshIndex>>;

/// A hole with the triangles round it, as a small mesh whose first points are the rim's.
class Hole
{
public:
  Hole(const TriangleMesh& surface, const RimLoop& loop, const TrianglesAt& trianglesAt)
    : m_rimSize(static_cast<MeshIndex>(loop.size()))
  {
    std::set<MeshIndex> beside;
    for (const MeshIndex point : loop)
    {
      m_mesh.triangles.push_back({point, point, point}); // Only to be numbered first.
      beside.insert(trianglesAt.at(point).begin(), trianglesAt.at(point).end());
      m_triangleAt.push_back(trianglesAt.at(point).front());
    }
    for (const MeshIndex triangle : beside)
    {
      m_mesh.triangles.push_back(surface.triangles[triangle]);
    }
    m_places = renumberPoints(m_mesh.triangles);
    m_mesh.triangles.erase(m_mesh.triangles.begin(), m_mesh.triangles.begin() + m_rimSize);
    m_mesh.isPatch.resize(m_mesh.triangles.size());
    for (const MeshIndex place : m_places)
    {
      m_mesh.points.push_back(surface.points[place]);
    }
  }

  /// `chords` holds the edges that other holes have added between points of the surface.
  void fill(const std::vector<std::vector<int>>& polygons, HoleWeight weight, EdgeSet& chords)
  {
    EdgeSet existing;
    std::map<std::pair<MeshIndex, MeshIndex>, Vec3> normalsBeyond;
    forEachEdge(false,
                [&](MeshIndex a, MeshIndex b, const MeshTriangle& corners)
                {
                  existing.emplace(std::minmax(a, b));
                  normalsBeyond[{b, a}] = m_mesh.areaVector(corners).normalized();
                });
    RimFiller filler(weight, holeCubicLimit);
    for (const std::vector<int>& polygon : polygons)
    {
      Rim rim = {{},
                 {},
                 [&](int a, int b)
                 {
                   return !existing.contains(std::minmax(polygon[a], polygon[b])) &&
                          !chords.contains(std::minmax(m_places[polygon[a]], m_places[polygon[b]]));
                 }};
      for (std::size_t at = 0; at < polygon.size(); ++at)
      {
        const auto beyond = normalsBeyond.find({polygon[at], polygon[(at + 1) % polygon.size()]});
        rim.corners.push_back(m_mesh.points[polygon[at]]);
        rim.faceNormals.push_back(beyond != normalsBeyond.end() ? beyond->second : Vec3::Zero());
      }
      addPatch(filler.fill(rim), rim, polygon, existing);
    }
    forEachEdge(true,
                [&](MeshIndex a, MeshIndex b, const MeshTriangle&)
                {
                  if (std::max(a, b) < m_rimSize)
                  {
                    chords.emplace(std::minmax(m_places[a], m_places[b]));
                  }
                });
  }

  void shape(const HoleOptions& options, Progress& progress)
  {
    if (options.refine)
    {
      std::vector<double> scales = rimScales(m_mesh);
      const double usual =
        std::accumulate(scales.begin(), scales.begin() + m_rimSize, 0.0) / m_rimSize;
      std::ranges::replace(scales, 0.0, usual);
      double area = 0.0;
      forEachEdge(true, [&](MeshIndex, MeshIndex, const MeshTriangle& corners)
                  { area += m_mesh.areaVector(corners).norm() / 6; });
      const bool isVast = area > patchPointBudget * usual * usual;
      refinePatches(m_mesh, scales, isVast ? std::min(0.3, m_rimSize / patchPointBudget) : 0.0,
                    progress);
    }
    if (options.refine && options.fair)
    {
      fairPatches(m_mesh, firstNew(), options.fairingWeights, progress);
    }
  }

  void appendTo(HolePatches& patches, std::size_t surfacePoints) const
  {
    std::vector<MeshIndex> places = m_places;
    const std::vector<MeshIndex> nearest = nearestRimPoints();
    const Buffer<Vec3> normals = meshNormals(m_mesh);
    for (std::size_t point = places.size(); point < m_mesh.points.size(); ++point)
    {
      places.push_back(static_cast<MeshIndex>(surfacePoints + patches.points.size()));
      patches.points.push_back(m_mesh.points[point]);
      patches.normals.push_back(normals[point]);
      patches.pointSources.push_back(m_places[nearest[point]]);
    }
    for (std::size_t index = 0; index < m_mesh.triangles.size(); ++index)
    {
      if (const auto [a, b, c] = m_mesh.triangles[index]; m_mesh.isPatch[index] != 0)
      {
        patches.triangles.push_back({places[a], places[b], places[c]});
        patches.triangleSources.push_back(m_triangleAt[nearest[a]]);
      }
    }
  }

private:
  [[nodiscard]] MeshIndex firstNew() const { return static_cast<MeshIndex>(m_places.size()); }

  template <typename Visit>
  void forEachEdge(bool ofPatch, const Visit& visit) const
  {
    for (std::size_t index = 0; index < m_mesh.triangles.size(); ++index)
    {
      const MeshTriangle& corners = m_mesh.triangles[index];
      for (int corner = 0; corner < 3 && (m_mesh.isPatch[index] != 0) == ofPatch; ++corner)
      {
        visit(corners[corner], corners[(corner + 1) % 3], corners);
      }
    }
  }

  void addPatch(const std::vector<MeshTriangle>& triangles, const Rim& rim, std::vector<int> places,
                EdgeSet& existing)
  {
    while (places.size() < rim.corners.size())
    {
      m_mesh.points.push_back(rim.corners[places.size()]);
      places.push_back(static_cast<int>(m_mesh.points.size()) - 1);
    }
    for (const auto& [a, b, c] : triangles)
    {
      m_mesh.triangles.push_back({places[a], places[b], places[c]});
      m_mesh.isPatch.push_back(1);
      existing.insert({std::minmax(places[a], places[b]), std::minmax(places[b], places[c]),
                       std::minmax(places[c], places[a])});
    }
  }

  /// For each point of the patch, the rim point that the fewest edges lead to.
  [[nodiscard]] std::vector<MeshIndex> nearestRimPoints() const
  {
    std::vector<std::vector<MeshIndex>> neighbours(m_mesh.points.size());
    forEachEdge(true,
                [&](MeshIndex a, MeshIndex b, const MeshTriangle&) { neighbours[a].push_back(b); });
    std::vector<MeshIndex> queue(m_rimSize);
    std::iota(queue.begin(), queue.end(), 0);
    std::vector<MeshIndex> nearest = queue;
    nearest.resize(m_mesh.points.size(), noIndex);
    for (std::size_t at = 0; at < queue.size(); ++at)
    {
      for (const MeshIndex other : neighbours[queue[at]])
      {
        if (nearest[other] == noIndex)
        {
          nearest[other] = nearest[queue[at]];
          queue.push_back(other);
        }
      }
    }
    return nearest;
  }

  MeshIndex m_rimSize;
  TriangleMesh m_mesh;
  std::vector<MeshIndex> m_places;     ///< Of the small mesh's points, in the surface.
  std::vector<MeshIndex> m_triangleAt; ///< For each rim point, a triangle of the surface.
};

double diameterOf(std::span<const MeshIndex> loop, std::span<const Vec3> points)
{
  Vec3 centroid = Vec3::Zero();
  for (const MeshIndex point : loop)
  {
    centroid += points[point] / static_cast<double>(loop.size());
  }
  double radius = 0.0;
  for (const MeshIndex point : loop)
  {
    radius = std::max(radius, (points[point] - centroid).norm());
  }
  return 2 * radius;
}

TrianglesAt trianglesAtRims(const TriangleMesh& surface, const std::vector<RimLoop>& loops)
{
  std::vector<bool> onRim(surface.points.size());
  for (const RimLoop& loop : loops)
  {
    std::ranges::for_each(loop, [&](MeshIndex point) { onRim[point] = true; });
  }
  TrianglesAt trianglesAt;
  for (std::size_t index = 0; index < surface.triangles.size(); ++index)
  {
    for (const MeshIndex corner : surface.triangles[index])
    {
      if (onRim[corner])
      {
        trianglesAt[corner].push_back(static_cast<MeshIndex>(index));
      }
    }
  }
  return trianglesAt;
}

RimShape shapeOfRim(const TriangleMesh& surface, const RimLoop& loop,
                    const TrianglesAt& trianglesAt)
{
  RimShape shape = {loop, std::vector<Vec3>(loop.size(), Vec3::Zero())};
  for (std::size_t at = 0; at < loop.size(); ++at)
  {
    const MeshIndex next = loop[(at + 1) % loop.size()];
    const Vec3 edge = surface.points[next] - surface.points[loop[at]];
    for (const MeshIndex triangle : trianglesAt.at(loop[at]))
    {
      if (const auto [a, b, c] = surface.triangles[triangle]; a == next || b == next || c == next)
      {
        const Vec3 side = surface.points[a ^ b ^ c ^ next ^ loop[at]] - surface.points[next];
        shape.intoSurface[at] = edge.cross(side).cross(edge).normalized();
      }
    }
  }
  return shape;
}

std::vector<HoleOutline> holesToFill(const TriangleMesh& surface, const Rims& rims,
                                     const TrianglesAt& trianglesAt, const HoleOptions& options,
                                     Progress& progress)
{
  HolePlan plan;
  if (options.holes == HoleChoice::All)
  {
    std::ranges::transform(rims.loops, std::back_inserter(plan.holes), HoleOutline::within);
  }
  else
  {
    std::vector<RimShape> shapes;
    std::ranges::transform(rims.loops, std::back_inserter(shapes),
                           [&](const RimLoop& loop)
                           { return shapeOfRim(surface, loop, trianglesAt); });
    plan = planHoles(surface.points, shapes);
  }
  const std::size_t large = std::erase_if(
    plan.holes,
    [&](const HoleOutline& hole)
    {
      return options.maxSize && diameterOf(std::span(hole.points).first(hole.outerSize),
                                           surface.points) > *options.maxSize;
    });
  if (rims.looseEdges > 0)
  {
    progress.warn(
      fmt::format("{} open edges form no loop, as where a fin stands on a surface, and stay open.",
                  rims.looseEdges));
  }
  if (plan.borders > 0)
  {
    progress.warn(fmt::format("{} rim(s) stay open, since a lid would lie on the surface itself. "
                              "Set Holes to All to fill them.",
                              plan.borders));
  }
  if (large > 0)
  {
    progress.warn(fmt::format("{} hole(s) are wider than MaxHoleSize, and stay open.", large));
  }
  return std::move(plan.holes);
}

void warnOfCrossings(TriangleMesh surface, const HolePatches& patches, Progress& progress)
{
  surface.points.insert(surface.points.end(), patches.points.begin(), patches.points.end());
  surface.triangles.insert(surface.triangles.begin(), patches.triangles.begin(),
                           patches.triangles.end());
  const std::vector<MeshIndex> crossing =
    findCrossings(surface.points, surface.triangles, patches.triangles.size(), progress);
  if (!crossing.empty())
  {
    const Vec3& at = surface.points[surface.triangles[crossing[0]][0]];
    progress.warn(fmt::format(
      "{} triangle(s) of the patches cross the surface or each other, as near ({:.6g}, {:.6g}, "
      "{:.6g}). Turn Fair off, or leave that hole open with MaxHoleSize.",
      std::ranges::lower_bound(crossing, std::ssize(patches.triangles)) - crossing.begin(), at.x(),
      at.y(), at.z()));
  }
}

} // namespace

HolePatches fillHoles(TriangleMesh surface, const HoleOptions& options, Progress& progress)
{
  if (!(options.maxSize.value_or(0) >= 0))
  {
    throw InputError("MaxHoleSize is {}, but must be positive, or 0 for no limit.",
                     options.maxSize.value_or(0));
  }
  if (const auto bad = std::ranges::find_if_not(surface.points, [](const Vec3& point)
                                                { return point.allFinite(); });
      bad != surface.points.end())
  {
    throw InputError("Point {} of the input has a coordinate that is not a finite number.",
                     bad - surface.points.begin());
  }
  closeSeams(surface);
  const Rims rims = findRims(surface);
  const TrianglesAt trianglesAt = trianglesAtRims(surface, rims.loops);
  const std::vector<HoleOutline> outlines =
    holesToFill(surface, rims, trianglesAt, options, progress);
  std::vector<Hole> holes;
  EdgeSet chords;
  progress.stage(0.1, 0.4);
  for (const HoleOutline& outline :
       outlines) // In turn, since holes that touch could choose the same edge.
  {
    progress.report(static_cast<double>(holes.size()) / static_cast<double>(outlines.size()));
    holes.emplace_back(surface, outline.points, trianglesAt)
      .fill(outline.polygons, options.weight, chords);
  }
  progress.stage(0.4, 0.9);
  forEach(holes.size(), 1, progress,
          [&](std::size_t hole) { holes[hole].shape(options, progress); });
  HolePatches patches;
  for (const Hole& hole : holes)
  {
    hole.appendTo(patches, surface.points.size());
  }
  progress.stage(0.9, 1);
  if (!patches.triangles.empty())
  {
    warnOfCrossings(std::move(surface), patches, progress);
  }
  return patches;
}

} // namespace kerf::surface
