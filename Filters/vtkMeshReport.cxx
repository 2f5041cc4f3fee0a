#include "vtkMeshReport.h"

#include "Bridge/CellTags.h"
#include "Bridge/Guard.h"
#include "Bridge/KnownFaces.h"
#include "Bridge/Materials.h"
#include "Bridge/Ranks.h"
#include "Bridge/VtkArrays.h"
#include "Bridge/VtkPolyhedra.h"
#include "Core/Error.h"
#include "Core/PatchType.h"
#include "Quality/CompensatedSum.h"
#include "Quality/SolverChecks.h"
#include "Quality/Validation.h"
#include "Writers/FaceNames.h"

#include <vtkCellData.h>
#include <vtkInformation.h>
#include <vtkObjectFactory.h>
#include <vtkTable.h>
#include <vtkUnstructuredGrid.h>

namespace kerf
{
namespace
{

/// A table with one figure in each row.
class ReportRows
{
public:
  void add(const std::string& section, const std::string& name, double value)
  {
    m_sections.push_back(section);
    m_names.push_back(name);
    m_values.push_back(value);
  }

  void add(const std::string& section, const std::vector<Finding>& findings)
  {
    for (const auto& [name, count] : findings)
    {
      add(section, name, static_cast<double>(count));
    }
  }

