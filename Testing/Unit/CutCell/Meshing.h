#pragma once

#include "CutCell/CutCellMesher.h"
#include "Domain/Solids/SceneDomain.h"
#include "Quality/FiniteVolume.h"
#include "Quality/SolverChecks.h"
#include "Quality/Validation.h"

#include <gmock/gmock.h>

#include <cstdlib>

namespace kerf
{

/// A count that the environment may set, for a longer sweep than CI's.
inline unsigned setting(const char* name, unsigned otherwise)
{
  const char* text = std::getenv(name);
  return text != nullptr ? std::stoul(text) : otherwise;
}

inline Box cube(double low, double high)
{
  return {Vec3::Constant(low), Vec3::Constant(high)};
}

/// Both regions of the cube from -1 to 1, whose grid planes are at multiples of 2^-(level + 1).
inline CutCellOptions inUnitBox(int level)
{
  CutCellOptions options;
  options.baseCellSize = 0.5;
  options.bounds = cube(-1, 1);
  options.region = Region::Both;
  options.boundaryLevel = level;
  return options;
}

/// As a solver gets them. A baffle that is one face wide has the same points on both sides.
inline FaceLinks linksOf(const CutCellMesh& mesh)
{
  Progress progress;
  FaceLinks links = linkFaces(mesh.cells, progress);
  for (std::size_t row = 0; row < mesh.boundaryFaces.size(); row += 3)
  {
    const PatchType type = mesh.patches[mesh.boundaryFaces[row + 2]].type;
    std::int32_t& beyond =
      links.neighbours[links.firstFace[mesh.boundaryFaces[row]] + mesh.boundaryFaces[row + 1]];
    beyond = isTwoSided(type) ? FaceLinks::boundary : beyond;
  }
  return links;
}

/// Wall functions divide by a wall's distance from its cell's centre. This is the least, as a share
/// of the distance to the face's centre.
inline double leastWallDistance(const CutCellMesh& mesh, const FaceLinks& links)
{
  double least = 1.0;
  std::vector<FaceGeometry> faces;
  std::vector<Vec3> corners;
  for (std::size_t cell = 0; cell < mesh.cells.cellCount(); ++cell)
  {
    faces.clear();
    mesh.cells.forEachFace(
      cell,
      [&](std::span<const Id> face)
      {
        corners.clear();
        std::ranges::for_each(face, [&](Id point) { corners.push_back(mesh.cells.points[point]); });
        faces.push_back(faceGeometry(corners));
      });
    EXPECT_GE(faces.size(), 4U);
    const Vec3 centre = cellGeometry(faces).centre;
    for (std::size_t k = 0; k < faces.size(); ++k)
    {
      const double share = faces[k].area.normalized().dot((faces[k].centre - centre).normalized());
      least = links.neighboursOf(cell)[k] == FaceLinks::boundary ? std::min(least, share) : least;
    }
  }
  return least;
}

/// What the mesher promises of every mesh: it is valid, and unless its cells are plain or
/// decomposed, it passes checkMesh with its face tetrahedra, and keeps the limits.
inline void expectSound(const CutCellMesh& mesh, const CutCellOptions& options)
{
  Progress progress;
  const FaceLinks links = linksOf(mesh);
  EXPECT_THAT(describeFailures(validateMesh(mesh.cells, links, progress).faults.findings()),
              testing::IsEmpty());
  if (!options.conditions() || options.decompose)
  {
    return;
  }
  const SolverSummary solver =
    checkForSolver(mesh.cells, links, progress, options.emptyAxis).summary;
  EXPECT_THAT(describeFailures(solver.findings()), testing::IsEmpty());
  EXPECT_EQ(solver.badTetrahedronFaces, 0U);
  EXPECT_EQ(3 * solver.boundaryFaces, mesh.boundaryFaces.size());
  EXPECT_LE(solver.maxSkewness, options.maxSkewness);
  EXPECT_TRUE(mesh.isDistributed || std::ranges::equal(mesh.neighbours, links.neighbours));
  if (options.cellAspect == Vec3::Ones())
  {
    EXPECT_GT(leastWallDistance(mesh, links),
              options.hasLayers() ? 0.0 : 0.005 / 1.5); // Cubes to 1.5.
    EXPECT_LE(solver.maxNonOrthogonality, options.maxNonOrthogonality);
  }
}

/// A mesh that has been judged, and its warnings.
inline CutCellMesh meshOf(const Domain& domain, const CutCellOptions& options,
                          std::string* warnings = nullptr)
{
  Progress progress;
  CutCellMesh mesh = meshCutCells(domain, options, progress);
  expectSound(mesh, options);
  for (std::size_t k = 0; warnings != nullptr && k < progress.warnings().size(); ++k)
  {
    *warnings += progress.warnings()[k];
  }
  return mesh;
}

inline CutCellMesh meshOf(const std::string& scene, const CutCellOptions& options,
                          std::string* warnings = nullptr)
{
  return meshOf(SceneDomain(parseScene(scene, 0), options.bounds), options, warnings);
}

/// From the cells' own points and faces.
inline double volumeOf(const CutCellMesh& mesh, int material)
{
  double volume = 0.0;
  for (std::size_t cell = 0; cell < mesh.cells.cellCount(); ++cell)
  {
    volume += mesh.material[cell] == material ? cellVolume(mesh.cells, cell) : 0.0;
  }
  return volume;
}

inline double areaOfFace(const SurfaceFaces& faces, std::size_t face)
{
  std::vector<Vec3> corners;
  std::transform(faces.corners.data() + faces.offsets[face],
                 faces.corners.data() + faces.offsets[face + 1], std::back_inserter(corners),
                 [&](Id point) { return faces.points[point]; });
  return faceGeometry(corners).area.norm();
}

/// Of the faces of a patch. Both sides of a baffle count.
inline double areaOf(const CutCellMesh& mesh, std::string_view patch)
{
  const SurfaceFaces& faces = mesh.surface;
  double area = 0.0;
  for (std::size_t face = 0; face < faces.patch.size(); ++face)
  {
    area += mesh.patches[faces.patch[face]].name == patch ? areaOfFace(faces, face) : 0.0;
  }
  return area;
}

inline void expectTiles(const CutCellMesh& mesh, const Box& box)
{
  const MeshValidation validation = validateMesh(mesh.cells);
  const Vec3 size = box.sizes();
  const double area = 2 * (size.x() * size.y() + size.y() * size.z() + size.z() * size.x());
  EXPECT_NEAR(validation.volume / box.volume(), 1.0, 1e-10);
  EXPECT_NEAR(validation.boundaryArea / area, 1.0, 1e-10); // Any crack would add area.
}

} // namespace kerf
