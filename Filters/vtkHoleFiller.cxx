#include "vtkHoleFiller.h"

#include "Bridge/Guard.h"
#include "Bridge/Ranks.h"
#include "Bridge/VtkArrays.h"
#include "Bridge/VtkTriangles.h"
#include "Core/Error.h"
#include "Surface/Holes.h"

#include <vtkCellData.h>
#include <vtkObjectFactory.h>
#include <vtkPointData.h>

#include <numeric>

vtkStandardNewMacro(vtkHoleFiller);

namespace
{

/// Gives `to` the tuples of `from` that `sources` lists. Ids that must be unique are left out.
void copyTuples(vtkDataSetAttributes* from, vtkDataSetAttributes* to,
                const std::vector<vtkIdType>& sources)
{
  vtkNew<vtkIdList> ids;
  ids->SetNumberOfIds(std::ssize(sources));
  std::ranges::copy(sources, ids->begin());
  to->CopyAllocate(from, std::ssize(sources));
  to->CopyData(from, ids);
}

void appendPatchPoints(vtkPolyData* input, const kerf::surface::HolePatches& patches,
                       vtkPolyData* output)
{
  std::vector<vtkIdType> sources(input->GetNumberOfPoints());
  std::iota(sources.begin(), sources.end(), 0);
  sources.insert(sources.end(), patches.pointSources.begin(), patches.pointSources.end());
  copyTuples(input->GetPointData(), output->GetPointData(), sources);
  vtkNew<vtkPoints> points;
  points->DeepCopy(input->GetPoints());
  for (std::size_t point = 0; point < patches.points.size(); ++point)
  {
    const vtkIdType id = points->InsertNextPoint(patches.points[point].data());
    if (vtkDataArray* normals = output->GetPointData()->GetNormals())
    {
      normals->SetTuple(id, patches.normals[point].data());
    }
  }
  output->SetPoints(points);
}

/// `cells` gives the cell of each of the input's triangles.
void appendPatchCells(vtkPolyData* input, const kerf::surface::HolePatches& patches,
                      const std::vector<vtkIdType>& cells, vtkPolyData* output)
{
  vtkNew<vtkCellArray> polygons;
  polygons->DeepCopy(input->GetPolys());
  std::vector<vtkIdType> added;
  for (std::size_t index = 0; index < patches.triangles.size(); ++index)
  {
    const auto [a, b, c] = patches.triangles[index];
    polygons->InsertNextCell({a, b, c});
    added.push_back(cells[patches.triangleSources[index]]);
  }
  output->SetVerts(input->GetVerts());
  output->SetLines(input->GetLines());
  output->SetPolys(polygons);
  output->SetStrips(input->GetStrips());

  const vtkIdType firstAdded = input->GetNumberOfCells() - input->GetNumberOfStrips();
  std::vector<vtkIdType> sources(input->GetNumberOfCells());
  std::iota(sources.begin(), sources.end(), 0);
  sources.insert(sources.begin() + firstAdded, added.begin(), added.end());
  copyTuples(input->GetCellData(), output->GetCellData(), sources);
  kerf::Buffer<std::uint8_t> isPatch(sources.size(), 0);
  std::fill_n(isPatch.begin() + firstAdded, added.size(), 1);
  output->GetCellData()->AddArray(kerf::toVtkArray("IsPatch", std::move(isPatch)));
}

} // namespace

int vtkHoleFiller::RequestData(vtkInformation*, vtkInformationVector** inputs,
                               vtkInformationVector* outputs)
{
  const kerf::surface::HoleOptions options = {
    .maxSize = this->MaxHoleSize != 0 ? std::optional(this->MaxHoleSize) : std::nullopt,
    .weight = static_cast<kerf::surface::HoleWeight>(this->HoleWeight),
    .refine = this->Refine,
    .fair = this->Fair,
    .fairingWeights = static_cast<kerf::surface::FairingWeights>(this->FairingWeights),
    .holes = static_cast<kerf::surface::HoleChoice>(this->Holes)};
  const auto run = [&](kerf::Progress& progress)
  {
    const auto input = kerf::gatherToFirstRank(vtkPolyData::GetData(inputs[0]));
    if (input == nullptr)
    {
      return;
    }
    if (input->GetNumberOfPolys() + input->GetNumberOfStrips() == 0 ||
        input->GetPoints() == nullptr)
    {
      progress.warn("The input has no polygons, and so no holes to fill.");
      vtkPolyData::GetData(outputs)->ShallowCopy(input);
      return;
    }
    std::vector<vtkIdType> cells;
    const kerf::surface::HolePatches patches =
      kerf::surface::fillHoles(kerf::trianglesOf(input, cells), options, progress);
    appendPatchPoints(input, patches, vtkPolyData::GetData(outputs));
    appendPatchCells(input, patches, cells, vtkPolyData::GetData(outputs));
  };
  kerf::guarded(this, outputs, run);
  return 1;
}
