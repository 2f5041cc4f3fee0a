#pragma once

#include "CutCell/Conditioning/Cells.h"

namespace kerf::cutcell
{

/// The finished cells in compact form, so that the pieces can be freed before the output is made.
/// Each is a run of words: its faces as VTK lists them, its distinct points, and its outer faces.
struct Drafts
{
  /// Marks the face words that are counts, not points.
  static constexpr Index countBit = Index{1} << 31U;

  /// A face on the boundary or an interface. It is stored as three words.
  struct OuterFace
  {
    Index face;      ///< Its place among the cell's faces.
    Material beyond; ///< -1 is beyond the box.
    std::int32_t patch;
  };

  struct Cell
  {
    double volume;
    Index start;
    Index faceWords; ///< 0 for a hexahedron, whose points are in VTK's order.
    Material material;
    std::int32_t rank;
    std::uint16_t pointCount; ///< 0 for a piece that is no cell's root.
    std::uint16_t outerCount;
    std::uint8_t level;
    bool isCut;
    bool isCrushed; ///< By joins of its faces.
  };

  Buffer<Cell> cells; ///< One for each piece.
  Buffer<Index> words;
  std::vector<Index> crushed; ///< Cells that were so when they were drafted.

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
    return {at[0], static_cast<Material>(at[1]), static_cast<std::int32_t>(at[2])};
  }

  /// The corners of one face of a cell. A hexahedron's are put in `spare`.
  [[nodiscard]] std::span<const Index> cornersOf(const Cell& cell, Index face,
                                                 std::array<Index, 4>& spare) const;
};

/// Drafts every cell, and returns the roots of those that have flaws.
/// Cells that are not plain get the centres that OpenFOAM would give them.
std::vector<Index> draftAllCells(Cells& cells, const CutCellOptions& options, Drafts& drafts,
                                 Progress& progress);

/// Drafts these cells anew, and forgets those that are no more.
/// Then it takes back the joins at every cell that they have crushed, so that all are valid.
/// Returns the roots of the new drafts that have flaws.
std::vector<Index> redraftCells(Cells& cells, std::vector<Index> roots,
                                const CutCellOptions& options, Drafts& drafts, Progress& progress);

} // namespace kerf::cutcell
