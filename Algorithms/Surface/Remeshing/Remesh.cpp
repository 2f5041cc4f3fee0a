// The surface is cut into pieces by a grid of cubes, and each piece is remeshed by one thread with
// its border frozen. Later passes shift the grid, and take up only the seams and what came out
// badly. So the work stays in the cache, and the result does not depend on the threads.
#include "Surface/Remeshing/Remesh.h"

#include "Core/Parallel.h"
#include "Surface/Remeshing/Recipes.h"
#include "Surface/Remeshing/Slivers.h"

#include <map>
#include <numbers>
#include <random>

namespace kerf::surface
{
namespace
{

constexpr double cubeWidth = 100; ///< In edge lengths.
constexpr int sliverPass = 10;    ///< The last one, after all recipes have been tried.
constexpr int marginRings = 3;

/// The parts of a group of triangles that do not touch, which can be judged one by one.
std::vector<std::vector<MeshIndex>> separate(const std::vector<MeshIndex>& group,
                                             const std::vector<MeshTriangle>& all)
{
  std::vector<MeshTriangle> triangles(group.size());
  std::ranges::transform(group, triangles.begin(), [&](MeshIndex index) { return all[index]; });
  const std::size_t pointCount = renumberPoints(triangles).size();
  const std::vector<MeshIndex> partOf = connectedParts(pointCount, triangles);
  std::vector<std::vector<MeshIndex>> parts(pointCount);
  for (std::size_t at = 0; at < group.size(); ++at)
  {
    parts[partOf[triangles[at][0]]].push_back(group[at]);
  }
  std::erase_if(parts, [](const auto& part) { return part.empty(); });
  return parts;
}

/// Triangles with their tags, and sites with what each still needs.
struct Sheet
{
  std::vector<Site> sites;
  std::vector<std::uint8_t> needs;
  std::vector<MeshTriangle> triangles;
  std::vector<std::uint8_t> tags;
};

class Remesher
{
public:
  Remesher(TriangleMesh mesh, const Tape& tape, const RemeshOptions& options, Progress& progress)
    : m_tape(tape)
    , m_atlas(tape, 8 * options.startLength)
    , m_progress(progress)
    , m_keepFeatures(options.featureAngle.has_value())
    , m_scale{options.startLength,
              std::cos(options.featureAngle.value_or(0) * std::numbers::pi / 180)}
  {
    landPoints(mesh);
    m_sheet.triangles = std::move(mesh.triangles);
    m_sheet.tags = std::move(mesh.isPatch);
    for (std::uint8_t& tag : m_sheet.tags)
    {
      tag *= HalfEdges::patchBit;
    }
  }

  void run(double length)
  {
    m_scale.length = length;
    m_sheet.needs.assign(m_sheet.sites.size(), needsWork);
    for (int pass = 0; pass <= sliverPass && std::ranges::max(m_sheet.needs) > 0; ++pass)
    {
      const std::vector<std::vector<MeshIndex>> groups = groupByCube(pass);
      std::vector<Outcome> outcomes(groups.size());
      forEach(groups.size(), 1, m_progress,
              [&](std::size_t group) { outcomes[group] = remeshGroup(groups[group], pass); });
      replace(groups, outcomes);
    }
  }

  std::vector<std::uint8_t> finish(TriangleMesh& mesh)
  {
    mesh = {{}, std::move(m_sheet.triangles), std::move(m_sheet.tags)};
    for (std::uint8_t& tag : mesh.isPatch)
    {
      tag /= HalfEdges::patchBit;
    }
    mesh.points.resize(m_sheet.sites.size());
    std::ranges::transform(m_sheet.sites, mesh.points.begin(), &Site::position);
    const std::vector<MeshIndex> moved = dropUnusedPoints(mesh);
    std::vector<std::uint8_t> isFeature;
    for (std::size_t site = 0; site < moved.size(); ++site)
    {
      if (moved[site] != noIndex)
      {
        isFeature.push_back(m_sheet.sites[site].isFeature() ? 1 : 0);
      }
    }
    return isFeature;
  }

private:
  /// A remeshed piece, and the places in the whole sheet of the sites that it started with.
  struct Outcome
  {
    Sheet sheet;
    std::vector<MeshIndex> places;
    std::vector<std::uint8_t> isUsed;
  };

