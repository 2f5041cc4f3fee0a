#include "CutCell/Conditioning/Unresolved.h"

#include "Core/Morton.h"

namespace kerf::cutcell
{

void markUnresolved(std::span<const Cube> cubes, const Frame& frame, PieceMesh& mesh)
{
  const auto firstKeyOf = [](const Piece& piece) { return mortonKey(piece.origin); };
  const auto keysAt = [&](int depth) { return std::uint64_t{1} << 3 * (frame.depth - depth); };
  const auto mark = [&](const Cube& cube)
  {
    const std::uint64_t first = mortonKey(cube.origin);
    const auto endsBefore = [&](const Piece& piece)
    { return firstKeyOf(piece) + keysAt(frame.baseDepth + piece.level) <= first; };
    for (Piece* piece = std::partition_point(mesh.pieces.begin(), mesh.pieces.end(), endsBefore);
         piece != mesh.pieces.end() && firstKeyOf(*piece) < first + keysAt(cube.depth); ++piece)
    {
      piece->simplified = std::max(piece->simplified, Simplified::Unresolved);
    }
  };
  std::ranges::for_each(cubes, mark);
  for (const Passage& passage : mesh.passages)
  {
    mark({frame.coordOf(passage.at), frame.depth});
  }
}

} // namespace kerf::cutcell
