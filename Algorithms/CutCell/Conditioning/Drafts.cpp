#include "CutCell/Conditioning/Drafts.h"

#include "Core/Parallel.h"
#include "Core/PolyhedralMesh.h"
#include "CutCell/Conditioning/Flaws.h"
#include "CutCell/Conditioning/Slicing.h"
#include "CutCell/Octree/InOrder.h"

#include <tbb/enumerable_thread_specific.h>

#include <cstring>

namespace kerf::cutcell
{
namespace
{

struct Findings
{
  std::vector<Index> flawed;
  std::vector<std::pair<Index, Vec3>> centres;
};

struct DraftChunk : Findings
{
  Run<Index> words;
  std::vector<Index> crushed;
  std::size_t begin = 0;
  std::size_t end = 0;
};

class Drafter
{
public:
  Drafter(const Cells& cells, const CutCellOptions& options, Drafts& drafts)
    : m_cells(cells)
    , m_mesh(cells.mesh())
    , m_view(cells)
    , m_least(options.minVolumeFraction)
    , m_drafts(drafts)
    , m_shape(options)
    , m_flaws(options)
  {
  }

  void draft(Index root, DraftChunk& chunk)
  {
    const Piece& piece = m_mesh.pieces[root];
    Drafts::Cell cell = {piece.volume,
                         chunk.words.count(),
                         0,
                         piece.material,
                         static_cast<std::int32_t>(piece.rank),
                         0,
                         0,
                         piece.level,
                         false,
                         false};
    m_words = &chunk.words;
    if (m_cells.isRoot(root) && !draftHexahedron(root, cell))
    {
      m_shape.build(m_view, root);
      draftShape(cell);
      cell.isCrushed = m_shape.isCrushed();
      if (cell.isCrushed)
      {
        chunk.crushed.push_back(root);
      }
      if (m_least > 0 &&
          (m_shape.isCut || !m_shape.isPlain || m_shape.polygons.size() != piece.useCount ||
           m_cells.isMerged(root)) &&
          isFlawed(root, cell, chunk))
      {
        chunk.flawed.push_back(root);
      }
    }
    m_drafts.cells[root] = cell;
  }

private:
  /// A whole leaf is one if its faces are six quads, and no two lead to the same cell.
  bool draftHexahedron(Index piece, Drafts::Cell& cell)
  {
    const auto uses = m_mesh.usesOf(piece);
    if (m_mesh.pieces[piece].isCut || uses.size() != 6 || m_cells.isMerged(piece))
    {
      return false;
    }
    std::array<Side, 6> others;
    bool isHexahedron = true;
#pragma GCC unroll 6
    for (std::size_t k = 0; k < 6; ++k)
    {
      others[k] = m_view.cellAt(m_mesh.across(uses[k]));
      isHexahedron &= m_mesh.faces[uses[k].face()].size == 4;
      for (std::size_t j = 0; j < k; ++j)
      {
        isHexahedron &= others[j] != others[k] || !others[k].isPiece();
      }
    }
    if (!isHexahedron)
    {
      return false;
    }
    for (const FaceUse use : uses.last(2)) // Facets run counter-clockwise from their low corner.
    {
      const Index* ring = m_mesh.cornersOf(m_mesh.faces[use.face()]).data();
      std::transform(ring, ring + 4, m_words->add(4),
                     [](Index corner) { return corner & ~kinkBit; });
    }
    cell.pointCount = 8;
    for (Index k = 0; k < 6; ++k)
    {
      addIfOuter(cell, k, others[k], m_mesh.faces[uses[k].face()].patch);
    }
    return true;
  }

