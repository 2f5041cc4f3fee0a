#pragma once

#include "Surface/Remeshing/Piece.h"

// The steps of isotropic remeshing (Botsch and Kobbelt 2004). They keep creases and corners.
namespace kerf::surface
{

void splitLongEdges(Piece& piece);
void collapseShortEdges(Piece& piece);

/// Flips towards six edges at each vertex, and near features towards better shapes.
void evenValences(Piece& piece);

/// Flips wherever that improves the worse of two triangles.
void improveShapes(Piece& piece);

/// Moves each vertex towards the middle of its neighbours, within its face or along its crease.
void relax(Piece& piece);

/// Puts each vertex on the surface to rounding.
void settle(Piece& piece);

} // namespace kerf::surface
