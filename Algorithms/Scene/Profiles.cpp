#include "Scene/Profiles.h"

#include "Core/Error.h"
#include "Scene/Vectors.h"

#include <cmath>

namespace kerf::terms
{
namespace
{

constexpr std::size_t maxPolygonCorners = 10'000;

/// Positive where the way from `a` over `b` to `c` turns left.
double turnAt(const Vec2& a, const Vec2& b, const Vec2& c)
{
  return (b - a).x() * (c - b).y() - (b - a).y() * (c - b).x();
}

bool sidesMeet(const Vec2& a, const Vec2& b, const Vec2& c, const Vec2& d)
{
  return Eigen::AlignedBox2d(a).extend(b).intersects(Eigen::AlignedBox2d(c).extend(d)) &&
         turnAt(a, b, c) * turnAt(a, b, d) <= 0 && turnAt(c, d, a) * turnAt(c, d, b) <= 0;
}

/// Without corners that repeat the one before, as a last one may the first.
std::vector<Vec2> cornersOf(std::span<const Field> in)
{
  if (in.size() % 2 != 0 || in.size() < 6 || in.size() > 2 * maxPolygonCorners)
  {
    throw InputError("expected x and y of 3 to {} corners in polygon, found {} numbers",
                     maxPolygonCorners, in.size());
  }
  std::vector<Vec2> corners;
  for (std::size_t at = 0; at < in.size(); at += 2)
  {
    corners.emplace_back(in[at].sharp.constant().value_or(NAN),
                         in[at + 1].sharp.constant().value_or(NAN));
    if (!corners.back().allFinite())
    {
      throw InputError("expected corner {} of polygon to be finite, and not to depend on x, y or z",
                       at / 2 + 1);
    }
  }
  corners.erase(std::unique(corners.begin(), corners.end()), corners.end());
  if (corners.size() > 1 && corners.front() == corners.back())
  {
    corners.pop_back();
  }
  return corners;
}

void requireSimple(const std::vector<Vec2>& corners)
{
  const std::size_t count = corners.size();
  const auto at = [&](std::size_t index) -> const Vec2& { return corners[index % count]; };
  for (std::size_t side = 0; side < count; ++side)
  {
    bool meets = turnAt(at(side), at(side + 1), at(side + 2)) == 0 &&
                 (at(side + 1) - at(side)).dot(at(side + 2) - at(side + 1)) <= 0;
    for (std::size_t other = side + 2; other < count - (side == 0 ? 1 : 0) && !meets; ++other)
    {
      meets = sidesMeet(at(side), at(side + 1), at(other), at(other + 1));
    }
    if (meets)
    {
      throw InputError("expected a polygon that has an area and does not touch itself, found one "
                       "that does on the side from ({}, {}) to ({}, {})",
                       at(side).x(), at(side).y(), at(side + 1).x(), at(side + 1).y());
    }
  }
}

/// A simple polygon as unions and intersections of its sides' half-planes, each used once (Dobkin,
/// Guibas, Hershberger and Snoeyink 1988). A chain of sides whose two end sides run on for ever is
/// cut at a corner of its convex hull. The sides that then run on from there meet nothing.
class HalfPlaneFormula
{
public:
  /// The corners run counter-clockwise, and the last repeats the first, which is on the hull.
  HalfPlaneFormula(std::vector<Vec2> corners, Graph& graph)
    : m_corners(std::move(corners))
    , m_graph(graph)
  {
  }

  Term whole()
  {
    const std::size_t cut = farthest(0, m_corners.size() - 1, Vec2(1, 0), Vec2(0, 1));
    return max(chain(0, cut), chain(cut, m_corners.size() - 1));
  }

private:
  /// The corner within a chain that lies farthest along `way`, and of several, along `tie`.
  [[nodiscard]] std::size_t farthest(std::size_t first, std::size_t last, const Vec2& way,
                                     const Vec2& tie) const
  {
    std::size_t best = first + 1;
    for (std::size_t at = first + 2; at < last; ++at)
    {
      const Vec2 gain = m_corners[at] - m_corners[best];
      best = std::pair(gain.dot(way), gain.dot(tie)) > std::pair(0.0, 0.0) ? at : best;
    }
    return best;
  }

  [[nodiscard]] Vec2 direction(std::size_t side) const
  {
    return (m_corners[side + 1] - m_corners[side]).normalized();
  }