  void draftShape(Drafts::Cell& cell)
  {
    cell.volume = m_shape.volume;
    cell.isCut = m_shape.isCut;
    m_words->push(m_shape.polygons.count() | Drafts::countBit);
    for (const CellShape::Polygon& polygon : m_shape.polygons)
    {
      constexpr Index usual = 3 + PieceMesh::spareCorners;
      const Index* ring = m_shape.cornersOf(polygon).data();
      Index* words = m_words->add(1 + polygon.size, PieceMesh::spareCorners);
      words[0] = polygon.size | Drafts::countBit;
      std::memcpy(words + 1, ring, usual * sizeof(Index));
      if (polygon.size > usual)
      {
        std::copy(ring + usual, ring + polygon.size, words + 1 + usual);
      }
    }
    cell.faceWords = m_words->count() - cell.start;
    addDistinctPoints(cell);
    for (Index k = 0; k < m_shape.polygons.size(); ++k)
    {
      addIfOuter(cell, k, m_shape.polygons[k].other, m_shape.polygons[k].patch);
    }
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

  void addIfOuter(Drafts::Cell& cell, Index face, Side other, std::int32_t patch)
  {
    const Material beyond = m_mesh.materialOf(other);
    if (beyond != cell.material)
    {
      std::ranges::copy(std::array{face, static_cast<Index>(beyond), static_cast<Index>(patch)},
                        m_words->add(3));
      ++cell.outerCount;
    }
  }

  bool isFlawed(Index root, const Drafts::Cell& cell, Findings& findings)
  {
    // Unless it has as few points as if three faces met at each.
    const bool mayShareCorners =
      cell.pointCount + 4U != 2 * m_shape.polygons.size() || m_cells.isMerged(root);
    bool flawed = m_cells.fractionOf(m_shape.volume, root) < m_least;
    if (m_shape.isPlain && m_shape.polygons.size() <= 12)
    {
      return flawed || m_flaws.findsAny(m_shape, m_view) ||
             (mayShareCorners && !canBeSliced(m_shape, m_mesh.points));
    }
    const Vec3 centre = m_shape.measureAll();
    findings.centres.emplace_back(root, centre);
    flawed = flawed || m_flaws.ofProportions(m_shape) > 0;
    for (std::size_t k = 0; k < m_shape.polygons.size() && !flawed; ++k)
    {
      flawed =
        m_flaws.ofFace(m_shape, centre, m_shape.polygons[k], m_shape.measures[k], m_view) > 0;
    }
    return flawed || !canBeSliced(m_shape, m_mesh.points);
  }

  const Cells& m_cells;
  const PieceMesh& m_mesh;
  CellView m_view;
  double m_least;
  Drafts& m_drafts;
  CellShape m_shape;
  Flaws m_flaws;
  Run<Index>* m_words = nullptr;
  std::array<std::uint64_t, 2048> m_seen{};
  std::uint64_t m_stamp = 0;
};

template <typename RootAt>
std::vector<Index> draftCells(std::size_t count, const RootAt& rootAt, Cells& cells,
                              const CutCellOptions& options, Drafts& drafts, Progress& progress)
{
  Findings findings;
  tbb::enumerable_thread_specific<Drafter> drafters([&]
                                                    { return Drafter(cells, options, drafts); });
  produceInOrder<DraftChunk>(
    count, 256, progress,
    [&](std::size_t begin, std::size_t end, DraftChunk& chunk)
    {
      Drafter& drafter = drafters.local();
      chunk.words.clear();
      chunk.centres.clear();
      chunk.crushed.clear();
      chunk.begin = begin;
      chunk.end = end;
      if (rootAt(end - 1) - rootAt(begin) < end - begin)
      {
        cells.fetchAround(
          {cells.mesh().usesOf(rootAt(begin)).begin(), cells.mesh().usesOf(rootAt(end - 1)).end()});
      }
      chunk.flawed.clear();
      for (std::size_t k = begin; k < end; ++k)
      {
        drafter.draft(rootAt(k), chunk);
      }
    },
    [&](DraftChunk& chunk)
    {
      chunk.words.reserveIn(drafts.words);
      std::ranges::copy(chunk.flawed, std::back_inserter(findings.flawed));
      std::ranges::copy(chunk.crushed, std::back_inserter(drafts.crushed));
      std::ranges::copy(chunk.centres, std::back_inserter(findings.centres));
    },
    [&](DraftChunk& chunk)
    {
      chunk.words.copyTo(drafts.words);
      for (std::size_t k = chunk.begin; k < chunk.end; ++k)
      {
        drafts.cells[rootAt(k)].start += chunk.words.start;
      }
    });
  for (const auto& [root, centre] : findings.centres)
  {
    cells.setCentre(root, centre);
  }
  return std::move(findings.flawed);
}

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

std::vector<Index> draftAllCells(Cells& cells, const CutCellOptions& options, Drafts& drafts,
                                 Progress& progress)
{
  drafts.cells = Buffer<Drafts::Cell>(cells.pieceCount());
  drafts.words = withRoomFor<Index>(64 * cells.pieceCount());
  return draftCells(
    cells.pieceCount(), [](std::size_t k) { return static_cast<Index>(k); }, cells, options, drafts,
    progress);
}

std::vector<Index> redraftCells(Cells& cells, std::vector<Index> roots,
                                const CutCellOptions& options, Drafts& drafts, Progress& progress)
{
  std::vector<Index> flawed;
  std::vector<Index> suspects = std::exchange(drafts.crushed, {});
  while (!roots.empty() || !suspects.empty())
  {
    for (const Index root : roots)
    {
      cells.forEachMember(root, [&](Index piece) { drafts.cells[piece] = {}; });
    }
    std::erase_if(roots, [&](Index root) { return !cells.isRoot(root); });
    const auto rootAt = [&](std::size_t k) { return roots[k]; };
    std::ranges::copy(draftCells(roots.size(), rootAt, cells, options, drafts, progress),
                      std::back_inserter(flawed));
    std::ranges::copy(std::exchange(drafts.crushed, {}), std::back_inserter(suspects));
    roots.clear();
    for (const Index root : std::exchange(suspects, {}))
    {
      if (drafts.cells[root].isCrushed)
      {
        cells.setJoining(root, Joining::None);
        roots.push_back(root);
        std::ranges::copy(cells.neighboursOf(root), std::back_inserter(roots));
      }
    }
    sortOnce(roots);
  }
  sortOnce(flawed);
  return flawed;
}

} // namespace kerf::cutcell
