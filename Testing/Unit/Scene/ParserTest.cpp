#include "../InputErrors.h"
#include "Scene/Scene.h"

#include <numbers>
#include <random>

namespace kerf
{
namespace
{

double valueAt(const std::string& solid, const Vec3& point, double time = 0)
{
  return parseScene("material a = " + solid, time).tapes[0].value(point);
}

} // namespace

TEST(Parser, ArithmeticFollowsTheUsualRules)
{
  const std::vector<std::pair<std::string, double>> cases = {
    {"1 + x * y - z / 2", 5},
    {"-x^2", -4},
    {"x^y^2", 512},
    {"x^-1", 0.5},
    {"z - y - x", -1},
    {"z / x / x", 1},
    {"sqrt(z) + abs(-y)", 5},
    {"sin(pi/x) + cos(pi*y) + tan(pi/z)", 1},
    {"exp(log(y))", 3},
    {"atan2(x, -x)", 0.75 * std::numbers::pi},
    {"min(z,x,y) * max(x,z)", 8},
    {"floor(-y / x) + 10 * floor(x)", 18},
    {"mod(-z, y) + 10 * mod(z, y)", 12},
    {"t * .5e1", 35}};
  for (const auto& [text, value] : cases)
  {
    EXPECT_NEAR(valueAt(text, {2, 3, 4}, 7), value, 1e-13) << text;
  }
}

TEST(Parser, EachSolidHasItsSurfaceWhereItShould)
{
  struct Crossing
  {
    std::string solid;
    Vec3 point;
    Vec3 outward;
  };
  const double fillet = 0.5 - std::sqrt(0.125);
  const std::vector<Crossing> crossings = {
    {"sphere(1,2,3, 2)", {1, 2, 5}, {0, 0, 1}},
    {"ellipsoid(1,0,0, 1,2,3)", {1, -2, 0}, {0, -1, 0}},
    {"box(0,0,0, 1,2,3)", {0.5, 2, 1}, {0, 1, 0}},
    {"cylinder(0,0,0, 3,0,0, 1)", {1, 0.6, 0.8}, {0, 1, 1}},
    {"cylinder(0,0,0, 3,0,0, 1)", {3, 0.5, 0}, {1, 0, 0}},
    {"cone(0,0,0, 0,0,2, 2,1)", {1.5, 0, 1}, {1, 0, 0}},
    {"torus(0,0,1, 2,0.5)", {0, 1.5, 1}, {0, -1, 0}},
    {"halfspace(0,2,0, 3)", {9, 1.5, 9}, {0, 1, 0}},
    {"quadric(1,2,3, 4,5,6, 7,8,9, -142)", {1, 2, 3}, {1, 1, 1}},
    {"union(x, y, z - 1)", {1, 1, 1}, {0, 0, 1}},
    {"intersection(x, y, z - 1)", {-1, -1, 1}, {0, 0, 1}},
    {"difference(x - 9, y, z - 1)", {1, 1, 1}, {0, 0, -1}},
    {"blend(x, y, 0.5)", {fillet, fillet, 0}, {1, 1, 0}},
    {"offset(box(0,0,0, 1,1,1), 0.5)", {1.3, 1.4, 0.5}, {1, 1, 0}},
    {"shell(sphere(0,0,0, 1), 0.2)", {0.9, 0, 0}, {-1, 0, 0}},
    {"morph(sphere(0,0,0, 1), sphere(0,0,0, 3), 0.25)", {1.5, 0, 0}, {1, 0, 0}},
    {"perturb(z, x^2 - 2, 0.25)", {0, 0, 2}, {0, 0, 1}},
    {"translate(x, 2,3,4)", {2, 0, 0}, {1, 0, 0}},
    {"rotate(x - 1, 0,0,2, 90)", {0, 1, 0}, {0, 1, 0}},
    {"scale(sphere(1,0,0, 1), 3)", {6, 0, 0}, {1, 0, 0}},
    {"mirror(sphere(3,0,0, 1), 1,1,0)", {0, -4, 0}, {0, -1, 0}},
    {"repeat(sphere(0,0,0, 0.2), 1,0,2)", {-7, 0, 4.2}, {0, 0, 1}},
    {"polygon(0,0, 2,0, 0,2)", {1, 1, 9}, {1, 1, 0}},
    {"offset(polygon(0,0, 0,2, 2,0), 0.5)", {-0.3, -0.4, 0}, {-1, -1, 0}},
    {"extrude(sphere(0,0,0, 1), 5,3)", {0.6, 0.8, 4}, {1, 1, 0}},
    {"offset(extrude(polygon(0,0, 2,0, 0,2), 0,1), 0.5)", {1, -0.3, 1.4}, {0, -1, 1}},
    {"revolve(polygon(1,0, 2,0, 2,3))", {-1.2, 1, 1.6}, {-1, 0, 1}},
    {"twist(x - 1, 45)", {0, 1, 2}, {0, 1, 0}}};
  for (const auto& [solid, point, outward] : crossings)
  {
    EXPECT_LT(valueAt(solid, point - 1e-9 * outward), 0) << solid;
    EXPECT_GT(valueAt(solid, point + 1e-9 * outward), 0) << solid;
  }
}

TEST(Parser, AScenesOwnNamesShadowTheLanguages)
{
  const Scene scene =
    parseScene("floor = z - 1\nmod = 2\nmaterial mirror = floor * mod + floor(x)", 0);
  EXPECT_EQ(scene.tapes[0].value({1.5, 0, 4}), 7);
}

TEST(Parser, ARepeatedSolidIsTheUnionOfItsCopies)
{
  std::mt19937 random(1);
  std::uniform_real_distribution<double> place(-3, 3);
  for (const char* solid : {"sphere(0,0,0, 0.3)", "box(0.4,0.1,0, 1.2,0.9,1)",
                            "sphere(5.5,-3,0, 0.7)", "rotate(box(0,0,-1, 3,0.2,1), 0,0,1, 20)"})
  {
    for (const char* grown : {"0", "0.12"})
    {
      const Tape one =
        parseScene(fmt::format("material a = offset({}, {})", solid, grown), 0).tapes[0];
      const Tape all =
        parseScene(fmt::format("material a = offset(repeat({}, 1,-1.5,0), {})", solid, grown), 0)
          .tapes[0];
      for (int trial = 0; trial < 300; ++trial)
      {
        const Vec3 point{place(random), place(random), place(random) / 10};
        bool inside = false;
        for (int copy = 0; copy < 21 * 21; ++copy)
        {
          inside = inside || one.value(point + Vec3(copy % 21 - 10,
                                                    1.5 * std::floor(copy / 21.0 - 10), 0)) < 0;
        }
        ASSERT_EQ(all.value(point) < 0, inside) << solid << " at " << point.transpose();
      }
    }
  }
}

/// Corners on a small grid give sides that are parallel, in line and opposed, and also spirals.
TEST(Parser, APolygonHoldsWhatItsSidesEnclose)
{
  std::mt19937 random(1);
  std::uniform_real_distribution<double> place(-0.5, 6.5);
  for (int trial = 0; trial < 400; ++trial)
  {
    std::vector<Vec2> corners = {{0, 0}, {6, 0}, {6, 6}};
    const auto textOf = [](const std::vector<Vec2>& list)
    {
      std::string text;
      for (const Vec2& corner : list)
      {
        text += fmt::format("{}{},{}", text.empty() ? "material a = polygon(" : ", ", corner.x(),
                            corner.y());
      }
      return text + ")";
    };
    for (int attempt = 0; attempt < trial % 80; ++attempt)
    {
      std::vector<Vec2> more = corners;
      const Vec2 corner{static_cast<double>(random() % 7), static_cast<double>(random() % 7)};
      more.insert(more.begin() + static_cast<int>(random() % more.size()), corner);
      try
      {
        parseScene(textOf(more), 0);
        corners = more;
      }
      catch (const InputError&) // It touches itself.
      {
      }
    }
    const Tape tape = parseScene(textOf(corners), 0).tapes[0];
    for (int sample = 0; sample < 200; ++sample)
    {
      const Vec2 point{place(random), place(random)};
      double turns = 0.0;
      for (std::size_t at = 0; at < corners.size(); ++at)
      {
        const Vec2 a = corners[at] - point;
        const Vec2 b = corners[(at + 1) % corners.size()] - point;
        turns += std::atan2(a.x() * b.y() - a.y() * b.x(), a.dot(b));
      }
      ASSERT_EQ(tape.value({point.x(), point.y(), 0}) < 0, std::abs(turns) > 1)
        << textOf(corners) << " at " << point.transpose();
    }
  }
}

TEST(Parser, StatementsNameClipAndOrderMaterials)
{
  const Scene scene = parseScene("# A comment\r\nr = 2\nbounds -9 -9 -1  9 9 9\n"
                                 "material core = sphere(0,0,0, # goes on\n r)\n\n"
                                 "material coat = offset(core, t)",
                                 1);
  EXPECT_THAT(scene.materialNames, testing::ElementsAre("core", "coat"));
  EXPECT_TRUE(scene.usesTime);
  EXPECT_GT(scene.tapes[0].value({0, 0, -1.5}), 0);
  EXPECT_GT(exclusiveTape(scene, 1).value({1.5, 0, 0}), 0);
  EXPECT_LT(exclusiveTape(scene, 1).value({2.5, 0, 0}), 0);
}

TEST(Parser, AnErrorSaysWhereAndWhatWasExpected)
{
  const std::vector<std::pair<std::string, std::string>> cases = {
    {"\nmaterial a = sphere(0,0, 1)", "line 2, column 14: expected 4 arguments"},
    {"material a = ball(1)", "column 14: expected a function"},
    {"material a = (x + 1", "\")\" for the bracket at line 1, column 14"},
    {"material a = 2 x", "column 16: expected an operator"},
    {"material a = 1e999", "a number that a double can hold"},
    {"material a = x\nmaterial a = y", "line 2, column 10"},
    {"material a = polygon(0,0, 1,0, 1)", "found 5 numbers"},
    {"material a = polygon(0,0, 1,1, 1,0, 0,1)", "does not touch itself"},
    {"material a = polygon(0,0, 1,1, 2,2)", "has an area"},
    {"material a = polygon(0,0, 0,0, 0,0)", "has an area"},
    {"material a = polygon(0,0, x,1, 1,0)", "corner 2"},
    {"material a = repeat(sphere(0,0,0, 1), y,0,0)", "steps in repeat"},
    {"material a = repeat(sphere(0,0,0, 1), 0.01,0,0)", "a step in repeat of at least"},
    {"material a = mirror(x, 0,0,0)", "a normal that is not zero"},
    {"a = x", "expected a material"},
    {"bounds 0 1 0 1 0 1", "expected ymax above ymin"},
    {"material a = rotate(x, 0,0,0, 5)", "an axis that is not zero"},
    {"material a = " + std::string(100000, '('), "levels of nesting"}};
  for (const auto& bad : cases)
  {
    EXPECT_THAT([&] { parseScene(bad.first, 0); }, refusesWith(bad.second));
  }
}

} // namespace kerf
