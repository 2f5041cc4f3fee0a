#pragma once

#include "Surface/Triangulate.h"

#include <vtkType.h>

class vtkPolyData;

namespace kerf
{

/// The points of `data`, and its polygons and strips as triangles. `cells` gets each one's cell.
surface::TriangleMesh trianglesOf(vtkPolyData* data, std::vector<vtkIdType>& cells);

/// Puts the surfaces of a scene's materials in `output`, with their arrays.
/// With `asPoints`, each point is a vertex cell.
void setSurfaces(vtkPolyData* output, std::vector<surface::MaterialSurface> surfaces,
                 bool asPoints);

} // namespace kerf
