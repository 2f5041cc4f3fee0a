#include "CutCell/Cutting/FaceContour.h"

#include "Geometry/PlaneFit.h"

#include <algorithm>
#include <numeric>

namespace kerf::cutcell
{
namespace
{

/// A kink or a face point this far outside its face is pulled in; one farther out is given up.
constexpr double faceSlack = 0.2;

/// Takes the two entries from `first` on out of a cyclic list.
void closePair(std::vector<int>& open, std::size_t first)
{
  open.erase(open.begin() + static_cast<std::ptrdiff_t>(first));
  open.erase(open.begin() + static_cast<std::ptrdiff_t>(first % open.size()));
}

} // namespace

FaceContourer::FaceContourer(const Domain& domain, const Frame& frame,
                             const CutCellOptions& options)
  : m_frame(frame)
  , m_creaseCosine(options.creaseCosine())
  , m_sounder(domain, frame)
{
}

Contours& FaceContourer::contour(const Rim& rim, const Buffer<Vec3>& points)
{
  m_rim = &rim;
  m_axes = {(rim.axis + 1) % 3, (rim.axis + 2) % 3};
  m_origin = points[rim.points[0]];
  m_size = (points[rim.points[rim.sideStarts[2]]] - m_origin)(m_axes);
  for (const bool followTangents : {true, false}) // Straight contours cannot go wrong.
  {
    m_result.nodes.clear();
    for (int side = 0; side < 4; ++side)
    {
      for (int node = rim.sideStarts[side]; node < rim.sideStarts[side + 1]; ++node)
      {
        const Vec2 offset = (points[rim.points[node]] - m_origin)(m_axes);
        const unsigned before = node == rim.sideStarts[side] ? 1U << ((side + 3) % 4) : 0;
        m_result.nodes.push_back({offset.cwiseQuotient(m_size), 1U << side | before, false, {}});
      }
    }
    if (tryContours(followTangents))
    {
      break;
    }
  }
  return m_result;
}

Vec3 FaceContourer::position(const Vec2& at) const
{
  Vec3 point = m_origin;
  point(m_axes) += at.cwiseProduct(m_size);
  return point;
}

FaceContourer::Tangent FaceContourer::tangentAt(const Vec2& at, const Vec3& normal) const
{
  const Vec2 inFace = normal(m_axes);
  return {at, inFace.norm() > 1e-6 ? inFace.cwiseProduct(m_size).normalized() : Vec2(0, 0), normal};
}

FaceContourer::Tangent FaceContourer::tangentOf(int change, bool intoAfter) const
{
  const Rim::Change& entry = m_rim->changes[change];
  return tangentAt(m_result.nodes[entry.node].at,
                   (intoAfter == entry.backward ? -1.0 : 1.0) * entry.source->normal);
}

/// Where the line ahead of `a` meets the line behind `b`, if that is in the face or nearly so.
std::optional<Vec2> FaceContourer::wedgeTip(const Tangent& a, const Tangent& b)
{
  const double sine = turn(a.ahead(), b.ahead());
  if (std::abs(sine) < 1e-6)
  {
    return {};
  }
  const double ahead = turn(b.at - a.at, b.ahead()) / sine;
  const double behind = turn(a.ahead(), b.at - a.at) / sine;
  const Vec2 tip = a.at + ahead * a.ahead();
  if (std::min(ahead, behind) < -1e-3 || overshootOf(tip) > faceSlack)
  {
    return {};
  }
  return tip;
}

/// Whether the stretch after a change has the same material before it and behind it.
bool FaceContourer::canJoin(const Path& open, std::size_t first) const
{
  const std::size_t count = open.size();
  return m_rim->changes[open[(first + count - 1) % count]].after() ==
         m_rim->changes[open[(first + 1) % count]].after();
}

/// The length of the contour that the tangents suggest. Of two pairings, the one whose wedges
/// overlap is the longer.
double FaceContourer::costOfJoin(int first, int second) const
{
  const Tangent a = tangentOf(first, true);
  const Tangent b = tangentOf(second, false);
  if (const auto tip = wedgeTip(a, b))
  {
    return (*tip - a.at).norm() + (*tip - b.at).norm();
  }
  const Vec2 chord = b.at - a.at;
  const bool straight = std::min(a.ahead().dot(chord), b.ahead().dot(chord)) >= 0.95 * chord.norm();
  return chord.norm() + (straight ? 0.0 : 3.0);
}

/// Finds the join to make first, or sets `first` to the size of `open` if there is none.
/// Among a few changes it weighs all the joins that follow, and returns their cost.
double FaceContourer::cheapestJoin(const Path& open, std::size_t& first) const
{
  first = open.size();
  double least = 0.0;
  for (std::size_t k = 0; k < open.size(); ++k)
  {
    if (!canJoin(open, k))
    {
      continue;
    }
    double cost = costOfJoin(open[k], open[(k + 1) % open.size()]);
    if (open.size() > 2 && open.size() <= 6)
    {
      Path rest = open;
      closePair(rest, k);
      std::size_t next = 0;
      cost += cheapestJoin(rest, next);
    }
    if (first == open.size() || cost < least - 1e-4) // Rounding does not break a tie.
    {
      first = k;
      least = cost;
    }
  }
  return least;
}

bool FaceContourer::tryContours(bool followTangents)
{
  const auto& changes = m_rim->changes;
  const auto rimSize = static_cast<int>(m_rim->points.size());
  m_result.facets.clear();
  m_result.corners.clear();
  m_stretches.resize(std::max(m_stretches.size(), changes.size()));
  Path open(changes.size());
  std::iota(open.begin(), open.end(), 0);
  for (const int k : open)
  {
    const bool isLast = k == open.back();
    m_stretches[k].clear();
    for (int node = changes[k].node;
         node <= (isLast ? changes[0].node + rimSize : changes[k + 1].node); ++node)
    {
      m_stretches[k].push_back(node % rimSize);
    }
  }

  Path contour;
  for (std::size_t k = 0; cheapestJoin(open, k), k < open.size(); closePair(open, k))
  {
    const int first = open[k];
    const int second = open[(k + 1) % open.size()];
    const int before = open[(k + open.size() - 1) % open.size()];
    contour.clear();
    if (followTangents)
    {
      trace(tangentOf(first, true), tangentOf(second, false),
            {changes[first].after(), changes[second].after()}, 0, contour);
    }
    m_stretches[first].insert(m_stretches[first].end(), contour.rbegin(), contour.rend());
    addFacets(m_stretches[first], changes[first].after());
    Path& rest = m_stretches[before];
    rest.insert(rest.end(), contour.begin(), contour.end());
    if (before == second)
    {
      addFacets(rest, changes[second].after());
    }
    else
    {
      rest.insert(rest.end(), m_stretches[second].begin(), m_stretches[second].end());
    }
  }

  const int facePoint = open.empty() ? -1 : placeFacePoint(open, followTangents);
  for (const int k : open)
  {
    m_stretches[k].push_back(facePoint);
    addFacets(m_stretches[k], changes[k].after());
  }
  return !followTangents || facetsAreSimple();
}

/// Appends the kinks between two points of a contour. The tangents give one; a sounding confirms
/// it, or finds a further plane that touches no edge of the face, as happens near a corner.
void FaceContourer::trace(const Tangent& a, const Tangent& b, std::array<Material, 2> pair,
                          int depth, Path& path)
{
  if (!bends(position(b.at) - position(a.at), a.normal, b.normal))
  {
    return;
  }
  const std::optional<Vec2> tip =
    a.normal.dot(b.normal) < m_creaseCosine ? wedgeTip(a, b) : std::nullopt;
  const Vec2 middle = (a.at + b.at) / 2;
  const Vec2 across = tip ? Vec2(*tip - middle) : Vec2(a.at.y() - b.at.y(), b.at.x() - a.at.x());
  const auto found = depth < 2 && across.norm() > 1e-3 ? sound(middle, across, pair) : std::nullopt;

  const auto liesAlong = [&](const Tangent& end)
  { return found->tangent.normal.dot(end.normal) > 0.98; };
  if (tip &&
      (!found || (found->tangent.at - *tip).norm() < 0.01 ||
       ((liesAlong(a) || liesAlong(b)) && (found->tangent.at - *tip).norm() < 0.3 * across.norm())))
  {
    path.push_back(placeNode(*tip));
    m_result.nodes[path.back()].isKink = true;
  }
  else if (found)
  {
    trace(a, found->tangent, pair, depth + 1, path);
    path.push_back(placeNode(found->tangent.at));
    m_result.nodes[path.back()].plane = found->plane;
    trace(found->tangent, b, pair, depth + 1, path);
  }
}

/// The nearest point to `from`, on a line across the face, where the pair of materials meet.
std::optional<FaceContourer::Sounding> FaceContourer::sound(const Vec2& from, const Vec2& direction,
                                                            std::array<Material, 2> pair)
{
  const Vec2 unit = direction.normalized();
  double low = -2.0;
  double high = 2.0;
  for (int k = 0; k < 2; ++k)
  {
    if (std::abs(unit[k]) > 1e-9)
    {
      low = std::max(low, ((unit[k] > 0 ? 0.0 : 1.0) - from[k]) / unit[k]);
      high = std::min(high, ((unit[k] > 0 ? 1.0 : 0.0) - from[k]) / unit[k]);
    }
  }
  if (high - low < 1e-3)
  {
    return {};
  }
  const Samples& samples =
    m_sounder.along(position(from + low * unit), position(from + high * unit));
  std::optional<Sounding> nearest;
  Material before = samples.materials[0];
  for (const Crossing& crossing : samples.crossings)
  {
    const Vec2 at = from + (low + crossing.t * (high - low)) * unit;
    if (std::minmax(before, crossing.after) == std::minmax(pair[0], pair[1]) &&
        (!nearest || (at - from).norm() < (nearest->tangent.at - from).norm()))
    {
      nearest = {tangentAt(at, (crossing.after == pair[0] ? 1.0 : -1.0) * crossing.normal),
                 {0, before, crossing.after, crossing.patch, crossing.normal}};
    }
    before = crossing.after;
  }
  return nearest;
}

/// The node at a point: one that is there already, or a new one strictly inside the face.
int FaceContourer::placeNode(const Vec2& at)
{
  const Vec2 inside = m_frame.inside(at);
  auto& nodes = m_result.nodes;
  const auto found =
    std::ranges::find_if(nodes, [&](const Contours::Node& node)
                         { return (node.at - inside).cwiseAbs().maxCoeff() <= m_frame.snap; });
  const auto index = static_cast<int>(found - nodes.begin());
  if (found == nodes.end())
  {
    nodes.push_back({inside, 0, false, {}});
  }
  return index;
}

/// The point where the contours of three or more materials meet.
int FaceContourer::placeFacePoint(const Path& open, bool followTangents)
{
  Vec2 centroid = Vec2::Zero();
  unsigned commonSides = ~0U;
  std::size_t distinct = 0;
  for (std::size_t k = 0; k < open.size(); ++k)
  {
    const int node = m_rim->changes[open[k]].node;
    centroid += m_result.nodes[node].at / static_cast<double>(open.size());
    commonSides &= m_result.nodes[node].sides;
    distinct += node != m_rim->changes[open[(k + 1) % open.size()]].node ? 1 : 0;
  }
  if (followTangents)
  {
    PlaneFit<2> fit(centroid);
    for (const int change : open)
    {
      const Tangent tangent = tangentOf(change, true);
      fit.add(tangent.at, tangent.inFace);
    }
    for (const double cutoff : {1e-5, 0.02})
    {
      if (const Vec2 at = fit.solve(cutoff); overshootOf(at) < faceSlack)
      {
        return placeNode(at);
      }
    }
  }
  if (commonSides != 0 || distinct < 3)
  {
    return m_rim->changes[open[1]].node;
  }
  m_result.nodes.push_back({centroid, 0, false, {}});
  return static_cast<int>(m_result.nodes.size()) - 1;
}

/// Adds the simple polygons in a closed outline, which may touch itself or run back on itself.
void FaceContourer::addFacets(const Path& outline, Material material)
{
  const auto rimSize = static_cast<int>(m_rim->points.size());
  m_outline.assign(1, outline.back());
  for (const int node : outline)
  {
    // A step along the rim stops at every point, as the facet on its other side does.
    const int last = m_outline.back();
    const unsigned side = m_result.nodes[last].sides & m_result.nodes[node].sides;
    if (side != 0 && last != node)
    {
      const int from = side == 8 && last == 0 ? rimSize : last;
      const int to = side == 8 && node == 0 ? rimSize : node;
      const int step = to > from ? 1 : -1;
      for (int between = from + step; between != to; between += step)
      {
        extendOutline(between, material);
      }
    }
    extendOutline(node, material);
  }
}

void FaceContourer::extendOutline(int node, Material material)
{
  const auto seen = std::ranges::find(m_outline, node);
  if (m_outline.end() - seen >= 3)
  {
    std::rotate_copy(seen, std::min_element(seen, m_outline.end()), m_outline.end(),
                     std::back_inserter(m_result.corners));
    m_result.facets.push_back({material, m_result.corners.size()});
  }
  m_outline.erase(seen, m_outline.end());
  m_outline.push_back(node);
}

bool FaceContourer::facetsAreSimple() const
{
  std::vector<std::array<Vec2, 2>> inner;
  std::size_t begin = 0;
  for (const Contours::Facet& facet : m_result.facets)
  {
    const Vec2& start = m_result.nodes[m_result.corners[begin]].at;
    double area = 0.0;
    double longest = 0.0;
    for (std::size_t k = begin; k < facet.end; ++k)
    {
      const Contours::Node& tail = m_result.nodes[m_result.corners[k]];
      const Contours::Node& head =
        m_result.nodes[m_result.corners[k + 1 < facet.end ? k + 1 : begin]];
      area += turn(tail.at - start, head.at - start);
      longest = std::max(longest, (head.at - tail.at).norm());
      if ((tail.sides & head.sides) == 0 && &tail < &head)
      {
        inner.push_back({tail.at, head.at});
      }
    }
    // Too thin a facet could turn over when its corners are rounded.
    if (!(area > 0.25 * m_frame.margin * longest))
    {
      return false;
    }
    begin = facet.end;
  }
  for (std::size_t k = 0; k < inner.size(); ++k)
  {
    for (std::size_t j = 0; j < k; ++j)
    {
      if (segmentsCross(inner[k][0], inner[k][1], inner[j][0], inner[j][1]))
      {
        return false;
      }
    }
  }
  return true;
}

} // namespace kerf::cutcell
