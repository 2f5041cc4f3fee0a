#pragma once

#include "Bridge/PolygonInput.h"
#include "Core/Progress.h"
#include "Polygon/Attributes.h"

#include <span>

class vtkCellData;

// Between cell arrays and the values of features. A missing value is NaN, 0 or "" in an array.
namespace kerf
{

/// Gives each cell the values of its feature in `input`.
void copyAttributes(const PolygonInput& input, std::span<const int> featureOfCell,
                    vtkCellData* output);

/// Gives each cell its feature's row. See ValueTypes.h for what the arrays then hold.
void storeAttributes(const polygon::Attributes& attributes, std::span<const int> featureOfCell,
                     vtkCellData* output);

/// A row for each feature. Component k of a vector becomes the column "name_k".
polygon::Attributes attributesOf(const PolygonInput& input);

void warnOfMixedSystems(std::initializer_list<const PolygonInput*> inputs, Progress& progress);

} // namespace kerf
