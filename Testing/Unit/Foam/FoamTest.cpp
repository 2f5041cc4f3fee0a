#include "Testing/Unit/InputErrors.h"
#include "Testing/Unit/ScratchFolder.h"
#include "Testing/Unit/TestMeshes.h"
#include "Text/Files.h"
#include "Writers/Foam/FoamCase.h"
#include "Writers/Foam/FoamWords.h"

#include <numeric>
#include <random>

namespace kerf
{
namespace
{

using testing::FieldsAre;

PolyMesh polyMeshOf(PolyhedralMesh mesh, const MeshNames& names = {})
{
  Progress progress;
  return toPolyMesh(nameMesh(std::move(mesh), names, progress), progress);
}

void writeCase(const std::string& path, Id size)
{
  Progress progress;
  writeFoamCase(path, polyMeshOf(cubeBlock(size)), FoamFormat::Binary, progress);
}

/// By the divergence theorem, so it is right only if every face points out of its owner.
std::vector<double> foamVolumes(const PolyMesh& mesh)
{
  std::vector<double> volumes(mesh.cellCount);
  for (std::size_t face = 0; face < mesh.owners.size(); ++face)
  {
    const auto point = [&](int at) { return mesh.points[mesh.facePoints[at]]; };
    for (int first = mesh.faceStarts[face], at = first + 2; at < mesh.faceStarts[face + 1]; ++at)
    {
      const double volume = point(first).dot(point(at - 1).cross(point(at))) / 6;
      volumes[mesh.owners[face]] += volume;
      if (face < mesh.neighbours.size())
      {
        volumes[mesh.neighbours[face]] -= volume;
      }
    }
  }
  return volumes;
}

auto areAll(double volume)
{
  return testing::Each(testing::DoubleNear(volume, 1e-11));
}

} // namespace

TEST(PolyMesh, ShuffledCellsComeOutUpperTriangularInANarrowBand)
{
  PolyhedralMesh block = cubeBlock(10);
  std::vector<std::size_t> order(1000);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::shuffle(order, std::mt19937(1));
  MeshBuilder builder;
  std::ranges::for_each(order, [&](std::size_t cell) { builder.addCell(block, cell); });
  const PolyMesh mesh = polyMeshOf(builder.finish(std::move(block.points)));

  std::vector<std::pair<int, int>> pairs;
  for (std::size_t face = 0; face < mesh.neighbours.size(); ++face)
  {
    pairs.emplace_back(mesh.owners[face], mesh.neighbours[face]);
    EXPECT_THAT(mesh.neighbours[face] - mesh.owners[face],
                testing::AllOf(testing::Gt(0), testing::Le(100)));
  }
  EXPECT_EQ(pairs.size(), 2700);
  EXPECT_TRUE(std::ranges::is_sorted(pairs));
  EXPECT_THAT(foamVolumes(mesh), areAll(1.0));
}

TEST(PolyMesh, MendsMirroredCellsFlippedFacesAndCollapsedEdges)
{
  const auto mirror = [](const Vec3& p) { return Vec3(-p.x(), p.y(), p.z()); };
  EXPECT_THAT(foamVolumes(polyMeshOf(cubeBlock(2, mirror))), areAll(1.0));
  const std::vector<Vec3> points = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 6}, {9, 9, 9}};
  const PolyMesh mesh =
    polyMeshOf(polyhedra(points, {{{0, 1, 2}, {0, 1, 1, 3}, {3, 2, 1}, {0, 3, 2}, {2, 2, 3, 3}}}));
  EXPECT_THAT(foamVolumes(mesh), areAll(1.0));
  EXPECT_EQ(mesh.facePoints.size(), 12);
  EXPECT_EQ(mesh.points.size(), 4);
}

TEST(PolyMesh, RefusesOpenAndOverlappingCells)
{
  const std::vector<Vec3> points = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
  const FaceList good = {{0, 2, 1}, {0, 1, 3}, {1, 2, 3}, {0, 3, 2}};
  EXPECT_THAT(
    [&] {
      polyMeshOf(polyhedra(points, {{good.begin() + 1, good.end()}}));
    },
    refusesWith("open"));
  EXPECT_THAT([&] { polyMeshOf(polyhedra(points, {good, good})); }, refusesWith("overlap"));
}

TEST(PolyMesh, TrustsPatchesOnlyIfTheyAreTheBoundary)
{
  MeshNames names{{{"xmin", PatchType::Patch}, {"unused"}, {"my wall"}},
                  {{0, 5, 2}, {0, 4, 2}, {0, 3, 2}, {0, 2, 2}, {0, 1, 2}, {0, 0, 0}}};
  EXPECT_THAT(polyMeshOf(cubeBlock(1), names).patches,
              testing::ElementsAre(FieldsAre("xmin", "patch", 0, 1, "", "", -1),
                                   FieldsAre("my_wall", "wall", 1, 5, "", "", -1)));
  names.boundaryFaces[0].face = 4;
  EXPECT_THAT(polyMeshOf(cubeBlock(1), names).patches,
              testing::ElementsAre(FieldsAre("defaultFaces", "wall", 0, 6, "", "", -1)));
}

