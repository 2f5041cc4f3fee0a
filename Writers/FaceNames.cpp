#include "FaceNames.h"

#include "Bridge/CellTags.h"
#include "Bridge/VtkArrays.h"
#include "Core/Error.h"
#include "Core/Parallel.h"

#include <fmt/format.h>
#include <tbb/parallel_sort.h>
#include <vtkDataSetAttributes.h>
#include <vtkTable.h>
#include <vtkUnstructuredGrid.h>

namespace kerf
{
namespace
{

constexpr const char* keyedFacesName = "KeyedFaces";
constexpr Id noKey = -1;
constexpr Id onBoundary = -1;

struct KeyedFace
{
  Id key;
  Id face;
  Id patch;
  Id side; ///< Of an interface, or `onBoundary`.

  auto operator<=>(const KeyedFace&) const = default;
};

/// A field array as rows of whole numbers. It has none if it is absent.
class IdRows
{
public:
  IdRows(vtkDataObject* data, const char* name, int columns)
    : m_columns(columns)
  {
    vtkAbstractArray* array = data->GetFieldData()->GetAbstractArray(name);
    if (array == nullptr || array->GetNumberOfValues() == 0)
    {
      return;
    }
    if (!array->IsNumeric() || array->GetNumberOfComponents() != columns)
    {
      throw InputError("The field array {} must have {} numbers in a row.", name, columns);
    }
    m_values->ShallowCopy(vtkDataArray::FastDownCast(array));
  }

