#include "Bridge/VtkArrays.h"

#include <vtkFieldData.h>

namespace kerf
{

vtkSmartPointer<vtkPoints> toVtkPoints(Buffer<Vec3> points)
{
  const auto coordinates = newRangedArray(VTK_DOUBLE);
  coordinates->SetNumberOfComponents(3);
  const auto size = 3 * static_cast<vtkIdType>(points.size());
  coordinates->SetVoidArray(points.release(), size, 0, vtkAbstractArray::VTK_DATA_ARRAY_FREE);
  auto result = vtkSmartPointer<vtkPoints>::New();
  result->SetData(coordinates);
  return result;
}

vtkSmartPointer<vtkIdTypeArray> toVtkIds(Buffer<Id> ids)
{
  vtkSmartPointer<vtkIdTypeArray> array = vtkIdTypeArray::SafeDownCast(newRangedArray(VTK_ID_TYPE));
  const auto size = static_cast<vtkIdType>(ids.size());
  array->SetVoidArray(ids.release(), size, 0, vtkAbstractArray::VTK_DATA_ARRAY_FREE);
  return array;
}

vtkSmartPointer<vtkCellArray> toVtkCells(Buffer<Id> offsets, Buffer<Id> connectivity)
{
  auto cells = vtkSmartPointer<vtkCellArray>::New();
  if (!offsets.empty())
  {
    cells->SetData(toVtkIds(std::move(offsets)), toVtkIds(std::move(connectivity)));
  }
  return cells;
}

vtkSmartPointer<vtkStringArray> toVtkStrings(const char* name,
                                             const std::vector<std::string>& strings)
{
  auto array = vtkSmartPointer<vtkStringArray>::New();
  array->SetName(name);
  for (const std::string& string : strings)
  {
    array->InsertNextValue(string);
  }
  return array;
}

std::vector<std::string> fieldStrings(vtkDataObject* data, const char* name)
{
  std::vector<std::string> strings;
  vtkFieldData* fields = data->GetFieldData();
  auto* array = vtkStringArray::SafeDownCast(fields ? fields->GetAbstractArray(name) : nullptr);
  for (vtkIdType index = 0; array != nullptr && index < array->GetNumberOfValues(); ++index)
  {
    strings.push_back(array->GetValue(index));
  }
  return strings;
}

} // namespace kerf
