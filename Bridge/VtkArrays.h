#pragma once

#include "Bridge/RangedArrays.h"
#include "Core/Buffer.h"
#include "Core/Geometry.h"
#include "Core/PolyhedralMesh.h"

#include <vtkAOSDataArrayTemplate.h>
#include <vtkCellArray.h>
#include <vtkDataObject.h>
#include <vtkIdTypeArray.h>
#include <vtkPoints.h>
#include <vtkSmartPointer.h>
#include <vtkStringArray.h>
#include <vtkTypeTraits.h>

#include <string>
#include <vector>

namespace kerf
{

static_assert(std::is_same_v<Id, vtkIdType>, "Kerf needs a VTK with 64-bit ids");

/// Hands `values` to a new VTK array, without a copy.
template <typename T>
vtkSmartPointer<vtkDataArray> toVtkArray(const char* name, Buffer<T> values, int components = 1)
{
  auto array = newRangedArray(vtkTypeTraits<T>::VTK_TYPE_ID);
  array->SetName(name);
  array->SetNumberOfComponents(components);
  const auto size = static_cast<vtkIdType>(values.size());
  array->SetVoidArray(values.release(), size, 0, vtkAbstractArray::VTK_DATA_ARRAY_FREE);
  return array;
}

vtkSmartPointer<vtkPoints> toVtkPoints(Buffer<Vec3> points);
vtkSmartPointer<vtkCellArray> toVtkCells(Buffer<Id> offsets, Buffer<Id> connectivity);
vtkSmartPointer<vtkIdTypeArray> toVtkIds(Buffer<Id> ids);
vtkSmartPointer<vtkStringArray> toVtkStrings(const char* name,
                                             const std::vector<std::string>& strings);

/// The strings of the named field array of `data`; none if it has no such array.
std::vector<std::string> fieldStrings(vtkDataObject* data, const char* name);

} // namespace kerf
