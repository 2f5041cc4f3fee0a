#pragma once

#include "Surface/Remeshing/Piece.h"

namespace kerf::surface
{

/// Splits each edge that passes from one face of the solid to another, where it crosses their
/// crease. The new vertices chain into creases, and where those branch they move to the corner.
void captureFeatures(Piece& piece);

/// Marks the vertices near which the mesh does not follow the solid's faces: a triangle is turned
/// over or cuts across a crease, or a crease breaks off.
std::vector<std::uint8_t> findTangles(const Piece& piece);

/// Forgets the creases near tangles, so that the mesh can smooth out and capture them afresh.
void releaseTangles(Piece& piece, int rings);

} // namespace kerf::surface
