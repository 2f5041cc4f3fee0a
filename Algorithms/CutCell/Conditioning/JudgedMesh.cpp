#include "CutCell/Conditioning/JudgedMesh.h"

#include "Core/Morton.h"
#include "Core/Parallel.h"
#include "CutCell/Conditioning/Screening.h"
#include "CutCell/Conditioning/Slicing.h"
#include "CutCell/Cutting/Periodic.h"

#include <tbb/parallel_sort.h>

#include <atomic>

namespace kerf::cutcell
{

namespace
{

template <Index Count>
[[gnu::flatten]] FaceGeometry geometryOfRing(const Buffer<Vec3>& points,
                                             std::span<const Index> ring)
{
  return faceGeometry(cornerPoints<Count>(points, ring));
}

} // namespace

JudgedMesh::JudgedMesh(PieceMesh&& cut, const CutCellOptions& options, const Frame& meshFrame,
                       const PatchTable& patchTable, Progress& progress)
  : PieceMesh(std::move(cut))
  , frame(meshFrame)
  , patches(patchTable)
  , settings(options)
  , judge(options, meshFrame)
  , cellStates(withRoomFor<CellState>(2 * pieces.size() + 65536))
  , digests(pieces.size())
  , isUnsettled(pieces.size(), false)
  , faceCounts(options.conditions() && !hasLayers ? points.size() : 0, 0)
  , awaitsLayers(options.hasLayers() && !hasLayers)
{
  faceStates.reserve(2 * faces.size() + 65536, faces.size(), progress);
  cellStates.extend(pieces.size());
  const PeriodicPairs pairs = pairOppositeFaces(*this, frame);
  for (const auto [low, high] : pairs.faces)
  {
    stateOf(low).partner = high;
    stateOf(high).partner = low;
  }
  std::ranges::for_each(pairs.unpaired, [&](Index face) { stateOf(face).partner = face; });
  screenCells(*this, progress);
}

FaceGeometry JudgedMesh::geometryFromPoints(Index face) const
{
  return withCornerCount(faces[face].size,
                         [&](auto count) { return geometryOfRing<count>(points, ringOf(face)); });
}

FaceState& JudgedMesh::addState(Index face)
{
  for (const Side side : faces[face].sides)
  {
    side.isPiece() ? unsettle(side.index()) : void();
  }
  return faceStates.add(face, faces[face].size > 0 ? geometryFromPoints(face)
                                                   : FaceGeometry{Vec3::Zero(), Vec3::Zero()});
}

void JudgedMesh::measureCell(Index cell)
{
  unsettle(cell);
  if (cell < digests.size())
  {
    digests[cell].fannedVolume = NAN;
  }
  const auto own = usesOf(cell);
  boost::container::small_vector<FaceGeometry, 32> outward(own.size(),
                                                           boost::container::default_init);
  std::ranges::transform(own, outward.begin(),
                         [&](FaceUse use)
                         {
                           const FaceGeometry& face = stateOf(use.face()).geometry;
                           return FaceGeometry{face.centre, use.sign() * face.area};
                         });
  measureCell(cellStates[cell], {outward.data(), own.size()});
}

void JudgedMesh::measureCell(CellState& state, std::span<const FaceGeometry> outward) const
{
  if (outward.empty())
  {
    state.geometry.volume = 0.0;
    state.penalty = 0.0F;
    return;
  }
  state.geometry = cellGeometry(outward);
  const double ratio = frame.isPlane()
                         ? planeAspectRatio(outward, frame.emptyAxis)
                         : aspectRatio(outward, state.geometry.volume, Judge::notableAspectRatio);
  state.aspectRatio = static_cast<float>(std::min(ratio, 1e30));
  // Three warped faces can hold a volume, but checkMesh takes no such cell.
  state.penalty =
    static_cast<float>(outward.size() < 4 ? 2 * Judge::failure : judge.ofAspectRatio(ratio));
}

std::uint8_t JudgedMesh::countClashes(Index cell)
{
  const std::size_t count = isHexahedron(cell) ? 0 : facesThatSpoilSlicing(*this, cell).size();
  return cellStates[cell].clashes =
           static_cast<std::uint8_t>(std::min<std::size_t>(count, UINT8_MAX));
}

Role JudgedMesh::roleOfSurface(const Face& face) const
{
  const PatchType type = patches.typeOf(face.patch);
  return type == PatchType::Internal ? Role::Inner
         : isTwoSided(type) || materialOf(face.sides[0]) == materialOf(face.sides[1])
           ? Role::Divider
           : Role::Interface;
}

[[gnu::noinline]] double JudgedMesh::thinnessOnLayersAt(Index face) const
{
  constexpr double usualLayer = 0.2; // Of a cell: the last of three at the default height.
  double thinness = 1.0;
  for (const unsigned side : {0U, 1U})
  {
    const Side own = faces[face].sides[side];
    const Side other = faces[face].sides[1 - side];
    const int layer = own.isPiece() ? pieces[own.index()].layer : 0;
    if ((layer == 1 && usesOf(own.index())[0].face() == face) ||
        (layer > 0 && usesOf(own.index())[1].face() == face && pieces[other.index()].layer == 0))
    {
      const double width = frame.leafWidthAt(pieces[own.index()].level);
      const int layers =
        layer == 1 && settings.firstLayerHeight == 0 ? layersFrom(own.index()) : layer;
      const double height = settings.firstHeightOf(width, layers) *
                            (settings.stackOf(layer) - settings.stackOf(layer - 1));
      thinness = std::max(thinness, usualLayer * width / height);
    }
  }
  return thinness;
}

int JudgedMesh::layersFrom(Index cell) const
{
  const Index above = across(usesOf(cell)[1]).index();
  return pieces[above].layer > 0 ? layersFrom(above) : pieces[cell].layer;
}

[[gnu::noinline]] Vec3 JudgedMesh::centreBeyond(Index face) const
{
  const Index partner = partnerOf(face);
  return cellStates[ownerOf(partner)].geometry.centre +
         (geometryOf(face).centre - geometryOf(partner).centre);
}

template <Index Count>
[[gnu::flatten]] Grade JudgedMesh::gradeWithCorners(Index face, const FaceGeometry& geometry) const
{
  const auto& [first, second] = faces[face].sides;
  const auto centreOf = [&](Side side) { return &cellStates[side.index()].geometry.centre; };

  if (first.isPiece() && second.isPiece())
  {
    return judge.ofFace(
      geometry, cornerPoints<Count>(points, ringOf(face)), *centreOf(first),
      {centreOf(second), roleOf(faces[face]), wallWidthsOf(face), thinnessAt(face)});
  }
  if (faceStates[face].partner == face)
  {
    return {1.0F, 0.0F, 0.5F, 2 * Judge::failure};
  }
  const bool isPaired = faceStates[face].partner != noFace;
  const Vec3 beyond = isPaired ? centreBeyond(face) : Vec3::Zero();
  return judge.ofFace(
    {geometry.centre, first.isPiece() ? geometry.area : -geometry.area},
    cornerPoints<Count>(points, ringOf(face), !first.isPiece()),
    cellStates[ownerOf(face)].geometry.centre,
    {&beyond, isPaired ? Role::Periodic : Role::Boundary, wallWidthsOf(face), thinnessAt(face)});
}

Grade JudgedMesh::gradeOf(Index face, const FaceGeometry& geometry) const
{
  return withCornerCount(faces[face].size,
                         [&](auto count) { return gradeWithCorners<count>(face, geometry); });
}

void JudgedMesh::dropCells(std::span<const Index> cells)
{
  std::vector<Index> bared;
  for (const Index cell : cells)
  {
    for (const FaceUse use : usesOf(cell))
    {
      Face& face = faces[use.face()];
      face.sides[use.side()] = Side::filledWith(pieces[cell].material);
      bared.insert(bared.end(), face.isUsed() ? 1 : 0, use.face());
      for (const Index point :
           face.isUsed() || faceCounts.empty() ? std::span<const Index>() : ringOf(use.face()))
      {
        faceCounts[point] -= faceCounts[point] > 0 ? 1 : 0;
      }
      face.size = face.isUsed() ? face.size : 0;
    }
    pieces[cell].useCount = 0;
    measureCell(cell);
  }
  for (const Index face : bared)
  {
    faces[face].isUsed() ? regrade(face) : void();
  }
}

bool JudgedMesh::isFolded(Index face) const
{
  const auto& [first, second] = faces[face].sides;
  const auto centreAt = [&](Side side, Side other)
  { return cellStates[(side.isPiece() ? side : other).index()].geometry.centre; };
  return !(leastTetrahedron(geometryOf(face), CornerPoints(points, ringOf(face)),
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
  if (cell < digests.size() && !std::isnan(digests[cell].fannedVolume))
  {
    return digests[cell].fannedVolume;
  }
  double fans = 0.0;
  for (const FaceUse use : usesOf(cell))
  {
    if (faces[use.face()].size > 4)
    {
      const CornerPoints ring(points, ringOf(use.face()));
      fans += use.sign() * fanOf(faceGeometry(ring), ring);
    }
  }
  return cellStates[cell].geometry.volume + fans;
}

Buffer<double> JudgedMesh::takeVolumes(Progress& progress)
{
  faceStates = {};
  faceCounts = {};
  Buffer<double> volumes(pieces.size());
  forEach(pieces.size(), 4096, progress, [&](Index cell) { volumes[cell] = fannedVolumeOf(cell); });
  cellStates = {};
  digests = {};
  return volumes;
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

Buffer<Index> orderCells(const JudgedMesh& mesh, Progress& progress)
{
  // The pieces of the cutting are in order already. Those that conditioning added are sorted in.
  const auto exists = [&](Index cell) { return mesh.pieces[cell].useCount > 0; };
  using Keyed = std::pair<std::uint64_t, Index>;
  const auto addKeyed = [&](std::size_t k, std::vector<Keyed>& found)
  {
    const auto cell = static_cast<Index>(mesh.firstAddedCell + k);
    exists(cell) ? void(found.emplace_back(mortonKey(mesh.pieces[cell].origin), cell)) : void();
  };
  std::vector<Keyed> added =
    gather<Keyed>(mesh.pieces.size() - mesh.firstAddedCell, 8192, progress, addKeyed);
  // Prisms are numbered after all others, in an order that is already such.
  const auto comesBefore = [&](const Keyed& a, const Keyed& b)
  {
    return a.first != b.first || mesh.pieces[std::max(a.second, b.second)].layer > 0
             ? a < b
             : mesh.comesBefore(a.second, b.second);
  };
  tbb::parallel_sort(added, comesBefore);
  progress.check();

  Buffer<Index> order(mesh.pieces.size());
  Index* end = order.begin();
  auto next = added.begin();
  for (Index cell = 0; cell < mesh.firstAddedCell; ++cell)
  {
    *end = cell;
    end += exists(cell) ? 1 : 0;
    const Coord& leaf = mesh.pieces[cell].origin;
    const bool endsLeaf = cell + 1 == mesh.firstAddedCell || mesh.pieces[cell + 1].origin != leaf;
    while (endsLeaf && next != added.end() && mesh.pieces[next->second].origin == leaf)
    {
      *end++ = next++->second;
    }
  }
  order.truncate(end - order.begin());
  return order;
}

} // namespace kerf::cutcell