TEST(PolyMesh, NamesFollowTheirFacesPastOneThatHasCollapsed)
{
  const std::vector<Vec3> points = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
  const FaceList faces = {{2, 2, 3, 3}, {0, 1, 3}, {0, 2, 1}, {1, 2, 3}, {0, 3, 2}};
  const MeshNames names{{{"floor"}, {"rest"}},
                        {{0, 0, 1}, {0, 1, 1}, {0, 2, 0}, {0, 3, 1}, {0, 4, 1}}};
  const PolyMesh mesh = polyMeshOf(polyhedra(points, {faces}), names);
  EXPECT_THAT(mesh.patches[0], FieldsAre("floor", "wall", 0, 1, "", "", -1));
  EXPECT_THAT(std::vector(&mesh.facePoints[0], &mesh.facePoints[3]), testing::ElementsAre(0, 2, 1));
}

TEST(PolyMesh, ABaffleHasPointsOfItsOwnButForItsRim)
{
  // The plane x = 2 in a block of 4^3 cubes, as far as y = 2.
  MeshNames names{{{"plate", PatchType::Baffle}}, {}};
  names.isVerified = true;
  for (const Id row : {0, 1, 4, 5, 8, 9, 12, 13})
  {
    names.boundaryFaces.insert(names.boundaryFaces.end(),
                               {{4 * row + 1, 1, 0}, {4 * row + 2, 0, 0}});
  }
  const PolyMesh mesh = polyMeshOf(cubeBlock(4), names);
  EXPECT_THAT(mesh.patches,
              testing::ElementsAre(FieldsAre("plate", "wall", 136, 16, "", "", -1),
                                   FieldsAre("exposedFaces", "wall", 152, 96, "", "", -1)));
  EXPECT_EQ(mesh.points.size(), 125 + 2 * 5);
  EXPECT_THAT(foamVolumes(mesh), areAll(1.0));
}

TEST(PolyMesh, RefusesCyclicPatchesThatDoNotMatch)
{
  MeshNames names{{{"left", PatchType::Cyclic, "", 1}, {"right", PatchType::Cyclic, "", 0}},
                  {{0, 0, 0}, {0, 1, 1}}};
  names.isVerified = true;
  EXPECT_THAT(polyMeshOf(cubeBlock(1), names).patches[1],
              FieldsAre("right", "cyclic", 1, 1, "", "left", -1));
  const auto flare = [](const Vec3& p) { return Vec3(p.x(), p.y() * (1 + p.x()), p.z()); };
  EXPECT_THAT([&] { polyMeshOf(cubeBlock(1, flare), names); },
              refusesWith("the face at (0, 0.5, 0.5) has no image"));
  names.boundaryFaces.push_back({0, 2, 1});
  EXPECT_THAT([&] { polyMeshOf(cubeBlock(1), names); }, refusesWith("they have 1 and 2 faces"));
  names.patches[1].partner = -1;
  EXPECT_THAT([&] { polyMeshOf(cubeBlock(1), names); }, refusesWith("\"left\" has no partner"));
}

TEST(FoamWords, AreLegalAndDistinct)
{
  EXPECT_THAT(
    toFoamWords({"a b", "a_b", "a_b", "1st", "#include \"x\";", "$HOME", "", "Düse"}),
    testing::ElementsAre("a_b_2", "a_b", "a_b_3", "_1st", "_include__x__", "_HOME", "_", "Düse"));
}

TEST(FoamCase, ReplacesTheMeshAndNothingElse)
{
  const ScratchFolder folder;
  writeCase(folder / "case.foam", 1);
  for (const char* name : {"case.foam", "system/controlDict", "constant/polyMesh/blockMeshDict",
                           "constant/polyMesh/faceZones.gz"})
  {
    writeFile(folder / name, "mine");
  }
  const auto entries = folder.entryCount();
  writeCase(folder / "case.foam", 2);
  for (const char* name : {"case.foam", "system/controlDict", "constant/polyMesh/blockMeshDict"})
  {
    EXPECT_EQ(readBytes(folder / name), "mine");
  }
  EXPECT_EQ(folder.entryCount(), entries - 1); // The old mesh's zones went with it.
  EXPECT_THAT(readBytes(folder / "constant/polyMesh/owner"), testing::HasSubstr("nCells:8 "));
}

TEST(FoamCase, AFailedWriteLeavesTheOldMeshWhole)
{
  const ScratchFolder folder;
  writeCase(folder / "case.foam", 1);
  const std::string points = readBytes(folder / "constant/polyMesh/points");
  const auto entries = folder.entryCount();
  {
    const FileSizeLimit limit(40'000); // Room for the points, but not for the faces.
    EXPECT_THAT([&] { writeCase(folder / "case.foam", 10); }, refusesWith("faces: cannot write"));
  }
  EXPECT_EQ(readBytes(folder / "constant/polyMesh/points"), points);
  EXPECT_EQ(folder.entryCount(), entries);
}

} // namespace kerf
