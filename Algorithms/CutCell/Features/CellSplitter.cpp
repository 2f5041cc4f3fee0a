#include "CutCell/Features/CellSplitter.h"

#include "Quality/FiniteVolume.h"

namespace kerf::cutcell
{
namespace
{

/// A cell with more faces is no use to a solver, and is not made.
constexpr std::size_t mostFaces = 100;

/// Where the surface is flat the first step finds it, and on a smooth one each gains a few digits.
constexpr int mostRootSteps = 4;

} // namespace

CellSplitter::CellSplitter(PieceMesh& mesh, const Frame& frame)
  : m_mesh(mesh)
  , m_frame(frame)
  , m_width(frame.leafWidthAt(frame.depth - frame.baseDepth))
  , m_heights(mesh.points.size())
{
}

void CellSplitter::useSurface(Height height)
{
  m_height = std::move(height);
  ++m_surface;
}

double CellSplitter::heightOf(Index point)
{
  if (m_heights[point].surface != m_surface)
  {
    const double height = m_height(m_frame.inDomain(m_mesh.points[point]));
    m_heights[point] = {std::abs(height) > m_frame.snap * m_width ? height : 0.0, m_surface};
  }
  return m_heights[point].value;
}

Vec3 CellSplitter::crossingOf(Index a, Index b)
{
  if (heightOf(a) > 0) // From below, so that every cell at the edge finds the same bits.
  {
    std::swap(a, b);
  }
  const auto at = [&](double share) -> Vec3
  { return m_mesh.points[a] + share * (m_mesh.points[b] - m_mesh.points[a]); };
  std::array shares = {0.0, 1.0};
  std::array heights = {heightOf(a), heightOf(b)};
  for (int step = 1;; ++step)
  {
    const double share =
      shares[0] + (shares[1] - shares[0]) * heights[0] / (heights[0] - heights[1]);
    const double height = step < mostRootSteps ? m_height(m_frame.inDomain(at(share))) : 0.0;
    if (std::abs(height) <= m_frame.snap * m_width)
    {
      return at(share);
    }
    shares[height > 0 ? 1 : 0] = share;
    heights[height > 0 ? 1 : 0] = height;
  }
}

void CellSplitter::moveOnto(Index point, const Vec3& place)
{
  m_mesh.points[point] = place;
  m_heights[point] = {0.0, m_surface};
}

bool CellSplitter::straddle(std::span<const FaceUse> faces)
{
  double lowest = 0.0;
  double highest = 0.0;
  for (const FaceUse use : faces)
  {
    for (const Index point : m_mesh.cornersOf(m_mesh.faces[use.face()]))
    {
      lowest = std::min(lowest, heightOf(point));
      highest = std::max(highest, heightOf(point));
    }
  }
  return lowest < 0 && highest > 0;
}

void CellSplitter::addCrossings(const Face& face, Places& places)
{
  const auto ring = m_mesh.cornersOf(face);
  for (Index from = ring.back(); const Index to : ring)
  {
    const double a = heightOf(from);
    const double b = heightOf(to);
    if (b == 0 || a * b < 0)
    {
      places.emplace_back(m_mesh.points[to] + b / (b - a + (b == 0 ? nearZero : 0.0)) *
                                                (m_mesh.points[from] - m_mesh.points[to]));
    }
    from = to;
  }
}

/// As seen from outside the cell.
CellSplitter::Ring CellSplitter::ringOf(FaceUse use) const
{
  const auto ring = m_mesh.cornersOf(m_mesh.faces[use.face()]);
  return use.side() == 0 ? Ring(ring.begin(), ring.end()) : Ring(ring.rbegin(), ring.rend());
}

CellSplitter::Uses CellSplitter::usesOf(Index cell) const
{
  return {m_mesh.usesOf(cell).begin(), m_mesh.usesOf(cell).end()};
}

bool CellSplitter::hasEdge(Side side, Index a, Index b) const
{
  const auto hasIt = [&](FaceUse use)
  {
    const auto ring = m_mesh.cornersOf(m_mesh.faces[use.face()]);
    const std::size_t place = std::ranges::find(ring, a) - ring.begin();
    return place < ring.size() && (ring[(place + 1) % ring.size()] == b ||
                                   ring[(place + ring.size() - 1) % ring.size()] == b);
  };
  return side.isPiece() && std::ranges::any_of(m_mesh.usesOf(side.index()), hasIt);
}

Vec3 CellSplitter::doubledAreaOf(const Ring& ring) const
{
  const Buffer<Vec3>& points = m_mesh.points;
  Vec3 sum = Vec3::Zero();
  for (std::size_t k = 2; k < ring.size(); ++k)
  {
    sum += (points[ring[k - 1]] - points[ring[0]]).cross(points[ring[k]] - points[ring[0]]);
  }
  return sum;
}

void CellSplitter::setRing(Index face, const Ring& ring)
{
  Face& entry = m_mesh.faces[face];
  entry.firstCorner = ring.size() <= entry.size
                        ? entry.firstCorner
                        : static_cast<Index>(m_mesh.corners.extend(ring.size()));
  entry.size = static_cast<Index>(ring.size());
  std::ranges::copy(ring, &m_mesh.corners[entry.firstCorner]);
}

void CellSplitter::setUses(Index cell, const Uses& uses)
{
  Piece& piece = m_mesh.pieces[cell];
  piece.firstUse = uses.size() <= piece.useCount
                     ? piece.firstUse
                     : static_cast<Index>(m_mesh.uses.extend(uses.size()));
  piece.useCount = static_cast<std::uint16_t>(uses.size());
  piece.hasLeafFaces = false;
  std::ranges::copy(uses, &m_mesh.uses[piece.firstUse]);
}

Index CellSplitter::addFace(const Ring& ring, const Face& like)
{
  Face added = like;
  added.size = 0;
  const auto face = static_cast<Index>(m_mesh.faces.extend(1));
  m_mesh.faces[face] = added;
  setRing(face, ring);
  for (unsigned side = 0; side < 2; ++side)
  {
    if (added.sides[side].isPiece())
    {
      Uses uses = usesOf(added.sides[side].index());
      uses.emplace_back(face, side);
      setUses(added.sides[side].index(), uses);
    }
  }
  return face;
}

/// Puts the crossing into every face around the edge.
void CellSplitter::splitEdge(Index cell, Index a, Index b)
{
  const Vec3 crossing = crossingOf(a, b);
  const auto point = static_cast<Index>(m_mesh.points.extend(1));
  m_heights.resize(point + 1);
  moveOnto(point, crossing);
  for (Ring cells = {cell}; !cells.empty();)
  {
    const Index next = cells.back();
    cells.pop_back();
    for (const FaceUse use : m_mesh.usesOf(next))
    {
      const auto corners = m_mesh.cornersOf(m_mesh.faces[use.face()]);
      for (std::size_t k = 0; k < corners.size(); ++k)
      {
        if (std::minmax(corners[k], corners[k + 1 < corners.size() ? k + 1 : 0]) ==
            std::minmax(a, b))
        {
          Ring ring(corners.begin(), corners.end());
          ring.insert(ring.begin() + static_cast<std::ptrdiff_t>(k) + 1, point);
          setRing(use.face(), ring);
          const Side other = m_mesh.across(use);
          cells.insert(cells.end(), other.isPiece() ? 1 : 0, other.index());
          break;
        }
      }
    }
  }
}

/// Cuts off each run of corners above the surface. No edge may cross it.
bool CellSplitter::splitFace(Index face)
{
  const auto isAbove = [&](Index point) { return heightOf(point) > 0; };
  while (straddle(std::array{FaceUse(face, 0)}))
  {
    Ring ring = ringOf({face, 0});
    std::rotate(ring.begin(),
                std::ranges::find_if(ring, [&](Index point) { return heightOf(point) < 0; }),
                ring.end());
    const auto first = std::ranges::find_if(ring, isAbove);
    auto last = std::find_if(first, ring.end(), [&](Index point) { return heightOf(point) < 0; });
    last = std::find_if(Ring::reverse_iterator(last), ring.rend(), isAbove).base();
    const Ring part(first - 1, last + 1);
    const Vec3 whole = doubledAreaOf(ring);
    ring.erase(first, last);
    const auto& sides = m_mesh.faces[face].sides;
    if (!(std::min(doubledAreaOf(part).dot(whole), doubledAreaOf(ring).dot(whole)) > 0) ||
        std::ranges::any_of(sides,
                            [&](Side side)
                            {
                              return hasEdge(side, part.front(), part.back()) ||
                                     (side.isPiece() &&
                                      m_mesh.usesOf(side.index()).size() >= mostFaces);
                            }))
    {
      return false;
    }
    setRing(face, ring);
    addFace(part, m_mesh.faces[face]);
  }
  return true;
}

/// The one simple loop around some faces of a cell, with them on its left. Empty if there is none.
CellSplitter::Ring CellSplitter::rimOf(const Uses& faces) const
{
  boost::container::small_vector<std::pair<Index, Index>, 32> edges;
  for (const FaceUse use : faces)
  {
    const Ring ring = ringOf(use);
    for (Index from = ring.back(); const Index to : ring)
    {
      const auto twin = std::ranges::find(edges, std::pair(to, from));
      twin != edges.end() ? edges.erase(twin) : edges.emplace(edges.end(), from, to);
      from = to;
    }
  }
  Ring rim;
  for (auto edge = edges.begin(); edge != edges.end() && std::ranges::count(rim, edge->first) == 0;
       edge = std::ranges::find(edges, edge->second, &std::pair<Index, Index>::first))
  {
    rim.push_back(edge->first);
  }
  return rim.size() == edges.size() ? rim : Ring();
}

/// Whether some faces and the cap on their rim have a volume that rounding cannot turn over.
bool CellSplitter::enclosesVolume(const Uses& faces, const Ring& cap) const
{
  const auto meanOf = [&](const Ring& ring)
  {
    Vec3 sum = Vec3::Zero();
    std::ranges::for_each(ring, [&](Index point)
                          { sum += m_mesh.points[point] - m_mesh.points[cap[0]]; });
    return Vec3(sum / static_cast<double>(ring.size()));
  };
  const Vec3 apex = meanOf(cap);
  double volume = 0.0;
  for (const FaceUse use : faces)
  {
    const Ring ring = ringOf(use);
    if (std::ranges::all_of(cap, [&](Index point) { return std::ranges::count(ring, point) > 0; }))
    {
      return false;
    }
    volume += doubledAreaOf(ring).dot(meanOf(ring) - apex) / 6;
  }
  return faces.size() > 2 && volume > m_frame.margin * m_width * doubledAreaOf(cap).norm();
}

std::optional<Index> CellSplitter::split(Index cell)
{
  for (const FaceUse use : usesOf(cell))
  {
    const Ring ring = ringOf(use);
    for (Index from = ring.back(); const Index to : ring)
    {
      if (heightOf(from) * heightOf(to) < 0)
      {
        splitEdge(cell, from, to);
      }
      from = to;
    }
  }
  Uses faces = usesOf(cell);
  std::stable_partition(faces.begin(), faces.end(),
                        [&](FaceUse use) { return m_mesh.isOnSurface(m_mesh.faces[use.face()]); });
  if (!std::ranges::all_of(faces, [&](FaceUse use) { return splitFace(use.face()); }))
  {
    return {};
  }

  Uses above;
  Uses below;
  for (const FaceUse use : m_mesh.usesOf(cell))
  {
    const bool isAbove =
      std::ranges::any_of(ringOf(use), [&](Index point) { return heightOf(point) > 0; });
    (isAbove ? above : below).push_back(use);
  }
  const Ring cap = rimOf(above); // It faces up, out of the cell below.
  if (cap.size() < 3 || !(doubledAreaOf(cap).norm() > 0) || !enclosesVolume(above, cap) ||
      !enclosesVolume(below, cap))
  {
    return {};
  }

  const auto added = static_cast<Index>(m_mesh.pieces.extend(1));
  m_mesh.pieces[cell].isCut = true;
  m_mesh.pieces[added] = m_mesh.pieces[cell];
  m_mesh.pieces[added].useCount = 0;
  setUses(added, above);
  setUses(cell, below);
  std::ranges::for_each(above, [&](FaceUse use)
                        { m_mesh.faces[use.face()].sides[use.side()] = Side::piece(added); });
  addFace(cap, {0, 0, {Side::piece(cell), Side::piece(added)}, 0});
  return added;
}

} // namespace kerf::cutcell
