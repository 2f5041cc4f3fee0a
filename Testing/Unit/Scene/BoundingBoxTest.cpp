#include "Core/Error.h"
#include "Scene/Scene.h"

#include <gmock/gmock.h>

namespace kerf
{
namespace
{

Box boxOfSolid(const std::string& solid)
{
  return boundingBox(parseScene("material a = " + solid, 0));
}

void expectTightBox(const std::string& solid, const Vec3& low, const Vec3& high, double tolerance)
{
  const Box box = boxOfSolid(solid);
  const Vec3 rounding = Vec3::Constant(1e-15 * high.norm());
  EXPECT_TRUE(box.contains(Box(low + rounding, high - rounding))) << solid;
  EXPECT_LE((box.min() - low).lpNorm<Eigen::Infinity>(), tolerance) << solid;
  EXPECT_LE((box.max() - high).lpNorm<Eigen::Infinity>(), tolerance) << solid;
}

} // namespace

TEST(BoundingBox, IsExactForSpheresAndBoxes)
{
  expectTightBox("sphere(0,0,0, 0.7)", Vec3::Constant(-0.7), Vec3::Constant(0.7), 0);
  expectTightBox("sphere(1,1,1, 1)", Vec3::Zero(), Vec3::Constant(2), 0);
  expectTightBox("box(0,-0.3,0.1, 1,2,0.7)", {0, -0.3, 0.1}, {1, 2, 0.7}, 0);
  expectTightBox("box(0,0,0, 1e-6,1e-6,1e-6)", Vec3::Zero(), Vec3::Constant(1e-6), 0);
  expectTightBox("sphere(4e5,5.9e6,0, 1)", {399999, 5899999, -1}, {400001, 5900001, 1}, 0);
  expectTightBox("z - 0.25\nbounds -1 -1 -1 1 1 1", Vec3::Constant(-1), {1, 1, 0.25}, 0);
}

TEST(BoundingBox, IsTightForAnyExpression)
{
  const double root = std::sqrt(2.0);
  expectTightBox("rotate(box(-1,-1,-1, 1,1,1), 0,0,1, 45)", {-root, -root, -1}, {root, root, 1},
                 2e-2);
  expectTightBox("x^2 - 2*x + y^2 + z^2", {0, -1, -1}, {2, 1, 1}, 2e-2);
  expectTightBox("torus(0,0,0, 1,0.25)", {-1.25, -1.25, -0.25}, {1.25, 1.25, 0.25}, 2e-2);
  expectTightBox("max(-x, -y, -z, x + y + z - 1)", Vec3::Zero(), Vec3::Ones(), 2e-2);
  expectTightBox("rotate(sphere(0,0,0, 1), 1,2,3, 40)", -Vec3::Ones(), Vec3::Ones(), 2e-2);
  expectTightBox("twist(box(-1,-1,-1, 1,1,1), 90)", {-root, -root, -1}, {root, root, 1}, 2e-2);
}

TEST(BoundingBox, IsEmptyForNothing)
{
  EXPECT_TRUE(boxOfSolid("1").isEmpty());
  EXPECT_TRUE(boxOfSolid("intersection(sphere(0,0,0, 1), sphere(2,2,0, 1))").isEmpty());
}

TEST(BoundingBox, RefusesAnUnboundedMaterial)
{
  for (const char* solid : {"z", "x^2 + y^2 - 1", "sin(x) + cos(y)", "-1"})
  {
    EXPECT_THAT([&] { boxOfSolid(solid); },
                testing::ThrowsMessage<InputError>(testing::HasSubstr("\"a\" is unbounded")));
  }
}

} // namespace kerf
