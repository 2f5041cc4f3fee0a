#pragma once

#include "Surface/Arrangement/FaceSet.h"

namespace kerf::surface
{

/// Whether the faces in a cube are so nearly planes that their linear interpolants have the same
/// shape and meet in the same way.
enum class Resolution : std::uint8_t
{
  Resolved,
  Unclear, ///< Each face is nearly a plane, but not how they meet.
  Bent,    ///< A face curves too much.
  Thin     ///< A face turns back within the cube, so a part of the solid may hide in it.
};

/// A face, and a tape that has its values in some cube.
struct LocalFace
{
  const Face* face;
  const Tape* tape;
};

/// `spacing` is that of the rays. In a much wider cube, intervals must also show that no face hides
/// a part between the samples.
Resolution resolutionOf(std::span<const LocalFace> faces, const Box& cube, double spacing);

} // namespace kerf::surface
