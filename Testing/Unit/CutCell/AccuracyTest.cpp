#include "Meshing.h"

#include <numbers>

namespace kerf
{
namespace
{

using testing::IsEmpty;

TEST(CutCell, SphereVolumeConvergesWithSecondOrder)
{
  const auto errorAt = [](int level)
  {
    const auto mesh = meshOf("material a = sphere(0.013,0.027,0.041, 0.7)", inUnitBox(level));
    expectTiles(mesh, cube(-1, 1));
    EXPECT_THAT(solverFailuresOf(mesh.cells), IsEmpty());
    return std::abs(volumeOf(mesh, 1) - 4 * std::numbers::pi / 3 * 0.343);
  };
  EXPECT_GT(std::log2(errorAt(2) / errorAt(4)) / 2, 1.8);
}

} // namespace
} // namespace kerf
