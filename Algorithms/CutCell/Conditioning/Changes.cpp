#include "CutCell/Conditioning/Changes.h"

#include "CutCell/Conditioning/CutLoops.h"
#include "CutCell/Conditioning/Operations.h"
#include "CutCell/Conditioning/Passages.h"
#include "CutCell/Cutting/Periodic.h"

namespace kerf::cutcell
{
namespace
{

/// A slide goes at most this share of the way to the neighbours that it heads for.
constexpr double longestSlide = 0.45;

/// The deviation of dropping a cell at a sliding pair, however small. A face that slides past the
/// notch has nothing opposite, and the solver stops.
constexpr double notchInSlidingPair = 1.0;

/// A merged cell may have this many times the volume of its leaf.
constexpr double largestMergedCell = 2.0;

} // namespace

Trials::Trials(Edit& edit, const CutCellOptions& options, double allowed)
  : m_edit(edit)
  , m_mesh(edit.mesh())
  , m_hasImages(m_mesh.frame.isPlane() || m_mesh.frame.isPeriodic())
  , m_smoothCosine(smoothCosineOf(options))
  , m_allowed(allowed)
{
}

Trials::Star* Trials::starOf(Index point, Index cell)
{
  auto star = std::ranges::find(m_stars, point, &Star::point);
  if (star == m_stars.end())
  {
    Star& added = m_stars.emplace_back();
    added.point = point;
    added.isWhole = m_edit.findStar(point, cell, added.faces);
    star = m_stars.end() - 1;
  }
  return star->isWhole ? &*star : nullptr;
}

double Trials::deviationOfMove(Star& star, Index to, Index cell)
{
  if (!star.constraints)
  {
    star.constraints.emplace(m_mesh, star.point, star.faces);
  }
  return star.constraints->deviationToward(to, m_smoothCosine, m_mesh.leafSizeOf(cell));
}

/// None if they cannot all be reached.
Indices Trials::facesOfEdge(Index a, Index b, Index cell)
{
  Indices faces;
  if (const Star* star = starOf(a, cell))
  {
    std::ranges::copy_if(star->faces, std::back_inserter(faces),
                         [&](Index face) { return holds(neighboursOf(m_mesh, a, {face}), b); });
  }
  return faces;
}

/// An inner edge may bend freely. One in a surface takes the surface with it.
double Trials::deviationOfWeld(const Change& change)
{
  const Vec3& at = m_mesh.points[change.points[0]];
  const Vec3& a = m_mesh.points[change.points[1]];
  const Vec3 along = (m_mesh.points[change.points[2]] - a).normalized();
  const Vec3 foot = a + along.dot(at - a) * along;
  const Vec3 leafSize = m_mesh.leafSizeOf(change.cell);
  const Indices faces = facesOfEdge(change.points[1], change.points[2], change.cell);
  if (faces.empty() || starOf(change.points[0], change.cell) == nullptr ||
      !isNearSidesOf(foot, at, m_mesh.frame.box, leafSize))
  {
    return HUGE_VAL;
  }
  const auto isWall = [&](Index face)
  {
    const Face& entry = m_mesh.faces[face];
    return m_mesh.isOnSurface(entry) && std::ranges::count(entry.sides, Side::beyondBox()) == 0;
  };
  return std::ranges::any_of(faces, isWall) ? (at - foot).cwiseQuotient(leafSize).norm() : 0.0;
}

double Trials::negligibleFor(const Change& change)
{
  if (change.kind == Change::Collapse || change.kind == Change::Slide ||
      change.kind == Change::Weld)
  {
    const Indices& faces = starOf(change.points[0], change.cell)->faces;
    return negligibleAmong(m_mesh, {faces.data(), faces.size()});
  }
  return change.kind == Change::Absorb || change.kind == Change::Join
           ? negligibleAmong(m_mesh, std::array{change.face.face()})
           : 0.0;
}

std::optional<std::pair<Change, double>> Trials::slideFor(const Pull& pull, double excess)
{
  Star* star = starOf(pull.point, pull.cell);
  if (star == nullptr)
  {
    return {};
  }
  const Vec3 leafSize = m_mesh.leafSizeOf(pull.cell);
  Vec3 way = Vec3::Zero();
  double deviation = 0.0;
  double weights = 0.0;
  for (const Index end : neighboursOf(m_mesh, pull.point, star->faces))
  {
    const Vec3& from = m_mesh.points[pull.point];
    const Vec3 edge =
      (onSidesOf(from, m_mesh.points[end], m_mesh.frame.box) - from).cwiseQuotient(leafSize);
    const double weight = -pull.gradient.dot(edge) / edge.squaredNorm();
    const double cost = weight > 0 ? deviationOfMove(*star, end, pull.cell) : HUGE_VAL;
    if (m_allowed > 0 ? cost < HUGE_VAL : cost == 0)
    {
      way += weight * edge;
      deviation += weight * cost;
      weights += weight;
    }
  }
  const double descent = -pull.gradient.dot(way);
  if (!(descent > 0))
  {
    return {};
  }
  const double share = std::min({longestSlide / weights, excess / descent,
                                 deviation > 0 ? 0.999 * m_allowed / deviation : HUGE_VAL});
  return std::pair(Change{Change::Slide,
                          pull.cell,
                          {},
                          {pull.point},
                          share * way.cwiseProduct(leafSize),
                          share * deviation},
                   share * descent);
}

double Trials::deviationOf(const Change& change)
{
  if (change.kind == Change::Collapse)
  {
    Star* star = starOf(change.points[0], change.cell);
    return star == nullptr ? HUGE_VAL : deviationOfMove(*star, change.points[1], change.cell);
  }
  if (change.kind == Change::Weld)
  {
    return deviationOfWeld(change);
  }
  if (change.kind != Change::Absorb)
  {
    return change.deviation;
  }
  const Side into = m_mesh.across(change.face);
  if (into == Side::beyondBox() ||
      (into.isPiece() && (!m_edit.reaches(into.index()) ||
                          m_mesh.cellStates[change.cell].geometry.volume +
                              m_mesh.cellStates[into.index()].geometry.volume >
                            largestMergedCell * m_mesh.leafSizeOf(into.index()).prod())))
  {
    return HUGE_VAL;
  }
  const auto slides = [&](FaceUse use)
  {
    return m_mesh.roleOf(m_mesh.faces[use.face()]) == Role::Divider &&
           m_mesh.letsThrough(m_mesh.faces[use.face()]);
  };
  return !m_mesh.isOnSurface(m_mesh.faces[change.face.face()]) ? 0.0
         : !into.isPiece() && std::ranges::any_of(m_mesh.usesOf(change.cell), slides)
           ? notchInSlidingPair
           : std::cbrt(std::abs(m_mesh.volumeFractionOf(change.cell)));
}

/// Joins a cell's faces toward one side, or toward each. Returns the deviation.
double Trials::joinLikeFaces(Index cell, Side only, bool isAll)
{
  double deviation = 0.0;
  for (std::size_t b = 1; b < m_mesh.usesOf(cell).size() && !m_edit.isRefused(); ++b)
  {
    for (std::size_t a = 0; a < b; ++a)
    {
      FaceUse first = m_mesh.usesOf(cell)[a];
      FaceUse second = m_mesh.usesOf(cell)[b];
      if (m_mesh.across(first) != m_mesh.across(second) || (!isAll && m_mesh.across(first) != only))
      {
        continue;
      }
      if (m_mesh.outwardArea(first).squaredNorm() <
          0.999 * m_mesh.outwardArea(second).squaredNorm())
      {
        std::swap(first, second); // The larger gives its patch.
      }
      const double cost =
        deviationOfJoin(m_mesh, first, second, m_smoothCosine, m_mesh.leafSizeOf(cell));
      if (cost <= std::max(m_allowed, m_negligible) && joinFaces(m_edit, first, second))
      {
        std::ranges::for_each(m_edit.reshapedFaces(),
                              [&](Index face) { m_edit.measureFace(face); });
        deviation = std::max(deviation, cost);
        b = 0;
      }
    }
  }
  return deviation;
}

/// Repeats a collapse or a slide. Returns the deviation that this adds, as the surfaces that end on
/// two periodic sides go on differently from there.
double Trials::makeAtImages(const Change& change, const Images& images)
{
  double deviation = 0.0;
  std::array<Indices, 2> stars;
  for (const auto& [points, cell] : images)
  {
    if (m_edit.isRefused() || m_mesh.usesOf(cell).empty() ||
        !m_edit.findStar(points[0], cell, stars[0]) || !m_edit.findStar(points[1], cell, stars[1]))
    {
      return HUGE_VAL;
    }
    const PointConstraints constraints(m_mesh, points[0], stars[0]);
    if (change.kind == Change::Collapse)
    {
      const bool isAsOriginal = !m_mesh.frame.isOnPeriodicSide(m_mesh.points[points[0]]);
      deviation =
        std::max(deviation, isAsOriginal ? 0.0
                                         : constraints.deviationToward(points[1], m_smoothCosine,
                                                                       m_mesh.leafSizeOf(cell)));
      collapseEdge(m_edit, points[0], stars[0], points[1], stars[1]);
    }
    else
    {
      m_edit.movePoint(points[0], m_mesh.points[points[0]] + change.move, stars[0]);
    }
  }
  return deviation;
}

/// In a plane mesh that divides the cell.
void Trials::splitFaceAndImages(Index face, Index a, Index b)
{
  const Index partner = m_mesh.partnerOf(face);
  const Index cell = m_mesh.ownerOf(face);
  const auto imageIn = [&](Index other, int axis, Index point)
  {
    const auto ring = m_mesh.ringOf(other);
    const Vec3 place = m_mesh.frame.opposite(m_mesh.points[point], axis);
    return *std::ranges::min_element(
      ring, {}, [&](Index corner) { return (m_mesh.points[corner] - place).squaredNorm(); });
  };
  if (const int axis = m_mesh.frame.emptyAxis; axis >= 0)
  {
    const auto isOtherEnd = [&](FaceUse use)
    {
      return std::ranges::none_of(m_mesh.ringOf(use.face()), [&](Index point)
                                  { return m_mesh.points[point][axis] == m_mesh.points[a][axis]; });
    };
    const auto end = std::ranges::find_if(m_mesh.usesOf(cell), isOtherEnd);
    if (m_mesh.points[a][axis] != m_mesh.points[b][axis] || end == m_mesh.usesOf(cell).end())
    {
      m_edit.refuse();
      return;
    }
    splitCell(m_edit, cell,
              std::array{a, b, imageIn(end->face(), axis, b), imageIn(end->face(), axis, a)});
    return;
  }
  const int axis = partner != noFace && m_edit.reachesAcrossBox()
                     ? periodicAxisOf(m_mesh, m_mesh.faces[face], m_mesh.frame)
                     : -1;
  if (axis >= 0)
  {
    splitFace(m_edit, partner, imageIn(partner, axis, a), imageIn(partner, axis, b));
  }
  if (m_mesh.faces[face].size > 0 && holds(m_mesh.ringOf(face), a) && holds(m_mesh.ringOf(face), b))
  {
    splitFace(m_edit, face, a, b);
  }
}

/// Starts the edit, and returns its whole deviation.
double Trials::make(const Change& change, double deviation)
{
  const auto& points = change.points;
  const auto moveOntoSidesOf = [&](const Vec3& from, Index point)
  {
    if (const Vec3 at = onSidesOf(from, m_mesh.points[point], m_mesh.frame.box);
        at != m_mesh.points[point])
    {
      m_edit.movePoint(point, at, starOf(point, change.cell)->faces);
    }
  };
  const bool movesPoint = change.kind == Change::Collapse || change.kind == Change::Slide;
  const Images images = m_hasImages && movesPoint
                          ? imagesOf(m_edit, {{points.front(), points.back()}, change.cell})
                          : Images();
  switch (change.kind)
  {
  case Change::Collapse:
    if (starOf(points[1], change.cell) == nullptr)
    {
      return HUGE_VAL;
    }
    moveOntoSidesOf(m_mesh.points[points[0]], points[1]);
    collapseEdge(m_edit, points[0], starOf(points[0], change.cell)->faces, points[1],
                 starOf(points[1], change.cell)->faces);
    break;
  case Change::Slide:
    m_edit.movePoint(points[0], m_mesh.points[points[0]] + change.move,
                     starOf(points[0], change.cell)->faces);
    break;
  case Change::Weld:
    moveOntoSidesOf((m_mesh.points[points[1]] + m_mesh.points[points[2]]) / 2, points[0]);
    weldToEdge(m_edit, points[0], points[1], points[2],
               facesOfEdge(points[1], points[2], change.cell));
    break;
  case Change::CutFin:
    cutOffFin(m_edit, change.face.face());
    break;
  case Change::SplitFace:
    splitFaceAndImages(change.face.face(), points[0], points[1]);
    break;
  case Change::SplitCell:
    splitCell(m_edit, change.cell, {points.data(), points.size()});
    break;
  case Change::Join:
    return joinLikeFaces(change.cell, m_mesh.across(change.face), false);
  case Change::Absorb:
    const Side into = m_mesh.across(change.face);
    absorbCell(m_edit, change.cell, change.face);
    return into.isPiece() ? std::max(deviation, joinLikeFaces(into.index(), into, true))
                          : deviation;
  }
  return images.empty() ? deviation : std::max(deviation, makeAtImages(change, images));
}

/// Returns the gain of the edit under way. Faces that it has folded are divided first, if need be.
double Trials::judge(const Change& change, double leastGain)
{
  // A split is a step toward convex cells, even if some of its parts still fail. The other changes
  // could lessen the count of failing faces just by having fewer, and leave a worse tangle.
  const bool splits = change.kind == Change::SplitFace || change.kind == Change::SplitCell ||
                      change.kind == Change::CutFin || change.kind == Change::Weld;
  const bool joins = change.kind == Change::Join || change.kind == Change::Absorb;
  const Edit::Demands demands = {leastGain, flaw, !splits && !maySpoil, joins && !maySpoil};
  for (int folds = change.kind == Change::SplitCell ? 3 : foldsToSplit;; --folds)
  {
    if (m_hasImages && !keepsSidesAlike(m_edit))
    {
      return -HUGE_VAL;
    }
    const auto [gain, folded] = m_edit.judge(demands);
    const auto diagonals = folded != noFace && folds > 0 ? diagonalsOf(m_mesh, folded, 1)
                                                         : std::vector<std::array<Index, 2>>();
    if (diagonals.empty())
    {
      return gain;
    }
    splitFaceAndImages(folded, diagonals[0][0], diagonals[0][1]);
  }
}

/// Makes and judges a change, which the caller must then keep or undo. Returns its gain less the
/// cost of its deviation, or minus infinity if that is not above `leastGain` or the change is not
/// allowed.
double Trials::tryOut(const Change& change, double leastGain, double& deviation)
{
  deviation = deviationOf(change);
  m_negligible = deviation < HUGE_VAL ? negligibleFor(change) : 0.0;
  const double allowed = std::max(m_allowed, m_negligible);
  deviation = deviation <= allowed ? make(change, deviation) : HUGE_VAL;
  if (!(deviation <= allowed))
  {
    return -HUGE_VAL;
  }
  const double judged = judge(change, leastGain + costOfDeviation * deviation);
  deviation = std::max(deviation, maySqueeze ? 0.0 : m_edit.squeezed());
  const double gain = judged - costOfDeviation * deviation;
  const bool mayMakeTwins =
    change.kind != Change::Collapse || m_edit.hasAddedOrExposed(); // A collapse looks for its own.
  const bool mayChangePassages = deviation > 0 && change.kind != Change::Slide;
  return gain > leastGain && deviation <= allowed && !(mayMakeTwins && makesWallsTouch(m_edit)) &&
             (!mayChangePassages || allowsPassages())
           ? gain
           : -HUGE_VAL;
}

/// Even the last rung makes no way past a sheet.
bool Trials::allowsPassages()
{
  const auto isAtSheet = [&](Index cell)
  {
    return std::ranges::any_of(m_edit.formerUsesOf(cell),
                               [&](FaceUse use) { return m_edit.formerFace(use.face()).isSheet; });
  };
  if (maySealOrOpen && std::ranges::none_of(m_edit.touchedCells(), isAtSheet))
  {
    return true;
  }
  const std::optional<Passage> passage = passageChangedBy(m_edit);
  return !passage || (maySealOrOpen && passage->kind != Passage::Opened);
}

double Trials::gainOf(const Change& change)
{
  double deviation = 0.0;
  const double gain = tryOut(change, -HUGE_VAL, deviation);
  m_edit.undo();
  return gain;
}

bool Trials::offer(const Change& change)
{
  double deviation = 0.0;
  const double gain = tryOut(change, least, deviation);
  if (gain > least && gain + costOfDeviation * deviation >= enough)
  {
    return keep(change, deviation);
  }
  m_edit.undo();
  if (gain > least)
  {
    m_best = change;
    m_leastOfBest = std::exchange(least, gain + 1e-6); // Rounding does not break a tie.
  }
  return false;
}

/// Commits the edit that was just judged.
bool Trials::keep(const Change& change, double deviation)
{
  const bool deviates = deviation > m_negligible;
  if (const std::optional<Passage> passage =
        deviation > 0 && maySealOrOpen ? passageChangedBy(m_edit) : std::nullopt)
  {
    m_edit.passages.push_back(*passage);
  }
  m_edit.commit(!deviates                       ? Simplified::No
                : change.kind == Change::Absorb ? Simplified::Reassigned
                                                : Simplified::Reshaped);
  return true;
}

bool Trials::keepBest()
{
  double deviation = 0.0;
  if (m_best && tryOut(*m_best, m_leastOfBest, deviation) > -HUGE_VAL)
  {
    return keep(*m_best, deviation);
  }
  m_edit.undo();
  return false;
}

} // namespace kerf::cutcell
