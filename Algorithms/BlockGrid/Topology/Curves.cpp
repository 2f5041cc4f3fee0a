#include "BlockGrid/Topology/Curves.h"

#include "BlockGrid/Plane.h"
#include "Core/Error.h"

#include <optional>

namespace kerf
{
namespace
{

constexpr int largestIndex = 1'000'000'000;

/// Whether two rows of `curve` differ by no more than the rounding of computed coordinates.
bool samePlace(const BoundaryCurve& curve, const BoundaryRow& a, const BoundaryRow& b)
{
  const double extent = (curve[curve.size() / 2].position - curve.front().position).norm();
  return (a.position - b.position).norm() <= 1e-11 * extent;
}

bool returnsToStart(const BoundaryCurve& curve)
{
  const double lastStep = (curve.back().position - curve.end()[-2].position).norm();
  return (curve.back().position - curve.front().position).norm() <= 1e-5 * lastStep;
}

bool isClosed(const BoundaryCurve& curve)
{
  return curve.back().index == curve.front().index && returnsToStart(curve);
}

int stepsBetween(const BoundaryRow& from, const BoundaryRow& to)
{
  return std::abs(to.index[0] - from.index[0]) + std::abs(to.index[1] - from.index[1]);
}

void checkStep(const BoundaryCurve& curve, const BoundaryRow& from, const BoundaryRow& to)
{
  if (from.index[0] != to.index[0] && from.index[1] != to.index[1])
  {
    throw InputError("Both indices change at {}, from ({}, {}) to ({}, {}). Change one at a time.",
                     to.origin.name(), from.index[0], from.index[1], to.index[0], to.index[1]);
  }
  if (from.index == to.index)
  {
    throw InputError("The place changes at {}, but the indices stay ({}, {}). Change one of them.",
                     to.origin.name(), to.index[0], to.index[1]);
  }
  if (samePlace(curve, from, to))
  {
    throw InputError("The indices change at {}, but the place stays the same, which leaves cells "
                     "without a side. A full circle needs two arcs.",
                     to.origin.name());
  }
  const double halfChord = (to.position - from.position).norm() / 2;
  if (from.radius != 0 && std::abs(from.radius) < halfChord * (1 - 1e-4))
  {
    throw InputError("The radius {:g} in {} cannot reach the next row. It must be at least {:g}.",
                     from.radius, from.origin.name(), halfChord);
  }
}

/// `curve` without repeated rows, and with every step checked.
BoundaryCurve checkedCurve(const BoundaryCurve& curve)
{
  BoundaryCurve result;
  for (const BoundaryRow& row : curve)
  {
    if (std::ranges::any_of(row.index,
                            [](int k) { return k < -largestIndex / 2 || k > largestIndex / 2; }))
    {
      throw InputError("An index in {} is beyond {}.", row.origin.name(), largestIndex / 2);
    }
    if (!result.empty() && result.back().index == row.index && samePlace(curve, result.back(), row))
    {
      result.back().radius = row.radius != 0 ? row.radius : result.back().radius;
      continue;
    }
    if (!result.empty())
    {
      checkStep(curve, result.back(), row);
    }
    result.push_back(row);
  }
  if (result.size() < 2)
  {
    throw InputError("The curve at {} is a single point. A blank line ends a curve.",
                     curve.front().origin.name());
  }
  return result;
}

/// The loop of an O grid, if `inner` and `outer` are its two rings.
std::optional<BoundaryCurve> joinedByCut(BoundaryCurve inner, const BoundaryCurve& outer)
{
  const int around = inner.front().index[0] != inner.back().index[0] ? 0 : 1;
  const BoundaryCurve back =
    outer.front().index[around] == inner.back().index[around] ? outer : reversedCurve(outer);
  const auto faces = [&](const BoundaryRow& a, const BoundaryRow& b)
  { return a.index[around] == b.index[around] && a.index != b.index && a.position != b.position; };
  if (!returnsToStart(inner) || !returnsToStart(outer) || isClosed(outer) ||
      !faces(inner.back(), back.front()) || !faces(inner.front(), back.back()))
  {
    return std::nullopt;
  }
  inner.back().radius = 0;
  inner.insert(inner.end(), back.begin(), back.end());
  inner.back().radius = 0;
  inner.push_back(inner.front());
  return inner;
}

/// `first` and then `second`, if that starts or ends where `first` ends.
std::optional<BoundaryCurve> joinedEndToEnd(BoundaryCurve first, const BoundaryCurve& second)
{
  const BoundaryCurve next =
    second.front().index == first.back().index ? second : reversedCurve(second);
  if (isClosed(second) || next.front().index != first.back().index ||
      !samePlace(first, first.back(), next.front()))
  {
    return std::nullopt;
  }
  first.pop_back();
  first.insert(first.end(), next.begin(), next.end());
  return first;
}

/// Joins open curves to one another by `join`, until they close or no more fit.
template <typename Join>
void joinOpenCurves(std::vector<BoundaryCurve>& curves, const Join& join)
{
  for (std::size_t first = 0; first < curves.size(); ++first)
  {
    for (std::size_t second = first + 1; second < curves.size() && !isClosed(curves[first]);
         ++second)
    {
      if (auto joined = join(curves[first], curves[second]))
      {
        curves[first] = std::move(*joined);
        curves.erase(curves.begin() + second);
        second = first;
      }
    }
  }
}

void checkEnds(const BoundaryCurve& curve, bool mustClose)
{
  const BoundaryRow& first = curve.front();
  const BoundaryRow& last = curve.back();
  if (!isClosed(curve) && (mustClose || returnsToStart(curve) || first.index == last.index))
  {
    throw InputError("The curve does not close: {} has ({:g}, {:g}) with the indices ({}, {}), but "
                     "must repeat {}, which has ({:g}, {:g}) with ({}, {}).",
                     last.origin.name(), last.position.x(), last.position.y(), last.index[0],
                     last.index[1], first.origin.name(), first.position.x(), first.position.y(),
                     first.index[0], first.index[1]);
  }
}

/// A lower bound on the cells that the curves need, found before any node is made.
double leastCellCount(const std::vector<BoundaryCurve>& curves)
{
  double steps = 0.0;
  for (const BoundaryCurve& curve : curves)
  {
    for (std::size_t k = 1; k < curve.size(); ++k)
    {
      steps += stepsBetween(curve[k - 1], curve[k]);
    }
  }
  return steps / 4;
}

/// The point at the share `t` of the way, which has the same bits whichever way the curve runs.
Vec2 pointOnStep(const Vec2& from, const Vec2& to, double radius, double t)
{
  if (radius == 0)
  {
    return plane::lerp(from, to, t);
  }
  const double sine = (to - from).norm() / (2 * radius);
  const double half =
    std::abs(sine) > 1 - 1e-14 ? std::copysign(plane::quarterTurn, sine) : std::asin(sine);
  return from +
         Eigen::Rotation2Dd(half * (t - 1)) * (to - from) * (std::sin(half * t) / std::sin(half));
}

Stations stationsOf(const BoundaryCurve& curve)
{
  Stations stations;
  for (std::size_t row = 0; row + 1 < curve.size(); ++row)
  {
    const BoundaryRow& from = curve[row];
    const BoundaryRow& to = curve[row + 1];
    const int steps = stepsBetween(from, to);
    stations.push_back({from.position, from.index, from.origin});
    for (int k = 1; k < steps; ++k)
    {
      const Vec2 position =
        from.index < to.index
          ? pointOnStep(from.position, to.position, from.radius, double(k) / steps)
          : pointOnStep(to.position, from.position, -from.radius, double(steps - k) / steps);
      const GridIndex index{from.index[0] + (to.index[0] - from.index[0]) / steps * k,
                            from.index[1] + (to.index[1] - from.index[1]) / steps * k};
      stations.push_back({position, index, 2 * k <= steps ? from.origin : to.origin});
    }
  }
  if (!isClosed(curve))
  {
    stations.push_back({curve.back().position, curve.back().index, curve.back().origin});
  }
  return stations;
}

} // namespace

void requireCellCount(double cells, double maxCells)
{
  if (!(cells <= maxCells))
  {
    throw InputError("The grid needs {:.0f} cells or more, which exceeds MaxCells ({:.0f}). Ask "
                     "for fewer cells or raise MaxCells.",
                     cells, maxCells);
  }
}

NodeCurves expandCurves(const GridBoundary& boundary, double maxCells)
{
  std::vector<BoundaryCurve> curves(boundary.curves.size());
  std::ranges::transform(boundary.curves, curves.begin(), checkedCurve);
  joinOpenCurves(curves, joinedByCut);
  if (std::ranges::none_of(curves, isClosed))
  {
    joinOpenCurves(curves, joinedEndToEnd);
  }
  requireCellCount(leastCellCount(curves), maxCells);

  const bool allOpen = std::ranges::none_of(curves, isClosed);
  NodeCurves result;
  for (const BoundaryCurve& curve : curves)
  {
    checkEnds(curve, allOpen);
    (isClosed(curve) ? result.loops : result.walls).push_back(stationsOf(curve));
  }
  return result;
}

} // namespace kerf
