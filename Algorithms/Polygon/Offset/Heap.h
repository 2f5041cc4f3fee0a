// Offsets at a large distance pile up deep, and one sweep would meet a number of crossings that is
// quadratic in that depth. Uniting neighbours first, from the bottom of a tree up, drops the buried
// edges before they meet many others.
#pragma once

#include "Core/Progress.h"
#include "Polygon/Crop.h"

#include <vector>

namespace kerf::polygon
{

/// How much curve lies in how little room.
struct Crowding
{
  Rectangle box = Rectangle::around({});
  double length = 0.0;

  static Crowding of(std::span<const Point> curve);
  static Crowding of(const Rings& rings);
  void add(const Crowding& other);

  /// How many there would be if the edges lay at random in the square around the box.
  [[nodiscard]] double crossings() const;
};

/// Rings that wind forward just where some part does. No part may wind backward anywhere.
/// A place that only one part winds around, once, keeps that winding number.
Rings thinHeap(std::vector<Rings> parts, Progress& progress);

} // namespace kerf::polygon
