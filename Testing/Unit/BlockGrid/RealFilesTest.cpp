#include "Readers/GridFiles/AirfoilFile.h"
#include "Readers/GridFiles/BoundaryFile.h"
#include "Testing/Unit/InputErrors.h"

namespace kerf
{
namespace
{

TEST(BoundaryFile, ColumnsGoByTheirNames)
{
  const std::vector<Vec2> corners = {{0, 0}, {4, 0}, {4, 1}};
  for (const char* text : {"y,x\n0,0\n0,4\n1,4\n", "id,x,y\n1,0,0\n2,4,0\n3,4,1\n",
                           "Point name  Northing (m)  Easting (m)\nA 0 0\nB 0 4\nC 1 4\n",
                           "x;y;z;note\n0;0;7;a\n4;0;7;b\n4;1;7\n", ",x,y\n0,0,0\n1,4,0\n2,4,1\n"})
  {
    Progress progress;
    const BoundaryFile file = parseGridBoundary(text, "a", {}, progress);
    EXPECT_EQ(file.kind, GridBoundary::Kind::Plain) << text;
    EXPECT_TRUE(std::ranges::equal(file.curves.at(0), corners, {}, &BoundaryRow::position)) << text;
    EXPECT_THAT(progress.warnings(), testing::IsEmpty());
  }
  Progress progress;
  const BoundaryFile chosen =
    parseGridBoundary("1 0 0\n2 0 4\n3 1 4\n", "a", {"3", "2", "", ""}, progress);
  EXPECT_TRUE(std::ranges::equal(chosen.curves.at(0), corners, {}, &BoundaryRow::position));
  EXPECT_THAT(chosen.columns, testing::ElementsAre("x: column 3", "y: column 2"));
}

TEST(BoundaryFile, CurvesAndTurnsGoByTheirNames)
{
  const GridBoundary boundary =
    parseGridBoundary("curve,turn,x,y\na,1,0,0\na,,1,0\na,1,1,1\nb,,2,2\nb,,3,2\n", "a");
  ASSERT_EQ(boundary.curves.size(), 2U);
  EXPECT_TRUE(std::ranges::equal(boundary.curves[0], std::array{1, 0, 1}, {}, &BoundaryRow::turn));
  for (const std::string header : {"x y i_index j_index\n", "x y row col\n"})
  {
    EXPECT_EQ(parseGridBoundary(header + "0 0 3 4\n", "a").curves[0][0].index, (GridIndex{3, 4}));
  }
  Progress progress;
  parseGridBoundary("x,y,speed\n0,0,1\n1,0,1\n1,1,1\n", "a", {}, progress);
  EXPECT_THAT(progress.warnings(),
              testing::ElementsAre(testing::HasSubstr("for turn, which is a guess")));
}

TEST(AirfoilFile, NotesAreNoPoints)
{
  const std::vector<Vec2> outline{{1, 0}, {0.5, 0.1}, {0, 0}, {0.5, -0.05}};
  const std::string rows = "1 0\n.5 .1\n0 0\n.5 -.05\n1 0\n";
  for (const std::string& text :
       {rows + "\nDrawn for a small glider.\nDicke: 7,83 %\n", rows + "12.5% thick, 2001\n",
        rows + "7,83 % Dicke\n", std::string("1 0 tail\n.5 .1\n0 0 nose\n.5 -.05\n1 0\n"),
        std::string("upper\n0 0\n.5 .1\n1 0\nlower side\n0 0\n.5 -.05\n1 0\nby me\n"),
        std::string("1.0 ......\n1.0 (0)\n.5 .1\n0 ......\n0 0\n.5 -.05\n1 (-0.0)\n"),
        std::string("y,x\n0,1\n.1,.5\n0,0\n-.05,.5\n0,1\n")})
  {
    const AirfoilFile file = parseAirfoil("made up\n" + text, "a");
    EXPECT_EQ(file.outline, outline) << text;
    EXPECT_THAT(file.warnings, testing::IsEmpty()) << text;
  }
  for (const char* between : {"flap\n", "999.0 999.0\n"})
  {
    const AirfoilFile file = parseAirfoil(rows + between + "1.2 0\n1.1 .1\n1.1 -.1\n", "a");
    EXPECT_EQ(file.outline, outline);
    EXPECT_THAT(file.warnings,
                testing::ElementsAre(testing::HasSubstr("line 6: the outline ends")));
  }
  for (const char* row : {".5 O.1", "O.5 .1", ".5 nan", "x .1"})
  {
    EXPECT_THAT([&] { parseAirfoil(fmt::format("1 0\n{}\n0 0\n.5 -.05\n1 0\n", row), "a"); },
                refusesWith("line 2"));
  }
}

} // namespace
} // namespace kerf
