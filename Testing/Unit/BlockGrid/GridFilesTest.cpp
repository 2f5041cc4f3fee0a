#include "Readers/GridFiles/AirfoilFile.h"
#include "Readers/GridFiles/BoundaryFile.h"
#include "Testing/Unit/InputErrors.h"

namespace kerf
{
namespace
{

TEST(BoundaryFile, ReadsCurvesArcsAndLines)
{
  const GridBoundary boundary = parseGridBoundary(
    "# two curves\n0 0 0 0\n1 0 4 0 -2.5 # an arc\n\n\n2 3 -5 6\n2 4 -5 7.0\n", "a");
  EXPECT_EQ(boundary.kind, GridBoundary::Kind::Indexed);
  ASSERT_EQ(boundary.curves.size(), 2U);
  EXPECT_EQ(boundary.curves[0][1].radius, -2.5);
  EXPECT_EQ(boundary.curves[1][0].position, Vec2(2, 3));
  EXPECT_EQ(boundary.curves[1][1].index, (GridIndex{-5, 7}));
  EXPECT_EQ(boundary.curves[1][1].origin.name(), "row 4 (line 7)");
}

TEST(BoundaryFile, FollowsItsHeader)
{
  const GridBoundary boundary = parseGridBoundary("I;J;X;Y\r\n3;4;0,5;1,5\r\n", "a");
  EXPECT_EQ(boundary.curves[0][0].position, Vec2(0.5, 1.5));
  EXPECT_EQ(boundary.curves[0][0].index, (GridIndex{3, 4}));
}

TEST(BoundaryFile, ReadsGridgenMarks)
{
  const GridBoundary boundary =
    parseGridBoundary("0 0 1 *\n1 0 1*\n\n# sea\n2 0\n2 1 1\n0 1 +1\n\n.2 .2\n.4 .2\n.3 .4", "a");
  EXPECT_EQ(boundary.kind, GridBoundary::Kind::Marked);
  ASSERT_EQ(boundary.curves.size(), 2U);
  EXPECT_TRUE(
    std::ranges::equal(boundary.curves[0], std::array{1, 1, 0, 1, 1}, {}, &BoundaryRow::turn));
  EXPECT_EQ(parseGridBoundary("0 0\n1 0\n0 1\n", "a").kind, GridBoundary::Kind::Plain);
}

TEST(BoundaryFile, ThirdsEndACurveToo)
{
  const GridBoundary boundary =
    parseGridBoundary("0 0 1.333\n\n9 0 1.333*\n0 9 1.333\n\n1 1\n2 1\n1 2\n", "a");
  ASSERT_EQ(boundary.curves.size(), 2U);
  EXPECT_EQ(boundary.curves[0][1].turn, 1.333);
}

TEST(BoundaryFile, FaultsNameTheirLine)
{
  const auto parse = [](const char* text) { return [=] { parseGridBoundary(text, "a"); }; };
  EXPECT_THAT(parse("0 0 0 0\n1 0 4\n"), refusesWith("a, line 2: expected x y i j [r]"));
  EXPECT_THAT(parse("0 0 0 0\n1 0 4.5 0\n"), refusesWith("line 2: expected a whole number"));
  EXPECT_THAT(parse("0 0 0 0\n1 0 1e30 0\n"), refusesWith("line 2: expected a whole number"));
  EXPECT_THAT(parse("0 0 1\n1 nan 1\n"), refusesWith("line 2"));
}

TEST(AirfoilFile, AllOrdersGiveOneOutline)
{
  const std::vector<Vec2> outline{{1, 0}, {0.5, 0.1}, {0, 0}, {0.5, -0.05}};
  for (const char* rows :
       {"1 0\n.5 .1\n0 0\n.5 -.05\n1 0\n", "1 0\n.5 -.05\n0 0\n.5 .1\n1 0\n",
        "3. 3.\n\n0 0\n.5 .1\n1 0\n\n0 0\n.5 -.05\n1 0\n",
        "2 9\n0 0\n.5 .1\n1 0\n0 0\n.5 -.05\n1 0\n", "0 0\n.5 .1\n1 0\n\n0 0\n.5 -.05\n1 0\n",
        "-2 3 -2.5 3.5\n1 0\n.5 .1\n0 0\n.5 -.05\n1 0\n"})
  {
    const AirfoilFile file = parseAirfoil(std::string("NACA 0012\n") + rows, "a");
    EXPECT_EQ(file.outline, outline) << rows;
    EXPECT_EQ(file.title, "NACA 0012");
  }
}

TEST(AirfoilFile, WholeNumbersInMillimetresAreNoCounts)
{
  EXPECT_EQ(parseAirfoil("200 2\n100 20\n0 0\n100 -10\n200 -2\n", "a").outline.size(), 5U);
}

TEST(AirfoilFile, BluntBaseMaySlant)
{
  EXPECT_EQ(parseAirfoil("1.05 .1\n.5 .3\n0 0\n.5 .1\n.95 -.1\n", "a").outline.size(), 5U);
}

TEST(AirfoilFile, FaultsAreNamed)
{
  const auto parse = [](const char* text) { return [=] { parseAirfoil(text, "a"); }; };
  EXPECT_THAT(parse("1 0\n.5 .1\n.2 .1\n0 0\n.5 -.05\n"), refusesWith("may be cut short"));
  EXPECT_THAT(parse("1 0\n.5 .1\n0 0\n.5\n"), refusesWith("line 4"));
  EXPECT_THAT(parse("1 0\n1 0\n"), refusesWith("at least 3"));
}

} // namespace
} // namespace kerf
