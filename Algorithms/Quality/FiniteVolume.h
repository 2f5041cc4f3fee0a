#pragma once

#include "Core/PolyhedralMesh.h"

#include <span>

// The geometry of faces and cells as OpenFOAM 1912 defines it.
namespace kerf
{

struct FaceGeometry
{
  Vec3 centre;
  Vec3 area; ///< Along the normal, and as long as the area is large.
};

struct CellGeometry
{
  Vec3 centre;
  double volume;
};

/// The face is a fan about the mean of its corners. The centre weights each triangle by its
/// unsigned area, so for a concave face it need not be the centroid.
FaceGeometry faceGeometry(std::span<const Vec3> corners);

/// The cell is a set of pyramids about the mean of its faces' centres. Faces point outward.
CellGeometry cellGeometry(std::span<const FaceGeometry> faces);

/// The cosine of the angle between a face's normal and the line from its owner's centre to its
/// neighbour's.
double orthogonality(const FaceGeometry& face, const Vec3& owner, const Vec3& neighbour);

/// How far that line misses the face's centre, relative to the face's extent in that direction.
double skewness(const FaceGeometry& face, std::span<const Vec3> corners, const Vec3& owner,
                const Vec3& neighbour);

/// The same on the boundary, where the neighbour is the owner's mirror image.
double boundarySkewness(const FaceGeometry& face, std::span<const Vec3> corners, const Vec3& owner);

/// The volume of the pyramid from a cell's centre to its face, negative if it sees the outside.
inline double pyramidVolume(const FaceGeometry& face, const Vec3& owner)
{
  return face.area.dot(face.centre - owner) / 3;
}

/// 1 for a cube along the axes.
double aspectRatio(std::span<const FaceGeometry> faces, double volume);

/// By how much the faces' area vectors fail to cancel, relative to their size.
double openness(std::span<const FaceGeometry> faces);

} // namespace kerf
