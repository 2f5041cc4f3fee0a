#include "Polygon/Burial.h"

#include "Polygon/Crop.h"

#include <array>
#include <optional>
#include <utility>

namespace kerf::polygon
{
namespace
{

constexpr double tilesAcrossRing = 8;
constexpr double leastDepth = 4;
constexpr std::size_t leastRings = 64;
constexpr std::size_t mostPointsToCover = 256;

/// A coarse raster over the rings.
class Tiles
{
public:
  /// None if the rings do not lie deep enough for it to pay.
  static std::optional<Tiles> over(std::span<const Rectangle> boxes)
  {
    Rectangle whole = Rectangle::around({});
    double squares = 0;
    for (const Rectangle& box : boxes)
    {
      whole.extend(box);
      const Point size = box.high - box.low;
      squares += std::pow(static_cast<double>(std::max(size.x, size.y)), 2);
    }
    const auto count = static_cast<double>(boxes.size());
    const std::int64_t side = 1024 + std::llround(std::sqrt(squares / count) / tilesAcrossRing);
    const Point size = whole.high - whole.low;
    const Point counts = {size.x / side + 1, size.y / side + 1};
    const bool pays = static_cast<double>(counts.x) * static_cast<double>(counts.y) * leastDepth <=
                      count * tilesAcrossRing * tilesAcrossRing;
    return pays ? std::optional(Tiles(whole.low, side, counts)) : std::nullopt;
  }

  /// Marks the tiles that are well to the left of all the ring's edges, and so within it.
  void cover(std::span<const Point> ring, const Rectangle& box)
  {
    const auto [first, last] = tilesUnder(box);
    const Point corner = cornerOf(first);
    findKernel(ring, corner, last - first);
    constexpr double margin = 0.01; // Far above the rounding errors, and above a lattice step.
    for (std::size_t row = 0; row + 1 < m_left.size(); ++row)
    {
      const double left = std::max(m_left[row], m_left[row + 1]) + margin;
      const double right = std::min(m_right[row], m_right[row + 1]) - margin;
      if (right - left >= 1)
      {
        State* tiles = &at({first.x, first.y + static_cast<std::int64_t>(row)});
        std::fill(tiles + static_cast<std::size_t>(left) + 1,
                  tiles + static_cast<std::size_t>(right), State::Covered);
      }
    }
  }

  /// If covered tiles hold all of a box, marks them as standing in for it, and returns true.
  bool bury(const Rectangle& box)
  {
    const auto [first, last] = tilesUnder(box);
    const auto rowAt = [&, first = first, last = last](std::int64_t y) {
      return std::span(&at({first.x, y}), last.x - first.x + 1);
    };
    for (std::int64_t y = first.y; y <= last.y; ++y)
    {
      if (std::ranges::count(rowAt(y), State::Open) > 0)
      {
        return false;
      }
    }
    for (std::int64_t y = first.y; y <= last.y; ++y)
    {
      std::ranges::fill(rowAt(y), State::StandsIn);
    }
    return true;
  }

  /// Adds a rectangle for each run of tiles that stand in for buried rings.
  void addStandIns(Rings& rings)
  {
    for (std::int64_t y = 0; y < m_counts.y; ++y)
    {
      for (std::int64_t x = 0; x < m_counts.x; ++x)
      {
        const std::int64_t start = x;
        while (x < m_counts.x && at({x, y}) == State::StandsIn)
        {
          ++x;
        }
        if (x > start)
        {
          rings.add(std::array{cornerOf({start, y}), cornerOf({x, y}), cornerOf({x, y + 1}),
                               cornerOf({start, y + 1})});
        }
      }
    }
  }

private:
  enum class State : char
  {
    Open,
    Covered,
    StandsIn
  };

  Tiles(Point origin, std::int64_t side, Point counts)
    : m_origin(origin)
    , m_side(side)
    , m_counts(counts)
    , m_states(counts.x * counts.y, State::Open)
  {
  }

  State& at(Point tile) { return m_states[tile.y * m_counts.x + tile.x]; }

  [[nodiscard]] Point cornerOf(Point tile) const
  {
    return {m_origin.x + tile.x * m_side, m_origin.y + tile.y * m_side};
  }

  [[nodiscard]] Rectangle tilesUnder(const Rectangle& box) const
  {
    const Point low = box.low - m_origin;
    const Point high = box.high - m_origin;
    return {{low.x / m_side, low.y / m_side}, {high.x / m_side, high.y / m_side}};
  }

  /// For the lower side of each row from `corner` up, the span that is left of all edges, in tiles.
  void findKernel(std::span<const Point> ring, Point corner, Point extent)
  {
    m_left.assign(extent.y + 1, 0);
    m_right.assign(extent.y + 1, static_cast<double>(extent.x + 1));
    const double perTile = 1 / static_cast<double>(m_side);
    Point from = ring.back();
    for (const Point to : ring)
    {
      const Point way = to - from;
      const Point start = std::exchange(from, to) - corner;
      const double slope = way.y == 0 ? 0 : static_cast<double>(way.x) / static_cast<double>(way.y);
      for (std::int64_t row = 0; row <= extent.y && way != Point{0, 0}; ++row)
      {
        const std::int64_t rise = row * m_side - start.y;
        const double x =
          (static_cast<double>(start.x) + slope * static_cast<double>(rise)) * perTile;
        if (way.y > 0)
        {
          m_right[row] = std::min(m_right[row], x);
        }
        else if (way.y < 0)
        {
          m_left[row] = std::max(m_left[row], x);
        }
        else if (way.x > 0 ? rise <= 0 : rise >= 0)
        {
          m_right[row] = 0;
        }
      }
    }
  }

  Point m_origin;
  std::int64_t m_side;
  Point m_counts;
  Array<State> m_states;
  std::vector<double> m_left;
  std::vector<double> m_right;
};

} // namespace

void replaceBuriedRings(Rings& rings)
{
  if (rings.size() < leastRings)
  {
    return;
  }
  Array<Rectangle> boxes(rings.size());
  for (Index ring = 0; ring < rings.size(); ++ring)
  {
    boxes[ring] = Rectangle::around(rings[ring]);
  }
  std::optional<Tiles> tiles = Tiles::over(boxes);
  if (!tiles)
  {
    return;
  }
  for (Index ring = 0; ring < rings.size(); ++ring)
  {
    if (rings[ring].size() <= mostPointsToCover)
    {
      tiles->cover(rings[ring], boxes[ring]);
    }
  }
  rings.eraseIf([&](Index ring) { return tiles->bury(boxes[ring]); });
  tiles->addStandIns(rings);
}

} // namespace kerf::polygon
