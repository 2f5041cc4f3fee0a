#pragma once

#include "Core/TriangleSoup.h"
#include "Text/Scanner.h"

#include <optional>
#include <span>

namespace kerf
{

inline constexpr std::int64_t maxGridNodes = 200'000'000;

/// Node (i, j) lies at `origin + i * stepI + j * stepJ`.
struct HeightGrid
{
  std::int64_t sizeI = 0;
  std::int64_t sizeJ = 0;
  Vec2 origin;
  Vec2 stepI;
  Vec2 stepJ;
  std::vector<double> heights; ///< With i running fastest. NaN where undefined.
};

/// Sets a grid's size from a header's numbers, or throws InputError.
void setGridSize(double sizeI, double sizeJ, const std::string& name, HeightGrid& grid);

bool isIrapBinary(std::string_view bytes);
HeightGrid parseIrapBinary(std::string_view bytes, const std::string& name);

/// These start on the first line of the header.
HeightGrid parseIrapAscii(Scanner& in);
HeightGrid parseZmap(Scanner& in);

/// The first band of a raster, with a node at each pixel's centre; nothing if GDAL does not know
/// the file. `bytes` are its unpacked bytes.
std::optional<HeightGrid> readRaster(const std::string& path, std::string_view bytes);

/// Two triangles for each cell with four defined nodes, and one for each with three.
TriangleSoup triangulateGrid(const HeightGrid& grid, const std::string& name);

/// Drops the triangles that touch a point whose z is NaN, and the points that are then unused,
/// and makes the rest one patch. Throws InputError, starting with `name`, if nothing is left.
void finishHorizon(TriangleSoup& soup, const std::string& patch, const std::string& name);

} // namespace kerf
