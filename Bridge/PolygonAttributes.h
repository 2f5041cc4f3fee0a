#pragma once

#include "Bridge/PolygonInput.h"
#include "Core/Progress.h"
#include "Polygon/Attributes.h"

#include <span>

class vtkCellData;

// Between cell arrays and the values of features. A missing value is NaN, 0 or "" in an array.
namespace kerf
{

bool holdsReals(vtkAbstractArray* array);

/// The array that has the name and the shape of `model`, if there is one.
vtkAbstractArray* counterpartIn(vtkFieldData* arrays, vtkAbstractArray* model);

/// An array with the name, type and shape of `model`, whose `count` tuples are all missing.
vtkSmartPointer<vtkAbstractArray> missingValuesLike(vtkAbstractArray* model, vtkIdType count);

/// `source` is a counterpart of `copy`, or null.
void copyTuple(vtkAbstractArray* source, vtkIdType from, vtkAbstractArray* copy, vtkIdType to);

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
