#include "CutCell/Conditioning/Mender.h"

#include "CutCell/Conditioning/Slicing.h"

#include <algorithm>

namespace kerf::cutcell
{
namespace
{

constexpr std::size_t mostMembers = 24;

Joining freedomOf(Joining joining)
{
  return joining == Joining::None ? Joining::Smooth : joining;
}

bool holds(const Members& members, Index piece)
{
  return std::ranges::find(members, piece) != members.end();
}

} // namespace

Mender::Mender(const Cells& cells, const CutCellOptions& options, bool isHasty)
  : m_cells(cells)
  , m_mesh(cells.mesh())
  , m_least(options.minVolumeFraction)
  , m_isHasty(isHasty)
  , m_flaws(options)
  , m_shapes{CellShape(options), CellShape(options)}
{
}

bool Mender::examine(Index root)
{
  const CellView view(m_cells);
  m_shapes[0].build(view, root);
  m_shapes[0].measureAll();
  const double faceFlaws = faceFlawsOf(view, m_shapes[0], root);
  m_fails = faceFlaws + m_flaws.ofProportions(m_shapes[0]) >= 1;
  m_flaw = faceFlaws + shapeFlawsOf(m_shapes[0]);
  return m_flaw > 0;
}

Proposal Mender::propose(int searchesBefore)
{
  const Index root = m_shapes[0].root;
  const Members own = m_cells.membersOf(root);
  const double cost = m_flaw + priceOf(m_shapes[0].volume, root, m_cells.joiningOf(root));
  const Members partners = partnersOf();
  const int boldness = m_fails ? searchesBefore + (m_isHasty ? 2 : 0) : 0;
  m_freest = boldness < 2 ? Joining::Smooth : boldness < 4 ? Joining::Outer : Joining::All;
  const Vec3 away = awayFromCrease();
  m_best = {};
  m_isSolved = false;

  if (!m_fails && m_cells.joiningOf(root) != Joining::None &&
      !canBeSliced(m_shapes[0], m_mesh.points))
  {
    m_before = cost;
    consider({root}, {{own, Joining::None}});
  }
  const CellView view(m_cells);
  boost::container::small_vector<double, 16> costs;
  for (std::size_t k = 0; k < partners.size() && !m_isSolved; ++k)
  {
    m_shapes[1].build(view, partners[k]);
    m_shapes[1].measureAll();
    m_before =
      costs.emplace_back(cost + faceFlawsOf(view, m_shapes[1], root) + shapeFlawsOf(m_shapes[1]) +
                         priceOf(m_shapes[1].volume, partners[k], m_cells.joiningOf(partners[k])));
    tryMerging(own, m_cells.membersOf(partners[k]));
  }
  if (!m_isSolved && !away.isZero())
  {
    tryBackingOff(root, away, cost);
  }
  m_before = cost;
  tryAlone(own);
  for (std::size_t k = 0; k < partners.size() && !m_isSolved && m_flaw > 0.4 && !m_isHasty; ++k)
  {
    m_before = costs[k];
    tryMoving(own, m_cells.membersOf(partners[k]));
  }
  m_best.stillFails = m_fails && m_freest != Joining::All;
  return m_best;
}

/// The examined cell's neighbours of its material: those at its worst faces, then the smallest.
Members Mender::partnersOf() const
{
  const CellShape& shape = m_shapes[0];
  const CellView view(m_cells);
  boost::container::small_vector<std::tuple<double, double, Index>, 16> ranked;
  for (std::size_t k = 0; k < shape.polygons.size(); ++k)
  {
    const Side other = shape.polygons[k].other;
    if (m_mesh.materialOf(other) == m_mesh.pieces[shape.root].material)
    {
      const double flaw = m_flaws.ofFace(shape, view.centreOf(shape.root), shape.polygons[k],
                                         shape.measures[k], view);
      const double size = m_cells.fractionOf(m_cells[other.index()].volume, shape.root);
      ranked.emplace_back(-coarsened(flaw), coarsened(size), other.index());
    }
  }
  std::sort(ranked.begin(), ranked.end());
  Members partners;
  for (const auto& [flaw, size, partner] : ranked)
  {
    if (!holds(partners, partner) && partners.size() < (m_isHasty ? 2U : 12U))
    {
      partners.push_back(partner);
    }
  }
  return partners;
}

/// Where the examined cell's centre must go to lie behind all its outer faces; 0 if it does.
Vec3 Mender::awayFromCrease() const
{
  const CellShape& shape = m_shapes[0];
  const CellView view(m_cells);
  Vec3 away = Vec3::Zero();
  bool fails = false;
  for (std::size_t k = 0; k < shape.polygons.size(); ++k)
  {
    const CellShape::Polygon& polygon = shape.polygons[k];
    if (m_mesh.materialOf(polygon.other) != m_mesh.pieces[shape.root].material &&
        polygon.other != Side::beyondBox())
    {
      fails |=
        m_flaws.ofFace(shape, view.centreOf(shape.root), polygon, shape.measures[k], view) > 0;
      away -= shape.measures[k].area.normalized();
    }
  }
  return fails ? away.normalized() : Vec3::Zero();
}

/// A cell that wraps around a crease needs the neighbours behind both its faces at once, and the
/// one between those; at a corner, three and theirs.
void Mender::tryBackingOff(Index root, const Vec3& away, double cost)
{
  const auto isAlike = [&](Index cell)
  { return m_mesh.pieces[cell].material == m_mesh.pieces[root].material; };
  const auto lead = [&](Index cell)
  { return coarsened(away.dot((m_cells[root].centre - m_cells[cell].centre).normalized())); };
  Members behind = m_cells.neighboursOf(root);
  behind.erase(std::remove_if(behind.begin(), behind.end(),
                              [&](Index cell) { return !isAlike(cell) || lead(cell) > -100; }),
               behind.end());
  std::ranges::sort(behind, {}, [&](Index cell) { return std::pair(lead(cell), cell); });
  behind.resize(std::min<std::size_t>(behind.size(), m_isHasty ? 2 : 3));

  const auto tryAll = [&](const Members& replaced)
  {
    Members members;
    m_before = cost;
    for (const Index cell : replaced)
    {
      members = united(members, m_cells.membersOf(cell));
      m_before += cell == root ? 0.0 : priceOf(m_cells[cell].volume, cell, m_cells.joiningOf(cell));
    }
    consider(replaced, {{members, Joining::Smooth}});
  };
  for (const unsigned choice : {3U, 5U, 6U, 7U})
  {
    if (choice >> behind.size() != 0)
    {
      continue;
    }
    Members replaced = {root};
    Members seen;
    Members between;
    for (std::size_t k = 0; k < behind.size(); ++k)
    {
      if ((choice >> k & 1U) != 0)
      {
        replaced.push_back(behind[k]);
        for (const Index cell : m_cells.neighboursOf(behind[k]))
        {
          const bool isBetween = holds(seen, cell) && cell != root && isAlike(cell) &&
                                 !holds(behind, cell) && !holds(between, cell) && lead(cell) < -100;
          (isBetween ? between : seen).push_back(cell);
        }
      }
    }
    tryAll(replaced);
    if (!between.empty())
    {
      replaced.insert(replaced.end(), between.begin(), between.end());
      tryAll(replaced);
    }
  }
}

void Mender::tryAlone(const Members& own)
{
  const Joining present = m_cells.joiningOf(own[0]);
  for (std::size_t k = 1; k < own.size() && !m_isHasty; ++k)
  {
    if (m_cells.fractionOf(m_mesh.pieces[own[k]].volume, own[k]) >= m_least ||
        m_freest != Joining::Smooth)
    {
      consider({own[0]}, {{without(own, own[k]), present}, {{own[k]}}});
    }
  }
  for (const Joining joining : {Joining::Smooth, Joining::Slivers, Joining::Outer, Joining::All})
  {
    if (joining != present && joining <= std::max(freedomOf(present), m_freest) &&
        (!m_isHasty || joining == Joining::Outer))
    {
      consider({own[0]}, {{own, joining}});
    }
  }
}

void Mender::tryMerging(const Members& own, const Members& other)
{
  const Joining present =
    std::max(freedomOf(m_cells.joiningOf(own[0])), freedomOf(m_cells.joiningOf(other[0])));
  for (const Joining joining : {Joining::Smooth, Joining::Outer, Joining::All})
  {
    if (joining <= std::max(present, m_freest) && (!m_isHasty || joining == Joining::Smooth))
    {
      consider({own[0], other[0]}, {{united(own, other), joining}});
    }
  }
}

void Mender::tryMoving(const Members& own, const Members& other)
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

void Mender::consider(const Members& replaced, TrialCells trials)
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
    price += priceOf(m_shapes[k].volume, m_shapes[k].root, trials[k].joining);
  }
  double flaws = 0.0;
  const auto gain = [&] { return coarsened(m_before - price - flaws); };
  const double toBeat = std::max(m_best.gain, 10.0);
  for (std::size_t k = 0; k < trials.size() && gain() > toBeat; ++k)
  {
    flaws += faceFlawsOf(view, m_shapes[k], m_shapes[0].root);
    flaws += gain() > toBeat ? shapeFlawsOf(m_shapes[k]) : 0.0;
  }
  if (gain() > toBeat)
  {
    m_isSolved = flaws == 0 && price < 0.1; // Little could be won by looking further.
    m_best = {replaced, std::move(trials), gain(), flaws == 0};
  }
}

