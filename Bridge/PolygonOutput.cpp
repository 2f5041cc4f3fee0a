#include "Bridge/PolygonOutput.h"

#include "Bridge/VtkArrays.h"

#include <vtkCellData.h>
#include <vtkPolyData.h>

namespace kerf
{

void storePolygons(polygon::Polygons polygons, bool withFeatureIds,
                   const std::string& coordinateSystem, vtkPolyData* output)
{
  output->SetPoints(toVtkPoints(std::move(polygons.points)));
  const auto cells = toVtkCells(std::move(polygons.offsets), std::move(polygons.connectivity));
  vtkCellData* arrays = output->GetCellData();
  arrays->AddArray(toVtkArray(polygonIdName, std::move(polygons.polygonIds)));
  if (polygons.form == polygon::OutputForm::Contours)
  {
    output->SetLines(cells);
    arrays->AddArray(toVtkArray(isHoleName, std::move(polygons.isHole)));
  }
  else
  {
    output->SetPolys(cells);
  }
  if (withFeatureIds)
  {
    arrays->AddArray(toVtkArray(featureIdName, std::move(polygons.featureIds)));
  }
  if (!coordinateSystem.empty())
  {
    output->GetFieldData()->AddArray(toVtkStrings(coordinateSystemName, {coordinateSystem}));
  }
}

} // namespace kerf
