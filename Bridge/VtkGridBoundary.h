#pragma once

#include "BlockGrid/Boundary.h"
#include "Core/Progress.h"

class vtkDataObject;
class vtkPolyData;

namespace kerf
{

struct PlacedBoundary
{
  GridBoundary boundary;
  double z = 0.0;
};

/// The boundary that polylines, polygons, blocks of them or a table describe.
/// Throws InputError unless it lies in a plane of constant z, with whole numbers for indices.
PlacedBoundary boundaryOf(vtkDataObject* data, Progress& progress);

/// Sets `output` to a polyline for each curve, with the point arrays that `boundaryOf` reads.
void storeBoundary(const GridBoundary& boundary, double z, vtkPolyData* output);

} // namespace kerf
