#include "BlockGrid/Indexing/Outline.h"

#include "BlockGrid/SegmentTree.h"
#include "Core/Error.h"

#include <map>

namespace kerf
{
namespace
{

using Place = std::pair<double, double>;

Place placeOf(const OutlineVertex& vertex)
{
  return {vertex.position.x(), vertex.position.y()};
}

OutlineRing withoutRepeats(const BoundaryCurve& curve)
{
  Eigen::AlignedBox2d box;
  std::ranges::for_each(curve, [&](const BoundaryRow& row) { box.extend(row.position); });
  const auto absorbs =
    [reach = 1e-8 * box.diagonal().norm()](OutlineVertex& kept, const OutlineVertex& repeat)
  {
    const bool same = (kept.position - repeat.position).norm() <= reach;
    kept.turn = same && kept.turn == 0 ? repeat.turn : kept.turn;
    return same;
  };
  OutlineRing ring;
  for (const BoundaryRow& row : curve)
  {
    if (!(std::abs(row.turn) < 2))
    {
      throw InputError(
        "The turn in {} is {}. It must be 1, 0 or -1, or a fraction between -2 and 2.",
        row.origin.name(), row.turn);
    }
    if (const OutlineVertex vertex{row.position, row.origin, row.turn};
        ring.empty() || !absorbs(ring.back(), vertex))
    {
      ring.push_back(vertex);
    }
  }
  if (ring.size() > 1 && absorbs(ring.front(), ring.back()))
  {
    ring.pop_back();
  }
  if (ring.size() < 3)
  {
    throw InputError("The outline at {} has fewer than 3 points.", curve.front().origin.name());
  }
  return ring;
}

void checkOutlineIsSimple(const std::vector<OutlineRing>& rings)
{
  std::map<Place, int> numbers;
  const auto number = [&](const OutlineVertex& vertex)
  { return numbers.emplace(placeOf(vertex), numbers.size()).first->second; };
  std::vector<NodeSegment> segments;
  std::vector<const OutlineVertex*> starts;
  std::map<std::pair<int, int>, int> firstUses;
  std::optional<std::array<int, 2>> crossing;
  for (const OutlineRing& ring : rings)
  {
    for (std::size_t k = 0; k < ring.size(); ++k)
    {
      const OutlineVertex& next = ring[(k + 1) % ring.size()];
      const std::array nodes{number(ring[k]), number(next)};
      const int segment = static_cast<int>(segments.size());
      if (const auto [first, isNew] = firstUses.emplace(std::minmax(nodes[0], nodes[1]), segment);
          !isNew)
      {
        crossing = {first->second, segment};
      }
      segments.push_back({nodes, {ring[k].position, next.position}});
      starts.push_back(&ring[k]);
    }
  }
  crossing = crossing ? crossing : SegmentTree(std::move(segments)).firstCrossing();
  if (crossing)
  {
    throw InputError("The outline crosses or overlaps itself, on the sides that follow {} and {}. "
                     "Polygon Boolean mends such outlines.",
                     starts[(*crossing)[0]]->origin.name(), starts[(*crossing)[1]]->origin.name());
  }
}

/// Marks count convex corners of a ring as 1, or those of the domain, whichever way it runs.
/// A fraction from a half up is a corner, and a smaller one is none.
void orientMarks(OutlineRing& ring, bool isHole, bool areRequired)
{
  double sum = 0.0;
  const OutlineVertex* last = nullptr;
  for (const OutlineVertex& vertex : ring)
  {
    sum += vertex.turn;
    last = vertex.turn != 0 ? &vertex : last;
  }
  if (!isFullTurn(sum) && (last != nullptr || areRequired))
  {
    throw InputError(
      "The corner turns from {} to {} sum to {:g}, not 4. Mark convex corners with 1 "
      "and concave ones with -1.",
      ring.front().origin.name(), (last != nullptr ? *last : ring.back()).origin.name(), sum);
  }
  for (OutlineVertex& vertex : ring)
  {
    vertex.turn = std::clamp(std::round(vertex.turn), -1.0, 1.0) * ((sum < 0) == isHole ? 1 : -1);
  }
}

std::vector<int> shellsOf(const std::vector<OutlineRing>& rings)
{
  std::vector<plane::Ring> positions(rings.size());
  std::ranges::transform(rings, positions.begin(), positionsOf);
  return plane::shellsOfHoles(positions);
}

/// Where rings meet at a point, each goes on along the edge that bounds the same wedge of the
/// domain.
std::vector<OutlineRing> splicedAtSharedPoints(const std::vector<OutlineRing>& rings)
{
  OutlineRing vertices;
  std::vector<int> following;
  std::multimap<Place, int> leaving;
  for (const OutlineRing& ring : rings)
  {
    for (std::size_t k = 0, first = vertices.size(); k < ring.size(); ++k)
    {
      leaving.emplace(placeOf(ring[k]), vertices.size());
      vertices.push_back(ring[k]);
      following.push_back(static_cast<int>(first + (k + 1) % ring.size()));
    }
  }
  const auto sharpestLeft = [&](int from)
  {
    const OutlineVertex& at = vertices[following[from]];
    const auto turn = [&](const auto& entry)
    {
      return plane::angleBetween(at.position - vertices[from].position,
                                 vertices[following[entry.second]].position - at.position);
    };
    const auto [begin, end] = leaving.equal_range(placeOf(at));
    return std::ranges::max_element(begin, end, {}, turn)->second;
  };
  std::vector<OutlineRing> spliced;
  std::vector<char> used(vertices.size(), 0);
  for (const auto& [place, start] : leaving)
  {
    OutlineRing ring;
    int k = start;
    for (; used[k] == 0; k = sharpestLeft(k))
    {
      used[k] = 1;
      ring.emplace_back(vertices[k]).isShared = leaving.count(placeOf(vertices[k])) > 1;
    }
    if (k != start)
    {
      throw InputError("The outline crosses itself at {}.", vertices[k].origin.name());
    }
    if (!ring.empty())
    {
      spliced.push_back(std::move(ring));
    }
  }
  return spliced;
}

} // namespace

plane::Ring positionsOf(const OutlineRing& ring)
{
  plane::Ring positions(ring.size());
  std::ranges::transform(ring, positions.begin(), &OutlineVertex::position);
  return positions;
}

double perimeterOf(const OutlineRegion& region)
{
  double sum = 0.0;
  for (const OutlineRing& ring : region)
  {
    sum += plane::perimeter(positionsOf(ring));
  }
  return sum;
}

double areaOf(const OutlineRegion& region)
{
  double sum = 0.0;
  for (const OutlineRing& ring : region)
  {
    sum += plane::signedArea(positionsOf(ring));
  }
  return sum;
}

bool hasAllCorners(const OutlineRing& ring, bool isHole)
{
  double sum = 0.0;
  std::ranges::for_each(ring, [&](const OutlineVertex& vertex) { sum += vertex.turn; });
  return sum == (isHole ? -4 : 4);
}

double sharpestAngle(const OutlineRegion& region)
{
  double turn = 0.0;
  for (const OutlineRing& ring : region)
  {
    const plane::Ring positions = positionsOf(ring);
    for (std::size_t k = 0; k < ring.size(); ++k)
    {
      turn = std::max(turn, plane::turnAt(positions, k));
    }
  }
  return 2 * plane::quarterTurn - turn;
}

std::vector<OutlineRegion> outlineRegions(const GridBoundary& boundary)
{
  std::vector<OutlineRing> rings(boundary.curves.size());
  std::ranges::transform(boundary.curves, rings.begin(), withoutRepeats);
  checkOutlineIsSimple(rings);
  std::vector<int> shells = shellsOf(rings);
  for (std::size_t k = 0; k < rings.size(); ++k)
  {
    const bool isHole = shells[k] >= 0;
    orientMarks(rings[k], isHole, !isHole && boundary.kind == GridBoundary::Kind::Marked);
    const bool runsBackward = (plane::signedArea(positionsOf(rings[k])) < 0) != isHole;
    if (const auto mark = std::ranges::find_if(rings[k], &OutlineVertex::turn);
        !isHole && mark != rings[k].end())
    {
      rings[k][(mark - rings[k].begin() + (runsBackward ? 1 : 0)) % rings[k].size()].leadsAlongI =
        true;
    }
    if (runsBackward)
    {
      std::ranges::reverse(rings[k]);
    }
  }
  rings = splicedAtSharedPoints(rings);
  shells = shellsOf(rings);

  std::map<int, OutlineRegion> byShell;
  for (int k = 0; k < std::ssize(rings); ++k)
  {
    if ((plane::signedArea(positionsOf(rings[k])) < 0) != (shells[k] >= 0))
    {
      throw InputError("The outline through {} crosses itself at one of its points.",
                       rings[k][0].origin.name());
    }
    OutlineRegion& region = byShell[shells[k] < 0 ? k : shells[k]];
    region.insert(shells[k] < 0 ? region.begin() : region.end(), rings[k]);
  }
  std::vector<OutlineRegion> regions;
  regions.reserve(byShell.size());
  for (auto& [shell, region] : byShell)
  {
    regions.push_back(std::move(region));
  }
  return regions;
}

} // namespace kerf
