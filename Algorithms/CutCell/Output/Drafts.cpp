#include "CutCell/Output/Drafts.h"

#include "Core/Parallel.h"
#include "Core/PolyhedralMesh.h"

#include <tbb/enumerable_thread_specific.h>

namespace kerf::cutcell
{
namespace
{

struct DraftChunk
{
  Run<Index> words;
  Run<std::int32_t> neighbours; ///< Pieces, until the chunk is stored. Below 0 there is none.
  std::span<Drafts::Cell> cells;
};

/// For each side of a face and its number of corners, their order as seen from that side's cell.
constexpr auto outwardOrders = []
{
  std::array<std::array<std::array<std::uint8_t, mostUnrolledCorners>, mostUnrolledCorners + 1>, 2>
    table{};
  for (Index size = 1; size <= mostUnrolledCorners; ++size)
  {
    for (Index k = 0; k < size; ++k)
    {
      table[0][size][k] = k;
      table[1][size][k] = (size - k) % size;
    }
  }
  return table;
}();

class Drafter
{
public:
  Drafter(const JudgedMesh& mesh, const Partition& partition, bool boxesOnly)
    : m_mesh(mesh)
    , m_partition(partition)
    , m_boxesOnly(boxesOnly)
  {
  }

  Drafts::Cell draft(Index index, double volume, DraftChunk& chunk)
  {
    Run<Index>& words = chunk.words;
    const Piece& piece = m_mesh.pieces[index];
    const auto uses = m_mesh.usesOf(index);
    Drafts::Cell cell = {volume,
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
    m_neighbours = chunk.neighbours.add(uses.size());
    findOuterFaces(piece.material, uses);
    cell.layer = piece.layer;
    if (piece.layer == 1)
    {
      cell.layersInStack = static_cast<std::uint8_t>(m_mesh.layersFrom(index));
      cell.height =
        static_cast<float>(cell.volume / m_mesh.geometryFromPoints(uses[0].face()).area.norm());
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
    for (const Index k : m_outer)
    {
      addOuter(cell, k, uses[k]);
    }
    return cell;
  }

private:
  void findOuterFaces(Material material, std::span<const FaceUse> uses)
  {
    m_outer.clear();
    Index* outer = m_outer.add(uses.size());
    for (Index k = 0; k < uses.size(); ++k)
    {
      const Face& face = m_mesh.faces[uses[k].face()];
      const auto beyond = static_cast<std::int32_t>(face.sides[1 - uses[k].side()].index());
      m_neighbours[k] = beyond;
      *outer = k;
      outer += static_cast<int>(beyond < 0) | static_cast<int>(face.isSheet) |
               static_cast<int>(m_mesh.pieces[std::max(beyond, 0)].material != material);
    }
    m_outer.truncate(outer - m_outer.data());
  }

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
        concaveCornerOf<4>(uses[0].face()) || concaveCornerOf<4>(uses[1].face()))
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
    // In `hexahedronFaces` the base and the top come last, and these lie over the edges in turn.
    constexpr std::array<Index, 4> overEdge = {2, 1, 3, 0};
    std::array<Index, 6> places = {4, 5};
    for (int k = 0; k < 4; ++k)
    {
      places[2 + k] = overEdge[runsUp ? k : (6 - k) % 4];
    }
    for (int k = 0; k < 6; ++k)
    {
      m_neighbours[places[k]] = static_cast<std::int32_t>(m_mesh.across(uses[k]).index());
    }
    std::ranges::for_each(m_outer, [&](Index k) { addOuter(cell, places[k], uses[k]); });
    return true;
  }

  void addFaces(std::span<const FaceUse> uses)
  {
    m_words->push(static_cast<Index>(uses.size()) | Drafts::countBit);
    m_faceStarts.clear();
    Index* start = m_faceStarts.add(uses.size());
    for (const FaceUse use : uses)
    {
      const auto ring = m_mesh.ringOf(use.face());
      const auto size = static_cast<Index>(ring.size());
      *start++ = m_words->count() + 1;
      Index* words = m_words->add(1 + size, mostUnrolledCorners);
      *words++ = size | Drafts::countBit;
      if (size <= mostUnrolledCorners) // Writing too many is faster than a loop that varies.
      {
        std::ranges::transform(outwardOrders[use.side()][size], words,
                               [&](int k) { return ring[k]; });
        continue;
      }
      std::ranges::copy(ring, words);
      std::reverse(words + 1, words + (use.side() == 0 ? 1 : size));
    }
    // ParaView draws a polygon as a fan about its first corner, which should be the most concave.
    for (const Index k : m_outer)
    {
      const Index size = m_mesh.faces[uses[k].face()].size;
      if (const auto corner = withCornerCount(size, [&](auto count)
                                              { return concaveCornerOf<count>(uses[k].face()); }))
      {
        Index* words = m_words->data() + m_faceStarts[k];
        std::rotate(words, words + (uses[k].side() == 0 ? *corner : (size - *corner) % size),
                    words + size);
      }
    }
  }

