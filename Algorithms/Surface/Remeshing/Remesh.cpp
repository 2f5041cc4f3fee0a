// The creases are edges from the start, and every edit keeps them, keeps its vertices on the true
// surface and turns no triangle over. The costly rounds run on a coarse mesh. Halving all its edges
// keeps its shapes, so the finer levels need work only where the size varies.
#include "Surface/Remeshing/Remesh.h"

#include "Core/Error.h"
#include "Surface/Remeshing/Features.h"
#include "Surface/Remeshing/Isotropic.h"
#include "Surface/Remeshing/Selection.h"

#include <numbers>

namespace kerf::surface
{
namespace
{

/// These are in ray spacings.
constexpr double shortestByCurvature = 1.0 / 48;
constexpr double shortestOnFillets = 1.0 / 5;
constexpr double shortestByDeviation = 1.0 / 256;
constexpr double shortestByRepair = 1.0 / 1024;
constexpr double finestFeature = 1.0 / 2000;

constexpr double knifeDegrees = 135;        ///< No triangle could lie across a sharper crease.
constexpr double coarsestDeviation = 0.005; ///< In coarsest lengths.
constexpr double mostCurvedShare = 0.2;
constexpr int firstRounds = 3;
constexpr int coarseRounds = 7;
constexpr int fineRounds = 4;

/// After a subdivision, a triangle is taken up again if its shape or an edge's stretch is beyond
/// these.
constexpr double evenShape = 0.6;
constexpr double leastEvenStretch = 0.3;

Workpiece workpieceOf(const LabelledMesh& linear, const TrueSurface& surface, double finest)
{
  HalfEdges mesh(linear.points.size(), linear.triangles, linear.labels);
  for (MeshIndex edge = 0; edge < mesh.edgeCount(); ++edge)
  {
    if (mesh.twin(edge) == noIndex || mesh.twin(mesh.twin(edge)) != edge)
    {
      const Vec3& point = linear.points[mesh.from(edge)];
      throw InputError(
        "The surface could not be closed near ({:.6g}, {:.6g}, {:.6g}), where its faces are lost "
        "in "
        "rounding. Move the scene nearer to the origin, or change its bounds a little.",
        point.x(), point.y(), point.z());
    }
  }
  LargeVector<Site> sites;
  std::ranges::transform(linear.points, std::back_inserter(sites),
                         [](const Vec3& point) { return Site{point}; });
  for (const MeshIndex original : mesh.separateFans())
  {
    sites.push_back({linear.points[original]});
  }
  return {std::move(mesh), std::move(sites), surface, finest};
}

void resize(Workpiece& piece, const Sizing& sizing, Progress& progress)
{
  const Vertices all = piece.allVertices();
  forEach(all.size(), 1024, progress,
          [&](std::size_t index) { piece.measureCurvature(all[index]); });
  updateSizes(piece, sizing, all);
}

void subdivide(Workpiece& piece, const Sizing& sizing, Progress& progress)
{
  updateSizes(piece, sizing, piece.allVertices());
  halveLongEdges(piece, progress);
  const auto isUneven = [&](MeshIndex edge)
  { return piece.stretch(edge) < leastEvenStretch || piece.stretch(edge) > 1.2 * longStretch; };
  const Vertices uneven = gather<MeshIndex>(
    piece.mesh.edgeCount() / 3, progress,
    [&](MeshIndex triangle, Vertices& found)
    {
      const MeshIndex edge = 3 * triangle;
      if (piece.mesh.exists(edge) && (piece.shape(edge) < evenShape || isUneven(edge) ||
                                      isUneven(edge + 1) || isUneven(edge + 2)))
      {
        found.push_back(piece.mesh.from(edge));
      }
    });
  evenOut(piece, sizing, piece.withNeighbours(uneven), fineRounds, progress);
}

/// From the final sizes to those of the first mesh. Each has edges up to twice as long. Those that
/// the curvature sets are doubled only once, since a wire needs several edges round it.
std::vector<Sizing> sizingLevels(const RemeshOptions& options)
{
  const double unit = std::min(options.spacing, options.edgeLength);
  const bool isAdaptive = options.maxDeviation.has_value();
  std::vector<Sizing> levels = {{options.edgeLength,
                                 (isAdaptive ? shortestByDeviation : shortestByCurvature) * unit,
                                 (isAdaptive ? shortestByDeviation : shortestOnFillets) * unit,
                                 options.maxDeviation.value_or(INFINITY)}};
  for (Sizing next = levels[0]; 2 * next.longest <= options.coarsestLength ||
                                4 * next.deviation <= coarsestDeviation * options.coarsestLength;)
  {
    next.longest *= 2 * next.longest <= options.coarsestLength ? 2 : 1;
    next.deviation *= 4;
    next.coarseness = 2;
    levels.push_back(next);
  }
  return levels;
}

/// Over a compact mesh, the integral of `density(size)`.
template <typename Density>
double integrate(const Workpiece& piece, const Sizing& sizing, const Density& density)
{
  double sum = 0.0;
  for (MeshIndex edge = 0; edge < piece.mesh.edgeCount(); edge += 3)
  {
    sum += piece.vector(edge).cross(piece.vector(edge + 1)).norm() / 2 *
           density(sizing.sizeAt(piece, piece.mesh.from(edge)));
  }
  return sum;
}

/// Whether curvature would keep much of the mesh short of the sizing, by a share that no halving
/// mends.
bool isTooCoarse(const Workpiece& piece, const Sizing& sizing)
{
  return integrate(piece, sizing,
                   [&](double size)
                   { return (size < 0.9 * sizing.longest ? 1 : 0) - mostCurvedShare; }) > 0;
}

void checkTriangleCount(const Workpiece& piece, const Sizing& sizing, const RemeshOptions& options)
{
  const double count =
    integrate(piece, sizing, [](double size) { return 4 / (std::numbers::sqrt3 * size * size); });
  if (count > options.maxTriangles)
  {
    throw InputError(
      "About {:.0f} million triangles would be needed, and {:.0f} million fit in memory. {}.",
      count / 1e6, options.maxTriangles / 1e6,
      options.maxDeviation ? "Raise MaxDeviation" : "Lower QuadtreeLevels");
  }
}

Remeshed resultOf(const Workpiece& piece, const Flaws& flaws)
{
  Remeshed result = {{}, {}, flaws};
  TriangleMesh& mesh = result.mesh;
  std::vector<MeshIndex> moved(piece.sites.size());
  mesh.points.reserve(moved.size());
  for (MeshIndex vertex = 0; vertex < piece.mesh.vertexCount(); ++vertex)
  {
    if (const Site& site = piece.sites[vertex]; piece.mesh.isFree(vertex))
    {
      moved[vertex] = static_cast<MeshIndex>(mesh.points.size());
      mesh.points.push_back(site.position);
      result.isFeature.push_back(site.isSmooth() ? 0 : 1);
      result.strays += site.isStray ? 1 : 0;
    }
  }
  mesh.triangles.reserve(piece.mesh.edgeCount() / 3);
  for (MeshIndex edge = 0; edge < piece.mesh.edgeCount(); edge += 3)
  {
    if (const auto [a, b, c] = piece.mesh.corners(edge); piece.mesh.exists(edge))
    {
      mesh.triangles.push_back({moved[a], moved[b], moved[c]});
    }
  }
  mesh.isPatch.resize(mesh.triangles.size());
  return result;
}

} // namespace

Remeshed remesh(LabelledMesh linear, const FaceOctree& octree, const RemeshOptions& options,
                Progress& progress)
{
  std::vector<Sizing> levels = sizingLevels(options);
  TrueSurface surface(octree, options.spacing);
  Workpiece piece =
    workpieceOf(std::exchange(linear, {}), surface, finestFeature * options.spacing);
  markCreases(
    piece, surface,
    std::cos(std::min(options.featureAngle.value_or(180), knifeDegrees) * std::numbers::pi / 180),
    progress);
  thinOut(piece, progress);
  settleOnSurface(piece, options.spacing, progress);
  checkTriangleCount(piece, levels.front(), options);
  while (levels.size() > 2 && !options.maxDeviation && isTooCoarse(piece, levels.back()))
  {
    levels.pop_back();
  }
  updateSizes(piece, levels.back(), piece.allVertices());
  evenOut(piece, levels.back(), piece.allVertices(), firstRounds, progress);
  removeStrays(piece);
  piece.compact();
  resize(piece, levels.back(), progress);
  evenOut(piece, levels.back(), piece.allVertices(), coarseRounds, progress);
  piece.compact();
  for (auto level = levels.rbegin() + 1; level != levels.rend(); ++level)
  {
    subdivide(piece, *level, progress);
  }
  const Flaws flaws =
    repair(piece, levels.front(), shortestByRepair * std::min(options.spacing, options.edgeLength),
           progress);
  return resultOf(piece, flaws);
}

} // namespace kerf::surface