  [[nodiscard]] Id size() const { return m_values->GetNumberOfValues() / m_columns; }
  Id operator()(Id row, int column) const { return m_values->GetValue(row * m_columns + column); }

private:
  vtkNew<vtkIdTypeArray> m_values;
  int m_columns;
};

std::vector<KeyedFace> keyedFacesOf(vtkUnstructuredGrid* piece)
{
  const IdRows keys(piece, cellKeysName, 2);
  const auto keyOf = [&](Id cell)
  {
    Id low = 0;
    for (Id high = keys.size(); low < high;)
    {
      const Id middle = (low + high) / 2;
      keys(middle, 0) < cell ? low = middle + 1 : high = middle;
    }
    return low < keys.size() && keys(low, 0) == cell ? keys(low, 1) : noKey;
  };
  const IdRows boundary(piece, boundaryFacesName, 3);
  const IdRows inner(piece, interfaceFacesName, 4);
  std::vector<KeyedFace> faces(boundary.size() + inner.size());
  Progress progress;
  forEach(faces.size(), 4096, progress,
          [&](std::size_t index)
          {
            const bool isInner = std::cmp_greater_equal(index, boundary.size());
            const IdRows& rows = isInner ? inner : boundary;
            const Id row = static_cast<Id>(index) - (isInner ? boundary.size() : 0);
            faces[index] = {keyOf(rows(row, 0)), rows(row, 1), rows(row, 2),
                            isInner ? Id{rows(row, 3) != 0} : onBoundary};
          });
  return faces;
}

std::span<KeyedFace> rowsOf(vtkTable* table)
{
  auto* column = vtkAOSDataArrayTemplate<Id>::FastDownCast(table->GetColumnByName(keyedFacesName));
  if (column == nullptr)
  {
    return {};
  }
  return {reinterpret_cast<KeyedFace*>(column->GetPointer(0)),
          static_cast<std::size_t>(column->GetNumberOfTuples())};
}

bool isSideOfBox(const std::string& name)
{
  constexpr std::array<std::string_view, 6> sides = {"xmin", "xmax", "ymin",
                                                     "ymax", "zmin", "zmax"};
  return std::ranges::find(sides, name) != sides.end();
}

PatchType parsedType(const std::string& type, const std::string& patch)
{
  const auto parsed = patchTypeNamed(type);
  if (!parsed)
  {
    throw InputError("PatchTypes gives the patch \"{}\" the type \"{}\". The types are {}.", patch,
                     type, fmt::join(patchTypeNames, ", "));
  }
  return *parsed;
}

} // namespace

bool listFaceNames(vtkUnstructuredGrid* piece, vtkTable* table)
{
  std::vector<KeyedFace> faces = keyedFacesOf(piece);
  if (faces.empty())
  {
    return true;
  }
  const bool hadTags =
    CellKeyReader(piece).hasTags() && std::ranges::count(faces, noKey, &KeyedFace::key) == 0;
  if (!hadTags)
  {
    tagNamedCells(piece);
    faces = keyedFacesOf(piece);
  }
  const std::span<const KeyedFace> earlier = rowsOf(table);
  Buffer<Id> values(4 * (earlier.size() + faces.size()));
  std::ranges::copy(faces,
                    std::ranges::copy(earlier, reinterpret_cast<KeyedFace*>(values.data())).out);
  table->GetRowData()->AddArray(toVtkArray(keyedFacesName, std::move(values), 4));
  return hadTags;
}

std::size_t findFaceNames(vtkTable* table, vtkUnstructuredGrid* grid, const std::vector<Id>& cells,
                          MeshNames& names, Progress& progress)
{
  const std::span<KeyedFace> rows = rowsOf(table);
  tbb::parallel_sort(rows.begin(), rows.end());
  const CellKeyReader reader(grid);
  std::atomic<std::size_t> changed = 0;
  const auto addFacesOf = [&](std::size_t cell, std::vector<KeyedFace>& faces)
  {
    if (!reader.isTagged(cells[cell]))
    {
      return;
    }
    const Id key = reader.keyOf(cells[cell]);
    auto row = std::ranges::lower_bound(rows, key, {}, &KeyedFace::key);
    if (row == rows.end() || row->key != key)
    {
      ++changed;
    }
    for (; row != rows.end() && row->key == key; ++row)
    {
      faces.push_back({static_cast<Id>(cell), row->face, row->patch, row->side});
    }
  };
  for (const auto& [cell, face, patch, side] :
       gather<KeyedFace>(rows.empty() ? 0 : cells.size(), progress, addFacesOf))
  {
    (side == onBoundary ? names.boundaryFaces : names.interfaceFaces)
      .push_back({cell, face, patch, side == 1});
  }
  if (!rows.empty() && rows.front().key == noKey)
  {
    names.boundaryFaces.push_back({-1, 0, 0}); // The row of a cell that does not exist.
  }
  return changed;
}

MeshNames namesByCellIds(vtkUnstructuredGrid* grid, Progress& progress)
{
  const auto facesIn = [&](const char* name, int columns)
  {
    const IdRows rows(grid, name, columns);
    std::vector<NamedFace> faces(rows.size());
    forEach(
      faces.size(), 16384, progress,
      [&](std::size_t index)
      {
        const auto row = static_cast<Id>(index);
        faces[index] = {rows(row, 0), rows(row, 1), rows(row, 2), columns > 3 && rows(row, 3) != 0};
      });
    return faces;
  };
  return {patchesOf(grid), facesIn(boundaryFacesName, 3), facesIn(interfaceFacesName, 4)};
}

std::vector<MeshPatch> patchesOf(vtkDataObject* grid)
{
  const std::vector<std::string> names = fieldStrings(grid, "PatchNames");
  const std::vector<std::string> types = fieldStrings(grid, "PatchTypes");
  const std::vector<std::string> groups = fieldStrings(grid, "PatchGroups");
  const IdRows partners(grid, "PatchPartners", 1);
  for (const auto& [name, size] : {std::pair<const char*, Id>("PatchTypes", types.size()),
                                   {"PatchGroups", groups.size()},
                                   {"PatchPartners", partners.size()}})
  {
    if (size != 0 && size != std::ssize(names))
    {
      throw InputError("The field array {} has {} entries, but there are {} PatchNames.", name,
                       size, names.size());
    }
  }
  std::vector<MeshPatch> patches;
  for (Id k = 0; k < std::ssize(names); ++k)
  {
    const PatchType usual = isSideOfBox(names[k]) ? PatchType::Patch : PatchType::Wall;
    patches.push_back({names[k], types.empty() ? usual : parsedType(types[k], names[k]),
                       groups.empty() ? std::string() : groups[k],
                       partners.size() == 0 ? -1 : partners(k, 0)});
  }
  return patches;
}

} // namespace kerf