  void store(vtkTable* table) const
  {
    table->AddColumn(toVtkStrings("Section", m_sections));
    table->AddColumn(toVtkStrings("Name", m_names));
    table->AddColumn(toVtkArray("Value", Buffer<double>(m_values)));
  }

private:
  std::vector<std::string> m_sections;
  std::vector<std::string> m_names;
  std::vector<double> m_values;
};

void addMaterialRows(const CellMaterials& materials, const Buffer<double>& volumes,
                     ReportRows& rows)
{
  std::vector<CompensatedSum> sums(materials.names.size());
  std::vector<double> counts(materials.names.size());
  for (std::size_t cell = 0; cell < materials.ofCell.size(); ++cell)
  {
    sums[materials.ofCell[cell]] += volumes[cell];
    ++counts[materials.ofCell[cell]];
  }
  for (std::size_t material = 0; material < sums.size(); ++material)
  {
    const std::string section =
      fmt::format("Material {} ({})", materials.numbers[material], materials.names[material]);
    rows.add(section, "cells", counts[material]);
    rows.add(section, "volume", sums[material].value());
  }
}

ReportRows reportRows(const MeshValidation& validation, const SolverSummary& solver,
                      const CellMaterials& materials)
{
  ReportRows rows;
  rows.add("Mesh", "cells", validation.cellVolumes.size());
  rows.add("Mesh", "inner faces", solver.innerFaces);
  rows.add("Mesh", "boundary faces", solver.boundaryFaces);
  rows.add("Mesh", "volume", validation.volume);
  rows.add("Mesh", "boundary area", validation.boundaryArea);
  addMaterialRows(materials, validation.cellVolumes, rows);
  rows.add("Quality", "max non-orthogonality", solver.maxNonOrthogonality);
  rows.add("Quality", "mean non-orthogonality", solver.meanNonOrthogonality);
  rows.add("Quality", "faces with non-orthogonality from 70 to 90",
           solver.severelyNonOrthogonalFaces);
  rows.add("Quality", "faces with an inverted tetrahedron", solver.badTetrahedronFaces);
  rows.add("Quality", "max skewness", solver.maxSkewness);
  rows.add("Quality", "max aspect ratio", solver.maxAspectRatio);
  rows.add("Faults", validation.faults.findings());
  rows.add("Solver faults", solver.findings());
  return rows;
}

/// Adds a cell array, with 0 for the cells that were not measured.
template <typename Stored, typename Value>
void addMeasure(const char* name, const Buffer<Value>& values, const GridCells& cells,
                vtkUnstructuredGrid* grid)
{
  Buffer<Stored> all(grid->GetNumberOfCells(), 0);
  for (std::size_t cell = 0; cell < values.size(); ++cell)
  {
    all[cells.gridIds[cell]] = values[cell];
  }
  grid->GetCellData()->AddArray(toVtkArray(name, std::move(all)));
}

/// If a mesh has empty patches, the axis along which all its points lie on two sides. Or else -1.
int emptyAxisOf(vtkUnstructuredGrid* grid, const PolyhedralMesh& mesh)
{
  const bool hasEmptyPatch =
    std::ranges::count(fieldStrings(grid, "PatchTypes"), nameOf(PatchType::Empty)) > 0;
  for (int axis = 2; axis >= 0 && hasEmptyPatch; --axis)
  {
    const auto [low, high] =
      std::ranges::minmax(mesh.points, {}, [&](const Vec3& point) { return point[axis]; });
    if (std::ranges::all_of(mesh.points, [&, a = low[axis], b = high[axis]](const Vec3& point)
                            { return point[axis] == a || point[axis] == b; }))
    {
      return axis;
    }
  }
  return -1;
}

/// Where all points of a baffle's face are on its rim, only the names tell that it is boundary.
void unlinkBaffles(vtkUnstructuredGrid* grid, const GridCells& cells, FaceLinks& links,
                   Progress& progress)
{
  if (!CellKeyReader(grid).hasTags())
  {
    return;
  }
  const vtkNew<vtkTable> table;
  listFaceNames(grid, table);
  MeshNames names;
  findFaceNames(table, grid, cells.gridIds, names, progress);
  for (const NamedFace& named : names.boundaryFaces)
  {
    if (named.cell >= 0 && named.face >= 0 &&
        named.face < std::ssize(links.neighboursOf(named.cell)))
    {
      links.neighbours[links.firstFace[named.cell] + named.face] = FaceLinks::boundary;
    }
  }
}

void reportOn(vtkUnstructuredGrid* grid, vtkTable* table, Progress& progress)
{
  std::optional<KnownFaces> known = knownFacesOf(grid, progress);
  const GridCells cells = known ? std::move(known->cells) : loadMesh(grid);
  if (cells.gridIds.empty())
  {
    throw InputError("The input has no 3D cells to report on.");
  }
  if (cells.flatCells > 0)
  {
    progress.warn(fmt::format("{} cells are not 3D, and were not measured.", cells.flatCells));
  }
  progress.stage(0.1, 0.4);
  FaceLinks links = known ? std::move(known->links) : linkFaces(cells.mesh, progress);
  if (!known)
  {
    unlinkBaffles(grid, cells, links, progress);
  }
  progress.stage(0.4, 0.6);
  MeshValidation validation = validateMesh(cells.mesh, links, progress);
  progress.stage(0.6, 1.0);
  const SolverQuality quality =
    checkForSolver(cells.mesh, links, progress, emptyAxisOf(grid, cells.mesh));

  Buffer<bool>& faulty = validation.faultyCells;
  std::ranges::transform(faulty, quality.failingCells, faulty.begin(), std::logical_or());
  addMeasure<double>("Volume", validation.cellVolumes, cells, grid);
  addMeasure<double>("NonOrthogonality", quality.nonOrthogonality, cells, grid);
  addMeasure<double>("Skewness", quality.skewness, cells, grid);
  addMeasure<double>("AspectRatio", quality.aspectRatio, cells, grid);
  addMeasure<unsigned char>("IsFaulty", faulty, cells, grid);
  reportRows(validation, quality.summary, materialsOf(grid, cells.gridIds)).store(table);
}

} // namespace
} // namespace kerf

vtkStandardNewMacro(vtkMeshReport);

vtkMeshReport::vtkMeshReport()
{
  this->SetNumberOfOutputPorts(2);
}

int vtkMeshReport::FillOutputPortInformation(int port, vtkInformation* information)
{
  information->Set(vtkDataObject::DATA_TYPE_NAME(), port == 0 ? "vtkUnstructuredGrid" : "vtkTable");
  return 1;
}

int vtkMeshReport::RequestData(vtkInformation*, vtkInformationVector** inputs,
                               vtkInformationVector* outputs)
{
  kerf::guarded(this, outputs,
                [&](kerf::Progress& progress)
                {
                  if (const auto whole =
                        kerf::gatherToFirstRank(vtkUnstructuredGrid::GetData(inputs[0])))
                  {
                    auto* grid = vtkUnstructuredGrid::GetData(outputs, 0);
                    grid->ShallowCopy(whole);
                    kerf::reportOn(grid, vtkTable::GetData(outputs, 1), progress);
                  }
                });
  return 1;
}
