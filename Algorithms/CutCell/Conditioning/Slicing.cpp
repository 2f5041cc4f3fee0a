#include "CutCell/Conditioning/Slicing.h"

#include <boost/container/small_vector.hpp>

#include <algorithm>
#include <bit>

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

bool areNeighbours(std::span<const Index> ring, std::size_t a, std::size_t b)
{
  return (a + 1) % ring.size() == b || (b + 1) % ring.size() == a;
}

/// Whether two faces may both get an edge between two of their points, other than one that they
/// share.
bool mayClash(std::span<const Index> first, std::span<const Index> second,
              const Buffer<Vec3>& points)
{
  boost::container::small_vector<std::array<std::size_t, 2>, 8> shared;
  for (std::size_t k = 0; k < first.size(); ++k)
  {
    if (const auto found = std::ranges::find(second, first[k]); found != second.end())
    {
      shared.push_back({k, static_cast<std::size_t>(found - second.begin())});
    }
  }
  std::array<Starts, 2> starts;
  const auto mayJoin = [&](int which, std::size_t a, std::size_t b)
  {
    const auto ring = which == 0 ? first : second;
    if (areNeighbours(ring, a, b))
    {
      return true;
    }
    starts[which] = starts[which].empty() ? fanStartsOf(ring, points) : starts[which];
    return std::ranges::any_of(starts[which],
                               [&](std::size_t start) { return start == a || start == b; });
  };
  for (std::size_t k = 0; k < shared.size(); ++k)
  {
    for (std::size_t j = 0; j < k; ++j)
    {
      const auto [a, c] = shared[k];
      const auto [b, d] = shared[j];
      if (!(areNeighbours(first, a, b) && areNeighbours(second, c, d)) && mayJoin(0, a, b) &&
          mayJoin(1, c, d))
      {
        return true;
      }
    }
  }
  return false;
}

/// Gives each point of a cell a bit of its own, and those that are too many all the bits.
class PointBits
{
public:
  /// It has no branch on whether the point is new, which could not be predicted.
  std::uint64_t of(Index point)
  {
    m_points[0] = point;
    auto slot = static_cast<std::uint8_t>(point * 2654435761U >> 24U);
    while (m_points[m_numbers[slot]] != point)
    {
      ++slot;
    }
    const unsigned isNew = m_numbers[slot] == 0 ? 1 : 0;
    if (m_count + isNew > 64)
    {
      return ~std::uint64_t{0};
    }
    m_count += isNew;
    const unsigned number = m_numbers[slot] + isNew * m_count;
    m_numbers[slot] = static_cast<std::uint8_t>(number);
    m_points[number] = point;
    return std::uint64_t{1} << (number - 1);
  }

private:
  std::array<std::uint8_t, 256> m_numbers{}; ///< A hash table of numbers from 1.
  std::array<Index, 65> m_points;            ///< By number. The first ends a search.
  unsigned m_count = 0;
};

} // namespace

Clashes facesThatSpoilSlicing(const PieceMesh& mesh, Index cell)
{
  // In most cells, two faces that share two points share just an edge. Then there are as many such
  // pairs as edges, and nothing can clash. A bit for each point tells that quickly.
  const auto uses = mesh.usesOf(cell);
  const auto ringOf = [&](std::size_t k) { return mesh.cornersOf(mesh.faces[uses[k].face()]); };
  PointBits bits;
  std::size_t corners = 0;
  boost::container::small_vector<std::uint64_t, 24> marks(uses.size(),
                                                          boost::container::default_init);
  for (std::size_t face = 0; face < uses.size(); ++face)
  {
    std::uint64_t mark = 0;
    const auto ring = ringOf(face);
    // Most have three corners or four. To take one twice is faster than to branch on that.
    mark |= bits.of(ring[0]) | bits.of(ring[1]) | bits.of(ring[2]) | bits.of(ring.back());
    for (std::size_t k = 3; k + 1 < ring.size(); ++k)
    {
      mark |= bits.of(ring[k]);
    }
    marks[face] = mark;
    corners += ring.size();
  }
  std::size_t edges = 0; // If each two faces share one stretch.
  const auto findClashes = [&](int leastShared)
  {
    Clashes clashes;
    for (std::size_t a = 0; a < uses.size(); ++a)
    {
      for (std::size_t b = 0; b < a; ++b)
      {
        const int shared = std::popcount(marks[a] & marks[b]);
        edges += std::max(0, shared - 1);
        if (shared >= leastShared && mayClash(ringOf(a), ringOf(b), mesh.points))
        {
          clashes.push_back({uses[a].face(), uses[b].face()});
        }
      }
    }
    return clashes;
  };
  const Clashes clashes = findClashes(3);
  return 2 * edges == corners ? clashes : findClashes(2);
}

} // namespace kerf::cutcell
