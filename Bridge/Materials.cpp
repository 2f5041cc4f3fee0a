#include "Bridge/Materials.h"

#include "Bridge/VtkArrays.h"
#include "Core/Error.h"

#include <vtkCellData.h>
#include <vtkDataSet.h>

#include <cmath>
#include <set>

namespace kerf
{

CellMaterials materialsOf(vtkDataSet* data, const std::vector<Id>& cells)
{
  vtkDataArray* array = data->GetCellData()->GetArray("Material");
  if (array == nullptr)
  {
    return {};
  }
  std::set<double> numbers;
  for (const Id cell : cells)
  {
    const double number = array->GetComponent(cell, 0);
    if (!std::isfinite(number))
    {
      throw InputError("The Material of cell {} is not a finite number.", cell);
    }
    numbers.insert(number);
  }
  CellMaterials materials{{numbers.begin(), numbers.end()}, {}, {}};
  const std::vector<std::string> known = fieldStrings(data, "MaterialNames");
  for (const double number : numbers)
  {
    const bool listed = number >= 0 && number < std::ssize(known) && number == std::floor(number);
    const std::string name = listed ? known[static_cast<std::size_t>(number)] : std::string();
    materials.names.push_back(name.empty() ? fmt::format("material{}", number) : name);
  }
  materials.ofCell.reserve(cells.size());
  for (const Id cell : cells)
  {
    const auto found = std::ranges::lower_bound(materials.numbers, array->GetComponent(cell, 0));
    materials.ofCell.push_back(static_cast<std::int32_t>(found - materials.numbers.begin()));
  }
  return materials;
}

} // namespace kerf
