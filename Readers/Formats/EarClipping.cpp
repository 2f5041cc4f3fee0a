#include "Readers/Formats/EarClipping.h"

#include <algorithm>

namespace kerf
{
namespace
{

double leftTurn(const Vec2& a, const Vec2& b, const Vec2& c)
{
  return (b.x() - a.x()) * (c.y() - a.y()) - (b.y() - a.y()) * (c.x() - a.x());
}

} // namespace

/// Drops the coordinate along which the polygon faces most, so that it runs counter-clockwise.
void EarClipper::project(std::span<const Vec3> points, std::span<const std::int32_t> corners)
{
  const std::size_t size = corners.size();
  const Vec3& origin = points[corners[0]];
  Vec3 normal = Vec3::Zero();
  for (std::size_t k = 2; k < size; ++k)
  {
    normal += (points[corners[k - 1]] - origin).cross(points[corners[k]] - origin);
  }
  int axis = 0;
  normal.cwiseAbs().maxCoeff(&axis);
  const int u = (axis + (normal[axis] > 0 ? 1 : 2)) % 3;
  const int v = 3 - axis - u;
  m_ring.clear();
  for (std::size_t k = 0; k < size; ++k)
  {
    const Vec3& point = points[corners[k]];
    m_ring.push_back({{point[u], point[v]}, (k + size - 1) % size, (k + 1) % size, false});
  }
}

double EarClipper::turnAt(std::size_t corner) const
{
  const Corner& here = m_ring[corner];
  return leftTurn(m_ring[here.previous].at, here.at, m_ring[here.next].at);
}

bool EarClipper::isEar(std::size_t corner) const
{
  const Vec2& a = m_ring[m_ring[corner].previous].at;
  const Vec2& b = m_ring[corner].at;
  const Vec2& c = m_ring[m_ring[corner].next].at;
  const auto blocks = [&](std::size_t other)
  {
    const Vec2& p = m_ring[other].at;
    return leftTurn(c, a, p) >= 0 && leftTurn(a, b, p) >= 0 && leftTurn(b, c, p) >= 0 && p != a &&
           p != b && p != c && m_ring[m_ring[other].next].previous == other;
  };
  return turnAt(corner) > 0 && std::ranges::none_of(m_blockers, blocks);
}

/// The next ear. A polygon without one is degenerate, and loses its flattest corner.
std::size_t EarClipper::chooseCorner(std::size_t start) const
{
  std::size_t flattest = start;
  std::size_t corner = start;
  do
  {
    if (m_ring[corner].isEar)
    {
      return corner;
    }
    flattest = std::abs(turnAt(corner)) < std::abs(turnAt(flattest)) ? corner : flattest;
    corner = m_ring[corner].next;
  } while (corner != start);
  return flattest;
}

void EarClipper::triangulate(std::span<const Vec3> points, std::span<const std::int32_t> corners,
                             std::array<std::int32_t, 3>* triangles)
{
  project(points, corners);
  m_blockers.clear();
  for (std::size_t corner = 0; corner < corners.size(); ++corner)
  {
    if (!(turnAt(corner) > 0))
    {
      m_blockers.push_back(corner);
    }
  }
  for (std::size_t corner = 0; corner < corners.size(); ++corner)
  {
    m_ring[corner].isEar = isEar(corner);
  }
  // From corner 1 on, a convex polygon becomes the fan about corner 0 that other programs make.
  std::size_t corner = 1;
  for (std::size_t left = corners.size(); left > 2; --left)
  {
    corner = chooseCorner(corner);
    const std::size_t previous = m_ring[corner].previous;
    const std::size_t next = m_ring[corner].next;
    *triangles++ = {corners[previous], corners[corner], corners[next]};
    m_ring[previous].next = next;
    m_ring[next].previous = previous;
    m_ring[corner].next = corner;
    m_ring[previous].isEar = isEar(previous);
    m_ring[next].isEar = isEar(next);
    corner = next;
  }
}

} // namespace kerf
