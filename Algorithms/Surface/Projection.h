#pragma once

#include "Scene/Tape.h"
#include "Surface/Rounding.h"

#include <span>

namespace kerf::surface
{

/// A point to move onto the surface, and the outcome.
struct Landing
{
  Vec3 position;
  Vec3 normal; ///< Going in, a guess. It stays if the surface has no gradient there.

  /// False on a jump, or on the border of what is defined. Such a point moves along its normal.
  bool hasGradient = true;
  bool found = false;
};

/// Moves each point to the surface nearby, by at most `reach` and to within `tolerance`. A point
/// that finds none stays. A place where the function only touches zero is not taken for surface.
void project(const Tape& tape, std::span<Landing> points, double reach, double tolerance);

/// Like `project`, for points that may lie on a jump already, and then stay there.
void projectUnknown(const Tape& tape, std::span<Landing> points, double reach, double tolerance);

/// In a narrow gap the guessed normal can lead away from the wall that `start` all but lies on.
/// If `landing` found nothing or went far, this takes any nearer point of the surface.
void preferNearest(const Tape& tape, const Vec3& start, Landing& landing, double length);

} // namespace kerf::surface
