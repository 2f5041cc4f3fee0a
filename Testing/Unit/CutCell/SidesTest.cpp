// Plane meshes and periodic ones, whose opposite sides must be alike.
#include "../InputErrors.h"
#include "Meshing.h"
#include "RandomCases.h"

#include <numbers>
#include <set>

namespace kerf
{
namespace
{

using Outline = std::set<std::array<double, 2>>;

/// The faces on one side of the box, as seen along its axis.
std::multiset<Outline> facesOnSide(const CutCellMesh& mesh, int side)
{
  const SurfaceFaces& faces = mesh.surface;
  const std::string name = fmt::format("{}{}", "xyz"[side / 2], side % 2 == 0 ? "min" : "max");
  std::multiset<Outline> outlines;
  for (std::size_t face = 0; face < faces.patch.size(); ++face)
  {
    Outline outline;
    for (Id at = faces.offsets[face]; at < faces.offsets[face + 1]; ++at)
    {
      const Vec3& point = faces.points[faces.corners[at]];
      outline.insert({point[(side / 2 + 1) % 3], point[(side / 2 + 2) % 3]});
    }
    if (mesh.patches[faces.patch[face]].name == name)
    {
      outlines.insert(outline);
    }
  }
  return outlines;
}

void expectSidesAlike(const CutCellMesh& mesh, int axis)
{
  EXPECT_TRUE(facesOnSide(mesh, 2 * axis) == facesOnSide(mesh, 2 * axis + 1)) << axis;
}

/// KERF_PLANES sets how many.
TEST(PlaneMesh, RandomSectionsAreOneCellThick)
{
  const unsigned first = setting("KERF_FIRST_SEED", 0);
  for (unsigned seed = first; seed < first + setting("KERF_PLANES", 100); ++seed)
  {
    auto [domain, options, description] = randomCase(seed);
    SCOPED_TRACE(fmt::format("seed {}:\n{}", seed, description));
    options.emptyAxis = static_cast<int>(seed % 3);
    options.boundaryLevel += 1;
    const CutCellMesh mesh = meshOf(*domain, options);
    expectSidesAlike(mesh, options.emptyAxis);
    EXPECT_EQ(facesOnSide(mesh, 2 * options.emptyAxis).size(), mesh.cells.cellCount());
    if (options.region == Region::Both)
    {
      expectTiles(mesh, cube(-1, 1));
    }
  }
}

TEST(PlaneMesh, ADiscIsRightAtAnyDepthOfRefinement)
{
  CutCellOptions options = inUnitBox(11);
  options.emptyAxis = 2;
  const CutCellMesh mesh = meshOf("material disc = sphere(0.1,0.2,0, 0.01)", options);
  EXPECT_NEAR(volumeOf(mesh, 1) / (2 * std::numbers::pi * 1e-4), 1.0, 3e-4);
  EXPECT_EQ(std::ranges::count(mesh.simplified, 0), std::ssize(mesh.simplified));
  EXPECT_EQ(mesh.patches.back().type, PatchType::Empty);
}

/// Solids that repeat every 2 along each axis. On the grid they are balls, since a flat face must
/// not lie in a periodic side.
std::string periodicPile(unsigned seed)
{
  std::mt19937 random(seed);
  const auto number = [&](double least, double most)
  {
    return least + (most - least) * static_cast<double>(random() % (seed % 4 == 0 ? 5 : 1001)) /
                     (seed % 4 == 0 ? 4 : 1000);
  };
  std::string scene = "bounds -1 -1 -1 1 1 1\n";
  for (unsigned material = 1 + random() % 4; material > 0; --material)
  {
    const std::array at = {number(-1, 1), number(-1, 1), number(-1, 1), number(0.25, 0.75),
                           number(0, 180)};
    const std::string solid =
      seed % 3 > 0 || seed % 4 == 0
        ? fmt::format("sphere(0,0,0, {})", at[3])
        : fmt::format("rotate(box(-0.5,-0.25,-0.25, {},0.25,0.25), 1,2,3, {})", at[3], at[4]);
    scene += fmt::format("material m{} = translate(repeat({}, 2,2,2), {},{},{})\n", material, solid,
                         at[0], at[1], at[2]);
  }
  return scene;
}

/// KERF_PERIODS sets how many.
TEST(Periodic, OppositeSidesMatchFaceForFace)
{
  const unsigned first = setting("KERF_FIRST_SEED", 0);
  for (unsigned seed = first; seed < first + setting("KERF_PERIODS", 24); ++seed)
  {
    const std::string scene = periodicPile(seed);
    SCOPED_TRACE(fmt::format("seed {}:\n{}", seed, scene));
    CutCellOptions options = inUnitBox(seed % 2 == 0 ? 1 : 2);
    options.extraLevels = 0;
    options.region = seed % 5 < 3 ? Region::Outside : Region::Both;
    options.emptyAxis = seed % 7 == 6 ? 2 : -1;
    options.periodic = {true, seed % 8 != 1, options.emptyAxis < 0};
    options.layers = seed % 3 == 0 ? 2 : 0;
    CutCellMesh mesh;
    ASSERT_NO_THROW(mesh = meshOf(scene, options));
    for (int axis = 0; axis < 3; ++axis)
    {
      options.periodic[axis] ? expectSidesAlike(mesh, axis) : void();
    }
  }
}

TEST(Periodic, SidesThatDifferAreRefusedWithThePlace)
{
  CutCellOptions options = inUnitBox(1);
  options.periodic = {false, true, false};
  EXPECT_THAT([&] { meshOf("material a = sphere(0,0.9,0, 0.5)", options); },
              refusesWith("periodic sides ymin and ymax"));
}

} // namespace
} // namespace kerf
