#include "BlockGrid/Plane.h"

#include <numeric>

namespace kerf::plane
{
namespace
{

/// A point as a vertex and a step from it, which keeps a tiny step far from the origin.
struct Probe
{
  Vec2 base;
  Vec2 step;
};

Probe justInside(const Ring& ring, double area)
{
  const Vec2 edge = ring[1] - ring[0];
  return {ring[0], edge / 2 + std::copysign(1e-9, area) * leftOf(edge)};
}

bool encloses(const Ring& ring, const Probe& probe)
{
  bool inside = false;
  Vec2 a = ring.back() - probe.base - probe.step;
  for (const Vec2& point : ring)
  {
    const Vec2 b = point - probe.base - probe.step;
    inside ^= (a.y() > 0) != (b.y() > 0) && (cross(a, b) > 0) == (b.y() > 0);
    a = b;
  }
  return inside;
}

} // namespace

double signedArea(const Ring& ring)
{
  double sum = 0.0;
  for (std::size_t k = 2; k < ring.size(); ++k)
  {
    sum += cross(ring[k - 1] - ring[0], ring[k] - ring[0]);
  }
  return sum / 2;
}

double perimeter(const Ring& ring)
{
  double sum = 0.0;
  for (std::size_t k = 0; k < ring.size(); ++k)
  {
    sum += (ring[(k + 1) % ring.size()] - ring[k]).norm();
  }
  return sum;
}

double turnAt(const Ring& ring, std::size_t k)
{
  const std::size_t n = ring.size();
  return angleBetween(ring[k] - ring[(k + n - 1) % n], ring[(k + 1) % n] - ring[k]);
}

std::vector<int> shellsOfHoles(std::span<const Ring> rings)
{
  std::vector<double> areas(rings.size());
  std::ranges::transform(rings, areas.begin(), signedArea);
  std::vector<int> order(rings.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](int k) { return float(std::abs(areas[k])); });

  std::vector<int> shells(rings.size(), -1);
  for (std::size_t rank = 1; rank < order.size(); ++rank)
  {
    const int ring = order[rank];
    const Probe probe = justInside(rings[ring], areas[ring]);
    const auto around = std::find_if(order.rend() - rank, order.rend(),
                                     [&](int other) { return encloses(rings[other], probe); });
    if (around != order.rend() && shells[*around] < 0)
    {
      shells[ring] = *around;
    }
  }
  return shells;
}

} // namespace kerf::plane
