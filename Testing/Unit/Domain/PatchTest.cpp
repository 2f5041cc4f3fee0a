#include "../InputErrors.h"
#include "Patched.h"

namespace kerf::shapes
{
namespace
{

using testing::HasSubstr;

const Box duct(Vec3(0, 0, 0), Vec3(2, 1, 1));

/// The duct's sides by their names. Its top has a vent of 0.3 by 0.2, in a grid of 3 by 3 parts.
std::vector<std::pair<std::string, TriangleSoup>> partsOfDuct()
{
  std::vector<std::pair<std::string, TriangleSoup>> parts = {{"inlet", side(duct, 0)},
                                                             {"outlet", side(duct, 1)}};
  for (int which = 2; which < 5; ++which)
  {
    parts.emplace_back("walls", side(duct, which));
  }
  const std::array xs = {0.0, 0.83, 1.13, 2.0};
  const std::array ys = {0.0, 0.41, 0.61, 1.0};
  for (int k = 0; k < 9; ++k)
  {
    parts.emplace_back(
      k == 4 ? "vent" : "walls",
      side({Vec3(xs[k % 3], ys[k / 3], 0), Vec3(xs[k % 3 + 1], ys[k / 3 + 1], 1)}, 5));
  }
  return parts;
}

void expectAreasOfDuct(const CutCellMesh& mesh)
{
  for (const auto& [patch, area] :
       {std::pair("inlet", 1.0), {"outlet", 1.0}, {"vent", 0.06}, {"walls", 7.94}})
  {
    EXPECT_NEAR(areaOf(mesh, patch), area, 1e-6) << patch;
  }
}

/// KERF_TURNS sets how many. A corner that no passing cells can hold stays bevelled, and is marked.
TEST(Patches, FlatOnesHaveTheirExactAreasHoweverTheGridLies)
{
  const unsigned first = setting("KERF_FIRST_SEED", 0);
  const unsigned turns = setting("KERF_TURNS", 30);
  unsigned bevelled = 0;
  for (unsigned seed = first; seed < first + turns; ++seed)
  {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    const Eigen::Matrix3d turn = seed < 4 ? Eigen::Matrix3d::Identity() : randomTurn(random);
    NamedSurface surface = patched(partsOfDuct());
    surface.soup = mapped(surface.soup, [&](const Vec3& point) -> Vec3 { return turn * point; });
    CutCellOptions options;
    options.baseCellSize = seed < 2 ? 0.5 : uniform(random, 0.3, 0.6);
    options.boundaryLevel = seed == 0 ? 0 : 2;
    options.region = seed % 2 == 0 ? Region::Inside : Region::Outside;
    const CutCellMesh mesh = meshOf(solidsOf({surface}, options), options);
    const bool isExact = std::abs(areaOf(mesh, "inlet") - 1) +
                           std::abs(areaOf(mesh, "outlet") - 1) +
                           std::abs(areaOf(mesh, "walls") - 7.94) <
                         1e-6;
    bevelled += isExact ? 0 : 1;
    EXPECT_NEAR(areaOf(mesh, "vent"), 0.06, 1e-6);
    if (std::ranges::max(mesh.simplified) == 0 || seed < 4)
    {
      expectAreasOfDuct(mesh);
    }
  }
  fmt::print("{} of {} have a bevelled corner.\n", bevelled, turns);
  EXPECT_LE(bevelled, turns / 10);
}

TEST(Patches, SurfacesThatCloseOnlyTogetherHoldOneMaterial)
{
  std::vector<NamedSurface> files;
  for (const char* name : {"inlet", "outlet", "vent", "walls"})
  {
    auto parts = partsOfDuct();
    std::erase_if(parts, [&](const auto& part) { return part.first != name; });
    files.push_back(patched(parts));
  }
  const CutCellOptions options = {.baseCellSize = 0.5};
  const CutCellMesh mesh = meshOf(solidsOf(files, options), options);
  expectAreasOfDuct(mesh);
  EXPECT_NEAR(volumeOf(mesh, 1), 2.0, 1e-9);
}

TEST(Patches, LidsAreNamedByTheirSize)
{
  const TriangleSoup funnel =
    sheet(4, 1,
          [](double u, double v) -> Vec3
          {
            return {(0.8 - 0.3 * v) * std::round(std::cos(2 * pi * u)),
                    (0.8 - 0.3 * v) * std::round(std::sin(2 * pi * u)), 3 * v};
          });
  Progress progress;
  const CutCellMesh mesh =
    meshOf(SurfaceDomain({patched({{"vessel", funnel}})}, progress, {.namesLids = true}),
           {.baseCellSize = 0.4});
  EXPECT_NEAR(areaOf(mesh, "lid1"), 2 * 0.8 * 0.8, 1e-6);
  EXPECT_NEAR(areaOf(mesh, "lid2"), 2 * 0.5 * 0.5, 1e-6);
}

TEST(Patches, TablesRenameTypeAndGroup)
{
  CutCellOptions options = {.baseCellSize = 0.5, .boundaryLevel = 1};
  options.patchRenames = {{"*let", "ends"}};
  options.patchTypes = {{"*", "symmetry"}, {"ends", "patch"}};
  options.patchGroups = {{"?ent", "holes"}};
  const CutCellMesh mesh = meshOf(solidsOf({patched(partsOfDuct())}, options), options);
  EXPECT_NEAR(areaOf(mesh, "ends"), 2.0, 1e-9);
  const auto patch = [&](const char* name)
  { return *std::ranges::find(mesh.patches, name, &Patch::name); };
  EXPECT_EQ(patch("ends").type, PatchType::Patch);
  EXPECT_EQ(patch("walls").type, PatchType::Symmetry);
  EXPECT_EQ(patch("vent").group, "holes");
  EXPECT_EQ(patch("walls").group, "");
}

TEST(Patches, BadRowsAndPointsAreRefusedByName)
{
  const auto meshWith = [](const CutCellOptions& options)
  { return [=] { meshOf(solidsOf({patched(partsOfDuct())}, options), options); }; };
  EXPECT_THAT(meshWith({.patchRenames = {{"inlte", "in"}}}),
              refusesWith("PatchRenames names \"inlte\""));
  EXPECT_THAT(meshWith({.patchRenames = {{"inlet", "in"}}, .patchGroups = {{"inlet", "g"}}}),
              refusesWith("PatchGroups names \"inlet\""));
  EXPECT_THAT(meshWith({.patchTypes = {{"inlet", "velocity"}}}), refusesWith("type \"velocity\""));
  EXPECT_THAT(meshWith({.keepPoints = {{1, 0.5, 0.5}, {9, 0, 0}}}),
              refusesWith("Point 2 of KeepPoints, (9, 0, 0), lies outside"));
}

TEST(Patches, OneThatIsFarSmallerThanACellIsNamed)
{
  const TriangleSoup top = side(cube(0, 1), 5, 101);
  NamedSurface surface =
    patched({{"walls", top + side(cube(0, 1), 0) + side(cube(0, 1), 1) + side(cube(0, 1), 2) +
                         side(cube(0, 1), 3) + side(cube(0, 1), 4)}});
  surface.soup.patchNames.emplace_back("pinhole");
  surface.soup.patches[6100] = 1;
  const CutCellOptions options = {.baseCellSize = 0.5, .boundaryLevel = 0};
  std::string warnings;
  meshOf(solidsOf({surface}, options), options, &warnings);
  EXPECT_THAT(warnings, HasSubstr("no face in the mesh: pinhole"));
}

TEST(Patches, TheSidesOfTheBoxCanCloseRooms)
{
  CutCellOptions options = inUnitBox(2);
  options.region = Region::Inside;
  Progress progress;
  const WallsDomain domain(
    {patched({{"ground", parallelogram({-2, -2, -0.25}, {4, 0, 0.6}, {0, 4, 0.4})}})}, progress,
    {.walledBox = options.bounds});
  const CutCellMesh mesh = meshOf(domain, options);
  EXPECT_THAT(
    (std::array{volumeOf(mesh, 1), volumeOf(mesh, 2)}),
    testing::UnorderedElementsAre(testing::DoubleNear(3, 1e-9), testing::DoubleNear(5, 1e-9)));
  options.keepPoints = {{0, 0, 0.9}};
  EXPECT_NEAR(volumeOfAll(meshOf(domain, options)), 3.0, 1e-9);
}

} // namespace
} // namespace kerf::shapes
