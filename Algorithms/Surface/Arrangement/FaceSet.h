#pragma once

#include "Scene/Tape.h"
#include "Surface/Arrangement/Formula.h"

#include <optional>

namespace kerf::surface
{

/// One of the functions that a solid's unions and intersections choose from, such as the side of a
/// cylinder. It is defined beyond the part of it that bounds the solid.
struct Face
{
  Tape tape;
  std::optional<Vec3> planeGradient; ///< The gradient, if the function is linear.
  bool hasKinks = false; ///< A min, max or abs is left within it, as in a blend of boxes.
  bool mayJump = false;  ///< It may change its sign without passing through zero.
  bool mayHideBumps =
    false;            ///< It has an exponential or a power, which may act in one place alone.
  double slope = 1.0; ///< A typical length of its gradient.

  /// Added to its values on the grid. It moves the face by about 1e-10 of the scene's size, so that
  /// no four faces share a point and no three a line.
  double bias = 0.0;
};

struct FaceSet
{
  std::vector<Face> faces;
  Formula formula;
};

/// Takes a solid apart into faces, as far as its expression allows within `bounds`. Faces with the
/// same surface become one, so solids that abut leave no wall, and flush cuts no skin. Each step of
/// a `floor` becomes faces of its own.
FaceSet splitIntoFaces(const Tape& solid, const Box& bounds);

/// Whether a step chooses between two branches.
inline bool isKink(Op op)
{
  return op == Op::Min || op == Op::Max || op == Op::Abs;
}

} // namespace kerf::surface
