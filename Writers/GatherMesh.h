#pragma once

#include "Writers/Named/NamedMesh.h"

#include <functional>

class vtkDataObject;

namespace kerf
{

/// Collective. On rank 0, calls `write` on the 3D cells of all pieces of an unstructured grid, or
/// of blocks that are parts of one. The other ranks wait for it, and share in its errors.
void writeNamedMesh(vtkDataObject* input, Progress& progress,
                    const std::function<void(NamedMesh)>& write);

} // namespace kerf
