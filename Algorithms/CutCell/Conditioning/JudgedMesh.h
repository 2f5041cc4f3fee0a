#pragma once

#include "CutCell/Conditioning/FaceStates.h"
#include "CutCell/Cutting/PieceMesh.h"

#include <boost/container/small_vector.hpp>

namespace kerf::cutcell
{

/// Points, faces or cells near one place.
using Indices = boost::container::small_vector<Index, 24>;

/// For a few items. It does not stop at a match, since the branch would cost more than the rest.
inline bool holds(std::span<const Index> items, Index item)
{
  if (items.size() < 3)
  {
    return !items.empty() && (items.front() == item || items.back() == item);
  }
  const std::size_t last = items.size() - 1;
  const auto matches = [&](std::size_t k) { return static_cast<unsigned>(items[k] == item); };
  unsigned found =
    matches(0) | matches(1) | matches(2) | matches(last - 2) | matches(last - 1) | matches(last);
  for (std::size_t k = 3; k + 2 < last; ++k)
  {
    found |= matches(k);
  }
  return found != 0;
}
inline bool holds(const Indices& items, Index item)
{
  return holds(std::span(items.data(), items.size()), item);
}

/// In sizes of its leaf: a cut cell's edge that is shorter is collapsed if it can be.
inline constexpr double shortEdge = 0.05;

struct CellState
{
  CellGeometry geometry;
  float aspectRatio; ///< Exact from `Judge::notableAspectRatio` on.
  float penalty;     ///< Of its own proportions, without those of its faces.
  std::uint8_t rungsTried;
  bool isTouched;
  std::uint8_t clashes; ///< Of faces, which spoil slicing. Known only once
                        ///< `JudgedMesh::watchesSlicing` is set.
};

/// What later passes want to know of a cell's faces, as they were at first.
struct Digest
{
  double fannedVolume; ///< NaN once the cell has been measured again.
  float leastCosine = 1.0F;
  float mostSkewness = 0.0F;

  void add(const Grade& grade)
  {
    leastCosine = std::min(leastCosine, grade.cosine);
    mostSkewness = std::max(mostSkewness, grade.skewness);
  }
};

/// What a face adds to its first cell's volume if it is taken as a fan about the mean of its
/// corners. With under five, its centre is as high as that mean.
inline double fanOf(const FaceGeometry& face, std::span<const Vec3> corners)
{
  return face.area.dot(meanOfCorners(corners) - face.centre) / 3;
}

/// The pieces as the cells of a finite-volume mesh, with the geometry and the grade of each face.
///
/// A cell is settled if it had nothing to mend at first, and no change has come near it since.
/// Whether it is, or whether a face has a state, only saves work: no result depends on it.
struct JudgedMesh : PieceMesh
{
  /// Measures and grades everything.
  JudgedMesh(PieceMesh&& cut, const CutCellOptions& options, const Frame& frame,
             const PatchTable& patches, Progress& progress);

  const Frame& frame;
  const PatchTable& patches;
  const CutCellOptions& settings;
  Judge judge;
  FaceStates faceStates;
  Buffer<CellState> cellStates;
  Buffer<Digest> digests;
  Buffer<bool> isUnsettled; ///< Neither of these two has the cells that were added later.

  /// How many faces have each point. Where cells touch at a point alone, no walk finds them all.
  /// Only edits need it, so it is not kept up once there are layers.
  Buffer<std::uint16_t> faceCounts;

  bool awaitsLayers;           ///< Whether its walls are to be fit for them.
  bool watchesSlicing = false; ///< Whether a cell that ParaView cannot slice has a penalty.

  [[nodiscard]] bool isSettled(Index cell) const
  {
    return cell < isUnsettled.size() && !isUnsettled[cell];
  }
  void unsettle(Index cell)
  {
    if (cell < isUnsettled.size())
    {
      std::atomic_ref(isUnsettled[cell]).store(true, std::memory_order_relaxed);
    }
  }

