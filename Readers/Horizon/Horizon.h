#pragma once

#include "Core/Progress.h"
#include "Core/TriangleSoup.h"

namespace kerf
{

/// All but `noData` are for tables. A column is given by its name, or by its number from 1.
struct HorizonOptions
{
  std::string horizon;       ///< The value in `horizonColumn` to read. Empty: the first.
  std::string horizonColumn; ///< Empty: look for a column that tells horizons apart.
  std::array<std::string, 3> coordinateColumns; ///< Empty: by the header, or else by the values.
  std::string noData = {}; ///< The z of an undefined node, or "none". Empty: see `markUndefined`.
};

struct Horizon : TriangleSoup
{
  std::vector<std::string> columns = {}; ///< For a table, which column was read as what.
};

/// Reads a grid, a raster or a table of points, told apart by content, as triangles that face +z.
/// Undefined nodes are left out, and z stays as in the file. A triangulated surface is read as it
/// is. Throws InputError if the file is damaged or gives no triangle.
Horizon readHorizon(const std::string& path, const HorizonOptions& options, Progress& progress);

/// The same for a file's unpacked bytes, without the formats of GDAL.
Horizon parseHorizon(std::string bytes, const std::string& name, const HorizonOptions& options,
                     Progress& progress);

/// Whether a file is a horizon, and not one of the molecules, Plot3D grids, Tecplot files or
/// pictures that have the same extensions. Of a long text only the start is tried.
bool holdsHorizon(const std::string& path);

} // namespace kerf
