#include "Readers/Formats/Surface.h"
#include "Testing/Unit/InputErrors.h"

#include <numbers>
#include <random>

namespace kerf
{
namespace
{

using Triangle = std::array<std::int32_t, 3>;

// One tetrahedron, far enough from the origin that floats would move its corners.
const std::array<Vec3, 4> tetrahedronCorners = {Vec3(0.1, 5900000.1, 0), Vec3(1.1, 5900000.1, 0),
                                                Vec3(0.1, 5900002.1, 0), Vec3(0.1, 5900000.1, 3)};
constexpr std::array<Triangle, 4> tetrahedronFaces = {{{0, 2, 1}, {0, 1, 3}, {1, 2, 3}, {0, 3, 2}}};

std::string coordinatesOf(int corner)
{
  const Vec3& point = tetrahedronCorners[corner];
  return fmt::format("{} {} {}", point.x(), point.y(), point.z());
}

/// `format` takes a corner's coordinates and its index, counted from `base`.
std::string cornerLines(const char* format, int base = 0)
{
  std::string lines;
  for (int corner = 0; corner < 4; ++corner)
  {
    lines += fmt::format(fmt::runtime(format), coordinatesOf(corner), corner + base);
  }
  return lines;
}

/// `format` takes a face's three indices, counted from `base`, and then its three points.
std::string faceLines(const char* format, int base = 0)
{
  std::string lines;
  for (const auto& [a, b, c] : tetrahedronFaces)
  {
    lines += fmt::format(fmt::runtime(format), a + base, b + base, c + base, coordinatesOf(a),
                         coordinatesOf(b), coordinatesOf(c));
  }
  return lines;
}

std::map<std::string, std::string> tetrahedronFiles()
{
  return {{"a.stl", "solid part\n" +
                      faceLines("facet normal 0 0 0\nouter loop\nvertex {3}\nvertex {4}\nvertex "
                                "{5}\nendloop\nendfacet\n") +
                      "endsolid\n"},
          {"a.obj", "g unused\n" + cornerLines("v {0}\n") + "g part\n" +
                      faceLines("f {0}/1/1 {1}//2 \\\n{2}\n", -4)},
          {"part.off", "COFF\n# remark\n4 4 0\n" + cornerLines("{0} 1 1 1 1\n") +
                         faceLines("3 {0} {1} {2} 255 0 0\n")},
          {"a.ase", "*GROUP \"{\" {\n*GEOMOBJECT {\n*NODE_NAME \"part\"\n*NODE_TM {\n*NODE_NAME "
                    "\"x\"\n}\n*MESH {\n*MESH_VERTEX_LIST {\n" +
                      cornerLines("*MESH_VERTEX {1} {0}\n") + "}\n*MESH_FACE_LIST {\n" +
                      faceLines("*MESH_FACE 0: A: {0} B:{1} C: {2} AB: 1\n") +
                      "}\n}\n*MESH_ANIMATION {\n*MESH {\n}\n}\n}\n}\n"},
          {"a.ts", "GOCAD TSurf 1\nHEADER {\nname: part\n}\nTFACE\n" +
                     cornerLines("PVRTX {1} {0} 7\n", 5) +
                     "ATOM 1 5\nATOM 2 6\nATOM 3 7\nATOM 4 8\n" +
                     faceLines("TRGL {0} {1} {2}\n", 1) + "END\n"}};
}

TriangleSoup soupOf(const std::string& bytes, const std::string& name)
{
  Progress progress;
  return parseSurface(bytes, name, progress);
}

std::vector<Vec3> triangleCornersOf(const TriangleSoup& soup)
{
  std::vector<Vec3> corners;
  for (const Triangle& triangle : soup.triangles)
  {
    for (const int corner : triangle)
    {
      corners.push_back(soup.points.at(corner));
    }
  }
  return corners;
}

void expectTetrahedron(const TriangleSoup& soup)
{
  TriangleSoup known;
  known.points.assign(tetrahedronCorners.begin(), tetrahedronCorners.end());
  known.triangles.assign(tetrahedronFaces.begin(), tetrahedronFaces.end());
  EXPECT_EQ(triangleCornersOf(soup), triangleCornersOf(known));
  EXPECT_EQ(soup.points.size(), 4);
  EXPECT_THAT(soup.patchNames, testing::ElementsAre("part"));
}

std::string binaryStl(std::uint32_t claimed, const std::vector<float>& coordinates)
{
  std::string bytes = fmt::format("{:80}", "solid, but binary");
  bytes.append(reinterpret_cast<const char*>(&claimed), 4);
  for (std::size_t at = 0; at < coordinates.size(); at += 9)
  {
    bytes.append(12, '\0')
      .append(reinterpret_cast<const char*>(&coordinates[at]), 36)
      .append(2, '\0');
  }
  return bytes;
}

/// Expects triangles that all turn as the polygon does, which makes them cover it exactly once.
void expectCoveredOnce(const std::vector<Vec2>& ring)
{
  std::string vertices;
  std::string face = "f";
  for (std::size_t k = 0; k < ring.size(); ++k)
  {
    vertices += fmt::format("v {} 7 {}\n", ring[k].x(), ring[k].y());
    face += fmt::format(" {}", k + 1);
  }
  const std::vector<Vec3> corners = triangleCornersOf(soupOf(vertices + face + "\n", "a.obj"));
  ASSERT_EQ(corners.size(), 3 * (ring.size() - 2));
  for (std::size_t k = 0; k < corners.size(); k += 3)
  {
    ASSERT_LT((corners[k + 1] - corners[k]).cross(corners[k + 2] - corners[k]).y(), 0) << vertices;
  }
}

} // namespace

TEST(Surface, EveryFormatGivesTheSameDoubles)
{
  for (const auto& [name, text] : tetrahedronFiles())
  {
    SCOPED_TRACE(name);
    expectTetrahedron(soupOf(text, name));
    expectTetrahedron(soupOf("A title\n" + text, "part.unknown"));
  }
}

TEST(Surface, ACutFileIsNeverReadInSilence)
{
  for (const auto& [name, text] : tetrahedronFiles())
  {
    for (std::size_t size = 0; size < text.size(); ++size)
    {
      if (name == "a.obj" && size > 0 && text[size - 1] == '\n')
      {
        continue; // What is left is a whole OBJ file.
      }
      SCOPED_TRACE(text.substr(0, size));
      try
      {
        Progress progress;
        const TriangleSoup soup = parseSurface(text.substr(0, size), name, progress);
        if (progress.warnings().empty())
        {
          expectTetrahedron(soup);
        }
      }
      catch (const InputError& error)
      {
        EXPECT_THAT(error.what(), testing::StartsWith(name));
      }
    }
  }
}

TEST(Surface, BinaryStlIsWeldedExactly)
{
  const std::vector<float> two = {0, 0, 0, 1, 0, 0, 0, 1, 0, -0.0F, 0, 0, 0, 1, 0, 1, 0, 1e-30F};
  const TriangleSoup soup = soupOf(binaryStl(2, two), "dir/wing.STL");
  EXPECT_THAT(soup.triangles, testing::ElementsAre(Triangle{0, 1, 2}, Triangle{0, 2, 3}));
  EXPECT_THAT(soup.patchNames, testing::ElementsAre("wing"));
  EXPECT_THAT([&] { soupOf(binaryStl(1U << 31, two), "a.stl"); }, refusesWith("claims 2147483648"));
  EXPECT_THAT([&] { soupOf(binaryStl(1, two), "a.stl"); }, refusesWith("damaged"));
  EXPECT_THAT([] { soupOf(binaryStl(1, std::vector<float>(9, NAN)), "a.stl"); },
              refusesWith("NaN"));
}

TEST(Surface, AnStlThatWasNeverClosedIsReadWithAWarning)
{
  const std::string text = "solid a\nfacet normal 0 0 0\nouter loop\nvertex 0 0 0\nvertex 1 0 0\n"
                           "vertex 0 1 0\nendloop\nendfacet\n";
  for (const std::string& bytes : {binaryStl(0, {0, 0, 0, 1, 0, 0, 0, 1, 0}), text})
  {
    Progress progress;
    EXPECT_THAT(parseSurface(bytes, "a.stl", progress).triangles, testing::SizeIs(1));
    EXPECT_THAT(progress.warnings(), testing::SizeIs(1));
  }
}

TEST(Surface, GocadSurfacesShareOneDirectionOfZ)
{
  const auto surface = [](const char* direction, int z)
  {
    return fmt::format("GOCAD TSurf 1\nZPOSITIVE {0}\nVRTX 1 0 0 {1}\nVRTX 2 9 0 {1}\n"
                       "VRTX 3 0 9 {1}\nTRGL 1 2 3\nEND\n",
                       direction, z);
  };
  Progress progress;
  const TriangleSoup soup =
    parseSurface(surface("Depth", 1500) + surface("Elevation", -1600) + surface("depth", 1700),
                 "a.ts", progress);
  EXPECT_EQ(Vec3(soup.points[0].z(), soup.points[3].z(), soup.points[6].z()),
            Vec3(1500, 1600, 1700));
  EXPECT_THAT(progress.warnings(), testing::ElementsAre(testing::HasSubstr("negated")));
}

TEST(Surface, GroupsOfOneNameAreOnePatch)
{
  const TriangleSoup soup = soupOf(
    "f 1 2 3\ng a b\nf 1 2 3\no c\nf 1 2 3\ng a b\nf 1 2 3\nv 0 0 0\nv 1 0 0\nv 0 1 0\n", "x.obj");
  EXPECT_THAT(soup.patchNames, testing::ElementsAre("x", "a b", "c"));
  EXPECT_THAT(soup.patches, testing::ElementsAre(0, 1, 2, 1));
}

TEST(Surface, ErrorsNameTheLineAndTheCause)
{
  EXPECT_THAT([] { soupOf("v 0 0 0\nf 1 1 9\n", "a.obj"); },
              refusesWith("line 2: a face uses vertex 9"));
  EXPECT_THAT([] { soupOf("v 0 nan 0\n", "a.obj"); }, refusesWith("line 1: expected a y"));
  EXPECT_THAT([] { soupOf("OFF 2147483648 1 0\n", "a.off"); }, refusesWith("claims"));
  EXPECT_THAT([] { soupOf("GOCAD TSurf\nTRGL 1 2 3\nEND", "a.ts"); },
              refusesWith("vertex 1 has not"));
  EXPECT_THAT([] { soupOf("GOCAD Model3d\nTSURF a\nEND\n", "a.ml"); }, refusesWith("lists 1"));
  EXPECT_THAT([] { soupOf("words", "a.txt"); }, refusesWith("not an STL"));
}

TEST(Surface, ConcavePolygonsAreCoveredOnce)
{
  std::vector<std::vector<Vec2>> rings = {
    {{0, 0}, {2, 1}, {0, 2}, {1, 1}},
    {{0, 0}, {1, 0}, {2, 0}, {2, 1}, {1, 1}, {1, 2}, {0, 2}, {0, 1}},
    {{0, 0}, {3, 0}, {3, 3}, {0, 3}, {0, 0}, {1, 1}, {1, 2}, {2, 2}, {2, 1}, {1, 1}}};
  std::mt19937 random(1);
  for (int size = 5; size < 60; ++size)
  {
    auto& star = rings.emplace_back();
    for (int k = 0; k < size; ++k)
    {
      const double angle = 2 * std::numbers::pi * k / size;
      star.emplace_back(std::uniform_real_distribution(0.1, 1.0)(random) *
                        Vec2(cos(angle), sin(angle)));
    }
  }
  for (auto& ring : rings)
  {
    for (std::size_t start = 0; start < std::min<std::size_t>(ring.size(), 10); ++start)
    {
      std::rotate(ring.begin(), ring.begin() + 1, ring.end());
      expectCoveredOnce(ring);
    }
  }
}

} // namespace kerf
