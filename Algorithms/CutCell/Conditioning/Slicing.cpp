#include "CutCell/Conditioning/Slicing.h"

#include <algorithm>
#include <bitset>

namespace kerf::cutcell
{
namespace
{

using Starts = boost::container::small_vector<std::size_t, 8>;

/// The corners that VTK may draw a face's diagonals from: for a quad any, and
/// otherwise the one whose fan has the narrowest range of angles. Rounding decides a tie.
Starts fanStartsOf(std::span<const Index> ring, const Buffer<Vec3>& points)
{
  const std::size_t n = ring.size();
  if (n <= 4)
  {
    return {0, 1};
  }
  boost::container::small_vector<Vec3, 100> ways(n * n, Vec3::Zero());
  for (std::size_t from = 0; from < n; ++from)
  {
    for (std::size_t to = 0; to < from; ++to)
    {
      ways[from * n + to] = (points[ring[to]] - points[ring[from]]).normalized();
      ways[to * n + from] = -ways[from * n + to];
    }
  }
  const auto cosineAt = [&](std::size_t a, std::size_t b, std::size_t c)
  { return ways[a * n + b].dot(ways[a * n + c]); };
  boost::container::small_vector<double, 16> ranges;
  for (std::size_t a = 0; a < n; ++a)
  {
    double least = 1.0;
    double most = -1.0;
    for (std::size_t b = (a + 1) % n, c = (a + 2) % n; c != a;
         b = std::exchange(c, c + 1 < n ? c + 1 : 0))
    {
      const auto [low, high] =
        std::minmax({cosineAt(a, b, c), cosineAt(b, c, a), cosineAt(c, a, b)});
      least = std::min(least, low);
      most = std::max(most, high);
    }
    ranges.push_back(std::acos(std::max(least, -1.0)) - std::acos(std::min(most, 1.0)));
  }
  const double narrowest = *std::min_element(ranges.begin(), ranges.end());
  Starts starts;
  for (std::size_t a = 0; a < n; ++a)
  {
    if (ranges[a] < narrowest + 1e-4)
    {
      starts.push_back(a);
    }
  }
  return starts;
}

/// Whether a corner is so flat that the fan from it is surely better than any that cuts it off.
bool escapesCutting(std::span<const Index> ring, std::size_t corner, const Buffer<Vec3>& points)
{
  const auto spoke = [&](std::size_t k) -> Vec3
  { return points[ring[k < ring.size() ? k : k - ring.size()]] - points[ring[corner]]; };
  const auto isWiderThan = [](double cosine, const Vec3& a, const Vec3& b)
  { return a.dot(b) * -std::abs(a.dot(b)) > cosine * cosine * a.squaredNorm() * b.squaredNorm(); };
  bool escapes =
    ring.size() > 4 && isWiderThan(-0.97, spoke(corner + 1), spoke(corner + ring.size() - 1));
  for (std::size_t k = corner + 2; escapes && k < corner + ring.size(); ++k)
  {
    const Vec3 a = spoke(k - 1);
    const Vec3 b = spoke(k);
    escapes =
      !isWiderThan(-0.92, a, b) && !isWiderThan(-0.92, a, a - b) && !isWiderThan(-0.92, b, b - a);
  }
  return escapes;
}

/// The faces that may cut off a corner of a stretch that they share, or may share a diagonal.
std::uint64_t facesAtRisk(const CellShape& shape, const Buffer<Vec3>& points)
{
  using Marks = std::bitset<128>;
  const auto markOf = [](Index point) { return point * 2654435761U >> 25U; };
  std::array<Marks, 64> marks;
  std::uint64_t atRisk = 0;
  for (std::size_t a = 0; a < shape.polygons.size(); ++a)
  {
    const auto ring = shape.cornersOf(shape.polygons[a]);
    marks[a].reset();
    std::ranges::for_each(ring, [&](Index point) { marks[a][markOf(point)] = true; });
    const std::size_t collisions = ring.size() - marks[a].count();
    for (std::size_t b = 0; b < a; ++b)
    {
      // Marks that collide must not change the answer, since each rank has its own numbers.
      const bool sharesMuch = (marks[a] & marks[b]).count() + collisions >= 3;
      const auto other = shape.cornersOf(shape.polygons[b]);
      const auto isShared = [&](std::size_t k)
      {
        const Index point = ring[k < ring.size() ? k : k - ring.size()];
        return marks[b][markOf(point)] && std::ranges::find(other, point) != other.end();
      };
      for (std::size_t k = 0; sharesMuch && k < ring.size(); ++k)
      {
        if (isShared(k) && isShared(k + 1) && isShared(k + ring.size() - 1) &&
            !escapesCutting(ring, k, points))
        {
          atRisk |= std::uint64_t{1} << a | std::uint64_t{1} << b;
        }
      }
    }
  }
  return atRisk;
}

} // namespace

bool canBeSliced(const CellShape& shape, const Buffer<Vec3>& points)
{
  const bool isSimple = shape.isPlain && shape.polygons.size() < 64;
  const std::uint64_t atRisk = isSimple ? facesAtRisk(shape, points) : 0;
  boost::container::small_vector<std::uint64_t, 256> edges;
  for (std::size_t face = 0; (!isSimple || atRisk != 0) && face < shape.polygons.size(); ++face)
  {
    if (isSimple && (atRisk >> face & 1U) == 0)
    {
      continue;
    }
    const auto ring = shape.cornersOf(shape.polygons[face]);
    const auto edgeOf = [](Index a, Index b)
    { return std::uint64_t{std::min(a, b)} << 32U | std::max(a, b); };
    const Starts starts = fanStartsOf(ring, points);
    for (std::size_t k = 0; k < ring.size(); ++k)
    {
      if (const Index head = ring[(k + 1) % ring.size()]; ring[k] < head)
      {
        edges.push_back(edgeOf(ring[k], head));
      }
      const bool isStart = std::ranges::binary_search(starts, k);
      for (const std::size_t start : starts)
      {
        const std::size_t apart = (k + ring.size() - start) % ring.size();
        if (apart >= 2 && apart + 1 < ring.size() && !(isStart && k < start))
        {
          edges.push_back(edgeOf(ring[k], ring[start]));
        }
      }
    }
  }
  std::sort(edges.begin(), edges.end());
  return std::adjacent_find(edges.begin(), edges.end()) == edges.end();
}

} // namespace kerf::cutcell
