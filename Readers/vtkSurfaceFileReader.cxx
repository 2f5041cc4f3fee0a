#include "vtkSurfaceFileReader.h"

#include "Bridge/Guard.h"
#include "Bridge/Ranks.h"
#include "Bridge/VtkSoup.h"
#include "Readers/Claims.h"
#include "Readers/Formats/Surface.h"

#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkSurfaceFileReader);

vtkSurfaceFileReader::vtkSurfaceFileReader()
{
  this->SetNumberOfInputPorts(0);
}

void vtkSurfaceFileReader::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  os << indent << "FileName: " << this->FileName << "\n";
}

int vtkSurfaceFileReader::CanReadFile(const char* path)
{
  return kerf::claimsFile(path, {".stl", ".obj"},
                          [&](kerf::Progress& progress) {
                            return kerf::isLargeFile(path) ||
                                   !kerf::readSurface(path, progress).triangles.empty();
                          });
}

int vtkSurfaceFileReader::RequestInformation(vtkInformation*, vtkInformationVector**,
                                             vtkInformationVector* outputs)
{
  outputs->GetInformationObject(0)->Set(CAN_HANDLE_PIECE_REQUEST(), 1);
  return 1;
}

int vtkSurfaceFileReader::RequestData(vtkInformation*, vtkInformationVector**,
                                      vtkInformationVector* outputs)
{
  if (kerf::asksForFirstPiece(outputs))
  {
    kerf::guarded(this, outputs,
                  [&](kerf::Progress& progress) {
                    kerf::storeSoup(kerf::readSurface(this->FileName, progress),
                                    vtkPolyData::GetData(outputs));
                  });
  }
  return 1;
}
