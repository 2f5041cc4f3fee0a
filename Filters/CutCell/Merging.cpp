#include "CutCell/Merging.h"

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
    std::vector<Index> small;
    for (Index piece = 0; piece < m_cells.pieceCount(); ++piece)
    {
      if (isSmall(piece))
      {
        small.push_back(piece);
      }
    }
    for (int round = 0; round < 12 && !small.empty(); ++round)
    {
      std::vector<Choice> choices(small.size());
      forEach(small.size(), 1024, progress,
              [&](std::size_t k) { choices[k] = choose(small[k], round); });
      for (std::size_t k = 0; k < small.size(); ++k)
      {
        if (choices[k].target != small[k] && (!choices[k].isSmall || goesFirst(k, small, choices)))
        {
          m_cells.merge(small[k], choices[k].target);
        }
        if (k % 65536 == 0)
        {
          progress.check();
        }
      }
      std::erase_if(small, [&](Index piece) { return !isSmall(piece); });
    }
  }

private:
  struct Choice
  {
    Index target;
    bool isSmall;
  };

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
                        const std::vector<Choice>& choices)
  {
    const auto other = std::ranges::lower_bound(small, choices[k].target) - small.begin();
    return choices[other].target == small[k] && small[k] > small[other];
  }

  [[nodiscard]] double areaOf(const Face& face) const
  {
    const auto ring = m_mesh.cornersOf(face);
    const Vec3& start = m_mesh.points[ring[0] & ~kinkBit];
    Vec3 doubled = Vec3::Zero();
    for (std::size_t k = 2; k < ring.size(); ++k)
    {
      doubled += (m_mesh.points[ring[k - 1] & ~kinkBit] - start)
                   .cross(m_mesh.points[ring[k] & ~kinkBit] - start);
    }
    return doubled.cwiseProduct(m_areaScale).norm();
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
            const double area = areaOf(m_mesh.faces[use.face()]);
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
  Vec3 m_areaScale; ///< Makes the faces of a leaf equal.
};

} // namespace

void mergeSmallCells(Cells& cells, const CutCellOptions& options, Progress& progress)
{
  Merger merger(cells, options);
  merger.mergeAtSpikes();
  merger.mergeSmall(progress);
}

} // namespace kerf::cutcell
