#include "Meshing.h"
#include "Testing/Unit/InputErrors.h"

namespace kerf
{
namespace
{

constexpr const char* twoBalls =
  "material left = sphere(-0.5,0,0, 0.4)\nmaterial right = sphere(0.5,0,0, 0.4)";

int deepestLevelOf(const CutCellMesh& mesh, int material)
{
  int level = -1;
  for (std::size_t cell = 0; cell < mesh.level.size(); ++cell)
  {
    level = mesh.material[cell] == material ? std::max(level, mesh.level[cell]) : level;
  }
  return level;
}

TEST(CutCell, RegionsAddUpToTheBox)
{
  CutCellOptions options = inUnitBox(2);
  options.minVolumeFraction = 0; // Each region merges its cells in its own way.
  options.region = Region::Inside;
  const auto inside = meshOf(twoBalls, options);
  options.region = Region::Outside;
  const auto outside = meshOf(twoBalls, options);
  EXPECT_EQ(deepestLevelOf(inside, 0), -1);
  EXPECT_EQ(deepestLevelOf(outside, 1), -1);
  EXPECT_NEAR(volumeOf(inside, 1) + volumeOf(inside, 2) + volumeOf(outside, 0), 8.0, 1e-12);
}

TEST(CutCell, StretchedCellsFillUnevenBoundsExactly)
{
  CutCellOptions options = inUnitBox(1);
  options.bounds = Box(Vec3(-1.03, -0.71, -0.2), Vec3(0.77, 0.9, 0.55));
  options.cellAspect = Vec3(1, 2, 0.25);
  expectTiles(meshOf(twoBalls, options), *options.bounds);
}

TEST(CutCell, PatchLevelsRefineTheirPatchAlone)
{
  CutCellOptions options = inUnitBox(2);
  options.extraLevels = 0;
  options.patchLevels = {{"right", 4}};
  const auto mesh =
    meshOf("material left = sphere(-0.6,0,0, 0.3)\nmaterial right = sphere(0.6,0,0, 0.3)", options);
  EXPECT_EQ(deepestLevelOf(mesh, 1), 2);
  EXPECT_EQ(deepestLevelOf(mesh, 2), 4);
  options.patchLevels = {{"rihgt", 4}};
  EXPECT_THAT([&] { meshOf(twoBalls, options); }, refusesWith("There are: left, right"));
}

TEST(CutCell, OnlyNamesAndPlainTypesNeedNoNewMesh)
{
  CutCellOptions options = inUnitBox(1);
  options.region = Region::Outside;
  options.layers = 2;
  const SceneDomain domain(parseScene(twoBalls, 0), options.bounds);
  const CutCellMesh mesh = meshOf(domain, options);
  const auto relabel = [&](const auto& change)
  {
    CutCellOptions changed = options;
    change(changed);
    Team alone;
    Progress progress;
    return std::pair(relabelCutCells(domain, changed, *mesh.record, alone, progress), changed);
  };
  const auto [labels, renamed] = relabel(
    [](CutCellOptions& to)
    {
      to.patchRenames = {{"left", "ball"}, {"right", "ball"}, {"xmin", "inlet"}};
      to.patchTypes = {{"y*", "symmetry"}};
    });
  const CutCellMesh anew = meshOf(domain, renamed);
  EXPECT_EQ(labels.value_or(MeshLabels()).summary, anew.summary);
  EXPECT_EQ(labels.value_or(MeshLabels()).patchOfSource, anew.patchOfSource);
  EXPECT_NE(anew.summary, mesh.summary);
  EXPECT_FALSE(relabel(
                 [](CutCellOptions& to) {
                   to.patchTypes = {{"zmin", "wall"}};
                 })
                 .first); // It gets layers.
  EXPECT_FALSE(relabel([](CutCellOptions& to) { to.maxSkewness = 3; }).first);
  EXPECT_FALSE(relabel([](CutCellOptions& to) { to.bounds = cube(-1, 1.5); }).first);
}

TEST(CutCell, TooManyCellsAreRefusedWithAnEstimate)
{
  for (const int level : {4, 9, 15})
  {
    CutCellOptions options = inUnitBox(level);
    options.maxCells = 5000;
    EXPECT_THAT([&] { meshOf(twoBalls, options); }, refusesWith("cells exceed MaxCells (5000)"));
  }
}

TEST(CutCell, SenselessSettingsNameTheirProperty)
{
  CutCellOptions options = inUnitBox(-1);
  EXPECT_THAT([&] { meshOf(twoBalls, options); }, refusesWith("BoundaryLevel"));
  options = inUnitBox(1);
  options.bounds = cube(1, -1);
  EXPECT_THAT([&] { meshOf(twoBalls, options); }, refusesWith("Bounds"));
  options = inUnitBox(1);
  options.cellAspect.z() = NAN;
  EXPECT_THAT([&] { meshOf(twoBalls, options); }, refusesWith("CellAspect"));
}

TEST(CutCell, CoveredMaterialIsNamedAsLost)
{
  Progress progress;
  const SceneDomain domain(
    parseScene("material a = sphere(0,0,0, 0.8)\nmaterial pip = sphere(0,0,0, 0.2)", 0));
  meshCutCells(domain, inUnitBox(1), progress);
  EXPECT_THAT(progress.warnings(), testing::ElementsAre(testing::HasSubstr("pip")));
}

TEST(CutCell, ListenerCanAbort)
{
  Progress progress([](double /*fraction*/) { return false; });
  EXPECT_THROW(meshCutCells(SceneDomain(parseScene(twoBalls, 0)), inUnitBox(3), progress), Aborted);
}

/// How near the nearest cell below a level comes to the plane x = 0.01.
double nearestBelowLevel(const CutCellMesh& mesh, int level)
{
  double nearest = HUGE_VAL;
  for (std::size_t cell = 0; cell < mesh.level.size(); ++cell)
  {
    for (Id at = mesh.cells.offsets[cell];
         at < mesh.cells.offsets[cell + 1] && mesh.level[cell] < level; ++at)
    {
      nearest =
        std::min(nearest, std::abs(mesh.cells.points[mesh.cells.connectivity[at]].x() - 0.01));
    }
  }
  return nearest;
}

TEST(CutCell, DistancesAndBuffersWidenTheLevels)
{
  const std::string scene = "material a = box(-2,-2,-2, 0.01,2,2)";
  CutCellOptions options = inUnitBox(3);
  options.emptyAxis = 2;
  options.distanceLevels = {{0.3, 2}};
  EXPECT_THAT(nearestBelowLevel(meshOf(scene, options), 2),
              testing::AllOf(testing::Ge(0.3), testing::Le(0.55)));
  options.distanceLevels.clear();
  options.cellsBetweenLevels = 4;
  const CutCellMesh mesh = meshOf(scene, options);
  EXPECT_GE(nearestBelowLevel(mesh, 2) - nearestBelowLevel(mesh, 3), 4 * 0.125 - 1e-9);
}

} // namespace
} // namespace kerf
