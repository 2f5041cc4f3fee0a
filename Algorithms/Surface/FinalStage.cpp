#include "Surface/FinalStage.h"

#include "Surface/Budget.h"

#include <set>

namespace kerf::surface
{
namespace
{

/// These are fractions of the bounds' longest side.
constexpr double coarsestEdge = 1.0 / 15;
constexpr double longestFreeEdge = 1.0 / 8; ///< Under MaxDeviation, without an EdgeLength.

/// The octree may have this many cubes, or this many for each ray if that is more.
constexpr double leastCubeLimit = 1e6;
constexpr double cubesPerRay = 40;

/// In ray spacings. What the mesh comes about this near to is not lost.
constexpr double lossReach = 0.25;

/// The tip of a cone leaves up to some tens of thin cubes, and loses nothing.
constexpr std::size_t harmlessThinCubes = 400;

using Voxel = std::array<double, 3>;

Voxel voxelOf(const Vec3& point, double width)
{
  return {std::floor(point.x() / width), std::floor(point.y() / width),
          std::floor(point.z() / width)};
}

/// Removes the beads that a needle ends in: shells not much larger than an unresolved cube that
/// they lie in. Their shape says nothing of the solid's.
void dropUnresolvedShells(LabelledMesh& mesh, const FaceOctree& octree)
{
  constexpr double beadCubes = 16;
  struct Shell
  {
    Box box;
    double unresolvedWidth = 0.0;
  };
  const std::vector<MeshIndex> roots = connectedParts(mesh.points.size(), mesh.triangles);
  std::map<MeshIndex, Shell> shells;
  for (std::size_t point = 0; point < roots.size(); ++point)
  {
    Shell& shell = shells[roots[point]];
    shell.box.extend(mesh.points[point]);
    const FaceOctree::Cube& leaf = octree.leafAt(mesh.points[point]);
    shell.unresolvedWidth =
      leaf.resolution == Resolution::Thin ? octree.widthOf(leaf) : shell.unresolvedWidth;
  }
  std::vector<bool> isKept(roots.size());
  for (const auto& [root, shell] : shells)
  {
    isKept[root] = shell.box.sizes().maxCoeff() > beadCubes * shell.unresolvedWidth;
  }
  eraseTriangles(mesh.triangles, mesh.labels,
                 [&](std::size_t index) { return !isKept[roots[mesh.triangles[index][0]]]; });
}

/// Looks for surface in the cubes where a face still turns back.
Losses findLosses(const LabelledMesh& mesh, const FaceOctree& octree, double spacing,
                  Progress& progress)
{
  const TrueSurface surface(octree, spacing);
  std::vector<Vec3> found;
  for (const FaceOctree::Cube& cube : octree.cubes())
  {
    for (std::size_t at = 0; cube.resolution == Resolution::Thin && at < cube.faces.size(); ++at)
    {
      progress.check();
      if (const auto point = surface.meet(octree.boxOf(cube).center(), {&cube.formula.faces[at], 1},
                                          octree.widthOf(cube)))
      {
        found.push_back(*point);
        break;
      }
    }
  }
  if (!found.empty() && found.size() <= harmlessThinCubes)
  {
    const double width = lossReach * spacing;
    std::set<Voxel> meshed;
    for (const MeshTriangle& corners : mesh.triangles)
    {
      meshed.insert(voxelOf(mesh.points[corners[0]], width));
    }
    std::erase_if(found,
                  [&](const Vec3& point)
                  {
                    bool isNear = false;
                    for (int probe = 0; probe < 27; ++probe)
                    {
                      const GridPoint way(probe % 3 - 1, probe / 3 % 3 - 1, probe / 9 - 1);
                      isNear = isNear ||
                               meshed.contains(voxelOf(point + width * way.cast<double>(), width));
                    }
                    return isNear;
                  });
  }
  return {found.size(), found.empty() ? Vec3::Zero() : found.front()};
}

} // namespace

double raySpacing(const Box& bounds, const TriangulationOptions& options)
{
  return std::ldexp(bounds.sizes().maxCoeff(), -options.quadtreeLevels);
}

double finalEdgeLength(const Box& bounds, const TriangulationOptions& options)
{
  const double size = bounds.sizes().maxCoeff();
  return std::min(size,
                  options.edgeLength.value_or(options.maxDeviation ? longestFreeEdge * size
                                                                   : raySpacing(bounds, options)));
}

FinalSurface finalSurface(const Tape& solid, const Box& bounds, const TriangulationOptions& options,
                          Progress& progress)
{
  const double spacing = raySpacing(bounds, options);
  const double length = finalEdgeLength(bounds, options);
  const double coarsest = std::max(length, coarsestEdge * bounds.sizes().maxCoeff());
  const double cubes =
    std::max(leastCubeLimit, cubesPerRay * std::ldexp(1.0, 2 * options.quadtreeLevels));
  const FaceOctree octree(
    solid, bounds, {spacing, 1.5 * coarsest, static_cast<std::size_t>(cubes), options.workLimit},
    progress);
  LabelledMesh linear = linearBoundary(octree, progress);
  dropUnresolvedShells(linear, octree);
  const Losses losses = findLosses(linear, octree, spacing, progress);
  return {remesh(std::move(linear), octree,
                 {spacing, length, coarsest, options.maxDeviation, options.featureAngle,
                  affordableTriangles()},
                 progress),
          losses};
}

} // namespace kerf::surface
