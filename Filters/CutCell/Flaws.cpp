#include "CutCell/Flaws.h"

#include <cmath>

namespace kerf::cutcell
{
namespace
{

/// For a measure that is fine up to `goal` and fails at `limit`. It keeps growing, ever more
/// slowly, so that a step toward the limit is a gain.
double flawOf(double value, double goal, double limit)
{
  const double excess = (value - goal) / (limit - goal);
  if (excess <= 1)
  {
    return std::max(0.0, 0.2 * excess);
  }
  return excess < 1e6 ? 2.0 - 10.0 / (9.0 + excess) : 2.0;
}

// checkMesh allows 70 degrees and a skewness of 4. The centres here are close to its own, not
// equal.
constexpr double goalCosine = 0.4384;  // 64 degrees
constexpr double limitCosine = 0.3665; // 68.5 degrees
constexpr double goalSkewness = 3.2;
constexpr double limitSkewness = 3.8;

// A centre must lie behind each face, by this share of its distance from the face's centre.
constexpr double goalDepth = 0.05;
constexpr double limitDepth = 0.015;

} // namespace

double Flaws::ofFace(const CellShape& shape, const CellShape::Polygon& polygon,
                     const CellView& view) const
{
  const Vec3 normal = polygon.area.cwiseProduct(m_areaScale).normalized();
  const auto fromCentreOf = [&](Index root) -> Vec3
  { return (polygon.centre - (view.centreOf(root) - shape.origin)).cwiseProduct(m_scale); };
  const auto depthFlaw = [](double depth, const Vec3& arm)
  {
    const bool isFine = depth > 0 && depth * depth > goalDepth * goalDepth * arm.squaredNorm();
    return isFine ? 0.0 : flawOf(-depth / arm.norm(), -goalDepth, -limitDepth);
  };

  const Vec3 arm = fromCentreOf(shape.root);
  const double depth = normal.dot(arm);
  double flaw = depthFlaw(depth, arm);
  Vec3 offset = arm - depth * normal; // From where the line between the centres meets the face.
  double reach = 0.4 * std::abs(depth);
  if (polygon.other.isPiece())
  {
    const Vec3 otherArm = fromCentreOf(polygon.other.index());
    const Vec3 line = arm - otherArm;
    const double length = line.norm();
    flaw += depthFlaw(-normal.dot(otherArm), otherArm);
    flaw += normal.dot(line) > goalCosine * length
              ? 0.0
              : flawOf(-normal.dot(line) / length, -goalCosine, -limitCosine);
    offset = arm - depth / normal.dot(line) * line;
    reach = 0.2 * length;
  }
  if (offset.squaredNorm() <= goalSkewness * goalSkewness * reach * reach)
  {
    return flaw;
  }
  const Vec3 direction = offset.normalized().cwiseProduct(m_scale);
  for (const Index point : shape.cornersOf(polygon))
  {
    reach = std::max(reach, std::abs(direction.dot(shape.offsetOf(point) - polygon.centre)));
  }
  return flaw + flawOf(offset.norm() / reach, goalSkewness, limitSkewness);
}

} // namespace kerf::cutcell
