#pragma once

#include "Core/Geometry.h"

#include <algorithm>
#include <cmath>
#include <span>

// The geometry of faces and cells as OpenFOAM 1912 defines it, in physical space. The mesher, Mesh
// Report and the tests all judge by these functions. They are inline, since the mesher calls them
// for every change that it considers.
namespace kerf
{

/// The values beyond which `checkMesh` fails a mesh.
struct CheckMeshLimits
{
  static constexpr double nonOrthogonality = 90.0;
  static constexpr double skewness = 4.0;
  static constexpr double aspectRatio = 1000.0;
  static constexpr double openness = 1e-6;
};

/// Keeps a quotient finite, as OpenFOAM's ROOTVSMALL does.
inline constexpr double nearZero = 1e-150;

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

inline Vec3 meanOfCorners(std::span<const Vec3> corners)
{
  Vec3 sum = Vec3::Zero();
  for (const Vec3& corner : corners.subspan(1))
  {
    sum += corner - corners.front();
  }
  return corners.front() + sum * (1.0 / static_cast<double>(corners.size()));
}

/// The face is a fan about the mean of its corners. The centre weights each triangle by its
/// unsigned area, so for a concave face it need not be the centroid.
inline FaceGeometry faceGeometry(std::span<const Vec3> corners)
{
  const Vec3 hub = meanOfCorners(corners);
  if (corners.size() == 3)
  {
    return {hub, 0.5 * (corners[1] - corners[0]).cross(corners[2] - corners[0])};
  }
  Vec3 area = Vec3::Zero();
  Vec3 moment = Vec3::Zero();
  double weight = 0.0;
  Vec3 previous = corners.back() - hub;
  for (const Vec3& corner : corners)
  {
    const Vec3 spoke = corner - hub;
    const Vec3 normal = previous.cross(spoke);
    const double size = normal.norm();
    area += normal;
    moment += size * (previous + spoke);
    weight += size;
    previous = spoke;
  }
  return {hub + moment * (1 / (3 * weight + nearZero)), 0.5 * area};
}

/// The volume of the pyramid from a cell's centre to its face, negative if it sees the outside.
inline double pyramidVolume(const FaceGeometry& face, const Vec3& owner)
{
  return face.area.dot(face.centre - owner) * (1.0 / 3);
}

/// The cell is a set of pyramids about the mean of its faces' centres. Faces point outward.
inline CellGeometry cellGeometry(std::span<const FaceGeometry> faces)
{
  Vec3 apex = Vec3::Zero();
  for (const FaceGeometry& face : faces)
  {
    apex += face.centre;
  }
  apex *= 1.0 / static_cast<double>(faces.size());
  Vec3 moment = Vec3::Zero();
  double volume = 0.0;
  for (const FaceGeometry& face : faces)
  {
    const double pyramid = pyramidVolume(face, apex);
    moment += pyramid * (face.centre - apex);
    volume += pyramid;
  }
  return {volume != 0.0 ? Vec3(apex + moment * (0.75 / volume)) : apex, volume};
}

/// The cosine of the angle between a face's normal and the line from its owner's centre to its
/// neighbour's.
inline double orthogonality(const FaceGeometry& face, const Vec3& owner, const Vec3& neighbour)
{
  const Vec3 step = neighbour - owner;
  return step.dot(face.area) / (step.norm() * face.area.norm() + nearZero);
}

/// The lesser of the two cells' shares in a value that is interpolated to an inner face.
inline double interpolationWeight(const FaceGeometry& face, const Vec3& owner,
                                  const Vec3& neighbour)
{
  const double behind = std::abs(face.area.dot(face.centre - owner));
  const double ahead = std::abs(face.area.dot(neighbour - face.centre));
  return std::min(behind, ahead) / (behind + ahead + nearZero);
}

/// The skewness of a face that is crossed by the line from `owner` along `step`: how far the line
/// misses the face's centre, relative to the face's extent in that direction.
inline double skewnessAlong(const FaceGeometry& face, std::span<const Vec3> corners,
                            const Vec3& owner, const Vec3& step)
{
  const Vec3 toFace = face.centre - owner;
  const Vec3 miss = toFace - face.area.dot(toFace) / (face.area.dot(step) + nearZero) * step;
  double extent = 0.2 * step.norm() * miss.norm(); // As are the others, it is times the miss.
  for (const Vec3& corner : corners)
  {
    extent = std::max(extent, std::abs(miss.dot(corner - face.centre)));
  }
  return miss.squaredNorm() / (extent + nearZero);
}

inline double skewness(const FaceGeometry& face, std::span<const Vec3> corners, const Vec3& owner,
                       const Vec3& neighbour)
{
  return skewnessAlong(face, corners, owner, neighbour - owner);
}

/// The same on the boundary, where the neighbour is the owner's mirror image.
inline double boundarySkewness(const FaceGeometry& face, std::span<const Vec3> corners,
                               const Vec3& owner)
{
  const Vec3 normal = face.area * (1 / (face.area.norm() + nearZero));
  return skewnessAlong(face, corners, owner, 2 * normal.dot(face.centre - owner) * normal);
}

/// The least of a face's tetrahedra with the centres of its two cells: those over each edge and
/// the face's centre, and those of the best fan about a corner. It is six times their volume, each
/// side's times its weight. `checkMesh -allGeometry` wants it positive. For a boundary face, give
/// the owner twice, and the second weight as the negative of the first.
/// The search for the best fan ends at one that reaches `enough`.
inline double leastTetrahedron(const FaceGeometry& face, std::span<const Vec3> corners,
                               const Vec3& owner, double ownerWeight, const Vec3& neighbour,
                               double neighbourWeight, double enough)
{
  const auto leastAbout = [&](const Vec3& hub, std::size_t first, std::size_t triangles)
  {
    const Vec3 behind = ownerWeight * (hub - owner);
    const Vec3 ahead = neighbourWeight * (neighbour - hub);
    double least = HUGE_VAL;
    Vec3 tail = corners[first] - hub;
    for (std::size_t k = first; triangles > 0; --triangles)
    {
      k = k + 1 < corners.size() ? k + 1 : 0;
      const Vec3 head = corners[k] - hub;
      const Vec3 normal = tail.cross(head);
      least = std::min({least, normal.dot(behind), normal.dot(ahead)});
      tail = head;
    }
    return least;
  };
  const std::size_t size = corners.size();
  if (size == 3)
  {
    return leastAbout(corners[0], 1, 1) / 3;
  }
  const double aboutCentre = leastAbout(face.centre, 0, size);
  double best = -HUGE_VAL;
  for (std::size_t base = 0; base < size && best < std::min(enough, aboutCentre); ++base)
  {
    best = std::max(best, leastAbout(corners[base], base + 1 < size ? base + 1 : 0, size - 2));
  }
  return std::min(aboutCentre, best);
}

/// For each axis, the area that the faces show when seen along it, from both sides.
inline Vec3 projectedAreas(std::span<const FaceGeometry> faces)
{
  Vec3 sum = Vec3::Zero();
  for (const FaceGeometry& face : faces)
  {
    sum += face.area.cwiseAbs();
  }
  return sum;
}

/// 1 for a cube along the axes. Where it is below `ofInterest`, a lower value may be returned.
inline double aspectRatio(std::span<const FaceGeometry> faces, double volume,
                          double ofInterest = 0.0)
{
  const Vec3 areas = projectedAreas(faces);
  const double alongAxes = areas.maxCoeff() / (areas.minCoeff() + nearZero);
  const double side = areas.sum() / 6;
  if (volume > 0 && side * side * side < ofInterest * ofInterest * ofInterest * volume * volume)
  {
    return alongAxes;
  }
  const double edge = std::cbrt(std::max(volume, nearZero));
  return std::max(alongAxes, side / (edge * edge));
}

/// The same in a plane mesh, where the thickness along the empty axis does not count.
inline double planeAspectRatio(std::span<const FaceGeometry> faces, int emptyAxis)
{
  const Vec3 areas = projectedAreas(faces);
  const auto [low, high] = std::minmax(areas[(emptyAxis + 1) % 3], areas[(emptyAxis + 2) % 3]);
  return high / (low + nearZero);
}

/// By how much the faces' area vectors fail to cancel, relative to their size.
inline double openness(std::span<const FaceGeometry> faces)
{
  Vec3 sum = Vec3::Zero();
  for (const FaceGeometry& face : faces)
  {
    sum += face.area;
  }
  return (sum.array().abs() / (projectedAreas(faces).array() + nearZero)).maxCoeff();
}

} // namespace kerf
