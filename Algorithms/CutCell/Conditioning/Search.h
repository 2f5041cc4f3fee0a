#pragma once

#include "CutCell/Conditioning/Changes.h"

// The search for one change that lessens one flaw.
namespace kerf::cutcell
{

/// How much of the geometry a repair may give up. Only failures climb beyond the third.
enum class Rung
{
  Brief,    ///< Nothing: points stay on their surfaces, creases and junctions.
  Thorough, ///< Likewise, but more changes are considered.
  Slight,   ///< Surfaces may move by a tenth of a leaf.
  Coarse,   ///< They may move by more, and pieces may go to another material.
  Forced,   ///< A cell is given up even if that is no cure, and passages may seal or open.
};

/// Each keeps one edit if it finds one that helps, and returns whether it did.
bool cureFace(Edit& edit, Index cell, FaceUse face, Rung rung, const CutCellOptions& options);

/// For a flaw of the cell as a whole, with this penalty, which the face has a part in.
bool cureCell(Edit& edit, Index cell, FaceUse face, double penalty, Rung rung,
              const CutCellOptions& options);

/// The changes of topology at a face that follow the geometry, whether they help at once or not.
/// The least harmful come first.
std::vector<Change> listOpenings(Edit& edit, Index cell, FaceUse face,
                                 const CutCellOptions& options);

} // namespace kerf::cutcell
