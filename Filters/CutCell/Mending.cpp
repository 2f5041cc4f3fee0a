#include "CutCell/Mending.h"

#include "Core/Parallel.h"
#include "CutCell/Flaws.h"

#include <tbb/enumerable_thread_specific.h>

#include <algorithm>

namespace kerf::cutcell
{
namespace
{

constexpr int mostRounds = 24;
constexpr std::size_t mostMembers = 24;

/// Cells to replace, and the cells that take their pieces.
struct Proposal
{
  Members replaced;
  std::vector<TrialCell> trials;
  double gain = 0.0;
};

bool holds(const Members& members, Index piece)
{
  return std::ranges::find(members, piece) != members.end();
}

void sortOnce(std::vector<Index>& roots)
{
  std::ranges::sort(roots);
  roots.erase(std::unique(roots.begin(), roots.end()), roots.end());
}

/// One thread's search for the best change to a cell.
class Mender
{
public:
  Mender(const Cells& cells, const CutCellOptions& options)
    : m_cells(cells)
    , m_mesh(cells.mesh())
    , m_least(options.minVolumeFraction)
    , m_flaws(options)
    , m_shapes(2, CellShape(options))
  {
  }

  Proposal propose(Index root, bool mayCrossCreases)
  {
    m_best = {};
    const double flaw =
      flawNow({root}) - priceOf(m_shapes[0], m_cells.membersOf(root), m_cells.joiningOf(root));
    if (flaw < 1e-9)
    {
      return {};
    }
    const Members own = m_cells.membersOf(root);
    const Joining joining = m_cells.joiningOf(root);
    const bool crossCreases = mayCrossCreases && flaw >= 1;
    tryAlone(own, joining, crossCreases);
    for (const Index neighbour : m_cells.neighboursOf(root))
    {
      if (m_mesh.pieces[neighbour].material == m_mesh.pieces[root].material)
      {
        tryWith(own, m_cells.membersOf(neighbour), crossCreases);
      }
    }
    m_best.replaced = m_best.trials.empty() && flaw >= 1 ? Members{root} : m_best.replaced;
    return m_best;
  }

private:
  void tryAlone(const Members& own, Joining joining, bool crossCreases)
  {
    m_before = flawNow({own[0]});
    for (const Joining freer : {Joining::Slivers, Joining::All})
    {
      if (crossCreases && freer > joining)
      {
        consider({own[0]}, {{own, freer}});
      }
    }
    for (std::size_t k = 1; k < own.size(); ++k)
    {
      consider({own[0]}, {{without(own, own[k]), joining}, {{own[k]}}});
    }
  }

  void tryWith(const Members& own, const Members& other, bool crossCreases)
  {
    const Members both = {own[0], other[0]};
    const Joining ownJoining = m_cells.joiningOf(own[0]);
    const Joining otherJoining = m_cells.joiningOf(other[0]);
    m_before = flawNow(both);
    for (const Joining joining : {Joining::Smooth, Joining::Slivers, Joining::All})
    {
      if (crossCreases || joining <= std::max(ownJoining, otherJoining))
      {
        consider(both, {{united(own, other), joining}});
      }
    }
    for (const Index piece : own)
    {
      if (own.size() > 1 && touches(piece, other))
      {
        consider(both, {{without(own, piece), ownJoining}, {united(other, {piece}), otherJoining}});
      }
    }
    for (const Index piece : other)
    {
      if (other.size() > 1 && touches(piece, own))
      {
        consider(both, {{united(own, {piece}), ownJoining}, {without(other, piece), otherJoining}});
      }
    }
  }

  /// With the largest piece as the root.
  [[nodiscard]] Members inOrder(Members members) const
  {
    std::sort(members.begin(), members.end());
    const auto root = std::ranges::max_element(
      members, {},
      [&](Index piece)
      { return coarsened(m_cells.fractionOf(m_mesh.pieces[piece].volume, members[0])); });
    std::rotate(members.begin(), root, root + 1);
    return members;
  }

  [[nodiscard]] Members united(Members a, const Members& b) const
  {
    a.insert(a.end(), b.begin(), b.end());
    return inOrder(a);
  }

  [[nodiscard]] Members without(Members members, Index piece) const
  {
    members.erase(std::ranges::find(members, piece));
    return inOrder(members);
  }

  [[nodiscard]] bool touches(Index piece, const Members& members) const
  {
    return std::ranges::any_of(
      m_mesh.usesOf(piece), [&](FaceUse use)
      { return m_mesh.across(use).isPiece() && holds(members, m_mesh.across(use).index()); });
  }

  [[nodiscard]] bool hangsTogether(const Members& members) const
  {
    Members reached = {members[0]};
    for (std::size_t before = 0; before < reached.size();)
    {
      before = reached.size();
      for (const Index piece : members)
      {
        if (!holds(reached, piece) && touches(piece, reached))
        {
          reached.push_back(piece);
        }
      }
    }
    return reached.size() == members.size();
  }

  [[nodiscard]] bool partsSpike(std::span<const TrialCell> trials) const
  {
    const auto isPierced = [&](FaceUse use)
    {
      return m_mesh.across(use).isPiece() && holds(trials[1].members, m_mesh.across(use).index()) &&
             std::ranges::binary_search(m_mesh.piercedFacets, use.face());
    };
    return trials.size() == 2 &&
           std::ranges::any_of(trials[0].members, [&](Index piece)
                               { return std::ranges::any_of(m_mesh.usesOf(piece), isPierced); });
  }

