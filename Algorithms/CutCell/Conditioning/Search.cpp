#include "CutCell/Conditioning/Search.h"

#include "CutCell/Conditioning/CellParts.h"
#include "CutCell/Conditioning/CutLoops.h"

namespace kerf::cutcell
{
namespace
{

// Lengths are in sizes of the leaf.
constexpr std::array<double, 5> deviationOnRung = {0.0, 0.0, 0.1, 0.8, 2.0};

// A point this close to an edge lies on it but for the cutting's margin. Others are welded last.
constexpr double touchingEdge = 1e-3;
constexpr double widestWeld = 0.25;

// A change that removes this share of a flaw's penalty ends the search, and one under the second is
// not worth making. For a failure it must end that, but may leave some faces near their limits.
constexpr double sufficientShare = 0.6;
constexpr double leastShare = 0.2;
constexpr double sufficientForFailure = 0.8 * Judge::failure;

// A slide aims a little past the aim, since its pull weakens on the way. A second try is shorter.
constexpr double overshoot = 1.2;
constexpr double shorterSlide = 0.4;

/// A larger share of a leaf cannot go to another material with a negligible deviation.
constexpr double crumb = 1e-4;

/// How many changes of each kind a search considers.
struct Effort
{
  double longestEdgeOfFace;
  double longestOtherEdge;
  double largestAbsorbed; ///< As a share of its leaf.
  std::size_t absorbers;
  std::size_t diagonals;
  std::size_t slides;
  int folds;
  std::size_t reentrantEdges;
};
constexpr Effort brief = {0.5, 0.0, 0.1, 2, 2, 3, 1, 1};
constexpr Effort middling = {0.7, 0.35, 0.3, 3, 2, 4, 2, 1};
constexpr Effort thorough = {0.9, 0.6, 1.1, 4, 4, 8, 3, 3};

/// Likelier and cheaper changes are offered first, and the
/// first that cures the flaw is kept. Where the geometry may suffer, the gentler come first
/// instead.
class Search
{
public:
  Search(Edit& edit, Index cell, FaceUse face, Rung rung, const CutCellOptions& options)
    : m_edit(edit)
    , m_mesh(edit.mesh())
    , m_cell(cell)
    , m_face(face)
    , m_rung(rung)
    , m_effort(rung == Rung::Brief    ? brief
               : rung == Rung::Slight ? middling
                                      : thorough)
    , m_trials(edit, options, deviationOnRung[static_cast<int>(rung)])
    , m_cells({cell})
  {
    if (const Side other = m_mesh.across(face); other.isPiece() && edit.reaches(other.index()))
    {
      const bool isSmaller = m_mesh.cellStates[other.index()].geometry.volume <
                             0.999 * m_mesh.cellStates[cell].geometry.volume;
      m_cells.insert(isSmaller ? m_cells.begin() : m_cells.end(), other.index());
    }
    m_trials.foldsToSplit = m_effort.folds;
    m_trials.maySealOrOpen = rung == Rung::Forced;
  }

  bool cureFace()
  {
    const Grade& grade = m_mesh.faceStates[m_face.face()].grade;
    const bool isFolded = m_mesh.judge.blamesTetrahedra(grade);
    const bool fails = grade.penalty >= Judge::failure;
    aimAt(grade.penalty);
    m_trials.flaw = m_face.face();
    m_needsDeviation =
      m_mesh.faceStates[m_face.face()].rungsTried > static_cast<int>(Rung::Thorough);
    return isWithinReach() &&
           ((fails && (cutFin() || weldCorners(touchingEdge) || splitCells())) ||
            (isFolded && splitFace()) || collapseEdgesOfFace() || slidePoints() || joinFaces() ||
            absorbCells() || collapseOtherEdges() ||
            (m_rung != Rung::Brief &&
             (weldCorners(widestWeld) || (!isFolded && splitFace()) || (!fails && splitCells()))) ||
            finish());
  }

  bool cureCell(double penalty)
  {
    aimAt(penalty);
    return cutFin() || splitFace() || joinFaces() || collapseEdgesOfFace() || absorbCells() ||
           collapseOtherEdges() || finish();
  }

