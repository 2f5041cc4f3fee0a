#pragma once

#include "Surface/Remeshing/Sizing.h"

// Isotropic remeshing (Botsch and Kobbelt 2004), at the given vertices alone.
namespace kerf::surface
{

/// Collapses the edges of a linear boundary that are far shorter than their cubes are wide. The
/// vertices need not be on the surface yet.
void thinOut(Workpiece& piece, Progress& progress);

/// Halves in parallel the edges that are too long, but for those beside very thin triangles.
void halveLongEdges(Workpiece& piece, Progress& progress);

/// Splits, collapses, flips and relaxes for at most this many rounds, each of which takes up only
/// what the last one changed. Returns all vertices that it took up or made.
Vertices evenOut(Workpiece& piece, const Sizing& sizing, Vertices vertices, int rounds,
                 Progress& progress);

/// The squared limits of an edge's length over its aim.
inline constexpr double longStretch = 16.0 / 9;
inline constexpr double shortStretch = 16.0 / 25;

} // namespace kerf::surface
