#include "Bridge/VtkSoup.h"

#include "Bridge/VtkArrays.h"

#include <vtkCellData.h>
#include <vtkPolyData.h>

namespace kerf
{

void storeSoup(const TriangleSoup& soup, vtkPolyData* output)
{
  Buffer<Id> offsets(soup.triangles.size() + 1);
  Buffer<Id> connectivity(3 * soup.triangles.size());
  offsets[0] = 0;
  for (std::size_t triangle = 0; triangle < soup.triangles.size(); ++triangle)
  {
    std::ranges::copy(soup.triangles[triangle], &connectivity[3 * triangle]);
    offsets[triangle + 1] = offsets[triangle] + 3;
  }
  output->SetPoints(toVtkPoints(Buffer<Vec3>(soup.points)));
  output->SetPolys(toVtkCells(std::move(offsets), std::move(connectivity)));
  output->GetCellData()->AddArray(toVtkArray("Patch", Buffer<std::int32_t>(soup.patches)));
  output->GetFieldData()->AddArray(toVtkStrings("PatchNames", soup.patchNames));
}

} // namespace kerf
