#include "Surface/Preview.h"

#include "Core/Error.h"
#include "Scene/Graph.h"
#include "Surface/Arrangement/FaceOctree.h"

#include <cmath>

namespace kerf::surface
{
namespace
{

constexpr int previewLevels = 5;

/// These are in steps of tapes. They count work and not time, so a preview is always the same.
constexpr double sharpWork = 4e6;
constexpr double longestSharpScene = 20'000;
constexpr double rayWork = 3e7;

/// Each search for a material's extent may use up its allowance, so many are searched as one.
Box extentOf(const Scene& scene)
{
  constexpr std::size_t fewMaterials = 4;
  try
  {
    if (scene.tapes.size() > fewMaterials)
    {
      Graph graph;
      Term all = graph.number(1);
      for (const Tape& tape : scene.tapes)
      {
        all = call(Op::Min, all, graph.read(tape));
      }
      return boundingBox({{""}, {graph.compile(all)}, scene.bounds});
    }
  }
  catch (const InputError&) // One by one they may be found, or else the error names the material.
  {
  }
  return boundingBox(scene);
}

} // namespace

std::vector<MaterialSurface> previewOf(Scene scene, Progress& progress)
{
  scene.bounds = extentOf(scene);
  double steps = 0.0; // A material's tape holds those before it.
  for (std::size_t material = 0; material < scene.tapes.size(); ++material)
  {
    steps += static_cast<double>(scene.tapes[material].size() * (scene.tapes.size() - material));
  }
  TriangulationOptions options = {.quadtreeLevels = previewLevels, .workLimit = sharpWork};
  try
  {
    if (steps <= longestSharpScene)
    {
      return triangulate(scene, options, progress);
    }
  }
  catch (const WorkLimitReached&) // The rays are quick whatever the faces are like.
  {
  }
  options.stage = Stage::Filled;
  while (options.quadtreeLevels > 2 && std::ldexp(steps, 2 * options.quadtreeLevels) > rayWork)
  {
    --options.quadtreeLevels;
  }
  options.rayLevels = options.quadtreeLevels + 1;
  return triangulate(scene, options, progress);
}

} // namespace kerf::surface
