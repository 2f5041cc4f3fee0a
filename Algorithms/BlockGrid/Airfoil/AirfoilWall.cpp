#include "BlockGrid/Airfoil/AirfoilWall.h"

#include "BlockGrid/Airfoil/WallSpacing.h"
#include "BlockGrid/SegmentTree.h"
#include "Core/Error.h"

namespace kerf
{
namespace
{

using Polyline = std::vector<Vec2>;

/// Only two cells of an O grid meet at a pointed tail. Below this angle, their sines are under 0.5.
constexpr double sharpTail = plane::radians(60);

plane::Ring clockwiseOutline(plane::Ring outline)
{
  if (!std::ranges::all_of(outline,
                           [](const Vec2& p) { return p.allFinite() && p.lpNorm<1>() < 1e30; }))
  {
    throw InputError("The airfoil has a coordinate that is not finite, or is beyond 1e30.");
  }
  const auto same = [reach = 1e-9 * plane::perimeter(outline)](const Vec2& a, const Vec2& b)
  { return (a - b).norm() <= reach; };
  outline.erase(std::unique(outline.begin(), outline.end(), same), outline.end());
  if (outline.size() > 1 && same(outline.front(), outline.back()))
  {
    outline.pop_back();
  }
  const int count = static_cast<int>(outline.size());
  if (count < 3 || plane::signedArea(outline) == 0)
  {
    throw InputError("The airfoil encloses no area. It needs an upper and a lower surface.");
  }
  std::vector<NodeSegment> segments(count);
  for (int k = 0; k < count; ++k)
  {
    segments[k] = {{k, (k + 1) % count}, {outline[k], outline[(k + 1) % count]}};
  }
  if (const auto crossing = SegmentTree(segments).firstCrossing())
  {
    const Vec2& place = outline[(*crossing)[0]];
    throw InputError(
      "The airfoil crosses or touches itself near ({:g}, {:g}), after its points {} and {}.",
      place.x(), place.y(), (*crossing)[0] + 1, (*crossing)[1] + 1);
  }
  if (plane::signedArea(outline) > 0)
  {
    std::ranges::reverse(outline);
  }
  return outline;
}

/// Starts `outline` at its tail. Returns whether that is a new point in the middle of a base.
bool startAtTail(plane::Ring& outline)
{
  const auto tail =
    std::ranges::max_element(outline, {}, [](const Vec2& p) { return std::pair(p.x(), p.y()); });
  std::rotate(outline.begin(), tail, outline.end());
  const auto steepness = [&](const Vec2& other)
  { return std::abs((other - outline[0]).normalized().y()); };
  if (std::abs(plane::turnAt(outline, 0)) > plane::radians(135))
  {
    return false;
  }
  plane::Ring based = outline;
  if (steepness(outline.back()) > steepness(outline[1]))
  {
    std::rotate(based.begin(), based.end() - 1, based.end());
  }
  while (based.size() > 3 && std::abs(plane::turnAt(based, 1)) < 1e-6)
  {
    based.erase(based.begin() + 1);
  }
  if (-std::min(plane::turnAt(based, 0), plane::turnAt(based, 1)) < plane::radians(25) ||
      std::abs((based[1] - based[0]).normalized().y()) < 0.7)
  {
    return false;
  }
  based.push_back(based[0]);
  based[0] = plane::lerp(based[0], based[1], 0.5);
  outline = based;
  return true;
}

/// Breaks the outline at its tail, the ends of its base, and points that turn far more sharply
/// than their neighbours or by more than a coarse nose does.
std::vector<Polyline> piecesBetweenCorners(const plane::Ring& outline, bool hasBase)
{
  const std::size_t count = outline.size();
  const auto turn = [&](std::size_t k) { return std::abs(plane::turnAt(outline, k % count)); };
  std::vector<Polyline> pieces{{outline[0]}};
  for (std::size_t k = 1; k < count; ++k)
  {
    pieces.back().push_back(outline[k]);
    if ((hasBase && (k == 1 || k + 1 == count)) || turn(k) > plane::radians(100) ||
        turn(k) > plane::radians(5) + 10 * std::max(turn(k - 1), turn(k + 1)) ||
        (count < 10 && turn(k) > 1e-6))
    {
      pieces.push_back({outline[k]});
    }
  }
  pieces.back().push_back(outline[0]);
  return pieces;
}

/// The tangents of the natural cubic spline through `points`, by chord length.
std::vector<Vec2> splineTangents(const Polyline& points)
{
  std::vector<Vec2> tangents(points.size(), Vec2::Zero());
  // The system is diagonally dominant by a factor of 2, so each sweep gains at least a bit.
  for (int sweep = 0; sweep < 50; ++sweep)
  {
    for (std::size_t k = 0; k < points.size(); ++k)
    {
      Vec2 sum = Vec2::Zero();
      double weight = 0.0;
      for (const std::size_t other : {k - 1, k + 1})
      {
        if (other < points.size())
        {
          const Vec2 chord = points[std::max(k, other)] - points[std::min(k, other)];
          sum += (3 * chord.normalized() - tangents[other]) / chord.norm();
          weight += 2 / chord.norm();
        }
      }
      tangents[k] = sum / weight;
    }
  }
  return tangents;
}

/// `points` with many more in between, on their spline or on their chords.
Polyline densified(const Polyline& points, double spacing, bool spline)
{
  const std::vector<Vec2> tangents = splineTangents(points);
  Polyline dense;
  for (std::size_t k = 0; k + 1 < points.size(); ++k)
  {
    const Vec2 chord = points[k + 1] - points[k];
    const int steps = 8 + static_cast<int>(chord.norm() / spacing);
    for (int step = 0; step < steps; ++step)
    {
      const double t = double(step) / steps;
      const Vec2 bulge = (1 - t) * (tangents[k] * chord.norm() - chord) -
                         t * (tangents[k + 1] * chord.norm() - chord);
      dense.push_back(points[k] + t * chord + (spline ? t * (1 - t) : 0.0) * bulge);
    }
  }
  dense.push_back(points.back());
  return dense;
}

/// Moves the start of a surface to `end`. The shift fades out within `reach`.
void moveEnd(Polyline& points, const Vec2& end, double reach)
{
  const Vec2 start = points[0];
  for (std::size_t k = 1; k + 1 < points.size() && (points[k] - start).norm() < reach; ++k)
  {
    points[k] += (1 - (points[k] - start).norm() / reach) * (end - start);
  }
  points[0] = end;
}

/// Lets the two surfaces end `across` to either side of the tail. The first is the lower one.
void setTailGap(std::vector<WallPiece>& surfaces, const Vec2& tail, const Vec2& across,
                double chord)
{
  const auto reachOn = [&](const Polyline& points)
  {
    return surfaces.size() == 1 ? chord / 10
                                : std::min(chord / 10, (points.back() - points[0]).norm());
  };
  Polyline& lower = surfaces.front().points;
  moveEnd(lower, tail - across, reachOn(lower));
  Polyline& upper = surfaces.back().points;
  std::ranges::reverse(upper);
  moveEnd(upper, tail + across, reachOn(upper));
  std::ranges::reverse(upper);
}

/// Closes the gap between the surfaces' ends with the two parts of a base, which meet at a node.
void addBase(std::vector<WallPiece>& surfaces, int cells, double spacing)
{
  const Vec2 lower = surfaces.front().points.front();
  const Vec2 upper = surfaces.back().points.back();
  const int below = cells / 2;
  const Vec2 middle = plane::lerp(lower, upper, cells == 0 ? 0.5 : double(below) / cells);
  surfaces.insert(surfaces.begin(), {densified({middle, lower}, spacing, false), below});
  surfaces.push_back({densified({upper, middle}, spacing, false), cells - below});
}

} // namespace

AirfoilWall sampleAirfoil(std::vector<Vec2> outline, const AirfoilDomainOptions& options)
{
  outline = clockwiseOutline(std::move(outline));
  bool hasBase = startAtTail(outline);
  const Vec2 tail = outline[0];
  AirfoilWall wall;
  wall.nose = std::ranges::max(outline, {}, [&](const Vec2& p) { return (p - tail).norm(); });
  const double chord = (tail - wall.nose).norm();

  const double spacing = plane::perimeter(outline) / std::max(4000, 8 * options.surfaceCells);
  const std::vector<Polyline> sides = piecesBetweenCorners(outline, hasBase);
  std::vector<WallPiece> pieces;
  for (std::size_t k = hasBase ? 1 : 0; k < sides.size() - (hasBase ? 1 : 0); ++k)
  {
    pieces.push_back({densified(sides[k], spacing, options.spline)});
  }

  const Polyline& lower = pieces.front().points;
  const Polyline& upper = pieces.back().points;
  const Vec2 down = (lower[1] - lower[0]).normalized();
  const Vec2 up = (upper.end()[-2] - upper.back()).normalized();
  const double leastGap = options.minTailGap * chord;
  if ((upper.back() - lower[0]).norm() < leastGap &&
      (hasBase || down.dot(up) > std::cos(sharpTail)))
  {
    hasBase = options.topology == AirfoilTopology::O;
    setTailGap(pieces, tail, (hasBase ? leastGap / 2 : 0) * plane::leftOf(-down - up).normalized(),
               chord);
  }
  if (hasBase)
  {
    addBase(pieces, options.baseCells, spacing);
  }

  wall.nodes = spreadWallNodes(pieces, options.surfaceCells);
  wall.wake = plane::leftOf((wall.nodes[1] - wall.nodes[0]).normalized() -
                            (wall.nodes.back() - wall.nodes[0]).normalized())
                .normalized();
  return wall;
}

} // namespace kerf
