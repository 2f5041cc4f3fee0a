#pragma once

#include "Core/Progress.h"
#include "Core/TriangleSoup.h"

#include <string_view>

namespace kerf
{

enum class LengthUnit
{
  AsInFile,
  Meter,
  Millimeter,
  Inch
};

struct StepOptions
{
  LengthUnit unit = LengthUnit::AsInFile;
  double tolerance = 0.0; ///< From a triangle to its face, in `unit`. 0: by each solid's size.
  double degrees = 6.0;   ///< The most that a curve turns along one edge of a triangle.
};

/// The solids of a CAD model, each a closed surface of its own that faces outward.
struct StepModel
{
  TriangleSoup soup;
  std::vector<std::int32_t> solids; ///< For each triangle, an index into `solidNames`.
  std::vector<std::string> solidNames;
  std::string unit; ///< Such as "mm".
};

/// Whether the bytes start like an ISO 10303-21 file.
bool isStep(std::string_view bytes);

/// Tessellates every placed copy of every solid. A face with a name is in the patch of that name,
/// and any other in its solid's. Faces that belong to no solid count as one more.
///
/// Throws InputError if the file is damaged or has no face, or if Kerf was built without STEP.
StepModel parseStep(std::string bytes, const std::string& name, const StepOptions& options,
                    Progress& progress);

} // namespace kerf