  /// What a cell costs although it has no flaw: size loses resolution, and free joins lose creases.
  [[nodiscard]] double priceOf(const CellShape& shape, const Members& members,
                               Joining joining) const
  {
    const double excess = std::max(0.0, m_cells.fractionOf(shape.volume, members[0]) - 1.0);
    return 0.02 * excess * excess + (joining == Joining::All       ? 0.6
                                     : joining == Joining::Slivers ? 0.3
                                                                   : 0.0);
  }

  /// The flaws and prices of the first shapes. A face between two of them counts once.
  [[nodiscard]] double costOf(const CellView& view, std::size_t count) const
  {
    double cost = 0.0;
    for (std::size_t k = 0; k < count; ++k)
    {
      const CellShape& shape = m_shapes[k];
      for (const CellShape::Polygon& polygon : shape.polygons)
      {
        cost += k == 1 && polygon.other == Side::piece(m_shapes[0].root)
                  ? 0.0
                  : m_flaws.ofFace(shape, polygon, view);
      }
      Members members;
      view.forEachMember(shape.root, [&](Index piece) { members.push_back(piece); });
      const double fraction = m_cells.fractionOf(shape.volume, shape.root);
      cost += fraction < m_least ? 3.0 - fraction / m_least : 0.0;
      cost += fraction > 0 ? 0.0 : 1000.0;
      cost += shape.isManifold() ? 0.0 : 1.0;
      cost += priceOf(shape, members, view.joiningOf(shape.root));
    }
    return cost;
  }

  double flawNow(const Members& roots)
  {
    const CellView view(m_cells);
    for (std::size_t k = 0; k < roots.size(); ++k)
    {
      m_shapes[k].build(view, roots[k]);
    }
    return costOf(view, roots.size());
  }

  void consider(const Members& replaced, std::vector<TrialCell> trials)
  {
    const auto isUnfit = [&](const TrialCell& trial)
    { return trial.members.size() > mostMembers || !hangsTogether(trial.members); };
    if (std::ranges::any_of(trials, isUnfit) || partsSpike(trials))
    {
      return;
    }
    const CellView view(m_cells, trials);
    for (std::size_t k = 0; k < trials.size(); ++k)
    {
      m_shapes[k].build(view, trials[k].members[0]);
      trials[k].cell = {m_shapes[k].centre(), m_shapes[k].volume};
    }
    const double gain = coarsened(m_before - costOf(view, trials.size()));
    if (gain > std::max(m_best.gain, 10.0))
    {
      m_best = {replaced, std::move(trials), gain};
    }
  }

  const Cells& m_cells;
  const PieceMesh& m_mesh;
  double m_least;
  Flaws m_flaws;
  std::vector<CellShape> m_shapes;
  double m_before = 0.0;
  Proposal m_best;
};

/// The cells that a proposal replaces, and their neighbours.
Members reachOf(const Proposal& proposal, const Cells& cells)
{
  Members reach = proposal.replaced;
  for (const Index root : proposal.replaced)
  {
    const Members neighbours = cells.neighboursOf(root);
    reach.insert(reach.end(), neighbours.begin(), neighbours.end());
  }
  return reach;
}

} // namespace

std::vector<Index> mendCells(Cells& cells, std::vector<Index> flawed, const CutCellOptions& options,
                             Progress& progress)
{
  tbb::enumerable_thread_specific<Mender> menders([&] { return Mender(cells, options); });
  std::vector<Index> changed;
  constexpr Index unclaimed = ~Index{0};
  Buffer<Index> claims(flawed.empty() ? 0 : cells.pieceCount(), unclaimed);
  for (int round = 0; round < mostRounds && !flawed.empty(); ++round)
  {
    std::vector<Proposal> proposals(flawed.size());
    std::vector<Members> reaches(flawed.size());
    forEach(flawed.size(), 8, progress,
            [&](std::size_t k)
            {
              proposals[k] = menders.local().propose(flawed[k], round >= 3);
              reaches[k] = reachOf(proposals[k], cells);
            });

    // Each cell goes to the best proposal that would replace it.
    const auto beats = [&](Index a, Index b) {
      return b == unclaimed || std::pair(-proposals[a].gain, a) <= std::pair(-proposals[b].gain, b);
    };
    for (Index k = 0; k < proposals.size(); ++k)
    {
      for (const Index root : proposals[k].replaced)
      {
        claims[root] = beats(k, claims[root]) ? k : claims[root];
      }
    }
    std::vector<Index> again;
    for (Index k = 0; k < proposals.size(); ++k)
    {
      const bool wins =
        std::ranges::all_of(reaches[k], [&](Index root) { return beats(k, claims[root]); });
      if (proposals[k].trials.empty() ? round < 3 && !proposals[k].replaced.empty() : !wins)
      {
        again.push_back(flawed[k]);
      }
      else if (!proposals[k].trials.empty())
      {
        for (const TrialCell& trial : proposals[k].trials)
        {
          cells.define(trial.members, trial.cell, trial.joining);
          reaches[k].push_back(trial.members[0]);
        }
        again.insert(again.end(), reaches[k].begin(), reaches[k].end());
        changed.insert(changed.end(), reaches[k].begin(), reaches[k].end());
      }
    }
    for (const Proposal& proposal : proposals)
    {
      std::ranges::for_each(proposal.replaced, [&](Index root) { claims[root] = unclaimed; });
    }
    std::erase_if(again, [&](Index piece) { return !cells.isRoot(piece); });
    sortOnce(again);
    flawed = std::move(again);
  }
  std::erase_if(changed, [&](Index piece) { return !cells.isRoot(piece); });
  sortOnce(changed);
  return changed;
}

} // namespace kerf::cutcell
