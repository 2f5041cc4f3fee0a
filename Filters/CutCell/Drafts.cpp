#include "CutCell/Drafts.h"

#include "Core/Parallel.h"
#include "Core/PolyhedralMesh.h"
#include "CutCell/Flaws.h"
#include "CutCell/InOrder.h"

#include <tbb/enumerable_thread_specific.h>

namespace kerf::cutcell
{
namespace
{

struct DraftChunk
{
  Run<Index> words;
  std::vector<Index> roots;
  std::vector<Index> flawed;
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
    Drafts::Cell& cell = m_drafts.cells[root];
    cell = {piece.volume,
            static_cast<Index>(chunk.words.size()),
            0,
            piece.material,
            piece.rank,
            0,
            0,
            piece.level,
            false};
    if (!m_cells.isRoot(root))
    {
      return;
    }
    chunk.roots.push_back(root);
    m_words = &chunk.words;
    m_cells.forEachMember(root, [&](Index member) { cell.isCut |= m_mesh.pieces[member].isCut; });
    const bool isWhole = !piece.isCut && !m_cells.isMerged(root);
    if (isWhole && facesAreSeparate(root))
    {
      draftWhole(root, cell);
      return;
    }
    m_shape.build(m_view, root);
    draftShape(cell);
    if (m_least > 0 && isFlawed(root))
    {
      chunk.flawed.push_back(root);
    }
  }

private:
  /// Whether each face of a piece leads somewhere else, or out of the mesh along the grid.
  [[nodiscard]] bool facesAreSeparate(Index piece) const
  {
    const auto uses = m_mesh.usesOf(piece);
    m_others.clear();
    for (const FaceUse use : uses)
    {
      const Side other = m_mesh.across(use);
      if (!other.isPiece() && uses.size() > 6)
      {
        return false;
      }
      if (other.isPiece())
      {
        const Index cell = m_cells.rootOf(other.index());
        if (std::ranges::find(m_others, cell) != m_others.end())
        {
          return false;
        }
        m_others.push_back(cell);
      }
    }
    return true;
  }

  void draftWhole(Index piece, Drafts::Cell& cell)
  {
    const auto uses = m_mesh.usesOf(piece);
    const auto isQuad = [&](FaceUse use) { return m_mesh.faces[use.face()].size == 4; };
    if (uses.size() == 6 && std::ranges::all_of(uses, isQuad))
    {
      for (const FaceUse use : uses.last(2)) // Facets run counter-clockwise from their low corner.
      {
        for (const Index corner : m_mesh.cornersOf(m_mesh.faces[use.face()]))
        {
          m_words->push_back(corner & ~kinkBit);
        }
      }
      cell.pointCount = 8;
    }
    else
    {
      m_faceWords.assign(1, static_cast<Index>(uses.size()));
      for (const FaceUse use : uses)
      {
        m_faceWords.push_back(m_mesh.faces[use.face()].size);
        m_mesh.appendOutward(use, m_faceWords);
      }
      addPointsAndFaces(cell);
    }
    for (Index k = 0; k < uses.size(); ++k)
    {
      addIfOuter(cell, k, m_mesh.across(uses[k]), m_mesh.faces[uses[k].face()].patch);
    }
  }

  void draftShape(Drafts::Cell& cell)
  {
    cell.volume = m_shape.volume;
    m_faceWords.assign(1, static_cast<Index>(m_shape.polygons.size()));
    for (const CellShape::Polygon& polygon : m_shape.polygons)
    {
      m_faceWords.push_back(polygon.size);
      std::ranges::copy(m_shape.cornersOf(polygon), std::back_inserter(m_faceWords));
    }
    addPointsAndFaces(cell);
    for (Index k = 0; k < m_shape.polygons.size(); ++k)
    {
      addIfOuter(cell, k, m_shape.polygons[k].other, m_shape.polygons[k].patch);
    }
  }

