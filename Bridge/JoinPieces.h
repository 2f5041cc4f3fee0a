#pragma once

#include <vtkDataObject.h>
#include <vtkSmartPointer.h>

#include <vector>

namespace kerf
{

using Pieces = std::vector<vtkSmartPointer<vtkDataObject>>;

/// Whether `data`, which may be null, has a point, a row or a field array.
bool hasContent(vtkDataObject* data);

/// Joins the pieces that ranks hold of one data object, as gatherToFirstRank describes.
vtkSmartPointer<vtkDataObject> joinPieces(Pieces pieces);

} // namespace kerf
