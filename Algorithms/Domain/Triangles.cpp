#include "Domain/Triangles.h"

#include <algorithm>
#include <cmath>

namespace kerf
{
namespace
{

/// Which side of the edge from a to b the origin is on. Swapping a and b gives the opposite answer.
bool isLeftOf(const Vec3& a, const Vec3& b, double rounded)
{
  if (rounded != 0) // Rounding both products cannot change the sign, only lose it.
  {
    return rounded > 0;
  }
  const double exact =
    std::fma(a.x(), b.y(), -a.x() * b.y()) - std::fma(a.y(), b.x(), -a.y() * b.x());
  return exact != 0 ? exact > 0 : a.y() != b.y() ? a.y() > b.y() : a.x() < b.x();
}

/// The z axis against a triangle.
std::optional<Hit> hitOfZAxis(const Vec3& a, const Vec3& b, const Vec3& c)
{
  const double facingA = b.x() * c.y() - b.y() * c.x();
  const double facingB = c.x() * a.y() - c.y() * a.x();
  const double facingC = a.x() * b.y() - a.y() * b.x();
  const double total = facingA + facingB + facingC;
  if (std::min({facingA, facingB, facingC}) * std::max({facingA, facingB, facingC}) < 0)
  {
    return {};
  }
  const bool facesUp = isLeftOf(a, b, facingC);
  const bool isEdgeOn =
    a.head<2>() == b.head<2>() || b.head<2>() == c.head<2>() || c.head<2>() == a.head<2>();
  if (facesUp != isLeftOf(b, c, facingA) || facesUp != isLeftOf(c, a, facingB) ||
      (total == 0 && isEdgeOn))
  {
    return {};
  }
  const double rise =
    total == 0 ? 0.0 : (facingB * (b.z() - a.z()) + facingC * (c.z() - a.z())) / total;
  return Hit{a.z() + rise, facesUp ? -1 : 1};
}

} // namespace

Vec3 Triangle::weightsNear(const Vec3& point) const
{
  const Vec3 normal = doubledArea();
  Vec3 weights;
  for (int k = 0; k < 3; ++k)
  {
    weights[k] = normal.dot((corners[(k + 1) % 3] - point).cross(corners[(k + 2) % 3] - point));
  }
  if (weights.minCoeff() >= 0 && weights.sum() > 0)
  {
    return weights / weights.sum();
  }
  double nearest = std::numeric_limits<double>::infinity();
  for (int k = 0; k < 3; ++k)
  {
    const Vec3 edge = corners[(k + 1) % 3] - corners[k];
    const Vec3 offset = point - corners[k];
    const double length = edge.squaredNorm();
    const double t = length > 0 ? std::clamp(offset.dot(edge) / length, 0.0, 1.0) : 0.0;
    if (const double distance = (offset - t * edge).squaredNorm(); distance < nearest)
    {
      nearest = distance;
      weights = (1 - t) * Vec3::Unit(k) + t * Vec3::Unit((k + 1) % 3);
    }
  }
  return weights;
}

bool Triangle::touches(const Box& box) const
{
  // Any separating axis is the normal, or at right angles to an edge and to a coordinate axis.
  const Vec3 half = box.sizes() / 2;
  const std::array<Vec3, 3> at = {corners[0] - box.center(), corners[1] - box.center(),
                                  corners[2] - box.center()};
  const Vec3 normal = doubledArea();
  double gap = std::abs(normal.dot(at[0])) - normal.cwiseAbs().dot(half);
  for (int k = 0; k < 3 && gap <= 0; ++k)
  {
    const Vec3 edge = at[(k + 1) % 3] - at[k];
    const Vec3 near = edge.cross(at[k]);
    const Vec3 far = edge.cross(at[(k + 2) % 3]);
    const Vec3 size = edge.cwiseAbs();
    const Vec3 reach(size.y() * half.z() + size.z() * half.y(),
                     size.z() * half.x() + size.x() * half.z(),
                     size.x() * half.y() + size.y() * half.x());
    gap = (near.cwiseMin(far).cwiseMax(-near.cwiseMax(far)) - reach).maxCoeff();
  }
  return gap <= 0;
}

std::optional<Hit> hitAlongAxis(const Triangle& triangle, const Vec3& origin, int axis)
{
  const int u = axis == 2 ? 0 : axis + 1;
  const int v = axis == 0 ? 2 : axis - 1;
  const auto turned = [&](const Vec3& corner)
  { return Vec3(corner[u] - origin[u], corner[v] - origin[v], corner[axis] - origin[axis]); };
  return hitOfZAxis(turned(triangle.corners[0]), turned(triangle.corners[1]),
                    turned(triangle.corners[2]));
}

std::optional<Hit> hitAlong(const Triangle& triangle, const Vec3& origin, const Vec3& direction)
{
  int axis = 0;
  direction.cwiseAbs().maxCoeff(&axis);
  const int u = (axis + (direction[axis] > 0 ? 1 : 2)) % 3;
  const int v = 3 - axis - u;
  const auto sheared = [&](const Vec3& corner)
  {
    const Vec3 offset = corner - origin;
    const double along = offset[axis] / direction[axis];
    return Vec3(offset[u] - along * direction[u], offset[v] - along * direction[v], along);
  };
  return hitOfZAxis(sheared(triangle.corners[0]), sheared(triangle.corners[1]),
                    sheared(triangle.corners[2]));
}

Triangles::Triangles(std::span<const Triangle> unsorted)
  : Triangles(unsorted.size(), [&](std::size_t k) { return unsorted[k]; })
{
}

} // namespace kerf
