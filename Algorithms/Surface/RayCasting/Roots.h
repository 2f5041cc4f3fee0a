#pragma once

#include "Scene/Tape.h"

#include <span>

namespace kerf::surface
{

/// A segment that the surface crosses.
struct Bracket
{
  Vec3 inside;
  Vec3 outside;
  double insideValue;
  double outsideValue;

  /// From two points whose values lie on either side.
  static Bracket between(const Vec3& a, double valueA, const Vec3& b, double valueB)
  {
    return valueA < 0 ? Bracket{a, b, valueA, valueB} : Bracket{b, a, valueB, valueA};
  }
};

/// Shrinks each bracket to rounding, and leaves the root in `inside`. It needs no gradient, so it
/// also finds a jump, or the border of where the function is defined.
void polishRoots(const Tape& tape, std::span<Bracket> brackets);

} // namespace kerf::surface
