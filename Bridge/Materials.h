#pragma once

#include "Core/PolyhedralMesh.h"

#include <string>
#include <vector>

class vtkDataSet;

namespace kerf
{

/// The materials that occur in some cells of a data set, in rising order of their numbers.
struct CellMaterials
{
  std::vector<double> numbers;
  std::vector<std::string> names;   ///< From `MaterialNames`, or else such as "material7".
  std::vector<std::int32_t> ofCell; ///< An index into the two above.
};

/// Reads the cell array `Material` at `cells`. All is empty if there is no such array.
CellMaterials materialsOf(vtkDataSet* data, const std::vector<Id>& cells);

} // namespace kerf
