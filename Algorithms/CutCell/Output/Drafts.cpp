#include "CutCell/Output/Drafts.h"

#include "Core/PolyhedralMesh.h"

#include <tbb/enumerable_thread_specific.h>

namespace kerf::cutcell
{
namespace
{

class Drafter
{
public:
  Drafter(const JudgedMesh& mesh, const Partition& partition, bool boxesOnly)
    : m_mesh(mesh)
    , m_partition(partition)
    , m_boxesOnly(boxesOnly)
  {
  }

  Drafts::Cell draft(Index index, Run<Index>& words)
  {
    const Piece& piece = m_mesh.pieces[index];
    const auto uses = m_mesh.usesOf(index);
    Drafts::Cell cell = {m_mesh.fannedVolumeOf(index),
                         words.count(),
                         0,
                         piece.material,
                         m_partition.ownerOf(piece.origin),
                         0,
                         0,
                         piece.level,
                         piece.simplified,
                         piece.isCut,
                         false};
    m_words = &words;
    cell.layer = piece.layer;
    if (piece.layer == 1)
    {
      cell.layersInStack = static_cast<std::uint8_t>(m_mesh.layersFrom(index));
      cell.height = static_cast<float>(cell.volume / m_mesh.outwardArea(uses[0]).norm());
    }
    if (m_mesh.isHexahedron(index) && (!m_boxesOnly || isBox(uses)))
    {
      for (const FaceUse use : uses.last(2)) // Facets run counter-clockwise from their low corner.
      {
        std::ranges::copy(m_mesh.ringOf(use.face()), words.add(4));
      }
      cell.pointCount = 8;
    }
    else if (piece.layer > 0 && !m_boxesOnly && addAsHexahedron(uses, cell))
    {
      return cell;
    }
    else
    {
      addFaces(uses);
      cell.faceWords = words.count() - cell.start;
      addDistinctPoints(cell);
    }
    for (Index k = 0; k < uses.size(); ++k)
    {
      addIfOuter(cell, k, uses[k]);
    }
    return cell;
  }

private:
  [[nodiscard]] bool isBox(std::span<const FaceUse> uses) const
  {
    for (int side = 0; side < 6; ++side)
    {
      const auto ring = m_mesh.ringOf(uses[side].face());
      const auto heightOf = [&](Index point) { return m_mesh.points[point][side / 2]; };
      if (std::ranges::count(ring, heightOf(ring[0]), heightOf) != 4)
      {
        return false;
      }
    }
    return true;
  }

  /// Adds a prism whole, if it has six quadrilaterals and its ends are convex.
  bool addAsHexahedron(std::span<const FaceUse> uses, Drafts::Cell& cell)
  {
    const auto isQuadrilateral = [&](FaceUse use) { return m_mesh.faces[use.face()].size == 4; };
    if (uses.size() != 6 || !std::ranges::all_of(uses, isQuadrilateral) ||
        mostConcaveCorner(uses[0].face()) || mostConcaveCorner(uses[1].face()))
    {
      return false;
    }
    // The sides are those over the edges of the top, in turn, and its corners run as the wall's do.
    std::array<Index, 8> points{};
    const bool runsUp = uses[1].side() == 0;
    const auto top = m_mesh.ringOf(uses[1].face());
    for (int k = 0; k < 4; ++k)
    {
      const auto side = m_mesh.ringOf(uses[2 + k].face());
      const std::size_t place = std::ranges::find(side, top[k]) - side.begin();
      points[runsUp ? k : 3 - k] =
        side[(place + (side[(place + 1) % 4] == top[(k + 1) % 4] ? 3 : 1)) % 4];
      points[runsUp ? 4 + k : 7 - k] = top[k];
    }
    std::ranges::copy(points, m_words->add(8));
    cell.pointCount = 8;
    for (const FaceUse use : uses)
    {
      const auto isIt = [&](const auto& corners)
      {
        return std::ranges::all_of(corners, [&](int corner)
                                   { return holds(m_mesh.ringOf(use.face()), points[corner]); });
      };
      if (m_mesh.isOnSurface(m_mesh.faces[use.face()]))
      {
        addIfOuter(
          cell,
          static_cast<Index>(std::ranges::find_if(hexahedronFaces, isIt) - hexahedronFaces.begin()),
          use);
      }
    }
    return true;
  }

  void addFaces(std::span<const FaceUse> uses)
  {
    m_words->push(static_cast<Index>(uses.size()) | Drafts::countBit);
    for (const FaceUse use : uses)
    {
      const auto ring = m_mesh.ringOf(use.face());
      const auto size = static_cast<Index>(ring.size());
      Index* words = m_words->add(1 + size);
      *words++ = size | Drafts::countBit;
      const Index start = size > 3 && m_mesh.isOnSurface(m_mesh.faces[use.face()])
                            ? mostConcaveCorner(use.face()).value_or(0)
                            : 0;
      const Index step = use.side() == 0 ? 1 : size - 1;
      for (Index k = 0, place = start; k < size; ++k)
      {
        words[k] = ring[place];
        place = place + step < size ? place + step : place + step - size;
      }
    }
  }

