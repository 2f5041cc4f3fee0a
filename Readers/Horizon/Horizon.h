#pragma once

#include "Core/Progress.h"
#include "Core/TriangleSoup.h"

namespace kerf
{

/// For tables of scattered points. A column is given by its name, or by its number from 1.
struct HorizonOptions
{
  std::string horizon;       ///< The value in `horizonColumn` to read. Empty: the first.
  std::string horizonColumn; ///< Empty: look for a column that tells horizons apart.
  std::array<std::string, 3> coordinateColumns; ///< Empty: by the header, or else the first three.
};

/// Reads an Irap, ZMAP+ or GDAL grid, or a table of points, as triangles that face +z.
/// Undefined nodes are left out, and z stays as in the file. A triangulated surface is read as it
/// is. Throws InputError if the file is damaged or gives no triangle.
TriangleSoup readHorizon(const std::string& path, const HorizonOptions& options,
                         Progress& progress);

/// The same for a file's unpacked bytes, without the formats of GDAL.
TriangleSoup parseHorizon(std::string bytes, const std::string& name, const HorizonOptions& options,
                          Progress& progress);

} // namespace kerf
