#pragma once

#include "CutCell/Conditioning/CellShape.h"

namespace kerf::cutcell
{

/// Whether ParaView can slice and clip a cell. It cuts each face into a fan, and then needs every
/// edge to have just two triangles, so two faces must not choose the same diagonal.
bool canBeSliced(const CellShape& shape, const Buffer<Vec3>& points);

} // namespace kerf::cutcell
