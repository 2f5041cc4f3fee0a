#include "CutCell/Conditioning/Passages.h"

namespace kerf::cutcell
{
namespace
{

/// The search for another way gives up at this many cells, which is about three in each direction.
constexpr std::size_t mostCellsSearched = 96;

/// Whether inner faces lead from a cell to all the others. `forEachNeighbour` lists those faces.
template <typename ForEachNeighbour>
bool areJoined(const Indices& cells, const ForEachNeighbour& forEachNeighbour)
{
  boost::container::small_vector<Index, 2 * mostCellsSearched> reached = {cells[0]};
  std::size_t missing = cells.size() - 1;
  for (std::size_t next = 0; next < std::min(reached.size(), mostCellsSearched) && missing > 0;
       ++next)
  {
    forEachNeighbour(reached[next],
                     [&](Index other)
                     {
                       if (std::ranges::find(reached, other) == reached.end())
                       {
                         reached.push_back(other);
                         missing -= holds(cells, other) ? 1 : 0;
                       }
                     });
  }
  return missing == 0;
}

} // namespace

std::optional<Passage> passageChangedBy(Edit& edit)
{
  const JudgedMesh& mesh = edit.mesh();
  const auto neighboursIn = [&](bool isBefore)
  {
    return [&edit, &mesh, isBefore](Index cell, const auto& visit)
    {
      for (const FaceUse use : isBefore ? edit.formerUsesOf(cell) : mesh.usesOf(cell))
      {
        const Face& face = isBefore ? edit.formerFace(use.face()) : mesh.faces[use.face()];
        const Side other = face.sides[1 - use.side()];
        if (other.isPiece() && edit.reaches(other.index()) &&
            mesh.materialOf(other) == mesh.pieces[cell].material && !face.isSheet)
        {
          visit(other.index());
        }
      }
    };
  };

  // Among the touched cells, those that hang together before the edit must do so after it, and the
  // other way round.
  const Indices& touched = edit.touchedCells();
  for (const bool isBefore : {false, true})
  {
    Indices seen;
    for (const Index seed : touched)
    {
      const std::size_t first = seen.size();
      const auto add = [&](Index cell)
      {
        if (holds(touched, cell) && !holds(seen, cell))
        {
          seen.push_back(cell);
        }
      };
      add(seed);
      Indices group;
      for (std::size_t next = first; next < seen.size(); ++next)
      {
        neighboursIn(isBefore)(seen[next], add);
        if (!mesh.usesOf(seen[next]).empty())
        {
          group.push_back(seen[next]);
        }
      }
      if (group.size() > 1 && !areJoined(group, neighboursIn(!isBefore)))
      {
        return Passage{mesh.cellStates[group[0]].geometry.centre,
                       isBefore ? Passage::Sealed : Passage::Opened};
      }
    }
  }
  return {};
}

} // namespace kerf::cutcell