  /// ParaView draws a polygon as a fan about its first corner, which should be the most concave.
  [[nodiscard]] std::optional<Index> mostConcaveCorner(Index face) const
  {
    const auto ring = m_mesh.ringOf(face);
    const Vec3& area = m_mesh.faceStates[face].geometry.area;
    std::optional<Index> best;
    double least = -1e-6 * area.squaredNorm();
    Vec3 arriving = m_mesh.points[ring[0]] - m_mesh.points[ring.back()];
    for (Index k = 0; k < ring.size(); ++k)
    {
      const Vec3 leaving =
        m_mesh.points[ring[k + 1 < ring.size() ? k + 1 : 0]] - m_mesh.points[ring[k]];
      const double bend = arriving.cross(leaving).dot(area);
      best = bend < least ? k : best;
      least = std::min(least, bend);
      arriving = leaving;
    }
    return best;
  }

  void addDistinctPoints(Drafts::Cell& cell)
  {
    Index* const points = m_words->add(0, cell.faceWords);
    Index* end = points;
    const std::uint64_t stamp = ++m_stamp << 32U;
    for (const Index word : std::span(points - cell.faceWords, points))
    {
      // A slot remembers the last word that fell in it. Only after a clash is there a search.
      const std::uint64_t difference =
        std::exchange(m_seen[word * 2654435761U >> 21U], stamp | word) ^ (stamp | word);
      Index isNew = static_cast<Index>(difference != 0) & ~word >> 31U;
      if (difference - 1 < UINT32_MAX && std::find(points, end, word) != end)
      {
        isNew = 0;
      }
      *end = word;
      end += isNew;
    }
    cell.pointCount = static_cast<std::uint16_t>(end - points);
    m_words->extend(cell.pointCount);
  }

  void addIfOuter(Drafts::Cell& cell, Index face, FaceUse use)
  {
    using Outer = Drafts::OuterFace;
    if (const Face& entry = m_mesh.faces[use.face()]; m_mesh.isOnSurface(entry))
    {
      const Side beyond = m_mesh.across(use);
      const Outer::Kind kind = !beyond.isPiece()      ? Outer::Boundary
                               : m_mesh.isBehind(use) ? Outer::Behind
                                                      : Outer::Ahead;
      std::ranges::copy(
        Outer{static_cast<std::uint16_t>(face), kind, m_mesh.materialOf(beyond), entry.patch}
          .words(),
        m_words->add(3));
      ++cell.outerCount;
    }
  }

  const JudgedMesh& m_mesh;
  const Partition& m_partition;
  bool m_boxesOnly;
  Run<Index>* m_words = nullptr;
  std::array<std::uint64_t, 2048> m_seen{};
  std::uint64_t m_stamp = 0;
};

struct DraftChunk
{
  Run<Index> words;
  std::span<Drafts::Cell> cells;
};

} // namespace

std::span<const Index> Drafts::cornersOf(const Cell& cell, Index face,
                                         std::array<Index, 4>& spare) const
{
  if (cell.faceWords == 0)
  {
    std::ranges::transform(hexahedronFaces[face], spare.begin(),
                           [&](int corner) { return pointsOf(cell)[corner]; });
    return spare;
  }
  const Index* at = faceWordsOf(cell).data() + 1;
  for (; face > 0; --face)
  {
    at += (*at & ~countBit) + 1;
  }
  return {at + 1, *at & ~countBit};
}

Drafts draftCells(const JudgedMesh& mesh, const Buffer<Index>& order, const Partition& partition,
                  bool boxesOnly, Progress& progress)
{
  Drafts drafts = {Buffer<Drafts::Cell>(order.size()), withRoomFor<Index>(64 * order.size())};
  tbb::enumerable_thread_specific<Drafter> drafters(
    [&] { return Drafter(mesh, partition, boxesOnly); });
  produceInOrder<DraftChunk>(
    order.size(), 512, progress,
    [&](std::size_t begin, std::size_t end, DraftChunk& chunk)
    {
      Drafter& drafter = drafters.local();
      chunk.words.clear();
      chunk.cells = {drafts.cells.data() + begin, end - begin};
      for (std::size_t k = begin; k < end; ++k)
      {
        drafts.cells[k] = drafter.draft(order[k], chunk.words);
      }
    },
    [&](DraftChunk& chunk) { chunk.words.reserveIn(drafts.words); },
    [&](DraftChunk& chunk)
    {
      chunk.words.copyTo(drafts.words);
      for (Drafts::Cell& cell : chunk.cells)
      {
        cell.start += chunk.words.start;
      }
    });
  return drafts;
}

} // namespace kerf::cutcell
