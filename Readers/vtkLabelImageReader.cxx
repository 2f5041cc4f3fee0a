#include "vtkLabelImageReader.h"

#include "Bridge/Guard.h"
#include "Bridge/InputImage.h"
#include "Bridge/Ranks.h"
#include "Bridge/VtkArrays.h"
#include "Readers/Claims.h"
#include "Readers/Image/Image.h"

#include <vtkImageData.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkMatrix3x3.h>
#include <vtkObjectFactory.h>
#include <vtkPointData.h>
#include <vtkStreamingDemandDrivenPipeline.h>

namespace kerf
{
namespace
{

vtkSmartPointer<vtkImageData> toVtkImage(Image image)
{
  const Vec3 spacing = image.steps.colwise().norm();
  const Eigen::Matrix<double, 3, 3, Eigen::RowMajor> directions =
    image.steps.colwise().normalized();
  auto result = vtkSmartPointer<vtkImageData>::New();
  result->SetDimensions(Eigen::Vector3i(image.size[0], image.size[1], image.size[2]).data());
  result->SetOrigin(image.origin.data());
  result->SetSpacing(spacing.data());
  result->SetDirectionMatrix(directions.data());
  result->GetPointData()->SetScalars(
    std::visit([](auto& voxels) { return toVtkArray("Labels", std::move(voxels)); }, image.voxels));
  if (!image.labelNames.empty())
  {
    std::vector<std::int32_t> values;
    std::vector<std::string> names;
    for (const auto& [value, name] : image.labelNames)
    {
      values.push_back(value);
      names.push_back(name);
    }
    result->GetFieldData()->AddArray(toVtkArray(labelValuesName, Buffer<std::int32_t>(values)));
    result->GetFieldData()->AddArray(toVtkStrings(labelNamesName, names));
  }
  return result;
}

} // namespace
} // namespace kerf

vtkStandardNewMacro(vtkLabelImageReader);

vtkLabelImageReader::vtkLabelImageReader()
{
  this->SetNumberOfInputPorts(0);
}

vtkLabelImageReader::~vtkLabelImageReader() = default;

void vtkLabelImageReader::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  os << indent << "FileName: " << this->FileName << "\n";
  os << indent << "Space: " << this->Space << "\n";
}

int vtkLabelImageReader::CanReadFile(const char* path)
{
  return kerf::claimsFile(path, {".hdr", ".nrrd", ".nhdr", ".mha", ".mhd"},
                          [&](kerf::Progress&) { return kerf::readImage(path).size[0] > 0; });
}

void vtkLabelImageReader::ReadImage()
{
  kerf::Image image = kerf::readImage(this->FileName);
  if (this->Space != AS_IN_FILE)
  {
    kerf::moveToSpace(this->Space == RAS ? kerf::PatientSpace::Ras : kerf::PatientSpace::Lps,
                      this->FileName, image);
  }
  this->Warnings = image.warnings;
  this->Image = kerf::toVtkImage(std::move(image));
}

int vtkLabelImageReader::RequestInformation(vtkInformation*, vtkInformationVector**,
                                            vtkInformationVector* outputs)
{
  try
  {
    this->ReadImage();
  }
  catch (const std::exception&)
  {
    this->Image = nullptr; // RequestData meets the error again, and reports it once.
  }
  const auto image = this->Image ? this->Image : vtkSmartPointer<vtkImageData>::New();
  vtkInformation* output = outputs->GetInformationObject(0);
  output->Set(vtkStreamingDemandDrivenPipeline::WHOLE_EXTENT(), image->GetExtent(), 6);
  output->Set(vtkDataObject::ORIGIN(), image->GetOrigin(), 3);
  output->Set(vtkDataObject::SPACING(), image->GetSpacing(), 3);
  output->Set(vtkDataObject::DIRECTION(), image->GetDirectionMatrix()->GetData(), 9);
  vtkDataObject::SetPointDataActiveScalarInfo(output, image->GetScalarType(), 1);
  if (kerf::thisRank() != 0)
  {
    this->Image = nullptr;
  }
  return 1;
}

int vtkLabelImageReader::RequestData(vtkInformation*, vtkInformationVector**,
                                     vtkInformationVector* outputs)
{
  const auto read = [&](kerf::Progress& progress)
  {
    if (!this->Image)
    {
      this->ReadImage();
    }
    vtkImageData::GetData(outputs)->ShallowCopy(this->Image);
    for (const std::string& warning : this->Warnings)
    {
      progress.warn(warning);
    }
  };
  if (kerf::asksForFirstPiece(outputs))
  {
    kerf::guarded(this, outputs, read);
  }
  this->Image = nullptr;
  return 1;
}