  std::vector<Change> listOpenings()
  {
    m_isListing = true;
    m_trials.maySpoil = true;
    std::ignore = weldCorners(widestWeld) || splitCells() || splitFace() || collapseEdgesOfFace() ||
                  absorbCells() || collapseOtherEdges();
    sortStably(m_setAside, [](const auto& entry) { return entry.first; });
    std::vector<Change> openings(m_setAside.size());
    std::ranges::transform(m_setAside, openings.begin(),
                           [](const auto& entry) { return entry.second; });
    return openings;
  }

private:
  bool isWithinReach()
  {
    return m_cells.size() == (m_mesh.across(m_face).isPiece() ? 2U : 1U) &&
           (m_mesh.faceStates[m_face.face()].partner == noFace || m_edit.reachesAcrossBox());
  }

  void aimAt(double penalty)
  {
    m_trials.enough = penalty >= Judge::failure ? sufficientForFailure : sufficientShare * penalty;
    m_trials.least = leastShare * std::min(penalty, 2.0);
    if (m_rung >=
        Rung::Slight) // There a lesser flaw is worth as much of the geometry as a failure.
    {
      m_trials.costOfDeviation *= std::min(1.0, penalty / Judge::failure);
    }
  }

  bool finish()
  {
    std::stable_sort(m_setAside.begin(), m_setAside.end(),
                     [](const auto& a, const auto& b) { return a.first < b.first; });
    return std::ranges::any_of(m_setAside,
                               [&](const auto& entry) { return m_trials.offer(entry.second); }) ||
           m_trials.keepBest() || (m_rung == Rung::Forced && force());
  }

  bool offer(const Change& change)
  {
    if (m_isListing)
    {
      if (const double gain = m_trials.gainOf(change); gain > -HUGE_VAL)
      {
        m_setAside.emplace_back(-coarsened(gain / Judge::failure), change);
      }
      return false;
    }
    const double deviation = m_rung < Rung::Slight ? 0.0 : m_trials.deviationOf(change);
    // A split of a face can turn out to deviate, by cutting off a fin.
    if (deviation > 0 ||
        (m_needsDeviation && (change.kind == Change::SplitFace || change.kind == Change::CutFin)))
    {
      m_setAside.emplace_back(coarsened(deviation), change);
    }
    return deviation == 0 && !m_needsDeviation && m_trials.offer(change);
  }

  bool splitFace()
  {
    const Index face = m_face.face();
    return m_mesh.faces[face].size > 3 &&
           std::ranges::any_of(
             diagonalsOf(m_mesh, face, m_effort.diagonals),
             [&](const auto& ends) {
               return offer({Change::SplitFace, m_cell, m_face, {ends[0], ends[1]}});
             });
  }

  bool cutFin() { return offer({Change::CutFin, m_cell, m_face, {}}); }

  /// Welds a corner of the face to an edge of it that passes within `reach`.
  bool weldCorners(double reach)
  {
    return std::ranges::any_of(
      cornersNearEdges(m_mesh, m_face.face(), m_cell, reach),
      [&](const auto& points) {
        return offer({Change::Weld, m_cell, m_face, {points.begin(), points.end()}});
      });
  }

  bool collapse(const Edge& edge, Index cell)
  {
    return offer({Change::Collapse, cell, m_face, {edge.from, edge.to}}) ||
           offer({Change::Collapse, cell, m_face, {edge.to, edge.from}});
  }

  bool collapseEdgesOfFace()
  {
    const Edges edges = edgesOfFace(m_mesh, m_face.face(), m_cell, m_effort.longestEdgeOfFace);
    return std::ranges::any_of(edges, [&](const Edge& edge) { return collapse(edge, m_cell); });
  }

  bool collapseOtherEdges()
  {
    const auto isOnFace = [&](Index point) { return holds(m_mesh.ringOf(m_face.face()), point); };
    for (std::size_t k = 0; k < m_cells.size() && m_effort.longestOtherEdge > 0; ++k)
    {
      for (const Edge& edge : edgesOfCell(m_mesh, m_cells[k], m_effort.longestOtherEdge))
      {
        if (!(isOnFace(edge.from) && isOnFace(edge.to)) && collapse(edge, m_cells[k]))
        {
          return true;
        }
      }
    }
    return false;
  }

  bool joinFaces()
  {
    const auto isLike = [&](FaceUse use) { return m_mesh.across(use) == m_mesh.across(m_face); };
    return std::ranges::count_if(m_mesh.usesOf(m_cell), isLike) > 1 &&
           offer({Change::Join, m_cell, m_face, {}});
  }

  bool splitCells()
  {
    for (std::size_t k = 0; k < m_cells.size() && m_rung != Rung::Forced; ++k)
    {
      for (const Indices& loop :
           loopsThroughReentrantEdges(m_mesh, m_cells[k], m_effort.reentrantEdges))
      {
        if (offer({Change::SplitCell, m_cells[k], m_face, {loop.begin(), loop.end()}}))
        {
          return true;
        }
      }
    }
    return false;
  }

