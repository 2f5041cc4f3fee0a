#include "Scene/Scene.h"

#include <fmt/core.h>
#include <gtest/gtest.h>

#include <random>

namespace kerf
{
namespace
{

std::string randomExpression(std::mt19937& random, int depth)
{
  if (depth == 0)
  {
    return std::array{"x", "y", "z", "0.5", "(-2)", "3", "box(0,0,0, 1,1,1)"}[random() % 7];
  }
  constexpr std::array forms = {
    "({} + {})",  "({} - {})",    "({} * {})",         "({} / {})", "({}^{})",
    "({}^2)",     "({}^3)",       "sqrt({})",          "abs({})",   "sin({})",
    "cos({})",    "tan({})",      "exp({})",           "log({})",   "min({},{})",
    "max({},{})", "atan2({},{})", "difference({},{})", "floor({})", "mod({},{})"};
  const std::string a = randomExpression(random, depth - 1);
  const std::string b = randomExpression(random, static_cast<int>(random() % depth));
  return fmt::format(fmt::runtime(forms[random() % forms.size()]), a, b);
}

Tape tapeOf(const std::string& solid)
{
  return parseScene("material a = " + solid, 0).tapes[0];
}

/// The corners, and random points within.
std::vector<Vec3> samplesOf(const Box& box, std::mt19937& random)
{
  std::uniform_real_distribution<double> share;
  std::vector<Vec3> points(37);
  for (int index = 0; index < std::ssize(points); ++index)
  {
    points[index] =
      index < 8
        ? box.corner(static_cast<Box::CornerType>(index))
        : box.min() + box.sizes().cwiseProduct(Vec3{share(random), share(random), share(random)});
  }
  return points;
}

} // namespace

TEST(Tape, IntervalsHoldAndPruningKeepsEveryBit)
{
  for (unsigned seed = 0; seed < 5000 && !HasFailure(); ++seed)
  {
    std::mt19937 random(seed);
    const std::string text = randomExpression(random, 4);
    SCOPED_TRACE(text);
    const Tape tape = tapeOf(text);
    const auto quarters = [&] { return static_cast<double>(random() % 16) / 4 - 2; };
    const Vec3 low{quarters(), quarters(), quarters()};
    const Box box(low, low + Vec3::Constant(seed % 2 == 0 ? 0.125 : 2));
    const std::vector<Vec3> points = samplesOf(box, random);
    std::vector<double> values(points.size());
    std::vector<Vec3> gradients(points.size());
    tape.evaluate(points, values, gradients);
    Tape shorter;
    const Interval range = tape.prune(box, shorter);
    for (std::size_t index = 0; index < points.size(); ++index)
    {
      EXPECT_GE(values[index], range.lower);
      EXPECT_LE(values[index], range.upper);
      EXPECT_EQ(shorter.value(points[index]), values[index]);
      Vec3 gradient;
      EXPECT_EQ(tape.value(points[index], gradient), values[index]);
      EXPECT_EQ(gradient, gradients[index]);
    }
  }
}

TEST(Tape, GradientsAndSlopesMatchDifferences)
{
  std::mt19937 random(1);
  const Box box(Vec3(0.3, 0.4, 0.5), Vec3(0.8, 0.9, 0.7));
  for (const char* text : {"sin(x*y) / (1 + z^2) - cos(z)", "x^y + tan(z) * exp(-x)",
                           "atan2(y, x - 2) + log(z) * sqrt(x)", "abs(x - 5) * min(y, z + 2)",
                           "twist(torus(1,0,0, 2,0.5), 30)", "mod(x * y, 2) * floor(z + 3)",
                           "revolve(polygon(0,-9, 9,-9, 0,1))"})
  {
    const Tape tape = tapeOf(text);
    const std::vector<Vec3> points = samplesOf(box, random);
    std::vector<double> values(points.size());
    std::vector<Vec3> gradients(points.size());
    tape.evaluate(points, values, gradients);
    for (std::size_t index = 0; index < 3 * points.size(); ++index)
    {
      const int axis = static_cast<int>(index % 3);
      const Vec3 step = 1e-6 * Vec3::Unit(axis);
      const Vec3& at = points[index / 3];
      const double slope = (tape.value(at + step) - tape.value(at - step)) / 2e-6;
      EXPECT_NEAR(gradients[index / 3][axis], slope, 1e-7) << text;
      EXPECT_GE(slope + 1e-7, tape.slope(box, axis).lower) << text;
      EXPECT_LE(slope - 1e-7, tape.slope(box, axis).upper) << text;
    }
  }
}

TEST(Tape, WhatIsUndefinedIsOutside)
{
  for (const char* text : {"sqrt(x)", "-log(x)", "x^0.5", "y / y", "intersection(sqrt(x), -1)"})
  {
    EXPECT_EQ(tapeOf(text).value({-1, 0, 0}), INFINITY) << text;
  }
  EXPECT_EQ(tapeOf("union(sqrt(x), -1)").value({-1, 0, 0}), -1);
  EXPECT_EQ(tapeOf("difference(-1, sqrt(x))").value({-1, 0, 0}), -1);
}

TEST(Tape, PruningDropsFarSolids)
{
  const Tape both = tapeOf("union(sphere(1,1,1, 1), torus(9,9,9, 2,1))");
  EXPECT_LE(both.pruned({Vec3::Zero(), Vec3::Ones()}).size(), tapeOf("sphere(1,1,1, 1)").size());
}

} // namespace kerf
