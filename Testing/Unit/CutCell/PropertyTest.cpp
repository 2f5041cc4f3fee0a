#include "Meshing.h"
#include "RandomCases.h"

#include <tbb/global_control.h>
#include <tbb/task_arena.h>

namespace kerf
{
namespace
{

template <typename T>
bool sameBytes(const Buffer<T>& a, const Buffer<T>& b)
{
  return std::ranges::equal(std::as_bytes(std::span(a.data(), a.size())),
                            std::as_bytes(std::span(b.data(), b.size())));
}

void expectTrueVolumes(const CutCellMesh& mesh)
{
  for (std::size_t cell = 0; cell < mesh.volume.size(); ++cell)
  {
    ASSERT_NEAR(mesh.volume[cell], cellVolume(mesh.cells, cell), 1e-13);
  }
}

/// KERF_CASES sets how many, and KERF_FIRST_SEED where they start.
TEST(CutCell, RandomCasesSatisfyASolver)
{
  const unsigned first = setting("KERF_FIRST_SEED", 0);
  for (unsigned seed = first; seed < first + setting("KERF_CASES", 200); ++seed)
  {
    const auto [domain, options, description] = randomCase(seed);
    SCOPED_TRACE(fmt::format("seed {}:\n{}", seed, description));
    const auto mesh = meshOf(*domain, options);
    expectTrueVolumes(mesh);
    if (options.region == Region::Both)
    {
      expectTiles(mesh, cube(-1, 1));
    }
  }
}

TEST(CutCell, PlainCellsOfRandomPilesTileTheirBox)
{
  for (unsigned seed = 0; seed < setting("KERF_SCENES", 40); ++seed)
  {
    const std::string scene = RandomScene(seed, seed % 2 == 1).text();
    SCOPED_TRACE(fmt::format("seed {}:\n{}", seed, scene));
    CutCellOptions options = inUnitBox(seed % 16 < 2 ? 2 : 1);
    options.minVolumeFraction = 0.0;
    options.sharpFeatures = seed % 10 < 8;
    const auto mesh = meshOf(scene, options);
    expectTiles(mesh, cube(-1, 1));
    expectTrueVolumes(mesh);
  }
}

TEST(CutCell, OneThreadGivesTheBytesThatFourDo)
{
  const tbb::global_control evenOnFewerCores(tbb::global_control::max_allowed_parallelism, 4);
  std::array<CutCellMesh, 2> meshes;
  CutCellOptions options = inUnitBox(3);
  options.patchLayers = {{"outside", 2}};
  for (const int threads : {1, 4})
  {
    tbb::task_arena(threads).execute(
      [&] { meshes[threads / 4] = meshOf(RandomScene(58, false).text(), options); });
  }
  EXPECT_GT(meshes[0].cells.cellCount(), 5000U);
  EXPECT_TRUE(sameBytes(meshes[0].cells.points, meshes[1].cells.points));
  EXPECT_TRUE(sameBytes(meshes[0].cells.connectivity, meshes[1].cells.connectivity));
  EXPECT_TRUE(sameBytes(meshes[0].cells.faces, meshes[1].cells.faces));
  EXPECT_TRUE(sameBytes(meshes[0].simplified, meshes[1].simplified));
  EXPECT_EQ(meshes[0].summary, meshes[1].summary);
  EXPECT_TRUE(sameBytes(meshes[0].volume, meshes[1].volume));
  EXPECT_TRUE(sameBytes(meshes[0].surface.corners, meshes[1].surface.corners));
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

TEST(CutCell, RandomCasesDecomposeWhole)
{
  for (unsigned seed = 0; seed < setting("KERF_DECOMPOSED", 15); ++seed)
  {
    SCOPED_TRACE(seed);
    RandomCase random = randomCase(seed);
    random.options.decompose = true;
    random.options.region = Region::Both;
    std::string warnings;
    expectTiles(meshOf(*random.domain, random.options, &warnings), cube(-1, 1));
    EXPECT_THAT(warnings, testing::Not(testing::HasSubstr("stay polyhedra")));
  }
}

} // namespace
} // namespace kerf
