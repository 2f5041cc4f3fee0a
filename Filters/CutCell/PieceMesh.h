#pragma once

#include "Core/Buffer.h"
#include "CutCell/Frame.h"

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
  Index size;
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
  bool isCut;
  std::int32_t rank; ///< Who owns the leaf.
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

  /// Appends the points of a face, running outward for the piece that uses it.
  void appendOutward(FaceUse use, std::vector<Index>& to) const
  {
    const auto ring = cornersOf(faces[use.face()]);
    to.push_back(ring[0] & ~kinkBit);
    for (std::size_t k = 1; k < ring.size(); ++k)
    {
      to.push_back(ring[use.side() == 0 ? k : ring.size() - k] & ~kinkBit);
    }
  }
};

} // namespace kerf::cutcell
