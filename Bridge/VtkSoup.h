#pragma once

#include "Core/TriangleSoup.h"

class vtkPolyData;

namespace kerf
{

/// The field array with the name of a surface's file, without its folder and extension.
inline constexpr const char* fileStemName = "FileStem";

/// Fills `output` with the triangles, the cell array `Patch` and the field array `PatchNames`.
void storeSoup(const TriangleSoup& soup, vtkPolyData* output);

} // namespace kerf
