#include "Bridge/PolygonOutput.h"

#include "Bridge/PolygonAttributes.h"
#include "Bridge/VtkArrays.h"

#include <vtkCellData.h>
#include <vtkPolyData.h>

namespace kerf
{
namespace
{

void storeCoordinateSystem(const std::string& coordinateSystem, vtkPolyData* output)
{
  if (!coordinateSystem.empty())
  {
    output->GetFieldData()->AddArray(toVtkStrings(coordinateSystemName, {coordinateSystem}));
  }
}

} // namespace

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
  storeCoordinateSystem(coordinateSystem, output);
}

void storeResult(polygon::Polygons polygons, const PolygonInput& input, bool keptFeatures,
                 vtkPolyData* output)
{
  if (keptFeatures)
  {
    copyAttributes(input, polygons.featureIds, output->GetCellData());
  }
  storePolygons(std::move(polygons), keptFeatures, input.coordinateSystem(), output);
}

void storeLines(polygon::ClippedLines lines, const PolygonInput& input, vtkPolyData* output)
{
  output->SetPoints(toVtkPoints(std::move(lines.points)));
  output->SetLines(toVtkCells(std::move(lines.offsets), std::move(lines.connectivity)));
  copyAttributes(input, lines.featureIds, output->GetCellData());
  output->GetCellData()->AddArray(toVtkArray(featureIdName, std::move(lines.featureIds)));
  storeCoordinateSystem(input.coordinateSystem(), output);
}

} // namespace kerf
