#include "vtkAirfoilDomain.h"

#include "BlockGrid/Airfoil/Airfoil.h"
#include "Bridge/Guard.h"
#include "Bridge/Ranks.h"
#include "Bridge/VtkBlockGrid.h"
#include "Bridge/VtkGridBoundary.h"
#include "Core/Error.h"

#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkAirfoilDomain);

void vtkAirfoilDomain::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  os << indent << "Topology: " << this->Topology << "\n";
  os << indent << "FarField: " << this->FarField << "\n";
  os << indent << "SurfaceCells: " << this->SurfaceCells << "\n";
  os << indent << "NormalCells: " << this->NormalCells << "\n";
  os << indent << "WakeCells: " << this->WakeCells << "\n";
  os << indent << "BaseCells: " << this->BaseCells << "\n";
  os << indent << "MinTailGap: " << this->MinTailGap << "\n";
  os << indent << "FirstCellHeight: " << this->FirstCellHeight << "\n";
  os << indent << "Spline: " << this->Spline << "\n";
}

int vtkAirfoilDomain::RequestData(vtkInformation*, vtkInformationVector** inputs,
                                  vtkInformationVector* outputs)
{
  const kerf::AirfoilDomainOptions options{static_cast<kerf::AirfoilTopology>(this->Topology),
                                           this->FarField,
                                           this->SurfaceCells,
                                           this->NormalCells,
                                           this->WakeCells,
                                           this->FirstCellHeight,
                                           this->Spline,
                                           this->BaseCells,
                                           this->MinTailGap};
  const auto surround = [&](kerf::Progress& progress)
  {
    const auto input = kerf::gatherToFirstRank(vtkPolyData::GetData(inputs[0]));
    if (!input)
    {
      return;
    }
    const auto [outline, z] = kerf::boundaryOf(input, progress);
    if (outline.curves.size() != 1)
    {
      throw kerf::InputError(
        "Airfoil Domain needs the outline of one airfoil, but the input has {}.",
        outline.curves.size());
    }
    std::vector<kerf::Vec2> points(outline.curves[0].size());
    std::ranges::transform(outline.curves[0], points.begin(), &kerf::BoundaryRow::position);
    kerf::storeBoundary(kerf::airfoilDomain(std::move(points), options), z,
                        vtkPolyData::GetData(outputs));
    kerf::markAirfoilDomain(vtkPolyData::GetData(outputs));
  };
  kerf::guarded(this, outputs, surround);
  return 1;
}
