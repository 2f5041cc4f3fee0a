#include "Bridge/Materials.h"

#include "Bridge/VtkArrays.h"
#include "Core/Error.h"
#include "Core/Parallel.h"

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
  Progress progress;
  Buffer<double> values(cells.size());
  forEach(cells.size(), 16384, progress,
          [&](std::size_t k) { values[k] = array->GetComponent(cells[k], 0); });
  std::set<double> numbers;
  for (std::size_t k = 0; k < values.size(); ++k)
  {
    if (!std::isfinite(values[k]))
    {
      throw InputError("The Material of cell {} is not a finite number.", cells[k]);
    }
    if (k == 0 || values[k] != values[k - 1])
    {
      numbers.insert(values[k]);
    }
  }
  CellMaterials materials{{numbers.begin(), numbers.end()}, {}, {}};
  const std::vector<std::string> known = fieldStrings(data, "MaterialNames");
  for (const double number : numbers)
  {
    const bool listed = number >= 0 && number < std::ssize(known) && number == std::floor(number);
    const std::string name = listed ? known[static_cast<std::size_t>(number)] : std::string();
    materials.names.push_back(name.empty() ? fmt::format("material{}", number) : name);
  }
  materials.ofCell.resize(cells.size());
  forEach(cells.size(), 16384, progress,
          [&](std::size_t k)
          {
            materials.ofCell[k] = static_cast<std::int32_t>(
              std::ranges::lower_bound(materials.numbers, values[k]) - materials.numbers.begin());
          });
  return materials;
}

} // namespace kerf
