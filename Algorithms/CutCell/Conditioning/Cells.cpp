#include "CutCell/Conditioning/Cells.h"

#include "Core/Parallel.h"

#include <algorithm>

namespace kerf::cutcell
{

Cells::Cells(PieceMesh& mesh, const Frame& frame, Progress& progress)
  : m_mesh(mesh)
  , m_links(mesh.pieces.size())
  , m_cells(mesh.pieces.size())
  , m_joinings(mesh.pieces.size(), Joining::Smooth)
{
  for (int depth = frame.baseDepth; depth <= frame.depth; ++depth)
  {
    m_perLeafVolume.push_back(1.0 / (frame.step * frame.sizeAt(depth)).prod());
  }
  forEach(pieceCount(), 8192, progress,
          [&](std::size_t piece)
          {
            m_links[piece] = {static_cast<Index>(piece), none};
            m_cells[piece] = {mesh.pieces[piece].centre, mesh.pieces[piece].volume};
          });
}

Members Cells::membersOf(Index root) const
{
  Members members;
  forEachMember(root, [&](Index piece) { members.push_back(piece); });
  return members;
}

Members Cells::neighboursOf(Index root) const
{
  Members neighbours;
  for (const Index piece : membersOf(root))
  {
    for (const FaceUse use : m_mesh.usesOf(piece))
    {
      const Side other = m_mesh.across(use);
      const Index cell = other.isPiece() ? rootOf(other.index()) : root;
      if (cell != root && std::ranges::find(neighbours, cell) == neighbours.end())
      {
        neighbours.push_back(cell);
      }
    }
  }
  return neighbours;
}

Index Cells::closestNeighbourOf(Index root) const
{
  std::pair<double, Index> best = {0.0, root};
  for (const Index piece : membersOf(root))
  {
    for (const FaceUse use : m_mesh.usesOf(piece))
    {
      const Side other = m_mesh.across(use);
      if (m_mesh.materialOf(other) == m_mesh.pieces[root].material && rootOf(other.index()) != root)
      {
        best =
          std::max(best, {m_mesh.areaOf(m_mesh.faces[use.face()]).norm(), rootOf(other.index())});
      }
    }
  }
  return best.second;
}

void Cells::fetchAround(std::span<const FaceUse> uses) const
{
  m_mesh.fetchFaces(uses);
  for (const FaceUse use : uses)
  {
    const Side other = m_mesh.across(use);
    const Index piece = other.isPiece() ? other.index() : 0;
    __builtin_prefetch(&m_links[piece]);
    __builtin_prefetch(&m_cells[piece]);
    __builtin_prefetch(&m_mesh.pieces[piece].material);
  }
}

void Cells::define(const Members& members, const Cell& cell, Joining joining)
{
  for (std::size_t k = 0; k < members.size(); ++k)
  {
    m_links[members[k]] = {members[0], k + 1 < members.size() ? members[k + 1] : none};
  }
  m_cells[members[0]] = cell;
  m_joinings[members[0]] = joining;
}

void Cells::merge(Index from, Index into)
{
  for (Index piece = from; piece != none;)
  {
    Index before = into;
    while (m_links[before].next < piece)
    {
      before = m_links[before].next;
    }
    const Index following = m_links[piece].next;
    m_links[piece] = {into, std::exchange(m_links[before].next, piece)};
    piece = following;
  }
  Cell& cell = m_cells[into];
  cell.volume += m_cells[from].volume;
  cell.centre += m_cells[from].volume / cell.volume * (m_cells[from].centre - cell.centre);
}

void Cells::dissolve(Index root, Side into, std::int32_t patch)
{
  const Material before = m_mesh.pieces[root].material;
  const Material after = m_mesh.materialOf(into);
  for (const Index piece : membersOf(root))
  {
    for (const FaceUse use : m_mesh.usesOf(piece))
    {
      Face& face = m_mesh.faces[use.face()];
      face.patch = m_mesh.materialOf(m_mesh.across(use)) == before ? patch : face.patch;
      face.sides[use.side()] = into.isPiece() ? face.sides[use.side()] : into;
    }
    m_mesh.pieces[piece].material = after;
    m_mesh.pieces[piece].isPlain = false;
    m_links[piece].root = none;
  }
  if (into.isPiece())
  {
    merge(root, into.index());
  }
}

} // namespace kerf::cutcell
