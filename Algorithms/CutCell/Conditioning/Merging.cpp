#include "CutCell/Conditioning/Merging.h"

#include "Core/Parallel.h"

#include <algorithm>

namespace kerf::cutcell
{
namespace
{

class Merger
{
public:
  Merger(Cells& cells, const CutCellOptions& options)
    : m_cells(cells)
    , m_mesh(cells.mesh())
    , m_least(options.minVolumeFraction)
    , m_areaScale(options.cellAspect)
  {
  }

  void mergeAtSpikes()
  {
    for (const Index facet : m_mesh.piercedFacets)
    {
      const auto& [low, high] = m_mesh.faces[facet].sides;
      if (low.isPiece() && high.isPiece() && canMerge(low.index(), high.index()))
      {
        m_cells.merge(m_cells.rootOf(high.index()), m_cells.rootOf(low.index()));
      }
    }
  }

  void mergeSmall(Progress& progress)
  {
    std::vector<Index> small = listSmall(progress);
    Buffer<Choice> choices(small.size());
    for (int round = 0; round < 12 && !small.empty(); ++round)
    {
      forEachBlock(small.size(), 128, progress,
                   [&](std::size_t begin, std::size_t end)
                   {
                     fetchAround(std::span(small).subspan(begin, end - begin));
                     for (std::size_t k = begin; k < end; ++k)
                     {
                       choices[k] = choose(small[k], round);
                     }
                   });
      for (std::size_t k = 0; k < small.size(); ++k)
      {
        if (choices[k].target != small[k] && (!choices[k].isSmall || goesFirst(k, small, choices)))
        {
          merge(small[k], choices[k].target);
        }
        if (k % 65536 == 0)
        {
          progress.check();
        }
      }
      std::erase_if(small, [&](Index piece) { return !isSmall(piece); });
    }
  }

  /// A large leaf that has taken in a small piece meets that piece's neighbours side on, which no
  /// solver likes. So it takes them in as well.
  void widenCoarseCells(Progress& progress)
  {
    for (int round = 0; round < 2; ++round)
    {
      std::erase_if(m_coarse, [&](Index piece) { return !m_cells.isRoot(piece); });
      sortOnce(m_coarse);
      std::vector<Members> wanted(m_coarse.size());
      forEach(m_coarse.size(), 64, progress,
              [&](std::size_t k) { wanted[k] = sideOnNeighboursOf(m_coarse[k]); });
      const std::vector<Index> coarse = std::exchange(m_coarse, {});
      for (std::size_t k = 0; k < coarse.size(); ++k)
      {
        for (const Index other : wanted[k])
        {
          if (m_cells.isRoot(other) && m_cells.isRoot(coarse[k]))
          {
            merge(other, coarse[k]);
          }
        }
      }
    }
  }

private:
  struct Choice
  {
    Index target;
    bool isSmall;
  };

  void merge(Index from, Index into)
  {
    m_cells.merge(from, into);
    if (m_mesh.pieces[into].level < m_mesh.pieces[from].level)
    {
      m_coarse.push_back(into);
    }
  }

  [[nodiscard]] Members sideOnNeighboursOf(Index root) const
  {
    const auto touchesRoot = [&](FaceUse use) { return m_mesh.across(use) == Side::piece(root); };
    Members found;
    for (const Index piece : m_cells.membersOf(root))
    {
      for (const FaceUse use : piece == root ? std::span<const FaceUse>() : m_mesh.usesOf(piece))
      {
        const Side other = m_mesh.across(use);
        const int axis = m_mesh.faces[use.face()].axis;
        if (!other.isPiece() || axis == oblique || !canMerge(piece, other.index()))
        {
          continue;
        }
        const Index cell = m_cells.rootOf(other.index());
        const Vec3 line =
          (m_cells[cell].centre - m_cells[root].centre).cwiseQuotient(m_areaScale).normalized();
        if ((use.side() == 0 ? line[axis] : -line[axis]) < 0.41 &&
            m_mesh.pieces[cell].level > m_mesh.pieces[root].level &&
            std::ranges::any_of(m_mesh.usesOf(other.index()), touchesRoot))
        {
          found.push_back(cell);
        }
      }
    }
    return found;
  }