  void addPointsAndFaces(Drafts::Cell& cell)
  {
    ++m_stamp;
    for (std::size_t at = 1; at < m_faceWords.size(); at += m_faceWords[at] + 1)
    {
      for (const Index point : std::span(m_faceWords).subspan(at + 1, m_faceWords[at]))
      {
        // A slot remembers the last point that fell in it. Only after a clash is there a search.
        Seen& seen = m_seen[point * 2654435761U >> 22U];
        if (seen.stamp != m_stamp ||
            (seen.point != point &&
             std::find(m_words->begin() + cell.start, m_words->end(), point) == m_words->end()))
        {
          m_words->push_back(point);
        }
        seen = {m_stamp, point};
      }
    }
    cell.pointCount = static_cast<std::uint16_t>(m_words->size() - cell.start);
    cell.faceWords = static_cast<Index>(m_faceWords.size());
    m_words->insert(m_words->end(), m_faceWords.begin(), m_faceWords.end());
  }

  void addIfOuter(Drafts::Cell& cell, Index face, Side other, std::int32_t patch)
  {
    const Material beyond =
      other.isPiece() ? m_mesh.pieces[other.index()].material : other.material();
    if (beyond != cell.material)
    {
      m_words->insert(m_words->end(),
                      {face, static_cast<Index>(beyond), static_cast<Index>(patch)});
      ++cell.outerCount;
    }
  }

  [[nodiscard]] bool isFlawed(Index root) const
  {
    return m_cells.fractionOf(m_shape.volume, root) < m_least ||
           std::ranges::any_of(m_shape.polygons, [&](const CellShape::Polygon& polygon)
                               { return m_flaws.ofFace(m_shape, polygon, m_view) > 0; });
  }

  struct Seen
  {
    Index stamp;
    Index point;
  };

  const Cells& m_cells;
  const PieceMesh& m_mesh;
  CellView m_view;
  double m_least;
  Drafts& m_drafts;
  CellShape m_shape;
  Flaws m_flaws;
  std::vector<Index>* m_words = nullptr;
  std::vector<Index> m_faceWords;
  mutable std::vector<Index> m_others;
  std::array<Seen, 1024> m_seen{};
  Index m_stamp = 0;
};

template <typename RootAt>
std::vector<Index> draftCells(std::size_t count, const RootAt& rootAt, const Cells& cells,
                              const CutCellOptions& options, Drafts& drafts, Progress& progress)
{
  std::vector<Index> flawed;
  tbb::enumerable_thread_specific<Drafter> drafters([&]
                                                    { return Drafter(cells, options, drafts); });
  produceInOrder<DraftChunk>(
    count, 512, progress,
    [&](std::size_t begin, std::size_t end, DraftChunk& chunk)
    {
      Drafter& drafter = drafters.local();
      chunk.words.clear();
      chunk.roots.clear();
      chunk.flawed.clear();
      for (std::size_t k = begin; k < end; ++k)
      {
        drafter.draft(rootAt(k), chunk);
      }
    },
    [&](DraftChunk& chunk)
    {
      chunk.words.reserveIn(drafts.words);
      flawed.insert(flawed.end(), chunk.flawed.begin(), chunk.flawed.end());
    },
    [&](DraftChunk& chunk)
    {
      chunk.words.copyTo(drafts.words);
      for (const Index root : chunk.roots)
      {
        drafts.cells[root].start += chunk.words.start;
      }
    });
  return flawed;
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
    at += *at + 1;
  }
  return {at + 1, *at};
}

std::vector<Index> draftAllCells(const Cells& cells, const CutCellOptions& options, Drafts& drafts,
                                 Progress& progress)
{
  drafts.cells = Buffer<Drafts::Cell>(cells.pieceCount());
  return draftCells(
    cells.pieceCount(), [](std::size_t k) { return static_cast<Index>(k); }, cells, options, drafts,
    progress);
}

void redraftCells(const Cells& cells, const std::vector<Index>& roots,
                  const CutCellOptions& options, Drafts& drafts, Progress& progress)
{
  for (const Index root : roots)
  {
    cells.forEachMember(root, [&](Index piece) { drafts.cells[piece].pointCount = 0; });
  }
  draftCells(
    roots.size(), [&](std::size_t k) { return roots[k]; }, cells, options, drafts, progress);
}

} // namespace kerf::cutcell
