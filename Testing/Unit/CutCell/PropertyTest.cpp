#include "Meshing.h"
#include "RandomScenes.h"

#include <tbb/global_control.h>
#include <tbb/task_arena.h>

#include <cstdlib>

namespace kerf
{
namespace
{

/// KERF_SCENES=5000 runs the full sweep.
unsigned sceneCount()
{
  const char* text = std::getenv("KERF_SCENES");
  return text != nullptr ? std::stoul(text) : 40;
}

template <typename T>
bool sameBytes(const Buffer<T>& a, const Buffer<T>& b)
{
  return std::ranges::equal(std::as_bytes(std::span(a.data(), a.size())),
                            std::as_bytes(std::span(b.data(), b.size())));
}

TEST(CutCell, RandomPilesTileTheirBox)
{
  for (unsigned seed = 0; seed < sceneCount(); ++seed)
  {
    const std::string scene = RandomScene(seed, seed % 2 == 1).text();
    SCOPED_TRACE(fmt::format("seed {}:\n{}", seed, scene));
    CutCellOptions options = inUnitBox(seed % 16 < 2 ? 2 : 1);
    options.minVolumeFraction = seed % 6 < 4 ? 0.3 : 0.0;
    options.sharpFeatures = seed % 10 < 8;
    const auto mesh = meshOf(scene, options);
    expectTiles(mesh, cube(-1, 1));
    for (std::size_t cell = 0; cell < mesh.volume.size(); ++cell)
    {
      ASSERT_NEAR(mesh.volume[cell], cellVolume(mesh.cells, cell), 1e-13);
    }
  }
}

TEST(CutCell, OneThreadGivesTheBytesThatFourDo)
{
  const tbb::global_control evenOnFewerCores(tbb::global_control::max_allowed_parallelism, 4);
  std::array<CutCellMesh, 2> meshes;
  for (const int threads : {1, 4})
  {
    tbb::task_arena(threads).execute(
      [&] { meshes[threads / 4] = meshOf(RandomScene(58, false).text(), inUnitBox(3)); });
  }
  EXPECT_GT(meshes[0].cells.cellCount(), 5000U);
  EXPECT_TRUE(sameBytes(meshes[0].cells.points, meshes[1].cells.points));
  EXPECT_TRUE(sameBytes(meshes[0].cells.connectivity, meshes[1].cells.connectivity));
  EXPECT_TRUE(sameBytes(meshes[0].cells.faces, meshes[1].cells.faces));
  EXPECT_TRUE(sameBytes(meshes[0].volume, meshes[1].volume));
  EXPECT_TRUE(sameBytes(meshes[0].surface.corners, meshes[1].surface.corners));
}

TEST(CutCell, MergingLeavesNoSmallCellAndSatisfiesASolver)
{
  const std::string scene =
    "material a = rotate(difference(sphere(0,0,0, 0.8), cylinder(0,0,-2, 0,0,2, 0.4)), 1,2,3, 25)";
  CutCellOptions options = inUnitBox(3);
  options.region = Region::Outside;
  const auto merged = meshOf(scene, options);
  EXPECT_GE(std::ranges::min(merged.volumeFraction), 0.299);
  EXPECT_THAT(solverFailuresOf(merged.cells), testing::IsEmpty());
  EXPECT_LE(checkForSolver(merged.cells).summary.maxNonOrthogonality, 70);

  options.minVolumeFraction = 0;
  const auto plain = meshOf(scene, options);
  EXPECT_LT(std::ranges::min(plain.volumeFraction), 1e-3);
  EXPECT_NEAR(volumeOf(merged, 0), volumeOf(plain, 0), 2e-3);
}

TEST(CutCell, DecomposedCellsAreStandardAndStillTile)
{
  const std::string scene = "material a = sphere(0.2,0.1,0, 0.6)\n"
                            "material b = rotate(box(-0.6,-0.4,-0.3, 0.3,0.4,0.3), 1,2,3, 30)";
  CutCellOptions options = inUnitBox(2);
  const auto polyhedral = meshOf(scene, options);
  options.decompose = true;
  const auto mesh = meshOf(scene, options);
  expectTiles(mesh, cube(-1, 1));
  EXPECT_NEAR(volumeOf(mesh, 1) / volumeOf(polyhedral, 1), 1, 1e-3);
  for (std::size_t cell = 0; cell < mesh.cells.cellCount(); ++cell)
  {
    const Id points = mesh.cells.offsets[cell + 1] - mesh.cells.offsets[cell];
    ASSERT_TRUE(mesh.cells.faceOffsets[cell] < 0 || points <= 5) << cell;
  }
}

} // namespace
} // namespace kerf
