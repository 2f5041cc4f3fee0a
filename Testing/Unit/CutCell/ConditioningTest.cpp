#include "../Domain/Shapes.h"
#include "RandomCases.h"

#include "CutCell/Cutting/CapTriangulation.h"
#include "Quality/FiniteVolume.h"

namespace kerf
{
namespace
{

using testing::Contains;
using testing::HasSubstr;

constexpr const char* boredBall =
  "material a = rotate(difference(sphere(0,0,0, 0.8), cylinder(0,0,-2, 0,0,2, 0.4)), 1,2,3, 25)";

/// The outside of the unit cube's contents, in cells of 0.05.
CutCellOptions aroundObstacle()
{
  CutCellOptions options;
  options.region = Region::Outside;
  options.bounds = cube(0, 1);
  options.baseCellSize = 0.1;
  options.boundaryLevel = 1;
  return options;
}

/// Calls `visit(corners)` for the faces of the boundary and the interfaces, but not of the box.
template <typename Visit>
void forEachWallFace(const CutCellMesh& mesh, const Visit& visit)
{
  const SurfaceFaces& faces = mesh.surface;
  for (std::size_t face = 0; face < faces.patch.size(); ++face)
  {
    std::vector<Vec3> corners;
    for (Id at = faces.offsets[face]; at < faces.offsets[face + 1]; ++at)
    {
      corners.push_back(faces.points[faces.corners[at]]);
    }
    if (faces.neighbourMaterial[face] >= 0)
    {
      visit(corners);
    }
  }
}

std::ptrdiff_t countOf(const CutCellMesh& mesh, Simplified kind)
{
  return std::ranges::count(mesh.simplified, static_cast<std::uint8_t>(kind));
}

TEST(Conditioning, SmoothSurfacesNeedNoSimplifyingAndLeaveNoSmallCell)
{
  const auto mesh = meshOf("material a = sphere(0.013,0.027,0.041, 0.7)", inUnitBox(3));
  const SolverSummary solver = checkForSolver(mesh.cells).summary;
  EXPECT_LT(solver.maxNonOrthogonality, 48);
  EXPECT_LT(solver.maxSkewness, 2);
  EXPECT_EQ(countOf(mesh, Simplified::No), std::ssize(mesh.simplified));
  EXPECT_GE(std::ranges::min(mesh.volumeFraction), CutCellOptions().minVolumeFraction);
}

TEST(Conditioning, SmallCellsAreMergedWhereTheLimitsAllow)
{
  CutCellOptions options = inUnitBox(3);
  options.region = Region::Outside;
  options.minVolumeFraction = 0.3;
  const auto merged = meshOf(boredBall, options);
  options.minVolumeFraction = 0;
  const auto plain = meshOf(boredBall, options);
  const auto countSmall = [](const CutCellMesh& mesh)
  { return std::ranges::count_if(mesh.volumeFraction, [](double share) { return share < 0.3; }); };
  EXPECT_LT(std::ranges::min(plain.volumeFraction), 1e-3);
  EXPECT_LT(20 * countSmall(merged), countSmall(plain));
  EXPECT_NEAR(volumeOf(merged, 0), volumeOf(plain, 0), 2e-3);
}

TEST(Conditioning, LowLimitsAreKeptByStairStepsIfNeedBe)
{
  int withSteps = 0;
  for (unsigned seed = 0; seed < 10; ++seed)
  {
    SCOPED_TRACE(seed);
    auto [domain, options, description] = randomCase(seed);
    options = inUnitBox(0);
    options.maxNonOrthogonality = 26.5;
    options.maxSkewness = 0.4;
    std::string warnings;
    const auto mesh = meshOf(*domain, options, &warnings);
    expectTiles(mesh, cube(-1, 1));
    if (const auto steps = countOf(mesh, Simplified::WholeLeaf); steps > 0)
    {
      EXPECT_THAT(warnings, HasSubstr(fmt::format("stair step at {} cell", steps)));
      ++withSteps;
    }
  }
  EXPECT_GT(withSteps, 0);
}

TEST(Conditioning, LimitsThatCannotBeKeptGetTheTrueFigures)
{
  CutCellOptions options = inUnitBox(2);
  options.maxNonOrthogonality = 10;
  Progress progress;
  const auto mesh = meshCutCells(SceneDomain(parseScene(boredBall, 0)), options, progress);
  expectSound(mesh, inUnitBox(2));
  EXPECT_EQ(countOf(mesh, Simplified::WholeLeaf), 0);
  const SolverSummary solver = checkForSolver(mesh.cells).summary;
  EXPECT_THAT(progress.warnings(),
              Contains(HasSubstr(fmt::format("non-orthogonality {:.1f} degrees, skewness {:.2f}",
                                             solver.maxNonOrthogonality, solver.maxSkewness))));
}

TEST(Conditioning, AStraightEdgeCloseToAGridLineIsNotBevelled)
{
  const auto mesh = meshOf("material rib = box(0.3,-0.1,-0.1, 0.7,1.1,0.513)", aroundObstacle());
  double area = 0.0;
  forEachWallFace(mesh,
                  [&](std::span<const Vec3> corners)
                  {
                    const Vec3 normal = faceGeometry(corners).area;
                    EXPECT_NEAR(normal.cwiseAbs().maxCoeff() / normal.norm(), 1, 1e-9);
                    area += normal.norm();
                  });
  EXPECT_NEAR(area, 0.4 + 2 * 0.513, 1e-8);
}

TEST(Conditioning, ASlotStaysOpenOrItsPlaceIsNamed)
{
  const auto wallWith = [](double slot)
  {
    Progress progress;
    return SurfaceDomain(shapes::named({shapes::operator+(
                           shapes::block({Vec3(0.45, -1, -1), Vec3(0.55, 2, 0.513)}),
                           shapes::block({Vec3(0.45, -1, 0.513 + slot), Vec3(0.55, 2, 2)}))}),
                         progress);
  };
  EXPECT_THAT(meshOf(wallWith(3e-4), aroundObstacle()).summary, Contains("Regions: 1."));
  std::string warnings;
  const auto sealed = meshOf(wallWith(1e-5), aroundObstacle(), &warnings);
  EXPECT_THAT(sealed.summary, Contains(HasSubstr("Regions: 2,")));
  EXPECT_THAT(warnings, testing::ContainsRegex("sealed .* \\(0.[45][0-9]*, [0-9.]+, 0.513\\)"));
}

TEST(Conditioning, AWallTooThinToKeepIsNamedAsOpened)
{
  std::string warnings;
  const auto mesh =
    meshOf("material foil = box(-1,-1,0.513, 2,2,0.51301)", aroundObstacle(), &warnings);
  EXPECT_THAT(mesh.summary, Contains("Regions: 1."));
  EXPECT_THAT(warnings, HasSubstr("A thin wall was opened"));
  EXPECT_GT(countOf(mesh, Simplified::Unresolved), 0);
}

TEST(Conditioning, ATinyPocketIsDroppedAndNamedButACavityStays)
{
  const auto blockWith = [](double radius)
  {
    return fmt::format(
      "material block = difference(box(0.1,0.1,0.1, 0.9,0.9,0.9), sphere(0.51,0.51,0.51, {}))",
      radius);
  };
  CutCellOptions options = aroundObstacle();
  options.extraLevels = 0;
  options.baseCellSize = 0.07;
  std::string warnings;
  EXPECT_THAT(meshOf(blockWith(0.025), options, &warnings).summary, Contains("Regions: 1."));
  EXPECT_THAT(warnings, HasSubstr("dropped in 1 place: (0."));
  EXPECT_THAT(meshOf(blockWith(0.15), options).summary, Contains(HasSubstr("Regions: 2,")));
}

TEST(Conditioning, PlainCapsAreFlatAndTheirFailuresAreNamed)
{
  CutCellOptions options = inUnitBox(2);
  options.minVolumeFraction = 0;
  std::string warnings;
  const auto mesh = meshOf(boredBall, options, &warnings);
  forEachWallFace(mesh,
                  [&](std::span<const Vec3> corners)
                  {
                    const FaceGeometry face = faceGeometry(corners);
                    for (const Vec3& corner : corners)
                    {
                      EXPECT_LT(std::abs(face.area.normalized().dot(corner - face.centre)), 1e-9);
                    }
                  });
  EXPECT_THAT(warnings,
              HasSubstr(fmt::format("{} faces with an inverted tetrahedron",
                                    checkForSolver(mesh.cells).summary.badTetrahedronFaces)));
}

TEST(CapTriangulation, AConcaveLoopIsDividedFromItsConcaveCorner)
{
  const std::array<Vec3, 4> dart = {Vec3(0.1, 0.1, 0.5), Vec3(0.9, 0.5, 0.6), Vec3(0.1, 0.9, 0.5),
                                    Vec3(0.5, 0.5, 0.4)};
  const cutcell::CapParts parts = cutcell::divideCap(dart, 1e-9);
  ASSERT_EQ(parts.size(), 2U);
  EXPECT_THAT(parts[0], testing::ElementsAre(1, 2, 3));
  EXPECT_THAT(parts[1], testing::ElementsAre(3, 0, 1));
  EXPECT_EQ(cutcell::divideCap(dart, 0.2).size(), 1U);
}

TEST(CapTriangulation, NoDiagonalLiesInASideOfTheLeaf)
{
  // The shorter diagonal, from the first corner to the third, would lie in the side x = 0.
  const std::array<Vec3, 4> loop = {Vec3(0, 0.4, 0.5), Vec3(0.3, 0.5, 0), Vec3(0, 0.6, 0.5),
                                    Vec3(0.3, 0.5, 1)};
  const cutcell::CapParts parts = cutcell::divideCap(loop, 1e-9);
  ASSERT_EQ(parts.size(), 2U);
  EXPECT_THAT(parts[0], testing::ElementsAre(1, 2, 3));
}

TEST(Conditioning, AJunctionInAPlaneOfTheGridStaysExact)
{
  const auto mesh =
    meshOf("material a = box(-1,-1,-1, 0.17,0,1)\nmaterial b = box(-1,-1,-1, 1,0,1)\n"
           "material c = box(-1,-1,-1, 1,1,1)",
           inUnitBox(1));
  EXPECT_NEAR(volumeOf(mesh, 1), 2.34, 1e-7);
  EXPECT_NEAR(volumeOf(mesh, 2), 1.66, 1e-7);
  EXPECT_LT(checkForSolver(mesh.cells).summary.maxNonOrthogonality, 40);
}

} // namespace
} // namespace kerf
