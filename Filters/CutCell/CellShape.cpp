#include "CutCell/CellShape.h"

#include <algorithm>

namespace kerf::cutcell
{

CellShape::CellShape(const CutCellOptions& options)
  : m_smoothCosine(std::max(options.creaseCosine(), 0.7))
{
}

void CellShape::build(const CellView& view, Index cellRoot)
{
  m_mesh = &view.cells().mesh();
  root = cellRoot;
  origin = m_mesh->pieces[root].centre;
  polygons.clear();
  m_corners.clear();
  view.forEachMember(root,
                     [&](Index piece)
                     {
                       for (const FaceUse use : m_mesh->usesOf(piece))
                       {
                         const Face& face = m_mesh->faces[use.face()];
                         Side other = face.sides[1 - use.side()];
                         other = other.isPiece() ? Side::piece(view.rootOf(other.index())) : other;
                         if (other != Side::piece(root))
                         {
                           polygons.push_back({static_cast<Index>(m_corners.size()), face.size,
                                               other, face.patch, use, false, Vec3::Zero(),
                                               Vec3::Zero()});
                           m_mesh->appendOutward(use, m_corners);
                         }
                       }
                     });
  volume = 0.0;
  for (std::size_t k = 0; k < polygons.size(); ++k)
  {
    const auto isSibling = [&](const Polygon& later) { return later.other == polygons[k].other; };
    if (polygons[k].patch >= 0 && std::any_of(polygons.begin() + k + 1, polygons.end(), isSibling))
    {
      joinToward(k, view);
    }
    polygons[k].patch = std::max(polygons[k].patch, ~polygons[k].patch);
    measure(polygons[k]);
  }
}

/// Joins what it can among the polygons toward one neighbour, from `first` on. The results replace
/// them there, with their patches complemented to mark them as done.
void CellShape::joinToward(std::size_t first, const CellView& view)
{
  const Side other = polygons[first].other;
  m_group.clear();
  const auto taken =
    std::remove_if(polygons.begin() + first, polygons.end(),
                   [&](const Polygon& polygon)
                   { return polygon.other == other && (m_group.push_back(polygon), true); });
  polygons.erase(taken, polygons.end());

  // In the order and direction that the cell with the lower root sees.
  const bool mirrored = other.isPiece() && other.index() < root;
  std::ranges::sort(m_group, {}, [](const Polygon& polygon) { return polygon.use.face(); });
  for (Polygon& polygon : m_group)
  {
    if (mirrored)
    {
      reverse(polygon);
    }
    polygon.area = areaOf(polygon.begin, polygon.size);
  }
  const Joining most = std::max(view.joiningOf(root),
                                other.isPiece() ? view.joiningOf(other.index()) : Joining::Smooth);
  for (int step = 0; step <= static_cast<int>(most); ++step)
  {
    for (std::size_t b = 1; b < m_group.size(); ++b)
    {
      for (std::size_t a = 0; a < b; ++a)
      {
        if (mayJoin(m_group[a], m_group[b], static_cast<Joining>(step)) &&
            tryJoin(m_group[a], m_group[b]))
        {
          m_group.erase(m_group.begin() + b);
          b = 0;
        }
      }
    }
  }
  for (Polygon& polygon : m_group)
  {
    if (polygon.isJoined)
    {
      startAtBestCorner(polygon);
    }
    if (mirrored)
    {
      reverse(polygon);
    }
    polygon.patch = ~polygon.patch;
  }
  polygons.insert(polygons.begin() + first, m_group.begin(), m_group.end());
}

bool CellShape::mayJoin(const Polygon& a, const Polygon& b, Joining joining) const
{
  const auto [less, more] = std::minmax({a.area.squaredNorm(), b.area.squaredNorm()});
  if (a.other == Side::beyondBox())
  {
    return a.patch == b.patch;
  }
  if (joining == Joining::All || (joining == Joining::Slivers && less < 0.04 * more))
  {
    return (a.area + b.area).squaredNorm() > 0.05 * more;
  }
  const bool isInner =
    a.other.isPiece() && m_mesh->pieces[a.other.index()].material == m_mesh->pieces[root].material;
  return (isInner || a.patch == b.patch) &&
         a.area.dot(b.area) > m_smoothCosine * std::sqrt(less) * std::sqrt(more);
}

/// Makes `a` the union of two polygons, if they share one stretch of edges and no other point.
bool CellShape::tryJoin(Polygon& a, const Polygon& b)
{
  const auto inA = [&](Index k) { return m_corners[a.begin + (k < a.size ? k : k - a.size)]; };
  const auto inB = [&](Index k) { return m_corners[b.begin + (k < b.size ? k : k - b.size)]; };
  Index sharedPoints = 0;
  Index sharedEdges = 0;
  Index endInA = 0;
  Index endInB = 0;
  for (Index i = 0; i < a.size; ++i)
  {
    const auto ring = cornersOf(b);
    const auto j = static_cast<Index>(std::ranges::find(ring, inA(i)) - ring.begin());
    if (j == b.size)
    {
      continue;
    }
    ++sharedPoints;
    if (inA(i + 1) == inB(j + b.size - 1))
    {
      ++sharedEdges;
    }
    else
    {
      endInA = i;
      endInB = j;
    }
  }
  if (sharedEdges == 0 || sharedPoints != sharedEdges + 1 || a.size + b.size < 2 * sharedEdges + 3)
  {
    return false;
  }
  const auto begin = static_cast<Index>(m_corners.size());
  for (Index k = 0; k < a.size - sharedEdges; ++k)
  {
    m_corners.push_back(inA(endInA + k));
  }
  for (Index k = sharedEdges; k < b.size; ++k)
  {
    m_corners.push_back(inB(endInB + k));
  }
  a.patch = b.area.squaredNorm() > a.area.squaredNorm() ? b.patch : a.patch;
  a.size += b.size - 2 * sharedEdges;
  a.begin = begin;
  a.area += b.area;
  a.isJoined = true;
  return true;
}

void CellShape::reverse(Polygon& polygon)
{
  std::reverse(m_corners.begin() + polygon.begin + 1,
               m_corners.begin() + polygon.begin + polygon.size);
}

/// ParaView draws a polygon as a fan about its first corner, which should be the most concave.
void CellShape::startAtBestCorner(Polygon& polygon)
{
  const std::span ring(m_corners.data() + polygon.begin, polygon.size);
  std::size_t best = 0;
  double least = -1e-6 * polygon.area.squaredNorm();
  Vec3 arriving = m_mesh->points[ring[0]] - m_mesh->points[ring.back()];
  for (std::size_t k = 0; k < ring.size(); ++k)
  {
    const Vec3 leaving =
      m_mesh->points[ring[k + 1 < ring.size() ? k + 1 : 0]] - m_mesh->points[ring[k]];
    if (const double bend = arriving.cross(leaving).dot(polygon.area); bend < least)
    {
      least = bend;
      best = k;
    }
    arriving = leaving;
  }
  std::rotate(ring.begin(), ring.begin() + best, ring.end());
}

Vec3 CellShape::areaOf(Index begin, Index size) const
{
  const Vec3& start = m_mesh->points[m_corners[begin]];
  Vec3 doubled = Vec3::Zero();
  for (Index k = begin + 2; k < begin + size; ++k)
  {
    doubled +=
      (m_mesh->points[m_corners[k - 1]] - start).cross(m_mesh->points[m_corners[k]] - start);
  }
  return doubled / 2;
}

void CellShape::measure(Polygon& polygon)
{
  const auto ring = cornersOf(polygon);
  Vec3 mean = Vec3::Zero();
  for (const Index point : ring)
  {
    mean += offsetOf(point);
  }
  mean /= polygon.size;
  Vec3 doubled = Vec3::Zero();
  Vec3 moment = Vec3::Zero();
  double weight = 0.0;
  Vec3 tail = offsetOf(ring.back()) - mean;
  for (const Index point : ring)
  {
    const Vec3 head = offsetOf(point) - mean;
    const Vec3 normal = tail.cross(head);
    const double size = normal.norm();
    doubled += normal;
    moment += size * (tail + head);
    weight += size;
    tail = head;
  }
  polygon.area = doubled / 2;
  polygon.centre = mean + moment / (3 * weight);
  volume += polygon.area.dot(mean) / 3;
}

Vec3 CellShape::centre() const
{
  Vec3 estimate = Vec3::Zero();
  for (const Polygon& polygon : polygons)
  {
    estimate += polygon.centre / static_cast<double>(polygons.size());
  }
  Vec3 moment = Vec3::Zero();
  double weight = 0.0;
  for (const Polygon& polygon : polygons)
  {
    const double pyramid = polygon.area.dot(polygon.centre - estimate);
    moment += pyramid * (0.75 * polygon.centre + 0.25 * estimate);
    weight += pyramid;
  }
  return origin + (weight > 0 ? Vec3(moment / weight) : estimate);
}

bool CellShape::isManifold() const
{
  boost::container::small_vector<std::uint64_t, 128> edges;
  for (const Polygon& polygon : polygons)
  {
    Index tail = cornersOf(polygon).back();
    for (const Index head : cornersOf(polygon))
    {
      if (tail < head)
      {
        edges.push_back(std::uint64_t{tail} << 32U | head);
      }
      tail = head;
    }
  }
  std::sort(edges.begin(), edges.end());
  return std::adjacent_find(edges.begin(), edges.end()) == edges.end();
}

} // namespace kerf::cutcell
