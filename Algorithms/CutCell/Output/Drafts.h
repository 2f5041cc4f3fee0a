#pragma once

#include "CutCell/Conditioning/JudgedMesh.h"
#include "CutCell/Octree/Partition.h"

#include <bit>

namespace kerf::cutcell
{

/// The finished cells in compact form, so that the pieces can be freed before the output is made.
/// Each is a run of words: its faces as VTK lists them, its distinct points, and its outer faces.
struct Drafts
{
  /// Marks the face words that are counts, not points.
  static constexpr Index countBit = Index{1} << 31U;

  /// A face on the boundary, an interface or a sheet. It is stored as three words.
  struct OuterFace
  {
    enum Kind : std::uint16_t
    {
      Boundary,
      Behind, ///< An inner face, whose surface points out of this cell.
      Ahead,
    };
    std::uint16_t face; ///< Its place among the cell's faces.
    Kind kind;
    Material beyond;    ///< -1 is beyond the box.
    std::int32_t patch; ///< By its source.

    [[nodiscard]] std::array<Index, 3> words() const
    {
      return std::bit_cast<std::array<Index, 3>>(*this);
    }
  };

  struct Cell
  {
    double volume;
    Index start;
    Index faceWords; ///< 0 for a hexahedron, whose points are in VTK's order.
    Material material;
    std::int32_t rank;
    std::uint16_t pointCount; ///< 0 for a cell that is left out.
    std::uint16_t outerCount;
    std::uint8_t level;
    Simplified simplified;
    bool isCut;
    bool staysPolyhedron; ///< Though it was to be decomposed.
    std::uint8_t layer = 0;
    std::uint8_t layersInStack = 0; ///< Of a prism at the wall.
    float height = 0.0F;            ///< Likewise.
  };

  Buffer<Cell> cells; ///< In the order of their leaves.
  Buffer<Index> words;
  /// For each face of each cell in turn, the cell beyond it or -1. Empty unless it was asked for.
  Buffer<std::int32_t> neighbours{};
  bool areStarShaped = false; ///< Whether each cell's centre sees all of its faces.

  [[nodiscard]] std::span<const Index> pointsOf(const Cell& cell) const
  {
    return {words.data() + cell.start + cell.faceWords, cell.pointCount};
  }
  [[nodiscard]] std::span<const Index> faceWordsOf(const Cell& cell) const
  {
    return {words.data() + cell.start, cell.faceWords};
  }
  [[nodiscard]] Index faceCountOf(const Cell& cell) const
  {
    return cell.faceWords == 0 ? 6 : words[cell.start] & ~countBit;
  }
  [[nodiscard]] OuterFace outerFaceOf(const Cell& cell, Index k) const
  {
    const Index* at = words.data() + cell.start + cell.pointCount + cell.faceWords + 3 * k;
    return std::bit_cast<OuterFace>(std::array{at[0], at[1], at[2]});
  }

  /// The corners of one face of a cell. A hexahedron's are put in `spare`.
  [[nodiscard]] std::span<const Index> cornersOf(const Cell& cell, Index face,
                                                 std::array<Index, 4>& spare) const;
};

/// Drafts the cells in `order`. With `boxesOnly`, a warped hexahedron counts as a polyhedron.
///  It lists the neighbours where the drafts will be the
/// whole output, and are sound.
Drafts draftCells(const JudgedMesh& mesh, const Buffer<Index>& order, const Buffer<double>& volumes,
                  const Partition& partition, bool boxesOnly, Progress& progress);

} // namespace kerf::cutcell
