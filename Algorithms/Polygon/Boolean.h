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
};

/// A Boolean of two regions in one plane, after Leonov and Nikitin (1997). Either may be empty.
/// The result is valid, and is the exact one to within the last bit of the largest coordinate.
/// Throws InputError if the operands are not finite, not in one plane, or not closed.
Polygons combine(Operand subject, Operand clip, const BooleanOptions& options, Progress& progress);

struct ResolveOptions
{
  FillRule faceRule = FillRule::Auto; ///< Features of lines alone are even-odd.
  OutputForm form = OutputForm::Filled;
  bool skipOpenChains = false; ///< With a warning, in place of an error.
};

/// Turns each feature into polygons, for a file. Unlike `combine`, it needs no common plane, and
/// gives the features' own points back, bit for bit, unless rings cross.
Polygons resolveFeatures(Operand operand, const ResolveOptions& options, Progress& progress);

} // namespace kerf::polygon
