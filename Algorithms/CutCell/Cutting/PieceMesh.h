#pragma once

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

inline constexpr std::uint16_t oblique = 3;

/// A polygon between two pieces: a facet, which is a part of a grid face, or a part of an
/// interface.
struct Face
{
  Index firstCorner;
  std::uint16_t size;
  std::uint16_t axis;        ///< Of a facet's normal, or `oblique`.
  std::array<Side, 2> sides; ///< Its normal points from the first to the second.
  std::int32_t patch;        ///< If it parts materials or lies on the box.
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

private:
  Index m_code;
};

/// A connected part of one material in one leaf.
struct Piece
{
  Vec3 centre;
  double volume;
  Index firstUse;
  Material material;
  std::uint16_t useCount;
  std::uint8_t level;
  bool isCut : 1;
  bool isPlain : 1;        ///< Whether it is whole, or cut by one smooth cap.
  std::uint32_t rank : 22; ///< Who owns the leaf.
  std::uint32_t luck : 10; ///< A hash of the leaf's place. It breaks ties without forming chains.
};

/// The plain cut-cell mesh, with each face stored once. Pieces are in the order of their leaves,
/// which is the same on every rank. A whole leaf lists its faces from low x to high z.
struct PieceMesh
{
  Buffer<Vec3> points;
  Buffer<Face> faces;
  Buffer<Index> corners; ///< Points, which may have the `kinkBit`.
  Buffer<Piece> pieces;
  Buffer<FaceUse> uses;

  /// Facets that a corner of the geometry sticks through. The pieces at one must become one cell.
  std::vector<Index> piercedFacets;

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

  [[nodiscard]] Vec3 areaOf(const Face& face) const
  {
    const auto at = [&](std::size_t k) -> const Vec3&
    { return points[cornersOf(face)[k] & ~kinkBit]; };
    Vec3 doubled = Vec3::Zero();
    for (std::size_t k = 2; k < face.size; ++k)
    {
      doubled += (at(k - 1) - at(0)).cross(at(k) - at(0));
    }
    return doubled / 2;
  }

  void fetchFaces(std::span<const FaceUse> wanted) const
  {
    fetchAhead(wanted, [&](FaceUse use) { return &faces[use.face()]; });
    fetchAhead(wanted, [&](FaceUse use) { return &corners[faces[use.face()].firstCorner] + 2; });
    fetchAhead(wanted, [&](FaceUse use)
               { return &points[corners[faces[use.face()].firstCorner] & ~kinkBit]; });
  }

  /// Writes the points of a face, running outward for the piece that uses it. It may write up to
  /// `spareCorners` more, since a loop of a fixed length is much the quicker.
  void writeOutward(FaceUse use, Index* to) const
  {
    const auto ring = cornersOf(faces[use.face()]);
    const auto last = static_cast<int>(ring.size() - 1);
    const auto side = static_cast<int>(use.side());
    const auto write = [&](int k)
    { to[k] = ring[side * last + (1 - 2 * side) * std::min(k, last)] & ~kinkBit; };
    for (int k = 0; k < 6; ++k)
    {
      write(k);
    }
    for (int k = 6; k <= last; ++k)
    {
      write(k);
    }
  }
  static constexpr std::size_t spareCorners = 3;
};

} // namespace kerf::cutcell