  void landPoints(const TriangleMesh& mesh)
  {
    const std::vector<Vec3> normals = meshNormals(mesh);
    m_sheet.sites.reserve(mesh.points.size() * 3 / 2);
    m_sheet.sites.resize(mesh.points.size());
    forEachBlock(normals.size(), 4096, m_progress,
                 [&](std::size_t begin, std::size_t end)
                 {
                   std::vector<Landing> landings;
                   for (std::size_t point = begin; point < end; ++point)
                   {
                     landings.push_back({mesh.points[point], normals[point]});
                   }
                   projectUnknown(m_tape, landings, m_scale.length, 1e-10 * m_scale.length);
                   std::ranges::transform(landings, &m_sheet.sites[begin],
                                          [](const Landing& landing) { return Site::on(landing); });
                 });
  }

  /// The triangles near sites with needs, by cube.
  [[nodiscard]] std::vector<std::vector<MeshIndex>> groupByCube(int pass) const
  {
    const std::vector<std::uint8_t> wanted =
      spreadMarks(m_sheet.triangles, m_sheet.needs, pass == 0 ? 0 : marginRings);
    const Vec3 origin = m_sheet.sites.front().position;
    const double shift = std::fmod(0.3 + 0.381966 * pass, 1.0);
    std::map<std::array<int, 3>, std::vector<MeshIndex>> cubes;
    auto last = cubes.end();
    for (std::size_t index = 0; index < m_sheet.triangles.size(); ++index)
    {
      const auto [a, b, c] = m_sheet.triangles[index];
      if ((wanted[a] | wanted[b] | wanted[c]) == 0)
      {
        continue;
      }
      const Vec3 place =
        (m_sheet.sites[std::min({a, b, c})].position - origin) / (cubeWidth * m_scale.length);
      const auto along = [&](int axis) { return static_cast<int>(place[axis] + shift + 1e6); };
      const std::array cube = {along(0), along(1), along(2)};
      last = last != cubes.end() && last->first == cube ? last : cubes.try_emplace(cube).first;
      last->second.push_back(static_cast<MeshIndex>(index));
    }
    std::vector<std::vector<MeshIndex>> groups;
    for (auto& [cube, triangles] : cubes)
    {
      std::ranges::move(pass == 0 ? std::vector<std::vector<MeshIndex>>{triangles}
                                  : separate(triangles, m_sheet.triangles),
                        std::back_inserter(groups));
    }
    return groups;
  }

  [[nodiscard]] Sheet extract(const std::vector<MeshIndex>& group,
                              std::vector<MeshIndex>& places) const
  {
    Sheet part;
    for (const MeshIndex triangle : group)
    {
      part.triangles.push_back(m_sheet.triangles[triangle]);
      part.tags.push_back(m_sheet.tags[triangle]);
    }
    places = renumberPoints(part.triangles);
    for (const MeshIndex place : places)
    {
      part.sites.push_back(m_sheet.sites[place]);
      part.needs.push_back(m_sheet.needs[place]);
    }
    return part;
  }

  [[nodiscard]] Outcome remeshGroup(const std::vector<MeshIndex>& group, int pass)
  {
    Outcome outcome;
    Sheet part = extract(group, outcome.places);
    Piece piece = {HalfEdges(part.sites.size(), part.triangles, part.tags), std::move(part.sites),
                   &m_atlas, m_scale, m_keepFeatures};
    if (pass == sliverPass)
    {
      removeSlivers(piece);
      outcome.sheet.needs.resize(piece.sites.size());
    }
    else
    {
      outcome.sheet.needs = remeshPiece(piece, std::move(part.needs), pass, m_progress);
    }
    outcome.sheet.triangles = piece.mesh.triangles();
    outcome.sheet.tags = piece.mesh.tags();
    for (MeshIndex vertex = 0; vertex < piece.mesh.vertexCount(); ++vertex)
    {
      outcome.isUsed.push_back(piece.mesh.isFree(vertex) || piece.mesh.isFrozen(vertex) ? 1 : 0);
    }
    outcome.sheet.sites = std::move(piece.sites);
    return outcome;
  }

