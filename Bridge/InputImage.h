#pragma once

#include "Domain/Image/ImageDomain.h"

class vtkImageData;

namespace kerf
{

/// Two field arrays of one length, which give some labels a name.
inline constexpr const char* labelValuesName = "LabelValues";
inline constexpr const char* labelNamesName = "LabelNames";

/// An image's scalars, or else its first array, in point or cell data. It refers to the array.
/// Labels fill their voxels, but a function sampled at the points ends at the outer ones.
ImageSource imageSourceOf(vtkImageData* image, bool holdsLabels);

} // namespace kerf
