// The processor time for each triangle over the seeded scenes of the unit tests, beside that of a
// drilled ball at the same level. The argument is the number of scenes.
#include "Surface/Triangulate.h"
#include "Testing/Unit/Surface/RandomSolids.h"

#include <ctime>

namespace
{

struct Cost
{
  double seconds = 0.0;
  double slowest = 0.0;
  std::size_t triangles = 0;

  void add(const std::string& solid, int level)
  {
    const kerf::Scene scene = kerf::parseScene("material a = " + solid, 0);
    kerf::Progress progress;
    const std::clock_t start = std::clock();
    triangles += kerf::surface::triangulate(scene, {.quadtreeLevels = level}, progress)[0]
                   .mesh.triangles.size();
    const double used = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
    seconds += used;
    slowest = std::max(slowest, used);
  }

  [[nodiscard]] double microseconds() const
  {
    return 1e6 * seconds / static_cast<double>(triangles);
  }
};

} // namespace

int main(int argc, char** argv)
{
  const int count = argc > 1 ? std::stoi(argv[1]) : 2000;
  fmt::print("| Seeded scenes at level | Triangles | For each triangle | Times the ball's | "
             "Slowest scene |\n|---|---|---|---|---|\n");
  for (int level = 4; level <= 6; ++level)
  {
    Cost ball;
    Cost scenes;
    for (int seed = 0; seed < count; ++seed)
    {
      if (4 + seed / 2 % 3 == level)
      {
        scenes.add(kerf::surface::RandomSolids(seed).csg(3), level);
      }
    }
    for (int repeat = 0; repeat < 20; ++repeat)
    {
      ball.add("difference(sphere(0,0,0, 0.9), cylinder(0,-2,0, 0,2,0, 0.4))", level);
    }
    fmt::print("| {} | {} | {:.1f} µs | {:.1f} | {:.1f} s |\n", level, scenes.triangles,
               scenes.microseconds(), scenes.microseconds() / ball.microseconds(), scenes.slowest);
  }
}
