#include "../InputErrors.h"
#include "Patched.h"

#include "Geometry/DisjointSets.h"

namespace kerf::shapes
{
namespace
{

using testing::HasSubstr;

CutCellOptions withType(const char* type, int level)
{
  CutCellOptions options = inUnitBox(level);
  options.extraLevels = 0;
  options.patchTypes = {{"sheet*", type}};
  return options;
}

/// Flat and bent sheets that cross, end on one another or end in the open, and at times a solid.
std::vector<NamedSurface> randomSheets(unsigned seed)
{
  std::mt19937 random(seed);
  const bool isOnGrid = seed % 4 == 3;
  const auto pointIn = [&](double reach) -> Vec3
  {
    const Vec3 point = uniformIn(random, cube(-reach, reach));
    return isOnGrid ? Vec3((8 * point).array().round() / 8) : point;
  };
  std::vector<NamedSurface> surfaces;
  std::array<Vec3, 3> last = {};
  for (unsigned count = 1 + random() % 4; surfaces.size() < count;)
  {
    const Eigen::Matrix3d turn =
      isOnGrid ? Eigen::AngleAxisd(pi / 4 * (random() % 4), Vec3::Unit(surfaces.size() % 3))
                   .toRotationMatrix()
               : randomTurn(random);
    const Vec3 size = pointIn(0.9).array() + 1.25;
    Vec3 along = size.x() * turn.col(0);
    const Vec3 across = size.y() * turn.col(1);
    Vec3 corner = pointIn(0.5) - (along + across) / 2;
    if (!surfaces.empty() && random() % 3 == 0 &&
        last[1].normalized().cross(across.normalized()).norm() > 0.3)
    {
      corner = last[0] + 0.5 * (random() % 2) * last[2]; // It stands on the last, or on its rim.
      along = last[1];
    }
    last = {corner, along, across};
    const Vec3 bulge = (random() % 4 == 0 ? 0.3 : 0.0) * along.cross(across).normalized();
    surfaces.push_back(patched(
      {{fmt::format("sheet{}", surfaces.size()), sheet(bulge.isZero() ? 1 : 12, 1,
                                                       [&](double u, double v) -> Vec3 {
                                                         return corner + u * along + v * across +
                                                                4 * u * (1 - u) * bulge;
                                                       })}}));
  }
  if (seed % 3 == 0)
  {
    surfaces.push_back(patched(
      {{"solid", seed % 2 == 0 ? ball(pointIn(0.4), 0.4)
                               : turned(block(cube(-0.375, 0.25)), isOnGrid ? 0.0 : seed)}}));
  }
  return surfaces;
}

/// Whether the way from one point to another passes through a flat sheet, away from its rim. The
/// faces on a bent one are chords, which a cell's centre can lie beyond.
bool passesSheet(const Features& features, const Vec3& from, const Vec3& to, double clearance)
{
  return std::ranges::any_of(features.sheets.all,
                             [&](const Triangle& triangle)
                             {
                               const auto hit = hitAlong(triangle, from, to - from);
                               const Vec3 at = from + (hit ? hit->distance : 0.0) * (to - from);
                               const auto isNear = [&](const Features::Border& rim)
                               { return (rim.pointNear(at) - at).norm() < clearance; };
                               const auto isBentFrom = [&](const Triangle& other)
                               {
                                 return other.patch == triangle.patch &&
                                        !other.doubledArea().normalized().isApprox(
                                          triangle.doubledArea().normalized());
                               };
                               return hit && hit->distance > 0 && hit->distance < 1 &&
                                      std::ranges::none_of(features.borders, isNear) &&
                                      std::ranges::none_of(features.sheets.all, isBentFrom);
                             });
}

/// Counts the inner faces of the outside through which the way between their cells passes a sheet.
/// Where cells are marked as simplified, the sheet is not where the input has it.
int facesAcrossSheets(const CutCellMesh& mesh, const Domain& domain, double cellSize)
{
  Progress progress;
  const FaceLinks links = linksOf(mesh);
  const Buffer<Vec3> centres = checkForSolver(mesh.cells, links, progress).centres;
  int count = 0;
  for (std::size_t cell = 0; cell < centres.size(); ++cell)
  {
    forEachLinkedFace(
      mesh.cells, links, cell,
      [&](std::span<const Id> face, std::int32_t other)
      {
        Vec3 middle = Vec3::Zero();
        std::ranges::for_each(
          face,
          [&](Id point) { middle += mesh.cells.points[point] / static_cast<double>(face.size()); });
        const bool isPlain = other >= 0 && mesh.material[cell] + mesh.material[other] +
                                               mesh.simplified[cell] + mesh.simplified[other] ==
                                             0;
        count += isPlain && passesSheet(*domain.features, centres[cell],
                                        middle + 1e-6 * (middle - centres[cell]), cellSize / 4)
                   ? 1
                   : 0;
      });
  }
  return count;
}

/// Whether inner faces lead from the bottom of the box to its top.
bool joinsBottomAndTop(const CutCellMesh& mesh)
{
  const FaceLinks links = linksOf(mesh);
  DisjointSets regions(mesh.material.size() + 2);
  for (std::size_t cell = 0; cell < mesh.material.size(); ++cell)
  {
    for (const std::int32_t other : links.neighboursOf(cell))
    {
      regions.unite(cell, other >= 0 && mesh.material[other] == mesh.material[cell] ? other : cell);
    }
  }
  for (std::size_t row = 0; row < mesh.boundaryFaces.size(); row += 3)
  {
    const std::string& name = mesh.patches[mesh.boundaryFaces[row + 2]].name;
    if (name[0] == 'z')
    {
      regions.unite(mesh.boundaryFaces[row], mesh.material.size() + (name == "zmin" ? 0 : 1));
    }
  }
  return regions.find(mesh.material.size()) == regions.find(mesh.material.size() + 1);
}

/// KERF_SHEETS sets how many, and KERF_FIRST_SEED where they start.
TEST(Sheets, RandomScenesSatisfyASolverAndLetNothingThrough)
{
  const unsigned first = setting("KERF_FIRST_SEED", 0);
  for (unsigned seed = first; seed < first + setting("KERF_SHEETS", 40); ++seed)
  {
    SCOPED_TRACE(seed);
    CutCellOptions options = withType("baffle", seed % 5 == 0 ? 2 : 1);
    options.region = seed % 2 == 0 ? Region::Outside : Region::Both;
    std::vector<NamedSurface> surfaces = randomSheets(seed);
    const bool hasFloor = seed % 7 < 3; // It divides the box.
    if (hasFloor)
    {
      surfaces.push_back(
        patched({{"sheetAcross", sheet(8, 8,
                                       [&](double u, double v) {
                                         return Vec3(3 * u - 1.5, 3 * v - 1.5,
                                                     0.3 * std::sin(seed + 4 * u + (seed % 3) * v));
                                       })}}));
    }
    const SurfaceDomain domain = solidsOf(surfaces, options);
    const CutCellMesh mesh = meshOf(domain, options);
    EXPECT_FALSE(hasFloor && joinsBottomAndTop(mesh));
    EXPECT_EQ(facesAcrossSheets(mesh, domain, std::ldexp(0.5, -options.boundaryLevel)), 0);
  }
}

TEST(Sheets, AFlatBaffleHasItsAreaOnEachSide)
{
  std::mt19937 random(1);
  for (unsigned round = 0; round < setting("KERF_TURNS", 6); ++round)
  {
    const Eigen::Matrix3d turn = round < 2 ? Eigen::Matrix3d::Identity() : randomTurn(random);
    const Vec3 centre = round < 1 ? Vec3::Zero() : uniformIn(random, cube(-0.1, 0.1));
    const CutCellOptions options = withType("baffle", 3); // It is 16 cells wide.
    const CutCellMesh mesh =
      meshOf(solidsOf({patched({{"sheet", parallelogram(centre - (turn.col(0) + turn.col(1)) / 2,
                                                        turn.col(0), turn.col(1))}})},
                      options),
             options);
    EXPECT_NEAR(areaOf(mesh, "sheet"), 2.0, 0.02) << round;
    EXPECT_NEAR(volumeOfAll(mesh), 8.0, 1e-9);
  }
}

TEST(Sheets, ASheetThatIsStoredTwiceIsABaffle)
{
  const TriangleSoup baffle = parallelogram({-0.9, -0.3, 0.1}, {0.6, 0, 0}, {0, 0.5, 0.1});
  CutCellOptions options = inUnitBox(3);
  options.region = Region::Outside;
  const CutCellMesh mesh =
    meshOf(solidsOf({patched({{"body", block(cube(0, 0.5))}, {"fin", baffle + flipped(baffle)}})},
                    options),
           options);
  EXPECT_NEAR(areaOf(mesh, "fin"), 2 * 0.6 * std::hypot(0.5, 0.1), 1e-3);
  EXPECT_EQ(mesh.patches[1].type, PatchType::Baffle);
}

const TriangleSoup slantedWall =
  parallelogram({-2, -2, -0.5}, {4, 0, 0.6}, {0, 4, 0.4}); // It halves the box.

TEST(Sheets, ABafflePartsRegionsAndAFaceZoneDoesNot)
{
  const double area = 4 * Vec3(-0.15, -0.1, 1).norm();
  for (const auto& [type, regions, sides] : {std::tuple("baffle", "Regions: 2", 2),
                                             {"internal", "Regions: 1", 1},
                                             {"cyclicAMI", "Regions: 1", 1}})
  {
    SCOPED_TRACE(type);
    const CutCellOptions options = withType(type, 2);
    const CutCellMesh mesh =
      meshOf(solidsOf({patched({{"sheet", slantedWall}})}, options), options);
    EXPECT_THAT(summaryOf(mesh), HasSubstr(regions));
    EXPECT_NEAR(areaOf(mesh, "sheet"), sides * area, 1e-6);
    EXPECT_NEAR(areaOf(mesh, "sheet_back"), type == std::string("cyclicAMI") ? area : 0.0, 1e-6);
    EXPECT_EQ(mesh.interfaceFaces.empty(), type != std::string("internal"));
  }
}

TEST(Sheets, APointKeepsItsSideOfABaffleAndBothOfAFaceZone)
{
  for (const auto& [type, volume] : {std::pair("baffle", 4.0), {"internal", 8.0}})
  {
    CutCellOptions options = withType(type, 2);
    options.keepPoints = {{0.0, 0.0, 0.001}};
    const CutCellMesh mesh =
      meshOf(solidsOf({patched({{"sheet", slantedWall}})}, options), options);
    EXPECT_NEAR(volumeOfAll(mesh), volume, 1e-6);
    EXPECT_EQ(areaOf(mesh, "zmin") > 0, volume > 4);
  }
}

TEST(Sheets, AClosedSlidingPairHoldsAMaterial)
{
  CutCellOptions options = withType("cyclicAMI", 2);
  options.keepPoints = {{0.9, 0.9, 0.9}};
  const std::vector surfaces = {patched({{"rotor", block(cube(-0.2, 0.2))}}),
                                patched({{"sheet", ball(Vec3::Zero(), 0.7)}})};
  const CutCellMesh mesh = meshOf(solidsOf(surfaces, options), options);
  EXPECT_NEAR(volumeOfAll(mesh), 8 - 0.064, 1e-6);
  EXPECT_NEAR(volumeOf(mesh, 2), enclosedBy(surfaces[1].soup) - 0.064, 0.03);
  EXPECT_NEAR(areaOf(mesh, "sheet"), areaOf(mesh, "sheet_back"), 1e-9);

  options.keepPoints.clear();
  const SurfaceDomain domain = solidsOf(surfaces, options);
  options.region = Region::Inside;
  EXPECT_THAT([&] { meshOf(domain, options); }, refusesWith("only one side"));
}

TEST(Sheets, AHoleInAWallIsNamedWithItsPlace)
{
  TriangleSoup open = side(cube(-0.5, 0.5), 0);
  for (int which = 1; which < 5; ++which)
  {
    open = open + side(cube(-0.5, 0.5), which);
  }
  CutCellOptions options = inUnitBox(1);
  options.keepPoints = {Vec3::Zero()};
  Progress progress;
  std::string warnings;
  meshOf(WallsDomain({patched({{"tank", open}})}, progress, {.needsVolume = false}), options,
         &warnings);
  EXPECT_THAT(warnings, HasSubstr("tank near (0, 0, 0.5)"));
}

} // namespace
} // namespace kerf::shapes