  bool absorbCells()
  {
    for (const Index cell : m_cells)
    {
      if (m_mesh.volumeFractionOf(cell) > m_effort.largestAbsorbed)
      {
        continue;
      }
      boost::container::small_vector<Side, 8> tried;
      for (const FaceUse use : facesBySize(m_mesh, cell))
      {
        const bool isPossible = m_rung >= Rung::Slight ||
                                !m_mesh.isOnSurface(m_mesh.faces[use.face()]) ||
                                m_mesh.volumeFractionOf(cell) < crumb;
        if (isPossible && tried.size() < m_effort.absorbers &&
            std::ranges::find(tried, m_mesh.across(use)) == tried.end())
        {
          tried.push_back(m_mesh.across(use));
          if (offer({Change::Absorb, cell, use, {}}))
          {
            return true;
          }
        }
      }
    }
    return false;
  }

  bool slidePoints()
  {
    // Each point's slide is worked out in the order of the pulls, until no later one can be among
    // the best.
    Pulls pulls = pullsOf(m_mesh, m_face.face(), m_mesh.leafSizeOf(m_cell));
    sortStably(pulls.onPoints,
               [](const Pull& pull) { return -static_cast<float>(pull.gradient.squaredNorm()); });
    boost::container::small_vector<std::pair<Change, double>, 16> slides;
    for (std::size_t k = 0; k < std::min(pulls.onPoints.size(), 2 * m_effort.slides); ++k)
    {
      if (const auto slide = m_trials.slideFor(pulls.onPoints[k], overshoot * pulls.excess))
      {
        slides.push_back(*slide);
      }
    }
    sortStably(slides, [&](const auto& slide)
               { return -std::floor(8 * slide.second / pulls.excess + 0.37); });
    for (std::size_t k = 0; k < std::min(slides.size(), m_effort.slides) &&
                            slides[k].second > leastShare / 2 * std::min(1.0, pulls.excess);
         ++k)
    {
      Change& slide = slides[k].first;
      if (offer(slide))
      {
        return true;
      }
      slide.move *= shorterSlide;
      slide.deviation *= shorterSlide;
      if (m_rung != Rung::Brief && offer(slide))
      {
        return true;
      }
    }
    return false;
  }

  /// Makes a change that is no cure, but leaves less that can fail: a folded face is divided, and
  /// else a cell goes.
  bool force()
  {
    const bool isFolded = m_mesh.judge.blamesTetrahedra(m_mesh.faceStates[m_face.face()].grade);
    m_trials.least = -HUGE_VAL;
    m_trials.maySpoil = true;
    m_trials.flaw = noFace;
    m_needsDeviation = false;
    return (isFolded && (splitFace() || m_trials.keepBest())) || giveUpCell();
  }

  /// Takes the least harmful way to do without one of the cells.
  bool giveUpCell()
  {
    for (const Index cell : m_cells)
    {
      for (const FaceUse use : facesBySize(m_mesh, cell))
      {
        if (m_trials.offer({Change::Absorb, cell, use, {}}))
        {
          return true;
        }
      }
    }
    return m_trials.keepBest();
  }

  Edit& m_edit;
  const JudgedMesh& m_mesh;
  Index m_cell;
  FaceUse m_face;
  Rung m_rung;
  const Effort& m_effort;
  bool m_isListing = false;
  bool m_needsDeviation = false; ///< Whether the changes without any were tried on a lower rung.
  Trials m_trials;
  boost::container::small_vector<Index, 2> m_cells;  ///< At the face, the smaller first.
  std::vector<std::pair<double, Change>> m_setAside; ///< Each with the key to sort it by.
};

} // namespace

bool cureFace(Edit& edit, Index cell, FaceUse face, Rung rung, const CutCellOptions& options)
{
  return Search(edit, cell, face, rung, options).cureFace();
}

bool cureCell(Edit& edit, Index cell, FaceUse face, double penalty, Rung rung,
              const CutCellOptions& options)
{
  return Search(edit, cell, face, rung, options).cureCell(penalty);
}

std::vector<Change> listOpenings(Edit& edit, Index cell, FaceUse face,
                                 const CutCellOptions& options)
{
  return Search(edit, cell, face, Rung::Thorough, options).listOpenings();
}

} // namespace kerf::cutcell
