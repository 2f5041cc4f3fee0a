#pragma once

#include "Core/TriangleSoup.h"

class vtkPolyData;

namespace kerf
{

/// Fills `output` with the triangles, the cell array `Patch` and the field array `PatchNames`.
void storeSoup(const TriangleSoup& soup, vtkPolyData* output);

} // namespace kerf
