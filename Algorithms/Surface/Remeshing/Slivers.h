#pragma once

#include "Surface/Remeshing/Piece.h"

namespace kerf::surface
{

/// Flips, collapses or opens the slivers that keeping every feature leaves where a face, a gap or a
/// tip narrows to nothing. The vertices stay on the surface.
void removeSlivers(Piece& piece);

} // namespace kerf::surface
