#include "CutCell/Layers/Warp.h"

#include "Core/Parallel.h"
#include "CutCell/Conditioning/CutLoops.h"
#include "CutCell/Conditioning/Operations.h"
#include "CutCell/Conditioning/Sweep.h"

namespace kerf::cutcell
{
namespace
{

/// A face may be warped by this share of a layer's height. At a half, the prism's centre leaves it.
constexpr double mostWarp = 0.3;

double warpOf(std::span<const Vec3> corners)
{
  const FaceGeometry face = faceGeometry(corners);
  double most = 0.0;
  for (const Vec3& corner : corners)
  {
    most = std::max(most, std::abs(face.area.dot(corner - face.centre)));
  }
  return most / face.area.norm();
}

/// The warp changes evenly from the wall to the top, so the first layer and the last tell.
bool isWarped(const JudgedMesh& mesh, const Wall& wall, FaceUse use)
{
  const auto ring = mesh.ringOf(use.face());
  if (ring.size() == 3 || mesh.layersWantedAt(use) == 0)
  {
    return false;
  }
  const Vec3 normal = -mesh.outwardArea(use).normalized();
  CornerPoints corners(mesh.points, ring);
  const double atWall = warpOf(corners);
  double first = 0.0;
  double last = 0.0;
  for (std::size_t k = 0; k < ring.size(); ++k)
  {
    const Column& column =
      wall.columns[wall.columnAt(ring[k], mesh.faces[use.face()].sides[use.side()].index())];
    if (const int layers = column.layers; layers > 0)
    {
      corners[k] += column.way;
      first += normal.dot(column.way) / wall.stacks[layers];
      last += normal.dot(column.way) * (1 - wall.stacks[layers - 1] / wall.stacks[layers]);
    }
  }
  const double share = mostWarp / static_cast<double>(ring.size());
  return first > 0 && (atWall > share * first || warpOf(corners) > share * last);
}

} // namespace

void divideWarpedFaces(JudgedMesh& core, const Wall& wall, Progress& progress)
{
  const auto divide = [&](Edit& edit, Index cell)
  {
    const auto divides = [&](FaceUse use)
    {
      const auto along = [&](const std::array<Index, 2>& ends)
      {
        splitFace(edit, use.face(), ends[0], ends[1]);
        // A split that cuts off a fin would change what the columns stand on.
        const bool passes = edit.touchedFaces().size() == 2 && edit.reshapedFaces().size() == 2 &&
                            edit.squeezed() == 0 &&
                            edit.judge({.sparesPassing = true}).gain > -HUGE_VAL &&
                            !makesWallsTouch(edit);
        passes ? edit.commit(Simplified::No) : edit.undo();
        return passes;
      };
      return isWarped(core, wall, use) &&
             std::ranges::any_of(diagonalsOf(core, use.face(), 3), along);
    };
    for (int edits = 0; edits < Sweeper::editsOfVisit && !edit.isOutOfReach(); ++edits)
    {
      const boost::container::small_vector<FaceUse, 24> uses(core.usesOf(cell).begin(),
                                                             core.usesOf(cell).end());
      if (std::ranges::none_of(uses, divides))
      {
        return;
      }
    }
  };
  const auto findWarped = [&](std::size_t k, std::vector<Index>& cells)
  {
    const FaceUse use = wall.faces[k].use;
    isWarped(core, wall, use) ? cells.push_back(core.faces[use.face()].sides[use.side()].index())
                              : void();
  };
  Sweeper(core, progress)
    .sweep(gather<Index>(wall.faces.size(), 1024, progress, findWarped), divide);
}

} // namespace kerf::cutcell
