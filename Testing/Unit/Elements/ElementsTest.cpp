#include "Testing/Unit/InputErrors.h"
#include "Testing/Unit/TestMeshes.h"
#include "Writers/Elements/CellShape.h"
#include "Writers/Elements/Decomposition.h"
#include "Writers/Named/LegalNames.h"

#include <map>
#include <random>

namespace kerf
{
namespace
{

using Side = std::vector<std::uint32_t>;

/// The outward sides of a solid element, in the numbering of the CGNS standard.
std::vector<Side> sidesOf(const Element& element)
{
  static const std::map<ElementShape, std::vector<Side>> table = {
    {ElementShape::Tetrahedron, {{0, 2, 1}, {0, 1, 3}, {1, 2, 3}, {2, 0, 3}}},
    {ElementShape::Pyramid, {{0, 3, 2, 1}, {0, 1, 4}, {1, 2, 4}, {2, 3, 4}, {3, 0, 4}}},
    {ElementShape::Wedge, {{0, 1, 4, 3}, {1, 2, 5, 4}, {2, 0, 3, 5}, {0, 2, 1}, {3, 4, 5}}},
    {ElementShape::Hexahedron,
     {{0, 3, 2, 1}, {0, 1, 5, 4}, {1, 2, 6, 5}, {2, 3, 7, 6}, {0, 4, 7, 3}, {4, 5, 6, 7}}}};
  std::vector<Side> sides = table.at(element.shape);
  for (Side& side : sides)
  {
    std::ranges::for_each(side, [&](std::uint32_t& corner) { corner = element.points[corner]; });
  }
  return sides;
}

/// Decomposes the cells. Expects upright elements that meet side to side, and fill `volume`.
std::map<ElementShape, int> shapesFilling(PolyhedralMesh cells, double volume)
{
  Progress progress;
  const ElementMesh mesh = toSolidElements(nameMesh(std::move(cells), {}, progress), progress);
  std::map<ElementShape, int> shapes;
  std::map<Side, int> uses;
  const auto count = [&](Side side)
  {
    std::ranges::sort(side);
    ++uses[side];
  };
  for (const Element& element : mesh.elements)
  {
    ++shapes[element.shape];
    std::vector<Vec3> places;
    std::ranges::for_each(element.corners(), [&](auto at) { places.push_back(mesh.points[at]); });
    EXPECT_TRUE(isUpright(element.shape, places));
    for (const Side& side : sidesOf(element))
    {
      count(side);
      const auto at = [&](std::size_t k) { return mesh.points[side[k % side.size()]]; };
      for (std::size_t k = 0; k < side.size(); ++k) // The mean over both diagonals of a quad.
      {
        volume -= at(k).dot(at(k + 1).cross(at(k + 2))) / (side.size() == 3 ? 18 : 12);
      }
    }
  }
  for (const Element& side : mesh.boundaries.at(0).sides)
  {
    count({side.corners().begin(), side.corners().end()});
  }
  EXPECT_THAT(uses, testing::Each(testing::Pair(testing::_, 2)));
  EXPECT_NEAR(volume, 0, 1e-10);
  return shapes;
}

/// A unit square of a pentagon, a triangle and a quad, that is `height` thick.
PolyhedralMesh layerOfPrisms(double height)
{
  PolyhedralMesh mesh =
    prisms({{0, 0}, {0.6, 0}, {1, 0}, {1, 1}, {0.6, 1}, {0.2, 1}, {0, 1}, {0, 0.7}},
           {{0, 1, 4, 5, 7}, {5, 6, 7}, {1, 2, 3, 4}});
  std::ranges::for_each(mesh.points, [&](Vec3& point) { point.z() *= height; });
  return mesh;
}

} // namespace

using testing::ElementsAre;
using testing::Pair;

TEST(Decomposition, KeepsHexahedra)
{
  EXPECT_THAT(shapesFilling(cubeBlock(3), 27), ElementsAre(Pair(ElementShape::Hexahedron, 27)));
}

TEST(Decomposition, KeepsAThinLayerAsWedgesAndHexahedra)
{
  EXPECT_THAT(shapesFilling(layerOfPrisms(0.01), 0.01),
              ElementsAre(Pair(ElementShape::Wedge, 5 + 1), Pair(ElementShape::Hexahedron, 1)));
}

TEST(Decomposition, FillsTallAndConcavePrisms)
{
  EXPECT_GT(shapesFilling(layerOfPrisms(2), 2)[ElementShape::Tetrahedron], 0);
  shapesFilling(notchedBlock(), 4);
  // No point of a U sees all of it.
  shapesFilling(prisms({{0, 0}, {3, 0}, {3, 3}, {2, 3}, {2, 1}, {1, 1}, {1, 3}, {0, 3}},
                       {{0, 1, 2, 3, 4, 5, 6, 7}}),
                7);
}

TEST(Decomposition, SplitsHexahedraThatHaveAnInvertedCorner)
{
  std::mt19937 random(1);
  std::uniform_real_distribution<double> shift(-0.4, 0.4);
  const auto shake = [&](const Vec3& point) -> Vec3
  {
    const bool isInner = point.minCoeff() > 0 && point.maxCoeff() < 8;
    return isInner ? point + Vec3{shift(random), shift(random), shift(random)} : point;
  };
  EXPECT_GT(shapesFilling(cubeBlock(8, shake), 512)[ElementShape::Pyramid], 0);
}

TEST(LegalNames, StayDistinctAndWholeLettersWhenShortened)
{
  EXPECT_THAT(legalNames({"inlet one", "inlet two", "abcdeü", "NONE"}, {" ", 6, false, {"NONE"}}),
              ElementsAre("inlet_", "inle_2", "abcde", "NONE_"));
}

} // namespace kerf