  /// The most concave, if one is.
  template <Index Count>
  [[nodiscard]] std::optional<Index> concaveCornerOf(Index face) const
  {
    if constexpr (Count == 3)
    {
      return {};
    }
    const auto points = cornerPoints<Count>(m_mesh.points, m_mesh.ringOf(face));
    const std::span<const Vec3> corners = points;
    Vec3 area = Vec3::Zero();
    for (std::size_t k = 2; k < corners.size(); ++k)
    {
      area += 0.5 * (corners[k - 1] - corners[0]).cross(corners[k] - corners[0]);
    }
    std::optional<Index> best;
    double least = -1e-6 * area.squaredNorm();
    Vec3 arriving = corners.front() - corners.back();
    for (Index k = 0; k < corners.size(); ++k)
    {
      const Vec3 leaving = corners[k + 1 < corners.size() ? k + 1 : 0] - corners[k];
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

  void addOuter(Drafts::Cell& cell, Index face, FaceUse use)
  {
    using Outer = Drafts::OuterFace;
    const Side beyond = m_mesh.across(use);
    const Outer::Kind kind = !beyond.isPiece()      ? Outer::Boundary
                             : m_mesh.isBehind(use) ? Outer::Behind
                                                    : Outer::Ahead;
    std::ranges::copy(Outer{static_cast<std::uint16_t>(face), kind, m_mesh.materialOf(beyond),
                            m_mesh.faces[use.face()].patch}
                        .words(),
                      m_words->add(3));
    ++cell.outerCount;
  }

  const JudgedMesh& m_mesh;
  const Partition& m_partition;
  bool m_boxesOnly;
  Run<Index>* m_words = nullptr;
  std::int32_t* m_neighbours = nullptr; ///< Of the cell at hand.
  Run<Index> m_outer;                   ///< The places of its faces that lie on a surface.
  Run<Index> m_faceStarts;              ///< Where the points of each of its faces are in the words.
  std::array<std::uint64_t, 2048> m_seen{};
  std::uint64_t m_stamp = 0;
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

Drafts draftCells(const JudgedMesh& mesh, const Buffer<Index>& order, const Buffer<double>& volumes,
                  const Partition& partition, bool boxesOnly, Progress& progress)
{
  Drafts drafts = {Buffer<Drafts::Cell>(order.size()), withRoomFor<Index>(64 * order.size())};
  const bool listsNeighbours = mesh.settings.conditions() && !boxesOnly && !partition.isShared();
  drafts.neighbours = withRoomFor<std::int32_t>(listsNeighbours ? mesh.uses.size() : 0);
  Buffer<std::int32_t> numbers(listsNeighbours ? mesh.pieces.size() : 0);
  forEach(listsNeighbours ? order.size() : 0, 16384, progress,
          [&](std::size_t k) { numbers[order[k]] = static_cast<std::int32_t>(k); });
  tbb::enumerable_thread_specific<Drafter> drafters(
    [&] { return Drafter(mesh, partition, boxesOnly); });
  produceInOrder<DraftChunk>(
    order.size(), 512, progress,
    [&](std::size_t begin, std::size_t end, DraftChunk& chunk)
    {
      Drafter& drafter = drafters.local();
      chunk.words.clear();
      chunk.neighbours.clear();
      chunk.cells = {drafts.cells.data() + begin, end - begin};
      for (std::size_t k = begin; k < end; ++k)
      {
        drafts.cells[k] = drafter.draft(order[k], volumes[order[k]], chunk);
      }
      chunk.neighbours.truncate(listsNeighbours ? SIZE_MAX : 0);
    },
    [&](DraftChunk& chunk)
    {
      chunk.words.reserveIn(drafts.words);
      chunk.neighbours.reserveIn(drafts.neighbours);
    },
    [&](DraftChunk& chunk)
    {
      chunk.words.copyTo(drafts.words);
      std::ranges::transform(chunk.neighbours, drafts.neighbours.data() + chunk.neighbours.start,
                             [&](std::int32_t piece)
                             { return numbers[std::max(piece, 0)] | piece >> 31U; });
      for (Drafts::Cell& cell : chunk.cells)
      {
        cell.start += chunk.words.start;
      }
    });
  return drafts;
}

} // namespace kerf::cutcell
