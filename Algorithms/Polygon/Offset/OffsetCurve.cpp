#include "Polygon/Offset/OffsetCurve.h"

#include "Polygon/Offset/Heap.h"

#include <numbers>

namespace kerf::polygon
{
namespace
{

/// A band of this many edges crosses itself only a few times for each.
constexpr std::size_t linksPerBand = 12;

/// A band reaches this many steps behind its edges, so that rounding opens no gap between the two.
constexpr double bandOverlap = 64;

Vec2 rightOf(const Vec2& way)
{
  return {way.y(), -way.x()};
}

LineEnd endsOf(const OffsetStyle& style)
{
  constexpr std::array byJoin = {LineEnd::Round, LineEnd::Square, LineEnd::Flat};
  return style.ends == LineEnd::Auto ? byJoin[static_cast<int>(style.join)] : style.ends;
}

/// Whether the stretches of a curve cross themselves far more often than they have points.
bool isTangled(std::span<const Point> curve)
{
  constexpr std::size_t stretch = 1024;
  constexpr double crossingsPerPoint = 8;
  double crossings = 0;
  for (std::size_t first = 0; first + stretch / 4 < curve.size(); first += stretch)
  {
    crossings +=
      Crowding::of(curve.subspan(first, std::min(stretch, curve.size() - first))).crossings();
  }
  return crossings > crossingsPerPoint * static_cast<double>(curve.size());
}

} // namespace

OffsetPen::OffsetPen(const Plane& plane, double distance, const OffsetStyle& style)
  : m_toTrue(plane.metric())
  , m_toLattice(m_toTrue.inverse())
  , m_distance(plane.stepsIn(distance))
  , m_style{style.join, endsOf(style), style.miterLimit, style.arcSegments}
  , m_arcStep(std::numbers::pi / 2 / style.arcSegments)
  , m_arcCosine(std::cos(m_arcStep))
{
}

double OffsetPen::reachOf(const OffsetStyle& style)
{
  return 1 + (style.join == Join::Miter ? style.miterLimit : 1);
}

Vec2 OffsetPen::trueVector(Point way) const
{
  return m_toTrue * Vec2(static_cast<double>(way.x), static_cast<double>(way.y));
}

Point OffsetPen::latticeVector(const Vec2& way) const
{
  const Vec2 steps = m_toLattice * way;
  return {std::llrint(steps.x()), std::llrint(steps.y())};
}

Point OffsetPen::shiftRightOf(Point way, double distance) const
{
  return latticeVector(distance * rightOf(trueVector(way)).normalized());
}

OffsetPen::Links OffsetPen::linksOf(std::span<const Point> ring) const
{
  Links links;
  links.reserve(ring.size());
  for (std::size_t k = 0; k < ring.size(); ++k)
  {
    const Point next = ring[k + 1 < ring.size() ? k + 1 : 0];
    const Point shift = shiftRightOf(next - ring[k], m_distance);
    links.push_back({ring[k], next, shift, shift});
  }
  return links;
}

bool OffsetPen::swallows(std::span<const Point> ring) const
{
  const Rectangle box = Rectangle::around(ring);
  const Point size = box.high - box.low;
  return static_cast<double>(size.x) <= 2 * m_distance * m_toLattice.row(0).norm() ||
         static_cast<double>(size.y) <= 2 * m_distance * m_toLattice.row(1).norm();
}

/// The link that replaces two, if a disc that rests on their outer ends touches neither.
std::optional<OffsetPen::Link> OffsetPen::bridge(const Link& first, const Link& second) const
{
  if (turn(first.from, first.to, second.to) >= 0)
  {
    return std::nullopt;
  }
  const Vec2 chord = trueVector(second.to - first.from);
  const double squaredRise = m_distance * m_distance / chord.squaredNorm() - 0.25;
  if (squaredRise <= 0)
  {
    return std::nullopt;
  }
  const Point startShift = latticeVector(chord / 2 + std::sqrt(squaredRise) * rightOf(chord));
  const Point endShift = startShift - (second.to - first.from);
  if (cross(first.startShift, startShift) > 0 || cross(second.endShift, endShift) < 0)
  {
    return std::nullopt;
  }
  return Link{first.from, second.to, startShift, endShift, true};
}

/// As in Graham's scan, in linear time. Filling a hollow that the disc cannot enter leaves a round
/// offset as it is, and spares the sweep nearly all crossings where the edges are short.
void OffsetPen::bridgeHollows(Links& links) const
{
  std::size_t begin = 0;
  std::size_t end = 0;
  const auto mergeLastTwo = [&]
  {
    const auto merged = end - begin < 2 ? std::nullopt : bridge(links[end - 2], links[end - 1]);
    if (merged)
    {
      links[--end - 1] = *merged;
    }
    return merged.has_value();
  };
  const auto mergeAcrossStart = [&]
  {
    const auto merged = end - begin < 2 ? std::nullopt : bridge(links[end - 1], links[begin]);
    if (merged)
    {
      links[end - 1] = *merged;
      ++begin;
    }
    return merged.has_value();
  };
  for (const Link& link : links)
  {
    links[end++] = link;
    while (mergeLastTwo())
    {
    }
  }
  while (mergeAcrossStart() || mergeLastTwo())
  {
  }
  links.resize(end);
  links.erase(links.begin(), links.begin() + begin);
}

void OffsetPen::addArc(Point centre, Point from, Point to, Array<Point>& curve) const
{
  curve.push_back(centre + from);
  Vec2 spoke = trueVector(from);
  const Vec2 last = trueVector(to);
  if (const double along = spoke.dot(last); along < m_arcCosine * m_distance * m_distance)
  {
    const double angle = std::atan2(std::abs(rightOf(last).dot(spoke)), along);
    const int steps = std::max(1, static_cast<int>(std::ceil(angle / m_arcStep - 1e-6)));
    const Eigen::Matrix2d rotation = Eigen::Rotation2Dd(angle / steps).matrix();
    for (int step = 1; step < steps; ++step)
    {
      spoke = rotation * spoke;
      curve.push_back(centre + latticeVector(spoke));
    }
  }
  curve.push_back(centre + to);
}

void OffsetPen::addMiter(Point vertex, Point from, Point to, double limit,
                         Array<Point>& curve) const
{
  const Vec2 first = trueVector(from);
  const Vec2 last = trueVector(to);
  // Of half the angle between the two.
  const double cosine = (first + last).norm() / (2 * m_distance);
  const double sine = (first - last).norm() / (2 * m_distance);
  if (cosine * limit >= 1 || from == to)
  {
    curve.push_back(vertex + from +
                    latticeVector(-rightOf(first) * (from == to ? 0 : sine / cosine)));
    return;
  }
  const double onward = std::min((limit - cosine) / sine, limit);
  curve.push_back(vertex + from + latticeVector(-rightOf(first) * onward));
  curve.push_back(vertex + to + latticeVector(rightOf(last) * onward));
}

/// Where the rectangles of both edges hold all of the loop through the vertex, it is cut off.
void OffsetPen::addRightTurn(const Link& before, const Link& after, bool mayCut,
                             Array<Point>& curve) const
{
  const Point vertex = before.to;
  if (mayCut && !before.isBridge && !after.isBridge)
  {
    const Vec2 first = trueVector(before.endShift);
    const Vec2 last = trueVector(after.startShift);
    const double overlap = rightOf(first).dot(last) / m_distance;
    if (first.dot(last) > 0 &&
        overlap * overlap <= std::min(trueVector(vertex - before.from).squaredNorm(),
                                      trueVector(after.to - vertex).squaredNorm()))
    {
      const double back = overlap * m_distance / (m_distance * m_distance + first.dot(last));
      curve.push_back(vertex + before.endShift + latticeVector(back * rightOf(first)));
      return;
    }
  }
  curve.insert(curve.end(), {vertex + before.endShift, vertex, vertex + after.startShift});
}

void OffsetPen::addCorner(const Link& before, const Link& after, bool mayCut,
                          Array<Point>& curve) const
{
  const Point vertex = before.to;
  const Point from = before.endShift;
  const Point to = after.startShift;
  // The rounded shifts decide at a slight turn, lest a crack open between them. Near a half turn
  // they cannot tell a spike from a notch, and the edges decide.
  const bool turnsLeft = dot(from, to) > 0
                           ? cross(from, to) >= 0
                           : turn(before.from, vertex, after.to) >= 0 ||
                               ((before.isBridge || after.isBridge) && cross(from, to) > 0);
  if (!turnsLeft)
  {
    addRightTurn(before, after, mayCut, curve);
  }
  else if (before.endsPath ? m_style.ends == LineEnd::Round : m_style.join == Join::Round)
  {
    addArc(vertex, from, to, curve);
  }
  else if (before.endsPath ? m_style.ends == LineEnd::Square : m_style.join == Join::Miter)
  {
    addMiter(vertex, from, to, before.endsPath ? 1 : m_style.miterLimit, curve);
  }
  else
  {
    curve.insert(curve.end(), {vertex + from, vertex + to});
  }
}

/// The rectangles and wedges of `count` links, as one ring.
Rings OffsetPen::bandAlong(const Links& links, std::size_t first, std::size_t count) const
{
  const auto link = [&](std::size_t k) -> const Link& { return links[(first + k) % links.size()]; };
  Rings band;
  band.items.push_back(link(0).from + link(0).startShift);
  for (std::size_t k = 1; k < count; ++k)
  {
    addCorner(link(k - 1), link(k), true, band.items);
  }
  band.items.push_back(link(count - 1).to + link(count - 1).endShift);
  for (std::size_t k = count; k-- > 0;)
  {
    const Point behind = shiftRightOf(link(k).from - link(k).to, std::min(bandOverlap, m_distance));
    band.items.insert(band.items.end(), {link(k).to, link(k).to + behind, link(k).from + behind});
  }
  band.items.push_back(link(0).from);
  band.endList();
  return band;
}

void OffsetPen::draw(const Links& links, OffsetParts& parts) const
{
  Array<Point>& curve = parts.rings.items;
  const std::size_t start = curve.size();
  bool allAreCut = true;
  for (std::size_t k = 1; k < links.size(); ++k)
  {
    const std::size_t before = curve.size();
    addCorner(links[k - 1], links[k], true, curve);
    allAreCut = allAreCut && curve.size() == before + 1;
  }
  // With as many loops cut off as there are rectangles, a place in all of them would be left bare.
  addCorner(links.back(), links.front(), !allAreCut, curve);
  curve.erase(std::unique(curve.begin() + start, curve.end()), curve.end());

  if (isTangled(std::span(curve).subspan(start)))
  {
    curve.resize(start);
    std::ranges::transform(links, std::back_inserter(curve), &Link::from);
    for (std::size_t first = 0; first < links.size(); first += linksPerBand)
    {
      // Each shares its last link with the next.
      parts.bands.push_back(
        bandAlong(links, first, std::min(linksPerBand, links.size() - first) + 1));
    }
  }
  parts.rings.endList();
}

void OffsetPen::drawRing(std::span<const Point> ring, OffsetParts& parts) const
{
  Links links = linksOf(ring);
  if (m_style.join == Join::Round)
  {
    bridgeHollows(links);
  }
  draw(links, parts);
}

void OffsetPen::drawDot(Point centre, OffsetParts& parts) const
{
  const Point up = latticeVector({0, m_distance});
  const Point down = Point{0, 0} - up;
  draw({{centre, centre, up, up, false, true}, {centre, centre, down, down, false, true}}, parts);
}

void OffsetPen::drawPath(std::span<const Point> path, OffsetParts& parts) const
{
  std::vector<Point> ring;
  std::unique_copy(path.begin(), path.end(), std::back_inserter(ring));
  const std::size_t edges = ring.size() - 1;
  if (edges == 0)
  {
    drawDot(ring[0], parts);
    return;
  }
  if (edges > 2 && ring.front() == ring.back())
  {
    ring.pop_back();
    drawRing(ring, parts);
    std::ranges::reverse(ring);
    drawRing(ring, parts);
    return;
  }
  for (std::size_t k = edges - 1; k > 0; --k)
  {
    ring.push_back(ring[k]);
  }
  Links links = linksOf(ring);
  links[edges - 1].endsPath = links.back().endsPath = true;
  if (m_style.join == Join::Round && m_style.ends == LineEnd::Round)
  {
    bridgeHollows(links);
  }
  draw(links, parts);
}

} // namespace kerf::polygon
