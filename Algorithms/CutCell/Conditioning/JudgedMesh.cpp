#include "CutCell/Conditioning/JudgedMesh.h"

#include "Core/Morton.h"
#include "Core/Parallel.h"

#include <atomic>

namespace kerf::cutcell
{

JudgedMesh::JudgedMesh(PieceMesh&& cut, const CutCellOptions& options, const Frame& meshFrame,
                       Progress& progress)
  : PieceMesh(std::move(cut))
  , frame(meshFrame)
  , judge(options, meshFrame)
  , faceStates(withRoomFor<FaceState>(2 * faces.size() + 65536))
  , cellStates(withRoomFor<CellState>(2 * pieces.size() + 65536))
  , faceCounts(points.size(), 0)
  , firstAddedCell(static_cast<Index>(pieces.size()))
{
  constexpr std::size_t grain = 2048;
  faceStates.extend(faces.size());
  cellStates.extend(pieces.size());
  forEach(faces.size(), grain, progress,
          [&](std::size_t face)
          {
            if (!faces[face].isUsed())
            {
              return;
            }
            faceStates[face] = {{Vec3::Zero(), Vec3::Zero()}};
            measureFace(face);
            for (const Index point : options.conditions() ? ringOf(face) : std::span<const Index>())
            {
              std::atomic_ref(faceCounts[point]).fetch_add(1, std::memory_order_relaxed);
            }
          });
  forEach(pieces.size(), grain, progress,
          [&](std::size_t cell)
          {
            cellStates[cell] = {{Vec3::Zero(), 0.0}, 1.0F, 0.0F, 0, false, false};
            measureCell(cell);
          });
  forEach(faces.size(), grain, progress,
          [&](std::size_t face)
          {
            if (faces[face].isUsed())
            {
              faceStates[face].grade = gradeOf(face);
            }
          });
}

void JudgedMesh::measureFace(Index face)
{
  faceStates[face].geometry = faceGeometry(CornerPoints(points, ringOf(face)));
}

void JudgedMesh::measureCell(Index cell)
{
  const auto own = usesOf(cell);
  CellState& state = cellStates[cell];
  if (own.empty())
  {
    state.geometry.volume = 0.0;
    state.penalty = 0.0F;
    return;
  }
  boost::container::small_vector<FaceGeometry, 32> outward(own.size(),
                                                           boost::container::default_init);
  std::ranges::transform(
    own, outward.begin(),
    [&](FaceUse use) {
      return FaceGeometry{faceStates[use.face()].geometry.centre, outwardArea(use)};
    });
  state.geometry = cellGeometry({outward.data(), own.size()});
  const double ratio =
    aspectRatio({outward.data(), own.size()}, state.geometry.volume, Judge::notableAspectRatio);
  state.aspectRatio = static_cast<float>(std::min(ratio, 1e30));
  state.penalty = static_cast<float>(judge.ofAspectRatio(ratio));
}

Grade JudgedMesh::gradeOf(Index face) const
{
  const auto& [first, second] = faces[face].sides;
  const auto centreOf = [&](Side side) { return &cellStates[side.index()].geometry.centre; };
  const FaceGeometry& geometry = faceStates[face].geometry;
  if (first.isPiece())
  {
    return judge.ofFace(geometry, CornerPoints(points, ringOf(face)), *centreOf(first),
                        second.isPiece() ? Judge::Beyond{centreOf(second), isOnSurface(faces[face])}
                                         : Judge::Beyond());
  }
  return judge.ofFace({geometry.centre, -geometry.area}, CornerPoints(points, ringOf(face), true),
                      *centreOf(second), {});
}

bool JudgedMesh::isFolded(Index face) const
{
  const auto& [first, second] = faces[face].sides;
  const auto centreAt = [&](Side side, Side other)
  { return cellStates[(side.isPiece() ? side : other).index()].geometry.centre; };
  return !(leastTetrahedron(faceStates[face].geometry, CornerPoints(points, ringOf(face)),
                            centreAt(first, second), first.isPiece() ? 1.0 : -1.0,
                            centreAt(second, first), second.isPiece() ? 1.0 : -1.0, HUGE_VAL) > 0);
}

double JudgedMesh::worstPenaltyOf(Index cell) const
{
  float worst = cellStates[cell].penalty;
  for (const FaceUse use : usesOf(cell))
  {
    worst = std::max(worst, faceStates[use.face()].grade.penalty);
  }
  return worst;
}

double JudgedMesh::fannedVolumeOf(Index cell) const
{
  double volume = cellStates[cell].geometry.volume;
  for (const FaceUse use : usesOf(cell))
  {
    if (faces[use.face()].size > 4) // With fewer corners, the centre is as high as the mean.
    {
      volume += outwardArea(use).dot(meanOfCorners(CornerPoints(points, ringOf(use.face()))) -
                                     faceStates[use.face()].geometry.centre) /
                3;
    }
  }
  return volume;
}

bool JudgedMesh::comesBefore(Index a, Index b) const
{
  if (pieces[a].origin != pieces[b].origin)
  {
    return mortonKey(pieces[a].origin) < mortonKey(pieces[b].origin);
  }
  const Vec3& first = cellStates[a].geometry.centre;
  const Vec3& second = cellStates[b].geometry.centre;
  // No plane of symmetry is normal to this direction, so rounding does not decide.
  return (first - second).cwiseQuotient(frame.step).dot(Vec3(0.9061798, 0.5384693, 0.2386192)) < 0;
}

} // namespace kerf::cutcell
