#include "Surface/Triangulate.h"

#include "Core/Error.h"
#include "Core/Parallel.h"
#include "Surface/Budget.h"
#include "Surface/FinalStage.h"
#include "Surface/HoleFilling/Faces.h"
#include "Surface/HoleFilling/Fair.h"
#include "Surface/HoleFilling/Refine.h"
#include "Surface/RayCasting/ThinWalls.h"

#include <fmt/ranges.h>

namespace kerf::surface
{
namespace
{

/// These are in ray spacings.
constexpr double longestLink = 6;
constexpr double steepEdge = 2;
constexpr double speckSize = 2.5;

void validate(const TriangulationOptions& options)
{
  if (options.quadtreeLevels < 1 || options.quadtreeLevels > 24)
  {
    throw InputError("QuadtreeLevels is {}, but must be from 1 to 24, as far as memory allows.",
                     options.quadtreeLevels);
  }
  if (const int levels = options.rayLevels.value_or(1);
      levels < 1 || levels > options.quadtreeLevels + 12)
  {
    throw InputError("RayLevels is {}, but must be 0 (automatic) or at most QuadtreeLevels + 12.",
                     levels);
  }
  if (const double length = options.edgeLength.value_or(1); !(length > 0) || std::isinf(length))
  {
    throw InputError("EdgeLength is {}, but must be positive, or 0 for the ray spacing.", length);
  }
  if (const double deviation = options.maxDeviation.value_or(1);
      !(deviation > 0) || std::isinf(deviation))
  {
    throw InputError("MaxDeviation is {}, but must be positive, or 0 for edges of one length.",
                     deviation);
  }
  if (const double angle = options.featureAngle.value_or(0); !(angle >= 0 && angle <= 180))
  {
    throw InputError("FeatureAngle is {}, but must be from 0 to 180 degrees.", angle);
  }
}

/// Faces that stand nearly parallel to the rays are long, and are refined with the patches.
void joinSteepFaces(TriangleMesh& mesh, double spacing)
{
  for (std::size_t index = 0; index < mesh.triangles.size(); ++index)
  {
    const auto [a, b, c] = mesh.triangles[index];
    const auto [low, high] =
      std::minmax({mesh.points[a].z(), mesh.points[b].z(), mesh.points[c].z()});
    mesh.isPatch[index] |= high - low > steepEdge * spacing ? 1 : 0;
  }
}

void refineAndFair(TriangleMesh& mesh, double spacing, const TriangulationOptions& options,
                   Progress& progress)
{
  joinSteepFaces(mesh, spacing);
  const auto firstNew = static_cast<MeshIndex>(mesh.points.size());
  std::vector<double> scales = rimScales(mesh);
  std::ranges::replace(scales, 0.0, spacing);
  refinePatches(mesh, scales, 0.0, progress);
  if (options.stage == Stage::Faired)
  {
    fairPatches(mesh, firstNew, options.fairingWeights, progress);
  }
}

class SolidTriangulator
{
public:
  /// The work spans the part of the whole from `from` to `to`.
  SolidTriangulator(const Tape& solid, const Box& bounds, const TriangulationOptions& options,
                    Progress& progress, double from, double to)
    : m_solid(solid)
    , m_grid(bounds, options.quadtreeLevels, options.rayLevels.value_or(options.quadtreeLevels + 4))
    , m_options(options)
    , m_progress(progress)
    , m_from(from)
    , m_to(to)
  {
  }

  MaterialSurface run(const std::string& name)
  {
    begin(0, 0);
    if (const std::size_t walls =
          m_options.workLimit ? 0 : refineAtThinWalls(m_solid, m_grid, m_progress);
        walls > 0)
    {
      m_progress.warn(
        fmt::format("Material \"{}\": in {} place(s) a wall or a gap is too thin for the rays, and "
                    "may be broken. Raise QuadtreeLevels, or use the stage Final.",
                    name, walls));
    }
    TriangleMesh mesh = castAndClose();
    begin(0.2, 0.95);
    if (m_options.stage == Stage::Quads)
    {
      eraseTriangles(mesh.triangles, mesh.isPatch,
                     [&](std::size_t index) { return mesh.isPatch[index] != 0; });
      mesh.points.resize(m_hitCount);
    }
    else if (const std::size_t specks =
               m_options.stage == Stage::Points ? 0 : dropSpecks(mesh, speckSize * m_grid.spacing);
             specks > 0 && !mesh.points.empty())
    {
      m_progress.warn(fmt::format("Material \"{}\": left out {} speck(s) about as small as the ray "
                                  "spacing. Raise QuadtreeLevels to keep them.",
                                  name, specks));
    }
    if (m_options.stage == Stage::Refined || m_options.stage == Stage::Faired)
    {
      refineAndFair(mesh, m_grid.spacing, m_options, m_progress);
    }
    begin(0.95, 1);
    Measures measures = measure(mesh, {}, m_solid, m_grid.spacing, m_progress);
    return {std::move(mesh), std::move(measures)};
  }

private:
  void begin(double from, double to)
  {
    m_progress.stage(std::lerp(m_from, m_to, from), std::lerp(m_from, m_to, to));
  }

