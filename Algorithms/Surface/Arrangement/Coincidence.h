#pragma once

#include "Surface/Arrangement/FaceSet.h"

namespace kerf::surface
{

/// Finds the faces that have the same surface but for rounding, and sets each face's slope and
/// bias. Returns for each face twice the number of the one that stands for it, plus 1 if that has
/// its inside on the other side.
std::vector<std::uint32_t> mergeCoincidentFaces(std::vector<Face>& faces, const Box& bounds);

} // namespace kerf::surface