  [[nodiscard]] std::vector<Index> listSmall(Progress& progress) const
  {
    constexpr std::size_t grain = 16384;
    std::vector<std::vector<Index>> found(m_cells.pieceCount() / grain + 1);
    forEach(m_cells.pieceCount(), grain, progress,
            [&](std::size_t piece)
            {
              if (isSmall(piece))
              {
                found[piece / grain].push_back(piece);
              }
            });
    std::vector<Index> all;
    for (const std::vector<Index>& some : found)
    {
      all.insert(all.end(), some.begin(), some.end());
    }
    return all;
  }

  void fetchAround(std::span<const Index> pieces) const
  {
    fetchAhead(pieces, [&](Index piece) { return m_mesh.usesOf(piece).data(); });
    boost::container::small_vector<FaceUse, 1024> uses;
    for (const Index piece : pieces)
    {
      std::ranges::copy(m_mesh.usesOf(piece), std::back_inserter(uses));
    }
    m_cells.fetchAround({uses.data(), uses.size()});
  }

  [[nodiscard]] bool isSmall(Index piece) const
  {
    return m_cells.isRoot(piece) &&
           m_cells.fractionOf(m_cells[piece].volume, piece) < m_least * (1 + 1e-6);
  }

  [[nodiscard]] bool canMerge(Index a, Index b) const
  {
    return m_cells.rootOf(a) != m_cells.rootOf(b) &&
           m_mesh.pieces[a].material == m_mesh.pieces[b].material;
  }

  /// Of two small cells that chose each other, one moves. Others wait for their target to settle.
  static bool goesFirst(std::size_t k, const std::vector<Index>& small,
                        const Buffer<Choice>& choices)
  {
    const auto other = std::ranges::lower_bound(small, choices[k].target) - small.begin();
    return choices[other].target == small[k] && small[k] > small[other];
  }

  [[nodiscard]] Choice choose(Index root, int round) const
  {
    boost::container::small_vector<std::pair<Index, double>, 8> shared;
    double total = 0.0;
    m_cells.forEachMember(
      root,
      [&](Index piece)
      {
        for (const FaceUse use : m_mesh.usesOf(piece))
        {
          const Side other = m_mesh.across(use);
          if (other.isPiece() && canMerge(piece, other.index()))
          {
            const Index cell = m_cells.rootOf(other.index());
            const double area =
              m_mesh.areaOf(m_mesh.faces[use.face()]).cwiseProduct(m_areaScale).norm();
            const auto entry = std::ranges::find(shared, cell, &std::pair<Index, double>::first);
            (entry == shared.end() ? shared.emplace_back(cell, 0.0) : *entry).second += area;
            total += area;
          }
        }
      });
    Choice best = {root, false};
    double most = -1.0;
    for (const auto& [cell, area] : shared)
    {
      // A cell that has waited long takes any neighbour that is large enough.
      const bool small = isSmall(cell);
      const double score = coarsened(area / total * (!small ? 1.0 : round < 6 ? 0.4 : 0.01));
      if (score > most || (score == most && cell < best.target))
      {
        best = {cell, small};
        most = score;
      }
    }
    return best;
  }

  Cells& m_cells;
  const PieceMesh& m_mesh;
  double m_least;
  std::vector<Index> m_coarse; ///< Cells that took in a piece of a smaller leaf.
  Vec3 m_areaScale;            ///< Makes the faces of a leaf equal.
};

} // namespace

void mergeSmallCells(Cells& cells, const CutCellOptions& options, Progress& progress)
{
  Merger merger(cells, options);
  merger.mergeAtSpikes();
  merger.mergeSmall(progress);
  merger.widenCoarseCells(progress);
}

} // namespace kerf::cutcell