  Term chain(std::size_t first, std::size_t last)
  {
    if (last == first + 1)
    {
      const Term3 p = m_graph.position();
      const auto along = [&](int axis, double share)
      { return times(m_graph.number(share), p[axis] - m_graph.number(m_corners[first][axis])); };
      return along(0, direction(first).y()) + along(1, -direction(first).x());
    }
    // Both endless sides lead away from this direction. If they are opposed, it is square to them.
    const Vec2 in = direction(first);
    const Vec2 out = direction(last - 1);
    const Vec2 square(-(in + out).y(), (in + out).x());
    Vec2 way = in.dot(out) < 0                      ? Vec2(in - out)
               : turnAt(-in, Vec2::Zero(), out) > 0 ? -square
                                                    : square;
    std::size_t cut = farthest(first, last, way, in);
    if ((in - out).norm() < 1e-9 && (cut == first + 1 || cut == last - 1))
    {
      const std::size_t other = farthest(first, last, -way, in);
      const auto beyondEnds = [&](std::size_t corner, const Vec2& to)
      {
        return std::min(to.dot(m_corners[corner] - m_corners[first + 1]),
                        to.dot(m_corners[corner] - m_corners[last - 1]));
      };
      cut = beyondEnds(other, -way) > beyondEnds(cut, way) ? other : cut;
    }
    const Term before = chain(first, cut);
    const Term after = chain(cut, last);
    return turnAt(m_corners[cut - 1], m_corners[cut], m_corners[cut + 1]) >= 0 ? max(before, after)
                                                                               : min(before, after);
  }

  std::vector<Vec2> m_corners;
  Graph& m_graph;
};

/// Counter-clockwise from the lowest of the leftmost corners, without those within a straight side.
std::vector<Vec2> inOrder(std::vector<Vec2> corners)
{
  std::rotate(
    corners.begin(),
    std::ranges::min_element(corners, {}, [](const Vec2& at) { return std::pair(at.x(), at.y()); }),
    corners.end());
  corners.push_back(corners.front());
  if (turnAt(corners.end()[-2], corners[0], corners[1]) < 0)
  {
    std::ranges::reverse(corners);
  }
  std::vector<Vec2> kept = {corners[0]};
  for (std::size_t at = 1; at + 1 < corners.size(); ++at)
  {
    const double lengths =
      (corners[at] - kept.back()).norm() * (corners[at + 1] - corners[at]).norm();
    const bool goesOn = (corners[at] - kept.back()).dot(corners[at + 1] - corners[at]) > 0;
    if (!goesOn || std::abs(turnAt(kept.back(), corners[at], corners[at + 1])) > 1e-12 * lengths)
    {
      kept.push_back(corners[at]);
    }
  }
  kept.push_back(corners[0]);
  return kept;
}

} // namespace

Field polygon(std::span<const Field> in)
{
  std::vector<Vec2> corners = cornersOf(in);
  requireSimple(corners);
  corners = inOrder(std::move(corners));
  Graph& graph = *in[0].sharp.graph;
  const auto [x, y, z] = graph.position();
  const auto number = [&](double value) { return graph.number(value); };
  Term nearest = number(INFINITY);
  Eigen::AlignedBox2d box;
  for (std::size_t at = 0; at + 1 < corners.size(); ++at)
  {
    const Term toSide = segmentDistance(x, y, number(corners[at].x()), number(corners[at].y()),
                                        number(corners[at + 1].x()), number(corners[at + 1].y()));
    nearest = at == 0 ? toSide : min(nearest, toSide);
    box.extend(corners[at]);
  }
  // Intervals cannot see that slanted half-planes enclose a region, so a box round it tells them.
  const Vec2 low = box.min() - box.sizes();
  const Vec2 high = box.max() + box.sizes();
  const Term frame = max(max(number(low.x()) - x, x - number(high.x())),
                         max(number(low.y()) - y, y - number(high.y())));
  const Term sharp = max(HalfPlaneFormula(corners, graph).whole(), frame);
  // The steep term only gives `nearest` its sign.
  return {sharp, max(-nearest, min(nearest, 1e6 * sharp))};
}

Field extrude(std::span<const Field> in)
{
  const auto [x, y, z] = in[0].sharp.graph->position();
  const Term zero = x.graph->number(0);
  const Field profile = sampledAt(in[0], {x, y, zero});
  const Term caps = max(min(in[1].sharp, in[2].sharp) - z, z - max(in[1].sharp, in[2].sharp));
  return {max(profile.sharp, caps), min(max(profile.distance, caps), zero) +
                                      length(positivePart(profile.distance), positivePart(caps))};
}

Field revolve(std::span<const Field> in)
{
  const auto [x, y, z] = in[0].sharp.graph->position();
  return sampledAt(in[0], {length(x, z), y, x.graph->number(0)});
}

} // namespace kerf::terms
