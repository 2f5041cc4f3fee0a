#include "CutCell/Conditioning/Mending.h"

#include "Core/Parallel.h"
#include "CutCell/Conditioning/Mender.h"
#include "CutCell/Conditioning/Specks.h"

#include <tbb/enumerable_thread_specific.h>

#include <algorithm>

namespace kerf::cutcell
{
namespace
{

template <typename Items>
void append(std::vector<Index>& to, const Items& items)
{
  to.insert(to.end(), items.begin(), items.end());
}

/// How many searches a cell may have. Where much is flawed, the cells are too large for the
/// geometry and no search would satisfy a solver, so little time goes into it.
int searchesPerCell(const PieceMesh& mesh, const std::vector<Index>& flawed, Team& team)
{
  const auto isOwn = [&](const Piece& piece)
  { return static_cast<int>(piece.rank) == team.rank(); };
  const auto totals = team.sum<std::int64_t>(
    {team.size() == 1 ? std::ssize(mesh.pieces) : std::ranges::count_if(mesh.pieces, isOwn),
     std::ranges::count_if(flawed, [&](Index root) { return isOwn(mesh.pieces[root]); })});
  return totals[1] > 3000 + totals[0] / 25 ? 2 : 20;
}

class Rounds
{
public:
  Rounds(Cells& cells, const CutCellOptions& options, int searches)
    : m_cells(cells)
    , m_mostSearches(searches)
    , m_menders([&] { return Mender(cells, options, isHasty()); })
    , m_searches(cells.pieceCount(), 0)
    , m_claims(cells.pieceCount(), unclaimed)
  {
  }

  [[nodiscard]] bool isHasty() const { return m_mostSearches < 4; }

  /// Returns the roots of the cells whose faces may have changed, in order.
  std::vector<Index> run(std::vector<Index> flawed, Progress& progress)
  {
    std::vector<Index> changed;
    for (int round = 0; round < (isHasty() ? 3 : 16) && !flawed.empty(); ++round)
    {
      // At first, changes side by side are made at once. They seldom spoil each other.
      const bool keepsApart = ++m_roundsDone > 1 && !isHasty();
      std::vector<Bid> bids(flawed.size());
      forEach(flawed.size(), 8, progress, [&](std::size_t k) { bids[k] = bidFor(flawed[k]); });
      flawed = settle(bids, keepsApart, changed);
      std::erase_if(flawed, [&](Index piece) { return !m_cells.isRoot(piece); });
      sortOnce(flawed);
    }
    std::erase_if(changed, [&](Index piece) { return !m_cells.isRoot(piece); });
    sortOnce(changed);
    return changed;
  }

private:
  static constexpr Index unclaimed = ~Index{0};

  struct Bid : Proposal
  {
    Index root = 0;
    Members neighbours; ///< Of the replaced cells.
  };

  Bid bidFor(Index root)
  {
    Mender& mender = m_menders.local();
    if (m_searches[root] >= m_mostSearches || !mender.examine(root))
    {
      return {};
    }
    Bid bid = {mender.propose(m_searches[root]), root, {}};
    m_searches[root] += bid.trials.empty() || !bid.isFlawless ? 1 : 0;
    for (const Index replaced : bid.replaced)
    {
      std::ranges::copy(m_cells.neighboursOf(replaced), std::back_inserter(bid.neighbours));
    }
    return bid;
  }

  /// Makes the changes that win, and returns the cells to look at again.
  std::vector<Index> settle(const std::vector<Bid>& bids, bool keepsApart,
                            std::vector<Index>& changed)
  {
    const auto rankOf = [&](Index k)
    {
      return std::tuple(-std::ceil(bids[k].gain / 128),
                        Index{m_cells.mesh().pieces[bids[k].root].luck}, k);
    };
    const auto beats = [&](Index k, Index root)
    { return m_claims[root] == unclaimed || rankOf(k) <= rankOf(m_claims[root]); };
    for (Index k = 0; k < bids.size(); ++k)
    {
      std::ranges::for_each(bids[k].replaced, [&](Index root)
                            { m_claims[root] = beats(k, root) ? k : m_claims[root]; });
    }
    std::vector<Index> again;
    for (Index k = 0; k < bids.size(); ++k)
    {
      const Bid& bid = bids[k];
      const auto winsAll = [&](const Members& roots)
      { return std::ranges::all_of(roots, [&](Index root) { return beats(k, root); }); };
      if (bid.trials.empty() ? bid.stillFails
                             : !winsAll(bid.replaced) || (keepsApart && !winsAll(bid.neighbours)))
      {
        again.push_back(bid.root);
        continue;
      }
      for (const TrialCell& trial : bid.trials)
      {
        m_cells.define(trial.members, trial.cell, trial.joining);
        changed.push_back(trial.members[0]);
        if (!bid.isFlawless)
        {
          again.push_back(trial.members[0]);
        }
      }
      append(changed, bid.neighbours);
    }
    for (const Bid& bid : bids)
    {
      std::ranges::for_each(bid.replaced, [&](Index root) { m_claims[root] = unclaimed; });
    }
    return again;
  }

  Cells& m_cells;
  int m_mostSearches;
  int m_roundsDone = 0;
  tbb::enumerable_thread_specific<Mender> m_menders;
  Buffer<std::uint8_t> m_searches; ///< Those of each root that found no flawless change.
  Buffer<Index> m_claims;          ///< For each root, the best bid that would replace it.
};

} // namespace

void mendCells(Cells& cells, std::vector<Index> flawed, const CutCellOptions& options, Team& team,
               Drafts& drafts, Progress& progress)
{
  Rounds rounds(cells, options, searchesPerCell(cells.mesh(), flawed, team));
  std::vector<Index> suspects = flawed;
  const int passes = rounds.isHasty() ? 1 : 5;
  for (int pass = 0; pass < passes; ++pass) // A change moves the centres around it a little.
  {
    progress.stage(0.8 + 0.1 * pass / passes, 0.8 + 0.1 * (pass + 1) / passes);
    flawed =
      redraftCells(cells, rounds.run(std::move(flawed), progress), options, drafts, progress);
    append(suspects, flawed);
    sortOnce(suspects);
    append(flawed, redraftCells(cells, dissolveSpecks(cells, suspects, options, progress), options,
                                drafts, progress));
    std::erase_if(flawed, [&](Index root) { return !cells.isRoot(root); });
    sortOnce(flawed);
  }
}

} // namespace kerf::cutcell
