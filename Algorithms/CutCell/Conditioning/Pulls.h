#pragma once

#include "CutCell/Conditioning/JudgedMesh.h"

namespace kerf::cutcell
{

/// How moving one point would change a face's excess over its aims, to first order.
struct Pull
{
  Index point;
  Index cell;    ///< One that has the point.
  Vec3 gradient; ///< Per size of the leaf along each axis.
};

struct Pulls
{
  double excess;
  boost::container::small_vector<Pull, 24> onPoints;
};

/// The pulls on the points of a face's two cells. A point acts through the centres of its cells,
/// and if it is a corner of the face, through that too. Both cells must be within reach.
Pulls pullsOf(const JudgedMesh& mesh, Index face, const Vec3& leafSize, Excess kind = Excess::Sum);

} // namespace kerf::cutcell
