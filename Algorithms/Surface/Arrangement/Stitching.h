#pragma once

#include "Surface/Arrangement/Facets.h"

namespace kerf::surface
{

/// A closed surface whose triangles know their faces.
struct LabelledMesh
{
  LargeVector<Vec3> points;
  LargeVector<MeshTriangle> triangles;
  std::vector<FaceLabel> labels;
};

/// The boundary of the solid with each face interpolated linearly in the octree's tetrahedra. Each
/// edge has two triangles: parts of the solid that touch along a line are kept apart there. They
/// may still share points.
LabelledMesh linearBoundary(const FaceOctree& octree, Progress& progress);

} // namespace kerf::surface