/// With the largest piece as the root.
Members Mender::inOrder(Members members) const
{
  std::sort(members.begin(), members.end());
  const auto root = std::ranges::max_element(
    members, {},
    [&](Index piece)
    { return coarsened(m_cells.fractionOf(m_mesh.pieces[piece].volume, members[0])); });
  std::rotate(members.begin(), root, root + 1);
  return members;
}

Members Mender::united(Members a, const Members& b) const
{
  a.insert(a.end(), b.begin(), b.end());
  return inOrder(a);
}

Members Mender::without(Members members, Index piece) const
{
  members.erase(std::ranges::find(members, piece));
  return inOrder(members);
}

bool Mender::touches(Index piece, const Members& members) const
{
  return std::ranges::any_of(
    m_mesh.usesOf(piece), [&](FaceUse use)
    { return m_mesh.across(use).isPiece() && holds(members, m_mesh.across(use).index()); });
}

bool Mender::hangsTogether(const Members& members) const
{
  Members reached = {members[0]};
  for (std::size_t k = 0; k < reached.size() && reached.size() < members.size(); ++k)
  {
    for (const FaceUse use : m_mesh.usesOf(reached[k]))
    {
      const Side other = m_mesh.across(use);
      if (other.isPiece() && holds(members, other.index()) && !holds(reached, other.index()))
      {
        reached.push_back(other.index());
      }
    }
  }
  return reached.size() == members.size();
}

