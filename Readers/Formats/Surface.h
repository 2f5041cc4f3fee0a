#pragma once

#include "Core/Progress.h"
#include "Core/TriangleSoup.h"

#include <string>

namespace kerf
{

/// Reads an STL, OBJ, OFF, ASE or GOCAD surface, which may be gzipped.
///
/// Polygons become triangles, and equal STL corners one point. Solids, groups and objects become
/// patches; triangles outside any are named after the file. Throws InputError if the file is
/// damaged or has no triangle.
TriangleSoup readSurface(const std::string& path, Progress& progress);
TriangleSoup readSurface(const std::string& path);

/// The same for a file's unpacked bytes. The extension of `name` gives the format, or if it is
/// unknown, the content does.
TriangleSoup parseSurface(std::string bytes, const std::string& name, Progress& progress);

} // namespace kerf
