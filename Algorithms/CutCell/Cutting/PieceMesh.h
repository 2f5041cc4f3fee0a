#pragma once

#include "CutCell/CutCellMesh.h"
#include "CutCell/Octree/Frame.h"
#include "CutCell/Octree/InOrder.h"

#include <span>
#include <vector>

namespace kerf::cutcell
{

/// What lies on one side of a face: a piece, a material that has no piece, or nothing at all.
class Side
{
public:
  Side() = default;
  static Side piece(Index index) { return Side(static_cast<std::int32_t>(index)); }
  static Side filledWith(Material material) { return Side(-2 - material); }
  static Side beyondBox() { return Side(-1); }

  [[nodiscard]] bool isPiece() const { return m_code >= 0; }
  [[nodiscard]] Index index() const { return static_cast<Index>(m_code); }

  /// Of a side that is no piece. Beyond the box it is -1.
  [[nodiscard]] Material material() const { return -2 - m_code; }

  bool operator==(const Side&) const = default;

private:
  explicit Side(std::int32_t code)
    : m_code(code)
  {
  }
  std::int32_t m_code;
};

/// Marks a corner of a facet where a crease passes through the grid face.
inline constexpr Index kinkBit = Index{1} << 31U;

/// A polygon between two pieces: a facet, which is a part of a grid face, or a part of an
/// interface.
struct Face
{
  Index firstCorner;
  Index size;                  ///< 0 for a face that is no more.
  std::array<Side, 2> sides;   ///< Its normal points from the first to the second.
  std::int32_t patch : 30;     ///< If it lies on a surface or on the box.
  bool isSheet : 1 = false;    ///< Whether it is a surface even with one material on both sides.
  bool isReversed : 1 = false; ///< Whether its normal points against that sheet's.

  /// Whether it belongs to the mesh. Facets between materials that are dropped do not.
  [[nodiscard]] bool isUsed() const
  {
    return size > 0 && (sides[0].isPiece() || sides[1].isPiece());
  }
};

/// A face as one of its pieces sees it.
class FaceUse
{
public:
  FaceUse() = default;
  FaceUse(Index face, unsigned side)
    : m_code(face << 1U | side)
  {
  }
  [[nodiscard]] Index face() const { return m_code >> 1U; }

  /// The side that the piece is on. From side 1 the corners run inward.
  [[nodiscard]] unsigned side() const { return m_code & 1U; }

  /// 1 if the face points out of the piece, and else -1.
  [[nodiscard]] double sign() const { return 1 - 2 * static_cast<int>(side()); }

  bool operator==(const FaceUse&) const = default;

private:
  Index m_code;
};

/// A connected part of one material in one leaf. Conditioning turns the pieces into the cells.
struct Piece
{
  Coord origin; ///< Of its leaf.
  Index firstUse;
  Material material;
  std::uint16_t useCount; ///< 0 for a piece that is no more.
  Simplified simplified;
  std::uint8_t level;
  bool isCut : 1;
  bool hasLeafFaces : 1; ///< Whether it lists those of a whole leaf, from low x to high z.
  bool isSmooth : 1;     ///< Whether it is cut by one smooth cap, which is its last face.
  bool isCurved : 1;     ///< Whether it is intricate, and its surfaces are not just planes.
  bool leavesPlanes : 1 =
    false;                ///< Whether they are, and a cap strays from them, if only a little.
  std::uint8_t layer = 0; ///< From 1 for a prism, whose first two faces are its base and its top.
};

/// The cut-cell mesh, with each face stored once. Pieces are in the order of their leaves, which is
/// the same on every rank.
struct PieceMesh
{
  Buffer<Vec3> points;
  Buffer<Face> faces;
  Buffer<Index> corners; ///< Points, which may have the `kinkBit` until the leaves are cut.
  Buffer<Piece> pieces;
  Buffer<FaceUse> uses;
  std::vector<Passage> passages;
  Index firstAddedCell = 0; ///< The pieces from here on come from splitting others, in no order.

  /// With this much more room in `corners` and `uses`, conditioning seldom has to move them.
  static constexpr std::size_t roomForEdits = std::size_t{1} << 21U;

  /// A facet that a corner of the geometry sticks through, and how far it must move to clear that.
  struct PiercedFacet
  {
    Index face;
    Vec3 way;
  };
  std::vector<PiercedFacet> piercedFacets;
  bool hasLayers = false;

  [[nodiscard]] std::span<const Index> cornersOf(const Face& face) const
  {
    return {corners.data() + face.firstCorner, face.size};
  }
  [[nodiscard]] std::span<const FaceUse> usesOf(Index piece) const
  {
    return {uses.data() + pieces[piece].firstUse, pieces[piece].useCount};
  }
  [[nodiscard]] Side across(FaceUse use) const { return faces[use.face()].sides[1 - use.side()]; }

  [[nodiscard]] Material materialOf(Side side) const
  {
    return side.isPiece() ? pieces[side.index()].material : side.material();
  }

  /// Whether a face of the mesh lies on an interface, a sheet, a boundary or a side of the box.
  [[nodiscard]] bool isOnSurface(const Face& face) const
  {
    return !face.sides[0].isPiece() || !face.sides[1].isPiece() || face.isSheet ||
           materialOf(face.sides[0]) != materialOf(face.sides[1]);
  }

  /// Whether the surface that a face lies on points out of this cell. An interface is the surface
  /// of the earlier material, with the outside as the last.
  [[nodiscard]] bool isBehind(FaceUse use) const
  {
    const Face& face = faces[use.face()];
    const Material own = materialOf(face.sides[use.side()]);
    const Material other = materialOf(across(use));
    return own == other ? face.isReversed == (use.side() == 1)
                        : other == 0 || (own != 0 && own < other);
  }

  [[nodiscard]] static bool isOnBox(const Face& face)
  {
    return face.sides[0] == Side::beyondBox() || face.sides[1] == Side::beyondBox();
  }

  void fetchFaces(std::span<const FaceUse> wanted) const
  {
    fetchAhead(wanted, [&](FaceUse use) { return &faces[use.face()]; });
    fetchAhead(wanted, [&](FaceUse use) { return &corners[faces[use.face()].firstCorner] + 2; });
    fetchAhead(wanted, [&](FaceUse use)
               { return &points[corners[faces[use.face()].firstCorner] & ~kinkBit]; });
  }
};

} // namespace kerf::cutcell
