#include "CutCell/Conditioning/CellShape.h"

#include <algorithm>
#include <bit>

namespace kerf::cutcell
{
namespace
{

/// One of 64 bits, which tells most sides apart without a search.
std::uint64_t bitOf(Side side)
{
  return std::uint64_t{1} << (side.index() * 2654435761U >> 26U);
}

} // namespace

CellShape::CellShape(const CutCellOptions& options)
  : m_smoothCosine(std::max(options.creaseCosine(), 0.7))
{
}

void CellShape::build(const CellView& view, Index cellRoot)
{
  m_mesh = &view.cells().mesh();
  root = cellRoot;
  origin = m_mesh->pieces[root].centre;
  volume = 0.0;
  isCut = false;
  isPlain = true;
  polygons.clear();
  m_corners.clear();
  std::uint64_t seen = 0;
  std::uint64_t seenAgain = 0;
  view.forEachMember(root,
                     [&](Index member)
                     {
                       const Piece& piece = m_mesh->pieces[member];
                       volume += piece.volume;
                       isCut |= piece.isCut;
                       isPlain &= piece.isPlain;
                       for (const FaceUse use : m_mesh->usesOf(member))
                       {
                         const Side other = view.cellAt(m_mesh->across(use));
                         if (other != Side::piece(root))
                         {
                           seenAgain |= seen & bitOf(other);
                           seen |= bitOf(other);
                           addPolygon(use, other);
                         }
                       }
                     });
  m_pieceVolume = volume;
  m_bentJoins = 0;
  if (seenAgain == 0)
  {
    return;
  }
  // Polygons that were taken to be joined have no size, and the results come after the rest.
  const std::size_t unjoined = polygons.size();
  std::size_t kept = 0;
  for (std::size_t k = 0; k < polygons.size(); ++k)
  {
    if ((bitOf(polygons[k].other) & seenAgain) != 0 && k < unjoined && polygons[k].size > 0)
    {
      joinToward(k, view);
    }
    polygons[kept] = polygons[k];
    kept += polygons[k].size > 0 ? 1 : 0;
  }
  polygons.truncate(kept);
  m_corners.add(0, PieceMesh::spareCorners);
}

void CellShape::addPolygon(FaceUse use, Side other)
{
  const Face& face = m_mesh->faces[use.face()];
  polygons.push({m_corners.count(), face.size, other, face.patch, use, face.axis});
  m_mesh->writeOutward(use, m_corners.add(face.size, PieceMesh::spareCorners));
}

/// Joins what it can among the polygons toward one neighbour, from `first` on.
void CellShape::joinToward(std::size_t first, const CellView& view)
{
  const Side other = polygons[first].other;
  Joining most = std::max(view.joiningOf(root),
                          other.isPiece() ? view.joiningOf(other.index()) : Joining::Smooth);
  const auto isSibling = [&](const Polygon& later) { return later.other == other; };
  // A lone polygon keeps its place, or the order would depend on this rank's numbers.
  if (most == Joining::None ||
      std::none_of(polygons.begin() + first + 1, polygons.end(), isSibling))
  {
    return;
  }
  m_siblings.clear();
  bool isFlat = true;
  for (Polygon& polygon : std::span(polygons.begin() + first, polygons.end()))
  {
    if (polygon.other == other)
    {
      isFlat &= polygon.axis != oblique;
      m_siblings.push_back({polygon, Vec3::Zero(), 0.0, ~std::uint64_t{0}, false});
      polygon.size = 0;
    }
  }
  const bool isInner =
    other.isPiece() && m_mesh->pieces[other.index()].material == m_mesh->pieces[root].material;
  most = isInner && most != Joining::All ? Joining::Smooth : std::min(most, Joining::Outer);
  isFlat = isFlat && isInner && most == Joining::Smooth; // Then directions are all that matter.
  isPlain &= most == Joining::Smooth;

  // In the order and direction that the cell with the lower root sees.
  const bool mirrored = other.isPiece() && other.index() < root;
  const double outward = mirrored ? -1.0 : 1.0;
  std::ranges::sort(m_siblings, {},
                    [](const Sibling& sibling) { return sibling.polygon.use.face(); });
  for (auto& [polygon, area, spread, points, isJoined] : m_siblings)
  {
    if (mirrored)
    {
      reverse(polygon);
    }
    if (isFlat)
    {
      area[polygon.axis] = polygon.use.side() == 0 ? outward : -outward;
      continue;
    }
    area = areaOf(polygon);
    spread = most == Joining::Smooth ? 0.0 : area.norm();
    volume -= outward * area.dot(meanOf(polygon)) / 3;
  }
  joinSiblings(most, isInner);
  for (const auto& [polygon, area, spread, points, isJoined] : m_siblings)
  {
    if (mirrored)
    {
      reverse(polygon);
    }
    if (!isFlat)
    {
      volume += outward * area.dot(meanOf(polygon)) / 3;
    }
    m_bentJoins += isJoined && !isFlat ? 1 : 0;
    if (isJoined && !isInner)
    {
      startAtBestCorner(polygon, outward * area);
    }
    polygons.push(polygon);
  }
}

void CellShape::joinSiblings(Joining most, bool isInner)
{
  for (std::size_t k = 0; m_siblings.size() > 4 && k < m_siblings.size(); ++k)
  {
    m_siblings[k].points = 0;
    for (const Index point : cornersOf(m_siblings[k].polygon))
    {
      m_siblings[k].points |= bitOf(Side::piece(point));
    }
  }
  for (int step = 0; step <= static_cast<int>(most); ++step)
  {
    for (auto b = m_siblings.begin() + 1; b < m_siblings.end(); ++b)
    {
      for (auto a = m_siblings.begin(); a < b; ++a)
      {
        if ((a->points & b->points) != 0 && mayJoin(*a, *b, static_cast<Joining>(step), isInner) &&
            tryJoin(a->polygon, b->polygon))
        {
          a->polygon.patch = (b->area.squaredNorm() > a->area.squaredNorm() ? b : a)->polygon.patch;
          a->polygon.axis = a->polygon.axis == b->polygon.axis ? a->polygon.axis : oblique;
          a->area += b->area;
          a->points |= b->points;
          a->spread += b->spread;
          a->isJoined = true;
          m_siblings.erase(b);
          b = m_siblings.begin();
        }
      }
    }
  }
}

bool CellShape::mayJoin(const Sibling& a, const Sibling& b, Joining joining, bool isInner) const
{
  if (a.polygon.other == Side::beyondBox())
  {
    return a.polygon.patch == b.polygon.patch;
  }
  const double less = std::min(a.area.squaredNorm(), b.area.squaredNorm());
  const double more = std::max(a.area.squaredNorm(), b.area.squaredNorm());
  if (joining == Joining::Outer || (joining == Joining::Slivers && less < 0.04 * more))
  {
    return (a.area + b.area).norm() > (isInner ? 0.7 : 0.3) * (a.spread + b.spread);
  }
  const double along = a.area.dot(b.area);
  return (isInner || a.polygon.patch == b.polygon.patch) && along > 0 &&
         along / less * along > m_smoothCosine * m_smoothCosine * more;
}

/// Makes `a` the union of two polygons, if they share one stretch of edges and no other point.
bool CellShape::tryJoin(Polygon& a, const Polygon& b)
{
  constexpr Index mostCorners = 64;
  if (a.size >= mostCorners || b.size >= mostCorners)
  {
    return false;
  }
  Index* joined = m_corners.add(0, a.size + b.size);
  const Index* ringA = m_corners.data() + a.begin;
  const Index* ringB = m_corners.data() + b.begin;
  std::uint64_t sharedInA = 0;
  std::uint64_t sharedInB = 0;
  for (Index i = 0; i < a.size; ++i)
  {
    for (Index j = 0; j < b.size; ++j)
    {
      const std::uint64_t isShared = ringA[i] == ringB[j] ? 1 : 0;
      sharedInA |= isShared << i;
      sharedInB |= isShared << j;
    }
  }
  const auto lastOfRuns = [](std::uint64_t bits, Index size)
  { return bits & ~(bits >> 1U | (bits & 1U) << (size - 1)); };
  const auto edges = static_cast<Index>(std::popcount(sharedInA) - 1);
  const std::uint64_t endsInA = lastOfRuns(sharedInA, a.size);
  const std::uint64_t endsInB = lastOfRuns(sharedInB, b.size);
  if (std::popcount(sharedInA) < 2 || std::popcount(endsInA) > 1 || std::popcount(endsInB) > 1 ||
      (endsInA | endsInB) == 0)
  {
    return false;
  }

  // Where all of one polygon's points are shared, the other tells where the stretch ends.
  const auto inA = [&](Index k) { return ringA[k < a.size ? k : k - a.size]; };
  const auto inB = [&](Index k) { return ringB[k < b.size ? k : k - b.size]; };
  Index endInA = std::countr_zero(endsInA);
  Index endInB = std::countr_zero(endsInB);
  if (endsInA == 0)
  {
    endInA = std::find(ringA, ringA + a.size, inB(endInB + b.size - edges)) - ringA;
  }
  else if (endsInB == 0)
  {
    endInB = std::find(ringB, ringB + b.size, inA(endInA + a.size - edges)) - ringB;
  }
  for (Index k = 0; k <= edges; ++k)
  {
    if (inA(endInA + a.size - k) != inB(endInB + b.size - edges + k))
    {
      return false;
    }
  }
  for (Index k = 0; k < a.size - edges; ++k)
  {
    *joined++ = inA(endInA + k);
  }
  for (Index k = 0; k < b.size - edges; ++k)
  {
    *joined++ = inB(endInB + k);
  }
  a.size += b.size - 2 * edges;
  a.begin = static_cast<Index>(m_corners.extend(a.size));
  return true;
}

void CellShape::reverse(const Polygon& polygon)
{
  std::reverse(&m_corners[polygon.begin], &m_corners[polygon.begin] + polygon.size);
}

/// ParaView draws a polygon as a fan about its first corner, which should be the most concave.
void CellShape::startAtBestCorner(const Polygon& polygon, const Vec3& area)
{
  const std::span ring(m_corners.data() + polygon.begin, polygon.size);
  std::size_t best = 0;
  double least = -1e-6 * area.squaredNorm();
  Vec3 arriving = m_mesh->points[ring[0]] - m_mesh->points[ring.back()];
  for (std::size_t k = 0; k < ring.size(); ++k)
  {
    const Vec3 leaving =
      m_mesh->points[ring[k + 1 < ring.size() ? k + 1 : 0]] - m_mesh->points[ring[k]];
    const double bend = arriving.cross(leaving).dot(area);
    best = bend < least ? k : best;
    least = std::min(least, bend);
    arriving = leaving;
  }
  std::rotate(ring.begin(), ring.begin() + static_cast<std::ptrdiff_t>(best), ring.end());
}

Vec3 CellShape::areaOf(const Polygon& polygon) const
{
  const auto ring = cornersOf(polygon);
  const Vec3& start = m_mesh->points[ring[0]];
  Vec3 doubled = Vec3::Zero();
  for (Index k = 2; k < ring.size(); ++k)
  {
    doubled += (m_mesh->points[ring[k - 1]] - start).cross(m_mesh->points[ring[k]] - start);
  }
  return doubled / 2;
}

Vec3 CellShape::meanOf(const Polygon& polygon) const
{
  Vec3 sum = Vec3::Zero();
  for (const Index point : cornersOf(polygon))
  {
    sum += offsetOf(point);
  }
  return sum * (1.0 / polygon.size);
}

CellShape::Measures CellShape::measure(const Polygon& polygon) const
{
  const auto ring = cornersOf(polygon);
  const Vec3 mean = meanOf(polygon);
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
  return {doubled / 2, mean + moment * (1.0 / (3 * weight))};
}

Vec3 CellShape::measureAll()
{
  measures.clear();
  Vec3 estimate = Vec3::Zero();
  for (const Polygon& polygon : polygons)
  {
    measures.push(measure(polygon));
    estimate += measures.end()[-1].centre;
  }
  estimate /= static_cast<double>(polygons.size());
  Vec3 moment = Vec3::Zero();
  double weight = 0.0;
  for (const auto& [area, centre] : measures)
  {
    const double pyramid = area.dot(centre - estimate);
    moment += pyramid * (0.75 * centre + 0.25 * estimate);
    weight += pyramid;
  }
  return origin + (weight > 0 ? Vec3(moment / weight) : estimate);
}

bool CellShape::isCrushed() const
{
  if (m_bentJoins == 0 || !(volume > 0.3 * m_pieceVolume) || polygons.size() < 4)
  {
    return m_bentJoins > 0;
  }
  boost::container::small_vector<std::uint64_t, 32> hashes;
  for (const Polygon& polygon : polygons)
  {
    std::uint64_t hash = 0;
    for (const std::uint64_t point : cornersOf(polygon))
    {
      const std::uint64_t mixed = (point + 1) * 0x9e3779b97f4a7c15U;
      hash += (mixed ^ mixed >> 32U) * 0xc2b2ae3d27d4eb4fU;
    }
    if (std::ranges::find(hashes, hash) != hashes.end())
    {
      return true;
    }
    hashes.push_back(hash);
  }
  return false;
}

} // namespace kerf::cutcell