  /// Gives the face a state if it has none, which must be done before it or its cells change.
  FaceState& stateOf(Index face)
  {
    FaceState* state = faceStates.find(face);
    return state != nullptr ? *state : addState(face);
  }
  FaceState& addState(Index face);

  [[nodiscard]] FaceGeometry geometryOf(Index face) const
  {
    const FaceState* state = faceStates.find(face);
    return state != nullptr ? state->geometry : geometryFromPoints(face);
  }
  [[nodiscard]] FaceGeometry geometryFromPoints(Index face) const;

  void measureFace(Index face) { stateOf(face).geometry = geometryFromPoints(face); }
  void measureCell(Index cell);
  void measureCell(CellState& state, std::span<const FaceGeometry> outward) const;
  std::uint8_t countClashes(Index cell);
  [[nodiscard]] Grade gradeOf(Index face, const FaceGeometry& geometry) const;
  template <Index Count>
  [[nodiscard]] Grade gradeWithCorners(Index face, const FaceGeometry& geometry) const;
  void regrade(Index face)
  {
    FaceState& state = stateOf(face);
    state.grade = gradeOf(face, state.geometry);
  }

  /// That of a face on a periodic side is to be asked of `partnerOf`.
  [[nodiscard]] Role roleOf(const Face& face) const
  {
    return !face.sides[0].isPiece() || !face.sides[1].isPiece() ? Role::Boundary
           : isOnSurface(face)                                  ? roleOfSurface(face)
                                                                : Role::Inner;
  }
  [[nodiscard]] Role roleOfSurface(const Face& face) const;

  /// For the judge. It is 1 but at the ends of stacks that were asked to be thin.
  [[nodiscard]] double thinnessAt(Index face) const
  {
    return hasLayers ? thinnessOnLayersAt(face) : 1.0;
  }
  [[nodiscard]] double thinnessOnLayersAt(Index face) const;

  /// Whether a face joins two cells for a solver. A sliding pair does.
  [[nodiscard]] bool letsThrough(const Face& face) const
  {
    const Role role = roleOf(face);
    return role != Role::Boundary && (role != Role::Divider || isOpen(patches.typeOf(face.patch)));
  }

  /// How many layers a face is to have on this side.
  [[nodiscard]] int layersWantedAt(FaceUse use) const
  {
    const Face& face = faces[use.face()];
    return face.sides[use.side()].isPiece() && isOnSurface(face)
             ? patches.layersOf(face.patch, materialOf(face.sides[use.side()]))
             : 0;
  }

  /// For the judge, with the side of the face's owner first.
  [[nodiscard]] std::array<double, 2> wallWidthsOf(Index face) const
  {
    std::array<double, 2> widths{};
    for (unsigned side = 0; awaitsLayers && side < 2; ++side)
    {
      widths[faces[face].sides[0].isPiece() ? side : 1 - side] =
        layersWantedAt({face, side}) > 0 ? frame.leafWidthAt(pieces[ownerOf(face)].level) : 0.0;
    }
    return widths;
  }

  /// Of a prism at the wall: the number of layers in its stack.
  [[nodiscard]] int layersFrom(Index cell) const;

  /// The face that matches one on a periodic side, or else `noFace`.
  [[nodiscard]] Index partnerOf(Index face) const
  {
    return faceStates[face].partner == face ? noFace : faceStates[face].partner;
  }

  /// Of a face that has a partner: the centre of the cell beyond, as if the mesh went on.
  [[nodiscard]] Vec3 centreBeyond(Index face) const;

  /// The cell of a face, or the first of its two.
  [[nodiscard]] Index ownerOf(Index face) const
  {
    return faces[face].sides[faces[face].sides[0].isPiece() ? 0 : 1].index();
  }

  /// Takes cells out, and makes boundary of the faces that others shared with them.
  void dropCells(std::span<const Index> cells);

  /// Whether one of a face's tetrahedra is inside out, as `checkMesh -allGeometry` would find.
  [[nodiscard]] bool isFolded(Index face) const;

