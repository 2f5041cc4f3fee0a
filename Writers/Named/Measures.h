#pragma once

#include "Core/PolyhedralMesh.h"
#include "Core/Progress.h"
#include "Quality/FiniteVolume.h"

namespace kerf
{

FaceGeometry measureFace(const Buffer<Vec3>& points, std::span<const Id> face);

/// The centre and the volume of each cell, as a finite-volume solver finds them.
Buffer<CellGeometry> measureCells(const PolyhedralMesh& mesh, Progress& progress);

} // namespace kerf
