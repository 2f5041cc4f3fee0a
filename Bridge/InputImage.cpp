#include "Bridge/InputImage.h"

#include "Bridge/VtkArrays.h"
#include "Core/Error.h"

#include <vtkArrayDispatch.h>
#include <vtkDataArrayRange.h>
#include <vtkDataSetAttributes.h>
#include <vtkImageData.h>
#include <vtkMatrix3x3.h>

namespace kerf
{
namespace
{

/// The array, and whether it is in cell data.
std::pair<vtkDataArray*, bool> voxelArrayOf(vtkImageData* image)
{
  for (const bool mustBeActive : {true, false})
  {
    for (const int association : {vtkDataObject::POINT, vtkDataObject::CELL})
    {
      vtkDataSetAttributes* arrays = image->GetAttributes(association);
      for (int index = 0; index < arrays->GetNumberOfArrays(); ++index)
      {
        vtkDataArray* array = arrays->GetArray(index);
        const std::string_view name = array && array->GetName() ? array->GetName() : "";
        if (array != nullptr && array->GetNumberOfComponents() == 1 &&
            array->GetNumberOfTuples() == image->GetNumberOfElements(association) &&
            (mustBeActive ? array == arrays->GetScalars() : !name.starts_with("vtk")))
        {
          return {array, association == vtkDataObject::CELL};
        }
      }
    }
  }
  throw InputError("The image has no array with one number for each point or cell.");
}

} // namespace

ImageSource imageSourceOf(vtkImageData* image, bool holdsLabels)
{
  const auto [array, isInCells] = voxelArrayOf(image);
  ImageSource source;
  Vec3 first;
  for (int axis = 0; axis < 3; ++axis)
  {
    const int points = image->GetDimensions()[axis];
    const bool isBetween = isInCells && points > 1;
    source.size[axis] = isBetween ? points - 1 : points;
    first[axis] = image->GetExtent()[2 * axis] + (isBetween ? 0.5 : 0.0);
  }
  source.steps =
    Eigen::Matrix<double, 3, 3, Eigen::RowMajor>(image->GetDirectionMatrix()->GetData()) *
    Vec3(image->GetSpacing()).asDiagonal();
  source.origin = Vec3(image->GetOrigin()) + source.steps * first;
  source.endsAtCentres = !holdsLabels && !isInCells;
  const std::vector<std::string> names = fieldStrings(image, labelNamesName);
  vtkDataArray* labels = image->GetFieldData()->GetArray(labelValuesName);
  for (vtkIdType k = 0;
       labels != nullptr && k < std::min(labels->GetNumberOfTuples(), Id{std::ssize(names)}); ++k)
  {
    source.labelNames[labels->GetComponent(k, 0)] = names[k];
  }
  source.read = [voxels = array](std::size_t from, std::span<double> values)
  {
    const auto copy = [&](auto* typed)
    {
      const auto begin = static_cast<vtkIdType>(from);
      const auto range = vtk::DataArrayValueRange<1>(typed, begin, begin + std::ssize(values));
      std::copy(range.cbegin(), range.cend(), values.begin());
    };
    if (!vtkArrayDispatch::Dispatch::Execute(voxels, copy))
    {
      static std::mutex mutex; // The generic accessors of some arrays share a buffer.
      const std::scoped_lock lock(mutex);
      copy(voxels);
    }
  };
  return source;
}

} // namespace kerf
