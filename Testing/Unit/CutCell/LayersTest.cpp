#include "../InputErrors.h"
#include "CutCell/Layers/YPlus.h"
#include "Meshing.h"
#include "RandomCases.h"

#include <numeric>

namespace kerf
{
namespace
{

/// Of the faces of the geometry.
struct WallAreas
{
  double all = 0.0;
  double covered = 0.0;  ///< With so many layers.
  double atHeight = 0.0; ///< With a first height within a tenth of that asked for.

  WallAreas(const CutCellMesh& mesh, int layers, double height)
  {
    const SurfaceFaces& faces = mesh.surface;
    for (std::size_t face = 0; face < faces.patch.size(); ++face)
    {
      const double area = faces.neighbourMaterial[face] < 0 ? 0.0 : areaOfFace(faces, face);
      all += area;
      covered += faces.layers[face] == layers ? area : 0.0;
      atHeight += std::abs(faces.firstLayerHeight[face] - height) < 0.1 * height ? area : 0.0;
    }
  }
};

constexpr const char* cup = "material cup = rotate(difference(box(-0.5,-0.5,-0.5, 0.5,0.5,0.4), "
                            "sphere(0,0,0.5, 0.4)), 1,2,3, 25)";

TEST(Prisms, CoverACreasedPartAndLeaveItsWallWhereItIs)
{
  for (const Region region : {Region::Inside, Region::Outside})
  {
    CutCellOptions options = inUnitBox(3);
    options.region = region;
    const int material = region == Region::Inside ? 1 : 0;
    const double bare = volumeOf(meshOf(cup, options), material);
    options.layers = 4;
    options.firstLayerHeight = 0.004;
    const CutCellMesh mesh = meshOf(cup, options);
    const WallAreas areas(mesh, 4, 0.004);
    EXPECT_GT(areas.covered, 0.99 * areas.all);
    EXPECT_GT(areas.atHeight, 0.9 * areas.all);
    EXPECT_NEAR(volumeOf(mesh, material), bare, 5e-4);
  }
}

TEST(Prisms, GrowAsAskedOnAWallOfTheBoxAndSlideAlongItsOtherSides)
{
  CutCellOptions options = inUnitBox(0);
  options.region = Region::Inside;
  options.patchTypes = {{"zmin", "wall"}};
  options.layers = 30;
  options.layerGrowth = 1.1;
  options.baseCellSize = 0.25;
  options.firstLayerHeight = 0.003; // Two cells in all.
  const CutCellMesh mesh = meshOf("material a = box(-2,-2,-2, 2,2,2)", options);
  expectTiles(mesh, cube(-1, 1));
  std::vector<double> volumes(31);
  for (std::size_t cell = 0; cell < mesh.layer.size(); ++cell)
  {
    volumes[mesh.layer[cell]] += mesh.volume[cell];
  }
  for (int layer = 1; layer <= 30; ++layer)
  {
    ASSERT_NEAR(volumes[layer] / 4, 0.003 * std::pow(1.1, layer - 1), 1e-9) << layer;
  }
}

TEST(Prisms, MayBeFarThinnerThanTheCellsAboveThem)
{
  CutCellOptions options = inUnitBox(2);
  options.region = Region::Outside;
  options.layers = 2;
  options.firstLayerHeight = 0.0006; // A hundredth of a cell.
  const WallAreas areas(meshOf(cup, options), 2, options.firstLayerHeight);
  EXPECT_GT(areas.covered, 0.98 * areas.all);
  EXPECT_GT(areas.atHeight, 0.95 * areas.all);
}

TEST(Prisms, KeepTheirHeightAcrossPeriodicSides)
{
  CutCellOptions options = inUnitBox(2);
  options.region = Region::Inside;
  options.periodic = {true, false, false};
  options.layers = 3;
  options.firstLayerHeight = 0.006;
  const CutCellMesh mesh =
    meshOf("material pipe = cylinder(-2,0.03,0.01, 2,0.03,0.01, 0.7)", options);
  const WallAreas areas(mesh, 3, options.firstLayerHeight);
  EXPECT_DOUBLE_EQ(areas.covered, areas.all);
  EXPECT_DOUBLE_EQ(areas.atHeight, areas.all);
}

TEST(Prisms, ThatAGapThinsAreReported)
{
  CutCellOptions options = inUnitBox(2);
  options.region = Region::Inside;
  options.layers = 2;
  options.firstLayerHeight = 0.1;
  std::string warnings;
  meshOf("material slab = box(-2,-2,-0.14, 2,2,0.14)", options, &warnings);
  EXPECT_THAT(warnings,
              testing::ContainsRegex("On (9.|100).. % of the wall, the first layer is under half"));
}

TEST(Prisms, EndCleanlyAtASharpEdge)
{
  CutCellOptions options = inUnitBox(3);
  options.region = Region::Outside;
  options.layers = 5;
  const CutCellMesh mesh = meshOf(
    "material lens = rotate(intersection(sphere(0,0,-2, 2.1), sphere(0,0,2, 2.1)), 1,2,3, 25)",
    options);
  const WallAreas areas(mesh, 5, 0.0);
  EXPECT_GT(areas.covered, 0.95 * areas.all);
}

/// Air at 10 m/s along 1 m: Re = 666,667, so the friction is 0.003975 and its speed 0.4458 m/s.
/// At 1 cm/s the layer is laminar, with a friction of 0.02572.
TEST(Prisms, TakeTheirHeightFromYPlus)
{
  EXPECT_NEAR(heightForYPlus(1, {10, 1, 1.5e-5}), 6.73e-5, 1e-7);
  EXPECT_NEAR(heightForYPlus(2, {0.01, 1, 1.5e-5}), 5.29e-2, 1e-4);
  EXPECT_THAT([] { heightForYPlus(1, {0, 1, 1}); }, refusesWith("FlowSpeed is 0"));
}

TEST(Prisms, GoOnEitherSideOfAnInterface)
{
  CutCellOptions options = inUnitBox(2);
  options.patchLayers = {{"ball", 3}, {"outside", 2}};
  const CutCellMesh mesh = meshOf("material ball = sphere(0.1,0,0, 0.6)", options);
  expectTiles(mesh, cube(-1, 1));
  std::array<std::array<std::size_t, 4>, 2> counts{};
  for (std::size_t cell = 0; cell < mesh.layer.size(); ++cell)
  {
    ++counts[mesh.material[cell]][mesh.layer[cell]];
  }
  const std::size_t faces = mesh.interfaceFaces.size() / 8;
  EXPECT_THAT(counts[0], testing::ElementsAre(testing::_, faces, faces, 0));
  EXPECT_THAT(counts[1], testing::ElementsAre(testing::_, faces, faces, faces));
}

/// KERF_LAYERED sets how many, and KERF_FIRST_SEED where they start.
TEST(Prisms, RandomCasesSatisfyASolver)
{
  const unsigned first = setting("KERF_FIRST_SEED", 0);
  std::vector<unsigned> seeds(setting("KERF_LAYERED", 12));
  std::iota(seeds.begin(), seeds.end(), first);
  seeds.insert(seeds.end(), {1049, 1223}); // An interface comes near to lying on a wall.
  for (const unsigned seed : seeds)
  {
    auto [domain, options, description] = randomCase(seed);
    SCOPED_TRACE(fmt::format("seed {}:\n{}", seed, description));
    options.layers = static_cast<int>(1 + seed % 4);
    options.emptyAxis = seed % 3 == 1 ? 2 : -1;
    options.patchTypes.assign(seed % 7 == 0 ? 1 : 0, {"x*", "wall"});
    const CutCellMesh mesh = meshOf(*domain, options);
    if (options.region == Region::Both)
    {
      expectTiles(mesh, cube(-1, 1));
    }
  }
}

TEST(Prisms, HeightsThatCannotFitAreRefusedWithThoseThatDo)
{
  CutCellOptions options = inUnitBox(1);
  options.layers = 2;
  options.layerGrowth = 1.5;
  options.firstLayerHeight = 0.5;
  EXPECT_THAT([&] { meshOf(cup, options); }, refusesWith("can be from 0.0005 to 0.3"));
  options.layers = 40;
  EXPECT_THAT([&] { meshOf(cup, options); }, refusesWith("Lower LayerGrowth"));
}

} // namespace
} // namespace kerf
