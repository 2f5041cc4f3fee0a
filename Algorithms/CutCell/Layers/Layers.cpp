#include "CutCell/Layers/Layers.h"

#include "Core/Error.h"
#include "CutCell/Layers/Mending.h"
#include "CutCell/Layers/Offsets.h"
#include "CutCell/Layers/Room.h"
#include "CutCell/Layers/Stacks.h"
#include "CutCell/Layers/Warp.h"

namespace kerf::cutcell
{
namespace
{

/// In wall cells. The core cannot make room for more.
constexpr double thickestStack = 3.0;

/// A wall face may be this many times as wide as its first layer is high, for checkMesh's sake.
constexpr double flattestPrism = CheckMeshLimits::aspectRatio / 2;

/// Calls `visit(width of its cells, layers, name)` for each patch and side that is to have some.
template <typename Visit>
void forEachStack(const Frame& frame, const PatchTable& patches, const CutCellOptions& options,
                  const Visit& visit)
{
  for (std::int32_t source = 0; source < patches.backOf(0); ++source)
  {
    for (Material material = 0; material < patches.materialCount(); ++material)
    {
      if (const int layers = patches.layersOf(source, material);
          layers > 0 && options.keeps(material))
      {
        visit(frame.leafWidthAt(patches.levelOf(source)), layers,
              patches.patches()[patches.patchOf(source)].name);
      }
    }
  }
}

} // namespace

void requireLayersFit(const Frame& frame, const PatchTable& patches, const CutCellOptions& options)
{
  forEachStack(
    frame, patches, options,
    [&](double width, int layers, const std::string& patch)
    {
      const double height = options.firstHeightOf(width, layers);
      const double highest = thickestStack * width / options.stackOf(layers);
      if (height > highest || height < width / flattestPrism)
      {
        const bool isAnyHeight = highest > width / flattestPrism;
        throw InputError(
          "{} layers from a height of {:.3g}, growing by {:g}, are too {} for the cells of {:.3g} "
          "on \"{}\". {}",
          layers, height, options.layerGrowth, height > highest ? "thick" : "flat", width, patch,
          isAnyHeight
            ? fmt::format("FirstLayerHeight can be from {:.3g} to {:.3g}; for another, change the "
                          "level there.",
                          width / flattestPrism, highest)
            : fmt::format("No height fits. Lower LayerGrowth to {:.3g}, or take fewer layers.",
                          std::pow(flattestPrism / layers, 1.0 / layers)));
      }
    });
}

JudgedMesh addLayers(JudgedMesh core, const CutCellOptions& options, Progress& progress)
{
  double cellsThick = 0.0;
  forEachStack(core.frame, core.patches, options,
               [&](double width, int layers, const std::string& /*patch*/)
               {
                 cellsThick = std::max(cellsThick, options.firstHeightOf(width, layers) *
                                                     options.stackOf(layers) / width);
               });
  Wall wall = findWall(core, options, progress);
  aimColumns(core, wall, cellsThick, progress);
  divideWarpedFaces(core, wall, progress);
  listFaces(core, wall, progress);
  PieceMesh stacked = insertStacks(core, wall, progress);
  Handles handles(core, wall, stacked, progress);
  makeRoom(wall, handles, core.frame, cellsThick, stacked, progress);
  JudgedMesh mesh(std::move(stacked), options, core.frame, core.patches, progress);
  mendLayers(mesh, handles, progress);
  return mesh;
}

} // namespace kerf::cutcell
