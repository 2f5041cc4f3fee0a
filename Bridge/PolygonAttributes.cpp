#include "Bridge/PolygonAttributes.h"

#include "Bridge/PolygonOutput.h"
#include "Bridge/VtkArrays.h"

#include <vtkCellData.h>

#include <fmt/format.h>

#include <limits>

namespace kerf
{
namespace
{

constexpr double missingNumber = std::numeric_limits<double>::quiet_NaN();

bool holdsReals(vtkAbstractArray* array)
{
  return array->GetDataType() == VTK_DOUBLE || array->GetDataType() == VTK_FLOAT;
}

/// The array of a block that has the name and the shape of `model`, if it has one.
vtkAbstractArray* counterpartIn(vtkPolyData* block, vtkAbstractArray* model)
{
  vtkAbstractArray* array = block->GetCellData()->GetAbstractArray(model->GetName());
  const bool fits = array != nullptr && array->IsNumeric() == model->IsNumeric() &&
                    array->GetNumberOfComponents() == model->GetNumberOfComponents();
  return fits ? array : nullptr;
}

polygon::Value valueIn(vtkAbstractArray* array, vtkIdType cell, int component)
{
  if (array == nullptr)
  {
    return {};
  }
  const vtkVariant value =
    array->GetVariantValue(cell * array->GetNumberOfComponents() + component);
  if (!array->IsNumeric())
  {
    return std::string(value.ToString());
  }
  return holdsReals(array) ? polygon::Value(value.ToDouble()) : std::int64_t{value.ToTypeInt64()};
}

template <typename T>
T valueAs(const polygon::Value& value, const T& missing)
{
  const auto convert = [&]<typename Held>(const Held& held) -> T
  {
    if constexpr (std::is_convertible_v<Held, T>)
    {
      return static_cast<T>(held);
    }
    else if constexpr (std::is_arithmetic_v<Held>)
    {
      return fmt::to_string(held);
    }
    else
    {
      return missing;
    }
  };
  return std::visit(convert, value);
}

vtkSmartPointer<vtkAbstractArray> arrayOfColumn(const std::vector<polygon::Value>& values,
                                                std::span<const int> featureOfCell)
{
  const auto spread = [&](auto perCell, const auto& missing)
  {
    std::ranges::transform(featureOfCell, perCell.begin(),
                           [&](int feature) { return valueAs(values[feature], missing); });
    return perCell;
  };
  const auto isText = [](const auto& value) { return std::holds_alternative<std::string>(value); };
  const auto isWhole = [](const auto& value)
  { return std::holds_alternative<std::int64_t>(value); };
  const std::size_t count = featureOfCell.size();
  if (std::ranges::any_of(values, isText))
  {
    return toVtkStrings("", spread(std::vector<std::string>(count), std::string()));
  }
  return std::ranges::all_of(values, isWhole)
           ? toVtkArray("", spread(Buffer<Id>(count), Id{0}))
           : toVtkArray("", spread(Buffer<double>(count), missingNumber));
}

} // namespace

void copyAttributes(const PolygonInput& input, std::span<const int> featureOfCell,
                    vtkCellData* output)
{
  for (vtkAbstractArray* model : input.attributeArrays())
  {
    const auto copy = vtk::TakeSmartPointer(vtkAbstractArray::CreateArray(model->GetDataType()));
    copy->SetName(model->GetName());
    copy->SetNumberOfComponents(model->GetNumberOfComponents());
    copy->CopyComponentNames(model);
    copy->SetNumberOfTuples(std::ssize(featureOfCell));
    if (auto* numbers = vtkDataArray::SafeDownCast(copy))
    {
      numbers->Fill(holdsReals(copy) ? missingNumber : 0.0);
    }
    vtkPolyData* block = nullptr;
    vtkAbstractArray* source = nullptr;
    for (vtkIdType cell = 0; cell < std::ssize(featureOfCell) && featureOfCell[cell] >= 0; ++cell)
    {
      const PolygonInput::Source& feature = input.features()[featureOfCell[cell]];
      if (std::exchange(block, feature.data) != feature.data)
      {
        source = counterpartIn(block, model);
      }
      if (source != nullptr && source->GetDataType() == copy->GetDataType())
      {
        copy->SetTuple(cell, feature.cell, source);
      }
      else if (source != nullptr && source->IsNumeric())
      {
        vtkDataArray::SafeDownCast(copy)->SetTuple(
          cell, vtkDataArray::SafeDownCast(source)->GetTuple(feature.cell));
      }
    }
    output->AddArray(copy);
  }
}

void storeAttributes(const polygon::Attributes& attributes, std::span<const int> featureOfCell,
                     vtkCellData* output)
{
  for (const auto& [name, values] : attributes.columns)
  {
    const bool isReserved = name == featureIdName || name == polygonIdName || name == isHoleName;
    const vtkSmartPointer<vtkAbstractArray> array = arrayOfColumn(values, featureOfCell);
    array->SetName((isReserved || name.empty() ? name + "InFile" : name).c_str());
    output->AddArray(array);
  }
}

polygon::Attributes attributesOf(const PolygonInput& input)
{
  polygon::Attributes attributes = {{}, input.coordinateSystem()};
  for (vtkAbstractArray* model : input.attributeArrays())
  {
    const int components = model->GetNumberOfComponents();
    for (int component = 0; component < components; ++component)
    {
      polygon::Attribute& column = attributes.columns.emplace_back();
      column.name = model->GetName() + (components > 1 ? fmt::format("_{}", component) : "");
      for (const auto& [block, cell] : input.features())
      {
        column.values.push_back(valueIn(counterpartIn(block, model), cell, component));
      }
    }
  }
  return attributes;
}

} // namespace kerf
