#pragma once

#include "Writers/Named/NamedMesh.h"

namespace kerf
{

/// A face of a patch, and the corner at which it is to start.
struct AnchoredFace
{
  NamedFace named;
  int firstCorner = 0;
};

/// For each of `faces`, which are all those of a cyclic patch, its image in the partner patch,
/// which starts at the image of its first corner. That is how OpenFOAM pairs them.
/// Throws InputError unless one translation takes the one patch onto the other, face for face.
std::vector<AnchoredFace> imagesInPartner(const NamedMesh& mesh,
                                          std::span<const AnchoredFace> faces, Progress& progress);

} // namespace kerf
