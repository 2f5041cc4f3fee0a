#include "CutCell/Mending.h"

#include "Core/Parallel.h"
#include "CutCell/Flaws.h"

#include <tbb/enumerable_thread_specific.h>

#include <algorithm>

namespace kerf::cutcell
{
namespace
{

constexpr int mostRounds = 16;
constexpr std::size_t mostMembers = 16;

using TrialCells = boost::container::small_vector<TrialCell, 2>;

/// Cells to replace, and the cells that take their pieces.
struct Proposal
{
  Members replaced;
  TrialCells trials;
  double gain = 0.0;
  bool isFlawless = false;
};

bool holds(const Members& members, Index piece)
{
  return std::ranges::find(members, piece) != members.end();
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
    , m_shapes{CellShape(options), CellShape(options)}
  {
  }

  Proposal propose(Index root, int round)
  {
    m_best = {};
    m_isSolved = false;
    const Members own = m_cells.membersOf(root);
    const Joining joining = m_cells.joiningOf(root);
    const CellView view(m_cells);
    m_shapes[0].build(view, root);
    m_shapes[0].measureAll();
    const double faceFlaws = faceFlawsOf(view, 0, Side::piece(root));
    m_flaw = faceFlaws + shapeFlawsOf(m_shapes[0]);
    if (m_flaw == 0)
    {
      return {};
    }
    const double cost = m_flaw + priceOf(m_shapes[0], joining);
    const bool crossCreases = round >= 1 && faceFlaws >= 1;
    m_isLastResort = round >= 3 && crossCreases;
    const Members partners = partnersOf(view);
    for (const bool merging : {true, false})
    {
      for (std::size_t k = 0; k < partners.size() && !m_isSolved && (merging || faceFlaws >= 1);
           ++k)
      {
        m_shapes[1].build(view, partners[k]);
        m_shapes[1].measureAll();
        m_before = cost + faceFlawsOf(view, 1, Side::piece(root)) + shapeFlawsOf(m_shapes[1]) +
                   priceOf(m_shapes[1], m_cells.joiningOf(partners[k]));
        (this->*(merging ? &Mender::tryMerging : &Mender::tryMoving))(
          own, m_cells.membersOf(partners[k]), crossCreases);
      }
      if (merging)
      {
        m_before = cost;
        tryAlone(own, joining, crossCreases);
      }
    }
    m_best.replaced = m_best.trials.empty() && faceFlaws >= 1 ? Members{root} : m_best.replaced;
    return m_best;
  }

private:
  /// The first shape's neighbours of the same material: those at its worst faces, then the
  /// smallest.
  [[nodiscard]] Members partnersOf(const CellView& view) const
  {
    const CellShape& shape = m_shapes[0];
    boost::container::small_vector<std::tuple<double, double, Index>, 16> ranked;
    for (std::size_t k = 0; k < shape.polygons.size(); ++k)
    {
      const Side other = shape.polygons[k].other;
      if (other.isPiece() &&
          m_mesh.pieces[other.index()].material == m_mesh.pieces[shape.root].material)
      {
        const double flaw = m_flaws.ofFace(shape, view.centreOf(shape.root), shape.polygons[k],
                                           shape.measures[k], view);
        ranked.emplace_back(
          -coarsened(flaw),
          coarsened(m_cells.fractionOf(m_cells[other.index()].volume, shape.root)), other.index());
      }
    }
    std::sort(ranked.begin(), ranked.end());
    Members partners;
    for (const auto& [flaw, size, partner] : ranked)
    {
      if (!holds(partners, partner))
      {
        partners.push_back(partner);
      }
    }
    return partners;
  }

  void tryAlone(const Members& own, Joining joining, bool crossCreases)
  {
    for (std::size_t k = 1; k < own.size(); ++k)
    {
      if (m_cells.fractionOf(m_mesh.pieces[own[k]].volume, own[k]) >= m_least || crossCreases)
      {
        consider({own[0]}, {{without(own, own[k]), joining}, {{own[k]}}});
      }
    }
    for (const Joining freer : {Joining::Smooth, Joining::Slivers, Joining::Outer, Joining::All})
    {
      if (freer < joining ||
          (crossCreases && freer > joining && (freer < Joining::All || m_isLastResort)))
      {
        consider({own[0]}, {{own, freer}});
      }
    }
  }

  void tryMerging(const Members& own, const Members& other, bool crossCreases)
  {
    const Joining present = std::max(m_cells.joiningOf(own[0]), m_cells.joiningOf(other[0]));
    for (const Joining joining : {Joining::Smooth, Joining::Outer, Joining::All})
    {
      if (joining <= present || (crossCreases && joining < Joining::All) || m_isLastResort)
      {
        consider({own[0], other[0]}, {{united(own, other), joining}});
      }
    }
  }

  void tryMoving(const Members& own, const Members& other, bool /*crossCreases*/)
  {
    for (const auto& [from, to] : {std::pair(&own, &other), std::pair(&other, &own)})
    {
      for (const Index piece : *from)
      {
        if (from->size() > 1 && !m_isSolved && touches(piece, *to))
        {
          consider({own[0], other[0]}, {{without(*from, piece), m_cells.joiningOf(from->front())},
                                        {united(*to, {piece}), m_cells.joiningOf(to->front())}});
        }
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

  [[nodiscard]] bool partsSpike(const TrialCells& trials) const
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
  [[nodiscard]] double priceOf(const CellShape& shape, Joining joining) const
  {
    constexpr std::array prices = {0.0, 0.3, 0.5, 0.8, 0.0};
    const double excess = std::max(0.0, m_cells.fractionOf(shape.volume, shape.root) - 1.0);
    return 0.02 * excess * excess + prices[static_cast<int>(joining)];
  }

  /// Of one shape's faces, except those toward `skipped`.
  [[nodiscard]] double faceFlawsOf(const CellView& view, std::size_t which, Side skipped) const
  {
    const CellShape& shape = m_shapes[which];
    double flaws = 0.0;
    for (std::size_t k = 0; k < shape.polygons.size(); ++k)
    {
      if (shape.polygons[k].other != skipped)
      {
        flaws += m_flaws.ofFace(shape, view.centreOf(shape.root), shape.polygons[k],
                                shape.measures[k], view);
      }
    }
    return flaws;
  }

  [[nodiscard]] double shapeFlawsOf(const CellShape& shape) const
  {
    const double fraction = m_cells.fractionOf(shape.volume, shape.root);
    return (fraction < m_least ? 3.0 - fraction / m_least : 0.0) +
           (shape.isCrushed() ? 1000.0 : 0.0) + m_flaws.ofProportions(shape) +
           (shape.isPlain || shape.isManifold() ? 0.0 : 1.0);
  }

  void consider(const Members& replaced, TrialCells trials)
  {
    const auto isUnfit = [&](const TrialCell& trial)
    { return trial.members.size() > mostMembers || !hangsTogether(trial.members); };
    if (m_isSolved || std::ranges::any_of(trials, isUnfit) || partsSpike(trials))
    {
      return;
    }
    const CellView view(m_cells, {trials.data(), trials.size()});
    double price = 0.0;
    for (std::size_t k = 0; k < trials.size(); ++k)
    {
      m_shapes[k].build(view, trials[k].members[0]);
      trials[k].cell = {m_shapes[k].measureAll(), m_shapes[k].volume};
      price += priceOf(m_shapes[k], trials[k].joining);
    }
    double flaws = 0.0;
    const auto gain = [&] { return coarsened(m_before - price - flaws); };
    const double toBeat = std::max(m_best.gain, 10.0);
    for (std::size_t k = 0; k < trials.size() && gain() > toBeat; ++k)
    {
      flaws += faceFlawsOf(view, k, Side::piece(m_shapes[0].root));
      flaws += gain() > toBeat ? shapeFlawsOf(m_shapes[k]) : 0.0;
    }
    if (gain() > toBeat)
    {
      m_isSolved = flaws == 0 && price < 0.1; // Little could be won by looking further.
      m_best = {replaced, std::move(trials), gain(), flaws == 0};
    }
  }

  const Cells& m_cells;
  const PieceMesh& m_mesh;
  double m_least;
  Flaws m_flaws;
  std::array<CellShape, 2> m_shapes;
  double m_flaw = 0.0;
  double m_before = 0.0; ///< The flaws and prices of the cells that a trial would replace.
  bool m_isSolved = false;
  bool m_isLastResort = false;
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
              proposals[k] = menders.local().propose(flawed[k], round);
              reaches[k] = reachOf(proposals[k], cells);
            });

    // Each cell goes to the best proposal that would replace it.
    const auto rankOf = [&](Index k)
    {
      return std::tuple(-std::ceil(proposals[k].gain / 128),
                        Index{cells.mesh().pieces[flawed[k]].luck}, k);
    };
    const auto beats = [&](Index a, Index b) { return b == unclaimed || rankOf(a) <= rankOf(b); };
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
        if (!proposals[k].isFlawless)
        {
          again.insert(again.end(), reaches[k].begin(), reaches[k].end());
        }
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
