#pragma once

#include "Core/TriangleSoup.h"

#include <vtkDataSet.h>
#include <vtkPolyData.h>
#include <vtkSmartPointer.h>

#include <string>
#include <vector>

namespace kerf
{

/// An input, or a block of one.
struct InputPart
{
  std::string name; ///< The block's, if it has one.
  vtkSmartPointer<vtkDataSet> data;
};

/// Collective. The whole of each input or block, in order, on every rank. The partitions of a block
/// are one part, a block without data is none, and each solid of an assembly is one.
std::vector<InputPart> gatherParts(const std::vector<vtkDataObject*>& inputs);

/// A part's surface as triangles.
struct InputSurface
{
  vtkSmartPointer<vtkPolyData> data;
  TriangleSoup soup;            ///< With the points of `data`.
  std::vector<vtkIdType> cells; ///< For each triangle, its cell in `data`.
};

/// The polygons of any data set, or the skin of its volume. Its patches are those of the arrays
/// Patch and PatchNames, or else it is one with the given name.
InputSurface inputSurfaceOf(vtkDataSet* data, const std::string& name);

/// The same without the triangles at undefined nodes. A flat image's scalars are its heights.
InputSurface inputHorizonOf(vtkDataSet* data, const std::string& name);

/// The same, or if it has no polygons its lines, each piece of which is a triangle that repeats a
/// corner.
InputSurface inputOutlineOf(vtkDataSet* data, const std::string& name);

/// Triangles, lines and points, as SimplexZone takes them.
TriangleSoup simplicesOf(vtkDataSet* data);

} // namespace kerf