  void replace(const std::vector<std::vector<MeshIndex>>& groups, std::vector<Outcome>& outcomes)
  {
    std::ranges::fill(m_sheet.needs, 0);
    for (const std::vector<MeshIndex>& group : groups)
    {
      for (const MeshIndex triangle : group)
      {
        m_sheet.triangles[triangle][0] = noIndex;
      }
    }
    eraseTriangles(m_sheet.triangles, m_sheet.tags,
                   [&](std::size_t index) { return m_sheet.triangles[index][0] == noIndex; });
    for (Outcome& outcome : outcomes)
    {
      insert(std::move(outcome));
    }
  }

  void insert(Outcome&& outcome)
  {
    auto& [part, places, isUsed] = outcome;
    places.resize(part.sites.size(), noIndex);
    for (std::size_t site = 0; site < places.size(); ++site)
    {
      if (isUsed[site] == 0)
      {
        continue;
      }
      if (places[site] == noIndex)
      {
        places[site] = static_cast<MeshIndex>(m_sheet.sites.size());
        m_sheet.sites.emplace_back();
        m_sheet.needs.emplace_back();
      }
      m_sheet.sites[places[site]] = part.sites[site];
      m_sheet.needs[places[site]] |= part.needs[site];
    }
    for (const auto& [a, b, c] : part.triangles)
    {
      m_sheet.triangles.push_back({places[a], places[b], places[c]});
    }
    m_sheet.tags.insert(m_sheet.tags.end(), part.tags.begin(), part.tags.end());
  }

  const Tape& m_tape;
  TapeAtlas m_atlas;
  Progress& m_progress;
  bool m_keepFeatures;
  FeatureScale m_scale;
  Sheet m_sheet;
};

/// Where the solid pinches to nothing, a triangle can be left with its corners in a line.
/// They are moved apart by far less than any tolerance, so that it has a normal.
void openFlatTriangles(TriangleMesh& mesh, double length)
{
  std::minstd_rand random;
  for (bool moved = true; std::exchange(moved, false);)
  {
    for (const MeshTriangle& corners : mesh.triangles)
    {
      const auto [a, b, c] = corners;
      const double height = 1e-12 * length + 2 * roundingAt(mesh.points[a]);
      const double span = (mesh.points[b] - mesh.points[a]).squaredNorm() +
                          (mesh.points[c] - mesh.points[a]).squaredNorm();
      if (mesh.areaVector(corners).squaredNorm() <= height * height * span)
      {
        mesh.points[corners[random() % 3]][random() % 3] += 30 * height;
        moved = true;
      }
    }
  }
}

} // namespace

std::vector<std::uint8_t> remesh(TriangleMesh& mesh, const Tape& tape, const RemeshOptions& options,
                                 Progress& progress)
{
  Remesher remesher(std::move(mesh), tape, options, progress);
  // A run can halve or double the edges. Features are best caught before any coarsening.
  const double ratio = options.edgeLength / options.startLength;
  const int runs = std::max(1, static_cast<int>(std::ceil(std::abs(std::log2(ratio)))));
  for (int run = ratio > 1.5 ? 0 : 1; run <= runs; ++run)
  {
    remesher.run(options.startLength * std::pow(ratio, static_cast<double>(run) / runs));
  }
  std::vector<std::uint8_t> isFeature = remesher.finish(mesh);
  openFlatTriangles(mesh, options.startLength);
  return isFeature;
}

} // namespace kerf::surface
