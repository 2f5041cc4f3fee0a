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

/// Calls `visit(k, cropped)` in parallel for each window k. Within that window, `cropped` has just
/// the edges and winding numbers of `rings`; outside, it has as little as short cuts can leave.
/// The windows share the work of cropping, so a small one costs little however large the rings are.
void forEachCrop(const Rings& rings, std::span<const Rectangle> windows,
                 const std::function<void(Index, const Rings&)>& visit);

} // namespace kerf::polygon