bool Mender::partsSpike(const TrialCells& trials) const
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
double Mender::priceOf(double volume, Index root, Joining joining) const
{
  constexpr std::array prices = {0.0, 0.5, 0.7, 0.85, 0.02};
  const double excess = std::max(0.0, m_cells.fractionOf(volume, root) - 1.0);
  return 0.015 * excess * std::sqrt(excess) + prices[static_cast<int>(joining)];
}

/// Of a measured shape's faces, except those toward the cell `skipped`.
double Mender::faceFlawsOf(const CellView& view, const CellShape& shape, Index skipped) const
{
  const Vec3& centre = view.centreOf(shape.root);
  double flaws = 0.0;
  for (std::size_t k = 0; k < shape.polygons.size(); ++k)
  {
    if (shape.polygons[k].other != Side::piece(skipped))
    {
      flaws += m_flaws.ofFace(shape, centre, shape.polygons[k], shape.measures[k], view);
    }
  }
  return flaws;
}

double Mender::shapeFlawsOf(const CellShape& shape) const
{
  const double fraction = m_cells.fractionOf(shape.volume, shape.root);
  return (fraction < m_least ? 2.1 - 0.8 * fraction / m_least : 0.0) +
         (shape.isCrushed() ? 1000.0 : 0.0) + m_flaws.ofProportions(shape) +
         (canBeSliced(shape, m_mesh.points) ? 0.0 : 0.45);
}

} // namespace kerf::cutcell
