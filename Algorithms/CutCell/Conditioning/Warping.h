#pragma once

#include "CutCell/Conditioning/VertexRoom.h"
#include "CutCell/Cutting/PieceMesh.h"

namespace kerf::cutcell
{

/// Moves each grid vertex that lies close to a smooth surface onto it, as isosurface stuffing does
/// (Labelle and Shewchuk, 2007). The vertex goes to its nearest edge point, and takes the place of
/// the others on its edges. The faces and pieces that collapse drop out.
///
/// It needs no judge, since it keeps away from all that is not one smooth sheet: creases,
/// junctions, thin parts and gaps. A vertex stays in its sides of the box, and on a periodic one it
/// stays put.
///
/// It also moves out of the way the facets that a corner of the geometry sticks through.
void warpVertices(VertexRoom room, const EdgePoints& edgePoints, const Frame& frame,
                  PieceMesh& mesh, Progress& progress);

} // namespace kerf::cutcell
