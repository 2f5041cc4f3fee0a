#include "CutCell/Conditioning/Pockets.h"

#include "Core/Parallel.h"

#include <tbb/concurrent_vector.h>

namespace kerf::cutcell
{
namespace
{

constexpr double largestSpeck = 0.03;

/// The cells of the pocket that `first` is the first of. None if it is in no pocket, or not the
/// first.
Indices pocketFrom(const JudgedMesh& mesh, Index first, std::size_t mostCells)
{
  const bool isOutside = mesh.pieces[first].material == 0;
  Indices cells = {first};
  for (std::size_t next = 0; next < cells.size(); ++next)
  {
    for (const FaceUse use : mesh.usesOf(cells[next]))
    {
      const Side other = mesh.across(use);
      if (mesh.faceStates[use.face()].partner != noFace)
      {
        return {};
      }
      if (!other.isPiece() || holds(cells, other.index()) ||
          !mesh.letsThrough(mesh.faces[use.face()]))
      {
        continue;
      }
      const Piece& piece = mesh.pieces[other.index()];
      if (!isOutside || piece.material != 0 || !piece.isCut || cells.size() >= mostCells ||
          mesh.comesBefore(other.index(), first))
      {
        return {};
      }
      cells.push_back(other.index());
    }
  }
  const auto touchesBox = [&](Index cell)
  {
    return std::ranges::any_of(mesh.usesOf(cell),
                               [&](FaceUse use) { return mesh.across(use) == Side::beyondBox(); });
  };
  const bool isSpeck = cells.size() == 1 && mesh.volumeFractionOf(first) < largestSpeck;
  return isSpeck || (isOutside && std::ranges::none_of(cells, touchesBox)) ? cells : Indices();
}

} // namespace

void dropPockets(JudgedMesh& mesh, std::size_t mostCells, Progress& progress)
{
  tbb::concurrent_vector<Indices> pockets;
  forEach(mesh.pieces.size(), 4096, progress,
          [&](std::size_t cell)
          {
            if (mostCells > 0 && mesh.pieces[cell].useCount > 0 && mesh.pieces[cell].isCut &&
                (mesh.pieces[cell].material == 0 || mesh.volumeFractionOf(cell) < largestSpeck))
            {
              if (Indices cells = pocketFrom(mesh, cell, mostCells); !cells.empty())
              {
                pockets.push_back(std::move(cells));
              }
            }
          });
  for (const Indices& cells : pockets)
  {
    mesh.passages.push_back({mesh.cellStates[cells[0]].geometry.centre, Passage::Dropped});
    mesh.dropCells({cells.data(), cells.size()});
  }
}

} // namespace kerf::cutcell
