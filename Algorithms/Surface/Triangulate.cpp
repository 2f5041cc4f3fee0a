#include "Surface/Triangulate.h"

#include "Core/Error.h"
#include "Surface/Budget.h"
#include "Surface/HoleFilling/Faces.h"
#include "Surface/HoleFilling/Fair.h"
#include "Surface/HoleFilling/Refine.h"
#include "Surface/Remeshing/Remesh.h"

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
  SolidTriangulator(const Tape& solid, const RayGrid& grid, const TriangulationOptions& options,
                    Progress& progress, double from, double to)
    : m_solid(solid)
    , m_grid(grid)
    , m_options(options)
    , m_progress(progress)
    , m_from(from)
    , m_to(to)
  {
  }

  MaterialSurface run()
  {
    TriangleMesh mesh = castAndClose();
    std::vector<std::uint8_t> isFeature;
    begin(0.2, 0.95);
    if (m_options.stage == Stage::Quads)
    {
      eraseTriangles(mesh.triangles, mesh.isPatch,
                     [&](std::size_t index) { return mesh.isPatch[index] != 0; });
      mesh.points.resize(m_hitCount);
    }
    else if (m_options.stage != Stage::Points)
    {
      m_specks = dropSpecks(mesh, speckSize * m_grid.spacing);
    }
    if (m_options.stage == Stage::Refined || m_options.stage == Stage::Faired)
    {
      refineAndFair(mesh, m_grid.spacing, m_options, m_progress);
    }
    if (m_options.stage == Stage::Final && !mesh.triangles.empty())
    {
      const double length = std::min(m_options.edgeLength.value_or(m_grid.spacing),
                                     m_grid.spacing * (1 << m_options.quadtreeLevels));
      isFeature =
        remesh(mesh, m_solid, {m_grid.spacing, length, m_options.featureAngle}, m_progress);
    }
    begin(0.95, 1);
    Measures measures = measure(mesh, isFeature, m_solid, m_grid.spacing, m_progress);
    return {std::move(mesh), std::move(measures)};
  }

  [[nodiscard]] std::size_t specks() const { return m_specks; }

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
    // Projection would undo fairing, so the final stage refines its patches on the surface itself.
    const double step = m_grid.spacing * (m_options.stage == Stage::Final ? 1 : longestLink);
    begin(0.12, 0.15);
    Contours contours =
      sampleContours(m_solid, m_grid, std::move(hits), std::move(links), step, m_progress);
    begin(0.15, 0.2);
    return closeFaces(std::move(contours), m_options.holeWeight, m_progress);
  }

  const Tape& m_solid;
  const RayGrid& m_grid;
  const TriangulationOptions& m_options;
  Progress& m_progress;
  double m_from;
  double m_to;
  std::size_t m_hitCount = 0;
  std::size_t m_specks = 0;
};

void warnOfLosses(const std::string& name, const TriangleMesh& mesh, std::size_t specks,
                  Progress& progress)
{
  if (mesh.points.empty())
  {
    progress.warn(fmt::format("Material \"{}\" is empty: it holds nothing, earlier materials cover "
                              "it, or it is too thin for QuadtreeLevels.",
                              name));
  }
  else if (specks > 0)
  {
    progress.warn(fmt::format("Material \"{}\": left out {} speck(s) about as small as the ray "
                              "spacing. Raise QuadtreeLevels to keep them.",
                              name, specks));
  }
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
  const RayGrid grid(bounds, options.quadtreeLevels,
                     options.rayLevels.value_or(options.quadtreeLevels + 4));
  const double share = 1.0 / static_cast<double>(surfaces.size());
  for (std::size_t material = 0; material < surfaces.size(); ++material)
  {
    const double done = share * static_cast<double>(material);
    SolidTriangulator triangulator(solids[material], grid, options, progress, done, done + share);
    surfaces[material] = triangulator.run();
    warnOfLosses(scene.materialNames[material], surfaces[material].mesh, triangulator.specks(),
                 progress);
  }
  return surfaces;
}

} // namespace kerf::surface
