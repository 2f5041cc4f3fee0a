#include "Bridge/PolygonAttributes.h"

#include "Bridge/PolygonOutput.h"
#include "Bridge/ValueTypes.h"
#include "Bridge/VtkArrays.h"
#include "Readers/Gis/CoordinateSystem.h"

#include <vtkCellData.h>

#include <fmt/format.h>

#include <limits>

namespace kerf
{
namespace
{

constexpr double missingNumber = std::numeric_limits<double>::quiet_NaN();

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
    else if constexpr (std::is_same_v<Held, polygon::JsonText> && std::is_same_v<T, std::string>)
    {
      return held.text;
    }
    else
    {
      return missing;
    }
  };
  return std::visit(convert, value);
}

vtkSmartPointer<vtkAbstractArray> arrayOfColumn(const polygon::Attribute& column,
                                                std::span<const int> featureOfCell)
{
  const auto spread = [&](auto perCell, const auto& missing)
  {
    std::ranges::transform(featureOfCell, perCell.begin(),
                           [&](int feature) { return valueAs(column.values[feature], missing); });
    return perCell;
  };
  const ArrayKind kind = arrayKindFor(column);
  const std::size_t count = featureOfCell.size();
  if (kind == ArrayKind::Text)
  {
    return toVtkStrings("", spread(std::vector<std::string>(count), std::string()));
  }
  return kind == ArrayKind::Integers ? toVtkArray("", spread(Buffer<Id>(count), Id{0}))
                                     : toVtkArray("", spread(Buffer<double>(count), missingNumber));
}

} // namespace

bool holdsReals(vtkAbstractArray* array)
{
  return array->GetDataType() == VTK_DOUBLE || array->GetDataType() == VTK_FLOAT;
}

vtkAbstractArray* counterpartIn(vtkFieldData* arrays, vtkAbstractArray* model)
{
  vtkAbstractArray* array = arrays->GetAbstractArray(model->GetName());
  const bool fits = array != nullptr && array->IsNumeric() == model->IsNumeric() &&
                    array->GetNumberOfComponents() == model->GetNumberOfComponents();
  return fits ? array : nullptr;
}

vtkSmartPointer<vtkAbstractArray> missingValuesLike(vtkAbstractArray* model, vtkIdType count)
{
  auto array = vtk::TakeSmartPointer(vtkAbstractArray::CreateArray(model->GetDataType()));
  array->SetName(model->GetName());
  array->SetNumberOfComponents(model->GetNumberOfComponents());
  array->CopyComponentNames(model);
  array->SetNumberOfTuples(count);
  if (auto* numbers = vtkDataArray::SafeDownCast(array))
  {
    numbers->Fill(holdsReals(array) ? missingNumber : 0.0);
  }
  return array;
}

void copyTuple(vtkAbstractArray* source, vtkIdType from, vtkAbstractArray* copy, vtkIdType to)
{
  if (source != nullptr && source->GetDataType() == copy->GetDataType())
  {
    copy->SetTuple(to, from, source);
  }
  else if (source != nullptr && source->IsNumeric())
  {
    vtkDataArray::SafeDownCast(copy)->SetTuple(to,
                                               vtkDataArray::SafeDownCast(source)->GetTuple(from));
  }
}

void copyAttributes(const PolygonInput& input, std::span<const int> featureOfCell,
                    vtkCellData* output)
{
  for (vtkAbstractArray* model : input.attributeArrays())
  {
    const auto copy = missingValuesLike(model, std::ssize(featureOfCell));
    vtkPolyData* block = nullptr;
    vtkAbstractArray* source = nullptr;
    for (vtkIdType cell = 0; cell < std::ssize(featureOfCell) && featureOfCell[cell] >= 0; ++cell)
    {
      const PolygonInput::Source& feature = input.features()[featureOfCell[cell]];
      if (std::exchange(block, feature.data) != feature.data)
      {
        source = counterpartIn(block->GetCellData(), model);
      }
      copyTuple(source, feature.cell, copy, cell);
    }
    output->AddArray(copy);
  }
}

void storeAttributes(const polygon::Attributes& attributes, std::span<const int> featureOfCell,
                     vtkCellData* output)
{
  for (const polygon::Attribute& column : attributes.columns)
  {
    const std::string& name = column.name;
    const bool isReserved = name == featureIdName || name == polygonIdName || name == isHoleName;
    const vtkSmartPointer<vtkAbstractArray> array = arrayOfColumn(column, featureOfCell);
    array->SetName((isReserved || name.empty() ? name + "InFile" : name).c_str());
    output->AddArray(array);
    if (const std::vector<std::uint8_t> codes = typeCodesOf(column); !codes.empty())
    {
      Buffer<std::uint8_t> perCell(featureOfCell.size());
      std::ranges::transform(featureOfCell, perCell.begin(),
                             [&](int feature) { return codes[feature]; });
      output->AddArray(toVtkArray(nameOfTypeArray(array->GetName()).c_str(), std::move(perCell)));
    }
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
        column.values.push_back(
          valueIn(counterpartIn(block->GetCellData(), model), cell, component));
      }
    }
  }
  applyTypeArrays(attributes.columns);
  return attributes;
}

void warnOfMixedSystems(std::initializer_list<const PolygonInput*> inputs, Progress& progress)
{
  std::string first;
  for (const PolygonInput* input : inputs)
  {
    for (const std::string& system : input->coordinateSystems())
    {
      first = first.empty() ? system : first;
      if (gis::areDifferentSystems(first, system))
      {
        return progress.warn(fmt::format(
          "The inputs are in different coordinate systems, {} and {}, and their coordinates are "
          "used as they are. Reproject one of them first, as with ogr2ogr -t_srs.",
          gis::describeSystem(first), gis::describeSystem(system)));
      }
    }
  }
}

} // namespace kerf