  TriangleMesh castAndClose()
  {
    begin(0, 0.1);
    Hits hits = castRays(m_solid, m_grid, m_progress);
    m_hitCount = hits.points.size();
    if (m_options.stage == Stage::Points)
    {
      return {std::move(hits.points), {}, {}};
    }
    begin(0.1, 0.12);
    Links links = linkHits(m_solid, m_grid, hits, m_progress);
    const double step = m_grid.spacing * longestLink;
    begin(0.12, 0.15);
    Contours contours =
      sampleContours(m_solid, m_grid, std::move(hits), std::move(links), step, m_progress);
    begin(0.15, 0.2);
    return closeFaces(std::move(contours), m_options.holeWeight, m_progress);
  }

  const Tape& m_solid;
  RayGrid m_grid;
  const TriangulationOptions& m_options;
  Progress& m_progress;
  double m_from;
  double m_to;
  std::size_t m_hitCount = 0;
};

/// Marks the triangles along the silhouettes and on upright walls, where the rays leave holes.
void markSilhouettes(TriangleMesh& mesh)
{
  constexpr std::uint8_t upAndDown = 3;
  std::vector<std::uint8_t> facings(mesh.points.size());
  for (const MeshTriangle& corners : mesh.triangles)
  {
    const double up = mesh.areaVector(corners).z();
    for (const MeshIndex corner : corners)
    {
      facings[corner] |= (up >= 0 ? 1 : 0) | (up <= 0 ? 2 : 0);
    }
  }
  std::ranges::transform(
    mesh.triangles, mesh.isPatch.begin(),
    [&](const MeshTriangle& corners) {
      return std::max({facings[corners[0]], facings[corners[1]], facings[corners[2]]}) == upAndDown;
    });
}

void warnOfFlaws(const std::string& name, const FinalSurface& surface, Progress& progress)
{
  const auto& [thin, crossing, deviating] = surface.remeshed.flaws;
  if (const auto& [places, at] = surface.losses; places > 0)
  {
    progress.warn(
      fmt::format("Material \"{}\": in {} place(s), as near ({:.4g}, {:.4g}, {:.4g}), a part or a "
                  "gap is too thin to follow, and may be lost. Raise QuadtreeLevels.",
                  name, places, at.x(), at.y(), at.z()));
  }
  std::vector<std::string> flaws;
  for (const auto& [count, what] :
       {std::pair(crossing, "triangle(s) cross others"),
        std::pair(thin, "triangle(s) have an angle under 10 degrees or face inward"),
        std::pair(deviating, "triangle(s) exceed MaxDeviation"),
        std::pair(surface.remeshed.strays, "point(s) are off the surface")})
  {
    if (count > 0)
    {
      flaws.push_back(fmt::format("{} {}", count, what));
    }
  }
  if (!flaws.empty())
  {
    progress.warn(fmt::format("Material \"{}\": {}. That happens where faces touch or nearly "
                              "touch; let them overlap, or move them apart.",
                              name, fmt::join(flaws, ", ")));
  }
}

MaterialSurface finalStage(const std::string& name, const Tape& solid, const Box& bounds,
                           const TriangulationOptions& options, Progress& progress)
{
  FinalSurface surface = finalSurface(solid, bounds, options, progress);
  warnOfFlaws(name, surface, progress);
  TriangleMesh& mesh = surface.remeshed.mesh;
  Measures measures;
  tbb::parallel_for(0, 2,
                    [&](int job)
                    {
                      job == 0 ? void(measures = measure(mesh, surface.remeshed.isFeature, solid,
                                                         raySpacing(bounds, options), progress))
                               : markSilhouettes(mesh);
                    });
  return {std::move(mesh), std::move(measures)};
}

} // namespace

std::vector<MaterialSurface> triangulate(const Scene& scene, const TriangulationOptions& options,
                                         Progress& progress)
{
  validate(options);
  const Box bounds = scene.bounds ? *scene.bounds : boundingBox(scene);
  std::vector<MaterialSurface> surfaces(scene.tapes.size());
  if (bounds.isEmpty() || surfaces.empty() || bounds.sizes().maxCoeff() == 0)
  {
    progress.warn("The scene holds nothing, so the output is empty. A solid is where its "
                  "expression is negative.");
    return surfaces;
  }
  std::vector<Tape> solids;
  for (std::size_t material = 0; material < surfaces.size(); ++material)
  {
    solids.push_back(exclusiveTape(scene, material));
  }
  progress.stage(0, 0);
  checkBudget(solids, bounds, options, progress);
  const double share = 1.0 / static_cast<double>(surfaces.size());
  for (std::size_t material = 0; material < surfaces.size(); ++material)
  {
    const double done = share * static_cast<double>(material);
    const std::string& name = scene.materialNames[material];
    if (options.stage == Stage::Final)
    {
      progress.stage(done, done + share);
      TriangulationOptions own = options;
      own.workLimit = options.workLimit ? std::optional(share * *options.workLimit) : std::nullopt;
      surfaces[material] = finalStage(name, solids[material], bounds, own, progress);
    }
    else
    {
      surfaces[material] =
        SolidTriangulator(solids[material], bounds, options, progress, done, done + share)
          .run(name);
    }
    if (surfaces[material].mesh.points.empty())
    {
      progress.warn(fmt::format("Material \"{}\" is empty: it holds nothing, earlier materials "
                                "cover it, or it is too thin for QuadtreeLevels.",
                                name));
    }
  }
  return surfaces;
}

} // namespace kerf::surface
