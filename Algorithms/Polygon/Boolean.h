#pragma once

#include "Polygon/Polygons.h"
#include "Polygon/Shapes.h"

namespace kerf::polygon
{

struct BooleanOptions
{
  Operation operation = Operation::Union;
  FillRule fillRule = FillRule::Auto;
  OutputForm form = OutputForm::Filled;

  /// Treats each of the subject's features on its own. For a union or xor, what is left of the
  /// clip comes last, as no feature.
  bool keepFeatures = false;

  /// Whether the result says where its points lie in the subject, and in the clip.
  std::array<bool, 2> findsOrigins = {};
};

/// A Boolean of two regions in one plane, after Leonov and Nikitin (1997). Either may be empty.
/// The result is valid, and is the exact one to within the last bit of the largest coordinate.
/// Throws InputError if the operands are not finite, not in one plane, or not closed.
Polygons combine(Operand subject, Operand clip, const BooleanOptions& options, Progress& progress);

struct ResolveOptions
{
  FillRule faceRule = FillRule::Auto; ///< Where holes are not marked. Lines are even-odd.
  OutputForm form = OutputForm::Filled;
  bool skipOpenChains = false; ///< With a warning, in place of an error.
};

/// Turns each feature into polygons, for a file. Unlike `combine`, it needs no common plane, and
/// gives the features' own points back, bit for bit, unless rings cross. Where a block tells
/// holes from shells, a polygon is its shell less its holes, and an invalid one gets a warning.
Polygons resolveFeatures(Operand operand, const ResolveOptions& options, Progress& progress);

} // namespace kerf::polygon
