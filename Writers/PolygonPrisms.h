#pragma once

#include "Bridge/VtkPolyhedra.h"

namespace kerf
{

/// Raises the 2D cells of a grid, but for ghosts, to prisms. Face k of each stands on its edge k,
/// and its caps come last. Its points keep their ids, and curved cells keep their corners alone.
/// Throws InputError unless they lie in a plane of constant z.
GridCells loadPolygonsAsPrisms(vtkUnstructuredGrid* grid);

} // namespace kerf
