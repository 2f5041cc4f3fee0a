#pragma once

#include "Core/Progress.h"
#include "Writers/Plot3d/Connections.h"

class vtkStructuredGrid;

namespace kerf
{

/// Writes each block as a structured zone, with its one-to-one connections, a boundary condition on
/// every other side, and the numeric arrays of its grid. Throws InputError, and leaves the old
/// file, if that fails.
///
/// ParaView's own writer cannot write structured blocks where MPI is on, as it always is on Debian.
void writeCgns(const std::string& path, std::span<const StructuredBlock> blocks,
               std::span<vtkStructuredGrid* const> grids, Progress& progress);

} // namespace kerf
