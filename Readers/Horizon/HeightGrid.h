#pragma once

#include "Core/Progress.h"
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

  /// The stored value that marks an undefined node, if the format or the file has one.
  std::optional<double> undefined;
  double scale = 1.0; ///< z is `scale * height + offset`.
  double offset = 0.0;
};

/// Sets a grid's size from a header's numbers, or throws InputError.
void setGridSize(double sizeI, double sizeJ, const std::string& name, HeightGrid& grid);

bool isIrapBinary(std::string_view bytes);
HeightGrid parseIrapBinary(std::string_view bytes, const std::string& name);

/// These start on the first line of the header.
HeightGrid parseIrapAscii(Scanner& in);
HeightGrid parseZmap(Scanner& in);
HeightGrid parseEsriAscii(Scanner& in);
HeightGrid parseGrassAscii(Scanner& in);
HeightGrid parseSurferAscii(Scanner& in);
HeightGrid parseCps3(Scanner& in);
HeightGrid parseGxf(Scanner& in);

/// Reads the heights of a grid whose size is set, which must end the text.
void scanHeights(Scanner& in, std::string_view undefinedWord, HeightGrid& grid);

enum class RasterKinds
{
  SelfDescribing,
  Raw, ///< Bare numbers, which a header beside the file describes.
  RawOfExactSize
};

/// The first band of a raster, with a node at each pixel's centre; nothing if GDAL does not know
/// the file as one of `kinds`. `bytes` are its unpacked bytes.
std::optional<HeightGrid> readRaster(const std::string& path, const std::string& bytes,
                                     RasterKinds kinds, Progress& progress);

/// Two triangles for each cell with four defined nodes, and one for each with three.
TriangleSoup triangulateGrid(const HeightGrid& grid, const std::string& name);

/// Drops the triangles that touch a point whose z is NaN, and the points that are then unused,
/// and makes the rest one patch. Throws InputError, starting with `name`, if nothing is left.
void finishHorizon(TriangleSoup& soup, const std::string& patch, const std::string& name);

} // namespace kerf
