#pragma once

#include "Core/TriangleSoup.h"
#include "Domain/Repair/FeatureFinder.h"

#include <functional>

namespace kerf
{

/// One input surface, and the name of the material in it.
struct NamedSurface
{
  std::string name;
  TriangleSoup soup;
  std::string file{}; ///< The stem of its file's name, if that is known.
};

/// How surfaces are read.
struct SurfaceOptions
{
  bool namesLids = false;
  bool needsVolume = true; ///< If not, sheets alone will do, as the outside is meshed.

  /// For solids: whether the user has given a patch the type of a sheet.
  std::function<bool(const Legend&, std::size_t patch)> isSheet{};

  /// For solids: whether a closed surface of such patches holds a material all the same.
  bool fillsClosedSheets = false;

  std::optional<Box> walledBox{}; ///< For walls: a box whose sides close rooms too.
};

/// Appends a surface's triangles to `to`, with `firstPatch` added to their patches.
void appendSoup(TriangleSoup& to, const TriangleSoup& soup, std::int32_t firstPatch);

/// Moves to `finder` those connected parts of a surface whose patches are all sheets.
/// Returns the rest.
TriangleSoup takeSheets(const TriangleSoup& soup, std::int32_t firstPatch,
                        const std::vector<bool>& isSheet, bool leavesClosed,
                        shells::FeatureFinder& finder);

/// For each surface, the first of those that it closes together with, as one file for each patch
/// does. That is itself unless most of its rim runs along the rims of others.
std::vector<std::uint32_t> groupByRims(const std::vector<shells::Fabric>& fabrics);

} // namespace kerf
