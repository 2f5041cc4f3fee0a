#pragma once

#include "Polygon/Lists.h"

#include <functional>

namespace kerf::polygon
{

struct Rectangle
{
  Point low;
  Point high;

  /// Around no points, it holds nothing, and adds nothing to another.
  static Rectangle around(std::span<const Point> points);

  void extend(const Rectangle& other);
  [[nodiscard]] Point centre() const { return {(low.x + high.x) / 2, (low.y + high.y) / 2}; }
};

/// Puts the items whose boxes have the lower centres first, and returns how many those are.
template <typename Item, typename BoxOf>
std::size_t halveAlongLongerSide(std::span<Item> items, const BoxOf& boxOf)
{
  Rectangle centres = Rectangle::around({});
  for (const Item& item : items)
  {
    centres.extend({boxOf(item).centre(), boxOf(item).centre()});
  }
  const Point size = centres.high - centres.low;
  const auto axis = size.x > size.y ? &Point::x : &Point::y;
  const std::size_t half = items.size() / 2;
  std::nth_element(items.begin(), items.begin() + half, items.end(),
                   [&](const Item& a, const Item& b)
                   { return boxOf(a).centre().*axis < boxOf(b).centre().*axis; });
  return half;
}

/// Calls `visit(k, cropped)` in parallel for each window k. Within that window, `cropped` has just
/// the edges and winding numbers of `rings`; outside, it has as little as short cuts can leave.
/// The windows share the work of cropping, so a small one costs little however large the rings are.
void forEachCrop(const Rings& rings, std::span<const Rectangle> windows,
                 const std::function<void(Index, const Rings&)>& visit);

} // namespace kerf::polygon
