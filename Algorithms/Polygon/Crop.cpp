#include "Polygon/Crop.h"

#include <tbb/parallel_invoke.h>

#include <numeric>

namespace kerf::polygon
{
namespace
{

/// A bit for each side of the window that the point is beyond.
unsigned sidesBeyond(const Rectangle& window, Point point)
{
  return (point.x < window.low.x ? 1U : 0U) | (point.x > window.high.x ? 2U : 0U) |
         (point.y < window.low.y ? 4U : 0U) | (point.y > window.high.y ? 8U : 0U);
}

/// Cuts off each corner whose triangle is beyond one side. No point is made, so nothing is rounded.
Rings crop(const Rings& rings, const Rectangle& window)
{
  Rings cropped;
  Array<Point>& kept = cropped.items;
  for (Index ring = 0; ring < rings.size(); ++ring)
  {
    const std::size_t first = kept.size();
    unsigned sidesOfAll = ~0U;
    for (const Point point : rings[ring])
    {
      const unsigned sides = sidesBeyond(window, point);
      sidesOfAll &= sides;
      while (kept.size() >= first + 2 && (sides & sidesBeyond(window, kept.back()) &
                                          sidesBeyond(window, kept[kept.size() - 2])) != 0)
      {
        kept.pop_back();
      }
      kept.push_back(point);
    }
    sidesOfAll == 0 ? cropped.endList() : kept.resize(first);
  }
  return cropped;
}

void cropForGroup(const Rings& rings, std::span<const Rectangle> windows, std::span<Index> group,
                  const std::function<void(Index, const Rings&)>& visit)
{
  Rectangle whole = Rectangle::around({});
  for (const Index window : group)
  {
    whole.extend(windows[window]);
  }
  const Rings cropped = crop(rings, whole);
  if (group.size() == 1)
  {
    visit(group[0], cropped);
    return;
  }
  const std::size_t half = halveAlongLongerSide(group, [&](Index k) { return windows[k]; });
  tbb::parallel_invoke([&] { cropForGroup(cropped, windows, group.first(half), visit); },
                       [&] { cropForGroup(cropped, windows, group.subspan(half), visit); });
}

} // namespace

Rectangle Rectangle::around(std::span<const Point> points)
{
  constexpr std::int64_t beyond = std::int64_t{1} << 54;
  Rectangle rectangle = {{beyond, beyond}, {-beyond, -beyond}};
  for (const Point point : points)
  {
    rectangle.extend({point, point});
  }
  return rectangle;
}

void Rectangle::extend(const Rectangle& other)
{
  low = {std::min(low.x, other.low.x), std::min(low.y, other.low.y)};
  high = {std::max(high.x, other.high.x), std::max(high.y, other.high.y)};
}

void forEachCrop(const Rings& rings, std::span<const Rectangle> windows,
                 const std::function<void(Index, const Rings&)>& visit)
{
  Array<Index> all(windows.size());
  std::iota(all.begin(), all.end(), 0);
  if (!all.empty())
  {
    cropForGroup(rings, windows, all, visit);
  }
}

} // namespace kerf::polygon
