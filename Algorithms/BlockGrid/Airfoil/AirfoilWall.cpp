#include "BlockGrid/Airfoil/AirfoilWall.h"

#include "BlockGrid/SegmentTree.h"
#include "Core/Error.h"

#include <numeric>

namespace kerf
{
namespace
{

/// An open polyline from one corner of the airfoil to the next.
using WallPiece = std::vector<Vec2>;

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
std::vector<WallPiece> piecesBetweenCorners(const plane::Ring& outline, bool hasBase)
{
  const std::size_t count = outline.size();
  const auto turn = [&](std::size_t k) { return std::abs(plane::turnAt(outline, k % count)); };
  std::vector<WallPiece> pieces{{outline[0]}};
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
std::vector<Vec2> splineTangents(const WallPiece& points)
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
WallPiece densified(const WallPiece& points, double spacing, bool spline)
{
  const std::vector<Vec2> tangents = splineTangents(points);
  WallPiece dense;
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

/// For each point of a dense piece, how many cells of relative size lead up to it. Cells are small
/// at both ends and where the piece curves, and grow at a bounded rate from there.
std::vector<double> cellMeasure(const WallPiece& piece, double perimeter, double endSize)
{
  const auto step = [&](std::size_t k) { return (piece[k] - piece[k - 1]).norm() / perimeter; };
  std::vector<double> sizes(piece.size(), endSize);
  for (std::size_t k = 1; k + 1 < piece.size(); ++k)
  {
    const double curvature = 2 * std::abs(plane::turnAt(piece, k)) / (step(k) + step(k + 1));
    sizes[k] = std::max(1 / (1 + curvature / 16), 0.02);
  }
  constexpr double growth = 10.0;
  for (std::size_t k = 1; k < piece.size(); ++k)
  {
    sizes[k] = std::min(sizes[k], sizes[k - 1] + growth * step(k));
  }
  for (std::size_t k = piece.size() - 1; k > 0; --k)
  {
    sizes[k - 1] = std::min(sizes[k - 1], sizes[k] + growth * step(k));
  }
  std::vector<double> measure{0.0};
  for (std::size_t k = 1; k < piece.size(); ++k)
  {
    measure.push_back(measure.back() + 2 * step(k) / (sizes[k - 1] + sizes[k]));
  }
  return measure;
}

/// At least one cell for each piece, and each further one to the piece with the largest cells.
std::vector<int> shareCells(const std::vector<std::vector<double>>& measures, int cells)
{
  if (std::ssize(measures) > cells)
  {
    throw InputError("The airfoil has {} corners, so SurfaceCells must be at least that.",
                     measures.size());
  }
  std::vector<int> shares(measures.size(), 1);
  std::vector<int> pieces(measures.size());
  std::iota(pieces.begin(), pieces.end(), 0);
  for (std::ptrdiff_t left = cells - std::ssize(measures); left > 0; --left)
  {
    ++shares[std::ranges::max(pieces, {},
                              [&](int k) { return measures[k].back() / (shares[k] + 0.5); })];
  }
  return shares;
}

void appendWallNodes(const WallPiece& piece, const std::vector<double>& measure, int cells,
                     plane::Ring& nodes)
{
  for (int k = 0; k < cells; ++k)
  {
    const double wanted = measure.back() * k / cells;
    const auto at = std::ranges::upper_bound(measure, wanted) - measure.begin() - 1;
    nodes.push_back(plane::lerp(piece[at], piece[at + 1],
                                (wanted - measure[at]) / (measure[at + 1] - measure[at])));
  }
}

} // namespace

AirfoilWall sampleAirfoil(std::vector<Vec2> outline, int cells, bool spline)
{
  outline = clockwiseOutline(std::move(outline));
  const bool hasBase = startAtTail(outline);
  const double perimeter = plane::perimeter(outline);
  std::vector<WallPiece> pieces = piecesBetweenCorners(outline, hasBase);
  std::vector<std::vector<double>> measures;
  for (WallPiece& piece : pieces)
  {
    piece = densified(piece, perimeter / std::max(4000, 8 * cells), spline);
    measures.push_back(cellMeasure(piece, perimeter, 0.12));
  }
  const std::vector<int> shares = shareCells(measures, cells);

  AirfoilWall wall;
  for (std::size_t k = 0; k < pieces.size(); ++k)
  {
    appendWallNodes(pieces[k], measures[k], shares[k], wall.nodes);
  }
  wall.nose = std::ranges::max(outline, {}, [&](const Vec2& p) { return (p - outline[0]).norm(); });
  wall.wake = plane::leftOf((wall.nodes[1] - outline[0]).normalized() -
                            (wall.nodes.back() - outline[0]).normalized())
                .normalized();
  return wall;
}

} // namespace kerf
