#include "Quality/SolverChecks.h"
#include "Quality/Validation.h"
#include "Testing/Unit/TestMeshes.h"

#include <gmock/gmock.h>

namespace kerf
{

using testing::Contains;
using testing::ElementsAre;
using testing::IsEmpty;

TEST(FaceLinks, EachInnerFaceIsSeenFromBothSides)
{
  Progress progress;
  const FaceLinks links = linkFaces(cubeBlock(20), progress);
  EXPECT_EQ(std::ranges::count(links.neighbours, FaceLinks::boundary), 6 * 20 * 20);
  EXPECT_THAT(links.neighboursOf(421), ElementsAre(420, 422, 401, 441, 21, 821));
  EXPECT_EQ(std::ranges::count(linkFaces(notchedBlock(), progress).neighboursOf(0), 1), 2);
}

TEST(Validation, MeasuresConcaveCells)
{
  const MeshValidation result = validateMesh(notchedBlock());
  EXPECT_THAT(faultsOf(notchedBlock()), IsEmpty());
  EXPECT_DOUBLE_EQ(result.cellVolumes[0], 3.0);
  EXPECT_DOUBLE_EQ(result.volume, 4.0);
  EXPECT_DOUBLE_EQ(result.boundaryArea, 16.0);
}

TEST(Validation, LosesNoDigitsFarFromTheOrigin)
{
  const auto far = [](const Vec3& p) -> Vec3
  { return p + Vec3(4e5, 5.9e6, 0) + 0.1 * (p.array() * (20 - p.array())).sin().matrix(); };
  const MeshValidation result = validateMesh(cubeBlock(20, far));
  EXPECT_NEAR(result.volume, 8000.0, 1e-11);
  EXPECT_NEAR(result.boundaryArea, 2400.0, 1e-11);
}

TEST(Validation, AnUnmatchedHangingNodeAddsBoundaryArea)
{
  const auto mesh = prisms({{0, 0}, {1, 0}, {2, 0}, {2, 1}, {1, 1}, {0, 1}, {1, 0.5}},
                           {{0, 1, 4, 5}, {1, 2, 3, 4, 6}});
  EXPECT_DOUBLE_EQ(validateMesh(mesh).boundaryArea, 10.0 + 2.0);
}

TEST(Validation, FindsEachKindOfFault)
{
  const std::vector<Vec3> points = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {0.5, 0, 0}};
  const FaceList good = {{0, 2, 1}, {0, 1, 3}, {1, 2, 3}, {0, 3, 2}};
  const auto faults = [&](const std::vector<FaceList>& cells)
  { return faultsOf(polyhedra(points, cells)); };
  EXPECT_THAT(faults({good}), IsEmpty());
  EXPECT_THAT(faults({good, good}), ElementsAre("4 faces used twice one way"));
  EXPECT_THAT(faults({{{0, 2, 1}, {0, 1, 3}, {1, 2, 3}}}), ElementsAre("1 open cells"));
  EXPECT_THAT(faults({{{0, 1, 2}, {0, 3, 1}, {1, 3, 2}, {0, 2, 3}}}),
              ElementsAre("1 cells without volume"));
  EXPECT_THAT(faults({{{0, 2, 2, 1}, {0, 1, 3}, {1, 2, 3}, {0, 3, 2}}}),
              ElementsAre("1 faces repeating a point"));
  EXPECT_THAT(faults({{{0, 2, 1, 4}, {0, 4, 1}, {0, 1, 3}, {1, 2, 3}, {0, 3, 2}}}),
              ElementsAre("1 faces without area"));
  EXPECT_THAT(faultsOf(polyhedra({{0, 0, 0}, {-0.0, 0, 0}, {1, 0, 0}}, {})),
              ElementsAre("1 coincident points"));
}

TEST(SolverChecks, AShearIsTheNonOrthogonality)
{
  const auto shear = [](const Vec3& p) { return Vec3(p.x() + p.y(), p.y(), p.z()); };
  const SolverQuality quality = checkForSolver(cubeBlock(3, shear));
  EXPECT_NEAR(quality.summary.maxNonOrthogonality, 45.0, 1e-12);
  EXPECT_NEAR(quality.skewness[13], 0.0, 1e-12);
  EXPECT_NEAR(quality.summary.maxSkewness, 1.0, 1e-12); // The centre lies over a face's edge.
  EXPECT_EQ(quality.summary.innerFaces, 54);
  EXPECT_THAT(solverFailuresOf(cubeBlock(3, shear)), IsEmpty());
}

TEST(SolverChecks, FindsStretchedSkewAndConcaveCells)
{
  const auto stretch = [](const Vec3& p) { return Vec3(1001 * p.x(), p.y(), p.z()); };
  const auto shear = [](const Vec3& p) { return Vec3(p.x() + 5 * p.y(), p.y(), p.z()); };
  const auto thinL = prisms({{0, 0}, {9, 0}, {9, 1}, {1, 1}, {1, 9}, {0, 9}}, {{0, 1, 2, 3, 4, 5}});
  EXPECT_THAT(solverFailuresOf(cubeBlock(2, stretch)),
              ElementsAre("8 cells with aspect ratio above 1000"));
  EXPECT_THAT(solverFailuresOf(cubeBlock(1, shear)), ElementsAre("2 faces with skewness above 4"));
  EXPECT_THAT(solverFailuresOf(thinL), Contains("2 inverted face pyramids"));
}

} // namespace kerf
