#pragma once

#include "Core/Progress.h"
#include "Writers/Plot3d/Connections.h"

namespace kerf
{

enum class Plot3dFormat
{
  Ascii,
  Binary ///< Fortran records of little-endian doubles.
};

/// "wing.connections.txt" for "wing.p3d".
std::string connectionsPath(const std::string& gridPath);

/// Writes a multi-grid Plot3D file of three dimensions without blanking, and the list of its
/// connections beside it. Throws InputError, and leaves the old files, if that fails.
void writePlot3d(const std::string& path, std::span<const StructuredBlock> blocks,
                 Plot3dFormat format, Progress& progress);

} // namespace kerf
