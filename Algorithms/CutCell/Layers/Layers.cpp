#include "CutCell/Layers/Layers.h"

#include "Core/Error.h"
#include "CutCell/Conditioning/CutLoops.h"
#include "CutCell/Conditioning/Operations.h"
#include "CutCell/Conditioning/Sweep.h"
#include "CutCell/Layers/Mending.h"
#include "CutCell/Layers/Offsets.h"
#include "CutCell/Layers/Room.h"
#include "CutCell/Layers/Stacks.h"
#include "Geometry/BoxTree.h"

namespace kerf::cutcell
{
namespace
{

/// In wall cells. The core cannot make room for more.
constexpr double thickestStack = 3.0;

/// A wall face may be this many times as wide as its first layer is high, for checkMesh's sake.
constexpr double flattestPrism = CheckMeshLimits::aspectRatio / 2;

/// A face may be warped by this share of the first height. At a half, the prism's centre leaves it.
constexpr double mostWarp = 0.3;

/// For so many rounds a bare place grows only where it did not do. Then all of them do.
constexpr int gentleRounds = 4;

double firstHeightOf(double width, int layers, const CutCellOptions& options)
{
  return options.firstLayerHeight > 0 ? options.firstLayerHeight
                                      : defaultThickness * width / options.stackOf(layers);
}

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

/// The face of a cell that is too warped to bear layers, if it has one.
std::optional<Index> warpedFaceOf(const JudgedMesh& mesh, Index cell, const CutCellOptions& options)
{
  for (const FaceUse use : mesh.usesOf(cell))
  {
    const int layers = mesh.faces[use.face()].size > 3 ? mesh.layersWantedAt(use) : 0;
    const FaceGeometry& face = mesh.faceStates[use.face()].geometry;
    const auto isOff = [&](Index point)
    {
      return std::abs(face.area.normalized().dot(mesh.points[point] - face.centre)) >
             mostWarp *
               firstHeightOf(mesh.frame.leafWidthAt(mesh.pieces[cell].level), layers, options);
    };
    if (layers > 0 && std::ranges::any_of(mesh.ringOf(use.face()), isOff))
    {
      return use.face();
    }
  }
  return {};
}

void divideWarpedFaces(JudgedMesh& mesh, const CutCellOptions& options, Progress& progress)
{
  std::vector<Index> cells;
  for (Index cell = 0; cell < mesh.pieces.size(); ++cell)
  {
    cells.insert(cells.end(), warpedFaceOf(mesh, cell, options) ? 1 : 0, cell);
  }
  const auto divide = [&](Edit& edit, Index cell)
  {
    for (int edits = 0; edits < Sweeper::editsOfVisit && !edit.isOutOfReach(); ++edits)
    {
      const std::optional<Index> face = warpedFaceOf(mesh, cell, options);
      const auto divides = [&](const std::array<Index, 2>& ends)
      {
        splitFace(edit, *face, ends[0], ends[1]);
        const bool passes = edit.squeezed() == 0 &&
                            edit.judge({.sparesPassing = true}).gain > -HUGE_VAL &&
                            !makesWallsTouch(edit);
        passes ? edit.commit(Simplified::No) : edit.undo();
        return passes;
      };
      if (!face || std::ranges::none_of(diagonalsOf(mesh, *face, 3), divides))
      {
        return;
      }
    }
  };
  Sweeper(mesh, progress).sweep(cells, divide);
}

/// The places that get no layers.
class BarePlaces
{
public:
  [[nodiscard]] int countAt(const Vec3& point) const
  {
    int count = 0;
    m_tree.search([&](const Box& node) { return node.contains(point); }, [&](std::uint32_t place)
                  { count += m_boxes[m_tree.order()[place]].contains(point) ? 1 : 0; });
    return count;
  }

  /// Adds the failing cells of all ranks. Returns false if there are none.
  bool addFailures(const JudgedMesh& mesh, int round, const Partition& partition, Team& team)
  {
    std::vector<std::array<Vec3, 2>> found;
    for (Index cell = 0; cell < mesh.pieces.size(); ++cell)
    {
      if (mesh.worstPenaltyOf(cell) >= Judge::failure &&
          partition.ownerOf(mesh.pieces[cell].origin) == team.rank())
      {
        Box box;
        for (const FaceUse use : mesh.usesOf(cell))
        {
          std::ranges::for_each(mesh.ringOf(use.face()),
                                [&](Index point) { box.extend(mesh.points[point]); });
        }
        const int growth =
          round < gentleRounds ? std::min(round, countAt(box.center())) : round - 1;
        const Vec3 around = std::ldexp(0.5, growth) * mesh.leafSizeOf(cell);
        found.push_back({box.min() - around, box.max() + around});
      }
    }
    found = team.gather(found);
    std::ranges::transform(found, std::back_inserter(m_boxes),
                           [](const auto& ends) { return Box(ends[0], ends[1]); });
    m_tree = BoxTree(m_boxes);
    return !found.empty();
  }

private:
  std::vector<Box> m_boxes;
  BoxTree m_tree;
};

} // namespace

void requireLayersFit(const Frame& frame, const PatchTable& patches, const CutCellOptions& options)
{
  forEachStack(
    frame, patches, options,
    [&](double width, int layers, const std::string& patch)
    {
      const double height = firstHeightOf(width, layers, options);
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

JudgedMesh addLayers(JudgedMesh& core, const CutCellOptions& options, const Partition& partition,
                     Team& team, Progress& progress)
{
  double cellsThick = 0.0;
  forEachStack(core.frame, core.patches, options,
               [&](double width, int layers, const std::string& /*patch*/)
               {
                 cellsThick = std::max(cellsThick, firstHeightOf(width, layers, options) *
                                                     options.stackOf(layers) / width);
               });
  divideWarpedFaces(core, options, progress);
  const Buffer<Index> order = orderCells(core, progress);
  BarePlaces bare;
  const auto isBare = [&](const Vec3& point) { return bare.countAt(point) > 0; };
  for (int round = 0;; ++round)
  {
    Wall wall = findWall(core, order, options, isBare);
    aimColumns(core, wall, cellsThick, progress);
    PieceMesh stacked = insertStacks(core, wall);
    makeRoom(core, wall, cellsThick, options, isBare, stacked, progress);
    JudgedMesh mesh(std::move(stacked), options, core.frame, core.patches, progress);
    mendLayers(mesh, wall, options, progress);
    if (round > core.frame.depth + 2 * gentleRounds ||
        !bare.addFailures(mesh, round, partition, team))
    {
      return mesh;
    }
  }
}

} // namespace kerf::cutcell