  /// The worst of a cell's own penalty and those of its faces.
  [[nodiscard]] double worstPenaltyOf(Index cell) const;

  /// Its volume if each face is a fan about the mean of its corners.
  [[nodiscard]] double fannedVolumeOf(Index cell) const;

  /// Returns that of each cell, and frees all else that was measured or judged.
  Buffer<double> takeVolumes(Progress& progress);

  [[nodiscard]] Vec3 outwardArea(FaceUse use) const
  {
    return use.sign() * geometryOf(use.face()).area;
  }
  [[nodiscard]] std::span<const Index> ringOf(Index face) const { return cornersOf(faces[face]); }

  [[nodiscard]] bool isHexahedron(Index cell) const
  {
    return pieces[cell].hasLeafFaces && pieces[cell].useCount == 6 &&
           std::ranges::all_of(usesOf(cell),
                               [&](FaceUse use) { return faces[use.face()].size == 4; });
  }

  [[nodiscard]] Cube leafOf(Index cell) const
  {
    return {pieces[cell].origin, frame.baseDepth + pieces[cell].level};
  }
  [[nodiscard]] Vec3 leafSizeOf(Index cell) const { return frame.leafSizeAt(pieces[cell].level); }
  [[nodiscard]] double volumeFractionOf(Index cell) const
  {
    return cellStates[cell].geometry.volume / leafSizeOf(cell).prod();
  }

  /// An order of cells that is the same on any rank and for any number of threads.
  [[nodiscard]] bool comesBefore(Index a, Index b) const;
};

/// The cells of a mesh in an order that does not depend on threads or ranks.
Buffer<Index> orderCells(const JudgedMesh& mesh, Progress& progress);

/// Faces of up to so many corners are common enough to get code of their own.
inline constexpr Index mostUnrolledCorners = 6;

/// Calls `visit` with a face's number of corners as a constant, or with 0 if they are many.
/// A loop of unknown length is mispredicted, which takes longer than its arithmetic.
template <typename Visit>
decltype(auto) withCornerCount(Index count, const Visit& visit)
{
  switch (count)
  {
  case 3:
    return visit(std::integral_constant<Index, 3>());
  case 4:
    return visit(std::integral_constant<Index, 4>());
  case 5:
    return visit(std::integral_constant<Index, 5>());
  case mostUnrolledCorners:
    return visit(std::integral_constant<Index, mostUnrolledCorners>());
  default:
    return visit(std::integral_constant<Index, 0>());
  }
}

/// The positions of a face's corners.
class CornerPoints
{
public:
  CornerPoints(const Buffer<Vec3>& points, std::span<const Index> ring, bool isReversed = false)
    : m_corners(m_few.data(), ring.size())
  {
    if (ring.size() > m_few.size())
    {
      m_many.resize(ring.size());
      m_corners = m_many;
    }
    std::size_t k = 0;
    do
    {
      m_corners[k] = points[ring[isReversed ? ring.size() - 1 - k : k]];
    } while (++k < ring.size());
  }
  CornerPoints(const CornerPoints&) = delete;
  CornerPoints& operator=(const CornerPoints&) = delete;

  operator std::span<const Vec3>() const { return m_corners; }
  Vec3& operator[](std::size_t corner) { return m_corners[corner]; }

private:
  std::array<Vec3, 12> m_few;
  std::vector<Vec3> m_many;
  std::span<Vec3> m_corners;
};

/// The same for a count that `withCornerCount` gives.
template <Index Count>
auto cornerPoints(const Buffer<Vec3>& points, std::span<const Index> ring, bool isReversed = false)
{
  if constexpr (Count == 0)
  {
    return CornerPoints(points, ring, isReversed);
  }
  else
  {
    std::array<Vec3, Count> corners;
    for (Index k = 0; k < Count; ++k)
    {
      corners[k] = points[ring[isReversed ? Count - 1 - k : k]];
    }
    return corners;
  }
}

} // namespace kerf::cutcell
