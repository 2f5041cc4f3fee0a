#include "Quality/FiniteVolume.h"

#include <cmath>

namespace kerf
{
namespace
{

constexpr double nearZero = 1e-150; ///< Keeps a quotient finite, as OpenFOAM's ROOTVSMALL does.

/// The skewness of a face that is crossed by the line from `owner` along `step`.
double skewnessAlong(const FaceGeometry& face, std::span<const Vec3> corners, const Vec3& owner,
                     const Vec3& step)
{
  const Vec3 toFace = face.centre - owner;
  const Vec3 miss = toFace - face.area.dot(toFace) / (face.area.dot(step) + nearZero) * step;
  const Vec3 direction = miss / (miss.norm() + nearZero);
  double extent = 0.2 * step.norm() + nearZero;
  for (const Vec3& corner : corners)
  {
    extent = std::max(extent, std::abs(direction.dot(corner - face.centre)));
  }
  return miss.norm() / extent;
}

/// For each axis, the area that the faces show when seen along it, from both sides.
Vec3 projectedAreas(std::span<const FaceGeometry> faces)
{
  Vec3 sum = Vec3::Zero();
  for (const FaceGeometry& face : faces)
  {
    sum += face.area.cwiseAbs();
  }
  return sum;
}

} // namespace

FaceGeometry faceGeometry(std::span<const Vec3> corners)
{
  Vec3 hub = Vec3::Zero();
  for (const Vec3& corner : corners)
  {
    hub += corner - corners.front();
  }
  hub = corners.front() + hub / static_cast<double>(corners.size());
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
  return {hub + moment / (3 * weight + nearZero), area / 2};
}

CellGeometry cellGeometry(std::span<const FaceGeometry> faces)
{
  Vec3 apex = Vec3::Zero();
  for (const FaceGeometry& face : faces)
  {
    apex += face.centre / static_cast<double>(faces.size());
  }
  Vec3 moment = Vec3::Zero();
  double volume = 0.0;
  for (const FaceGeometry& face : faces)
  {
    const double pyramid = pyramidVolume(face, apex);
    moment += pyramid * 0.75 * (face.centre - apex);
    volume += pyramid;
  }
  return {volume != 0.0 ? Vec3(apex + moment / volume) : apex, volume};
}

double orthogonality(const FaceGeometry& face, const Vec3& owner, const Vec3& neighbour)
{
  const Vec3 step = neighbour - owner;
  return step.dot(face.area) / (step.norm() * face.area.norm() + nearZero);
}

double skewness(const FaceGeometry& face, std::span<const Vec3> corners, const Vec3& owner,
                const Vec3& neighbour)
{
  return skewnessAlong(face, corners, owner, neighbour - owner);
}

double boundarySkewness(const FaceGeometry& face, std::span<const Vec3> corners, const Vec3& owner)
{
  const Vec3 normal = face.area / (face.area.norm() + nearZero);
  return skewnessAlong(face, corners, owner, 2 * normal.dot(face.centre - owner) * normal);
}

double aspectRatio(std::span<const FaceGeometry> faces, double volume)
{
  const Vec3 areas = projectedAreas(faces);
  const double edge = std::cbrt(std::max(volume, nearZero));
  return std::max(areas.maxCoeff() / (areas.minCoeff() + nearZero),
                  areas.sum() / (6 * edge * edge));
}

double openness(std::span<const FaceGeometry> faces)
{
  Vec3 sum = Vec3::Zero();
  for (const FaceGeometry& face : faces)
  {
    sum += face.area;
  }
  return (sum.array().abs() / (projectedAreas(faces).array() + nearZero)).maxCoeff();
}

} // namespace kerf
