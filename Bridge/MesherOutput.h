#pragma once

#include "CutCell/CutCellMesh.h"

class vtkPolyData;
class vtkUnstructuredGrid;

namespace kerf
{

/// Hands a mesh to the mesher's two outputs, without a copy.
void storeCutCells(CutCellMesh mesh, vtkUnstructuredGrid* grid, vtkPolyData* surface);

} // namespace kerf
