#pragma once

#include "CutCell/Conditioning/Edit.h"

// The two sides of a plane mesh, and those of a periodic one, must stay alike. So what is done to a
// point on one of them is done to its images, the like points on the others.
namespace kerf::cutcell
{

/// One or two points, with a cell that has the first.
struct Image
{
  std::array<Index, 2> points;
  Index cell;
};
using Images = boost::container::small_vector<Image, 4>;

/// The images of an edge, or of a point that is given twice. Refuses the edit if the first point
/// has one that the second lacks, or if one is out of reach.
Images imagesOf(Edit& edit, const Image& original);

/// Whether the edit under way has left those sides alike. Pairs the periodic faces that it changed.
bool keepsSidesAlike(Edit& edit);

} // namespace kerf::cutcell
