#pragma once

#include "Bridge/InputParts.h"

namespace kerf
{

/// The names of a cell array, and of the field array that it indexes, which tell apart the closed
/// surfaces of an assembly.
inline constexpr const char* solidArrayName = "Solid";
inline constexpr const char* solidNamesName = "SolidNames";

/// `data` without its ghost cells and hidden cells. It may be `data` itself.
vtkSmartPointer<vtkPolyData> withoutGhostCells(vtkPolyData* data);

/// A part for each solid that has cells, with only its own patches; none if `data` marks no solids.
std::vector<InputPart> partsOfSolids(vtkDataSet* data);

} // namespace kerf
