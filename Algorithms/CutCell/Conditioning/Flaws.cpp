#include "CutCell/Conditioning/Flaws.h"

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
  return excess < 1e6 ? 2.5 - 10.0 / (9.0 + excess) : 2.5;
}

// checkMesh allows 70 degrees and a skewness of 4. The centres here are close to its own, not
// equal.
constexpr double goalCosine = 0.4067;  // 66 degrees
constexpr double limitCosine = 0.3584; // 69 degrees
constexpr double goalSkewness = 3.4;
constexpr double limitSkewness = 3.85;

constexpr double limitAspect = 300; // checkMesh allows 1000.

// A centre must lie behind each face, by this share of its distance from the face's centre.
constexpr double goalDepth = 0.05;
constexpr double limitDepth = 0.015;

} // namespace

double Flaws::ofFace(const CellShape& shape, const Vec3& centre, const CellShape::Polygon& polygon,
                     const CellShape::Measures& measures, const CellView& view) const
{
  const Vec3 normal = measures.area.cwiseProduct(m_areaScale).normalized();
  const auto from = [&](const Vec3& point) -> Vec3
  { return (measures.centre - (point - shape.origin)).cwiseProduct(m_scale); };
  const auto depthFlaw = [](double depth, const Vec3& arm)
  {
    const bool isFine = depth > 0 && depth * depth > goalDepth * goalDepth * arm.squaredNorm();
    return isFine ? 0.0 : flawOf(-depth / arm.norm(), -goalDepth, -limitDepth);
  };

  const Vec3 arm = from(centre);
  const double depth = normal.dot(arm);
  double flaw = depthFlaw(depth, arm);
  Vec3 offset = arm - depth * normal; // From where the line between the centres meets the face.
  double reach = 0.4 * std::abs(depth);
  if (polygon.other.isPiece())
  {
    const Vec3 otherArm = from(view.centreOf(polygon.other.index()));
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
    reach = std::max(reach, std::abs(direction.dot(shape.offsetOf(point) - measures.centre)));
  }
  return flaw + flawOf(offset.norm() / reach, goalSkewness, limitSkewness);
}

double Flaws::ofProportions(const CellShape& shape) const
{
  Vec3 shadows = Vec3::Zero();
  double volume = 0.0; // By the faces' centres, which for bent faces is not the true one.
  for (const auto& [area, centre] : shape.measures)
  {
    shadows += area.cwiseProduct(m_areaScale).cwiseAbs();
    volume += area.dot(centre) / 3;
  }
  const bool isFlat = !(volume > 0.3 * shape.volume) ||
                      shadows.maxCoeff() > limitAspect * shadows.minCoeff() ||
                      std::pow(shadows.sum() / m_areaScale.prod() / (6 * limitAspect), 3) >
                        std::pow(volume * m_scale.prod(), 2);
  return isFlat ? 1.5 : 0.0;
}

bool Flaws::findsAny(const CellShape& shape, const CellView& view) const
{
  const Vec3& centre = view.centreOf(shape.root);
  const auto isClearlyFine = [&](const CellShape::Polygon& facet)
  {
    const auto ring = shape.cornersOf(facet);
    const auto& points = view.cells().mesh().points;
    const Vec3 middle = (points[ring[0]] + points[ring[1]] + points[ring[ring.size() / 2]] +
                         points[ring[ring.size() / 2 + 1]]) /
                        4;
    const Vec3 arm = (middle - centre).cwiseProduct(m_scale);
    const Vec3 line = (view.centreOf(facet.other.index()) - centre).cwiseProduct(m_scale);
    const double across = facet.use.side() == 0 ? line[facet.axis] : -line[facet.axis];
    const double share = arm[facet.axis] / line[facet.axis];
    const double squared = line.squaredNorm();
    return std::min({across * std::abs(across) / squared - goalCosine * goalCosine, share - 0.1,
                     0.9 - share, 0.36 * squared - (arm - share * line).squaredNorm()}) > 0;
  };
  return std::ranges::any_of(
    shape.polygons,
    [&](const CellShape::Polygon& polygon)
    {
      return !(polygon.axis != oblique && polygon.other.isPiece() && isClearlyFine(polygon)) &&
             ofFace(shape, centre, polygon, shape.measure(polygon), view) > 0;
    });
}

} // namespace kerf::cutcell
