#include "CutCell/Conditioning/Judge.h"

#include <numbers>

namespace kerf::cutcell
{
namespace
{

// What a well warped smooth surface gives. Asking for better would set off a search everywhere.
constexpr double aimedAngle = 44.0;
constexpr double aimedSkewness = 1.7;
constexpr double aimedAspectRatio = 20.0;

// The plain octree has 25.3 degrees and a skewness of a third at its hanging nodes. No mesh can be
// promised lower limits, so they are aims, and the default limits hold.
constexpr double leastAngle = 26.0;
constexpr double leastSkewness = 0.34;

/// Up to this ratio of their sides, cells are held to the angle of cubes.
constexpr double nearlyCubic = 1.5;

// A face's least tetrahedron, on a scale where a regular polygon seen head on has 1.
constexpr double aimedTetrahedron = 0.02;
constexpr double leastTetrahedronShare = 1e-5;

// A sliver beside a full cell passes checkMesh's usual checks, yet a solver's explicit corrections
// grow in it without bound. The least interpolation weight of `checkMesh -allGeometry` rules it
// out.
constexpr double aimedWeight = 0.07;
constexpr double leastWeight = 0.05;

// A wall's distance from its cell's centre must be this share of that to the face's centre, or less
// in stretched cells, as wall functions divide by its square. The first is about what the flattest
// prism allowed has, and leaves room for the cells in a wedge. Beside layers, k-omega needs more.
constexpr double leastWallDistance = 0.005;
constexpr double leastWallDistanceWithLayers = 0.02;

/// A face that is smaller than this, against the square of its distance, counts as having this
/// size. Its tetrahedra then shrink with it, and it fails before rounding could turn it over.
constexpr double smallFace = 1e-3;

// What a wall face should have to bear layers, and what will hardly do. These are only aims.
// Lengths are in sizes of the leaf, and the angle is that of the cell's centre from the prism's.
constexpr std::array wallCosine = {0.7, 0.4};
constexpr std::array wallEdge = {0.3, 0.05};
constexpr std::array wallRadius = {0.17, 0.04};
constexpr double worstWall = 3.0;

/// Limits are kept with a little to spare, for another program's rounding.
constexpr double withMargin = 1 - 1e-4;

double stretchOf(const Frame& frame)
{
  Vec3 step = frame.step;
  if (frame.isPlane())
  {
    step[frame.emptyAxis] = step[(frame.emptyAxis + 1) % 3];
  }
  return step.maxCoeff() / step.minCoeff();
}

/// Scales the tetrahedra between a face and a centre, so that a regular polygon seen head on has 1.
double tetrahedronWeight(const FaceGeometry& face, double area, std::size_t corners,
                         const Vec3& centre)
{
  const double squared = (face.centre - centre).squaredNorm();
  return static_cast<double>(corners) /
         (2 * (area + smallFace * squared) * std::sqrt(squared) + nearZero);
}

/// The cosine of the angle that `degrees` becomes when space is stretched across its first leg.
double stretchedCosine(double degrees, double stretch)
{
  return std::cos(std::atan(stretch * std::tan(degrees * std::numbers::pi / 180)));
}

} // namespace

bool areStretched(const Frame& frame)
{
  return stretchOf(frame) > nearlyCubic;
}

Judge::Judge(const CutCellOptions& options, const Frame& frame)
  : m_emptyAxis(frame.emptyAxis)
  , m_weightOfWall(leastWeight * stretchOf(frame) /
                   (options.hasLayers() ? leastWallDistanceWithLayers : leastWallDistance))
{
  const CutCellOptions defaults;
  const double stretch = stretchOf(frame);
  const double slack = std::pow(std::max(1.0, stretch / nearlyCubic), 2);
  const double angle = withMargin * options.maxNonOrthogonality;
  const double cosineOfSteps = stretchedCosine(leastAngle, stretch);
  const bool keepsAngle = stretchedCosine(angle, slack) < cosineOfSteps;
  m_cosine = {
    stretchedCosine(
      std::min(aimedAngle, 0.9 * std::max(angle, leastAngle) / (slack > 1 ? 1 : stretch)), stretch),
    stretchedCosine(keepsAngle ? angle : withMargin * defaults.maxNonOrthogonality, slack)};

  const double skew = withMargin * std::min(options.maxSkewness, CheckMeshLimits::skewness);
  m_skewness = {std::min(aimedSkewness, 0.9 * std::max(skew, leastSkewness)),
                skew >= leastSkewness ? skew : withMargin * defaults.maxSkewness};

  m_weight = {aimedWeight, leastWeight / withMargin};
  m_tetrahedra = {aimedTetrahedron / stretch, leastTetrahedronShare / stretch};

  // Leaves that are themselves too flat for checkMesh cannot be helped, so they set their own
  // scale.
  const double aspect = stretch < withMargin * withMargin * CheckMeshLimits::aspectRatio
                          ? withMargin * CheckMeshLimits::aspectRatio
                          : stretch * CheckMeshLimits::aspectRatio;
  m_aspectRatio = {std::min(aimedAspectRatio * stretch, (stretch + aspect) / 2), aspect};
}

double Judge::Scale::penaltyOf(double value) const
{
  const double excess = excessOf(value);
  if (excess <= 1)
  {
    return excess > 0 ? excess * excess : 0.0;
  }
  // It keeps growing, ever more slowly, so that a step toward the limit is a gain. NaN is the
  // worst.
  constexpr double halfway = 8.0;
  return failure * (excess < 1e12 ? 2 - halfway / (halfway + excess - 1) : 2);
}

/// `outward` is 1 if the face points away from the centre, and else -1.
inline Judge::Measures Judge::measureBoundary(const FaceGeometry& face,
                                              std::span<const Vec3> corners, Vec3 owner,
                                              double outward) const
{
  const double area = face.area.norm();
  if (m_emptyAxis >= 0) // However thick a plane mesh is, its empty faces do not count as small.
  {
    const double level = face.centre[m_emptyAxis];
    owner[m_emptyAxis] =
      std::clamp(owner[m_emptyAxis], level - std::sqrt(area), level + std::sqrt(area));
  }
  const double weight = outward * tetrahedronWeight(face, area, corners.size(), owner);
  const Vec3 way = face.centre - owner;
  const double distance = outward * face.area.dot(way) / (area * way.norm() + nearZero);
  return {1.0, boundarySkewness(face, corners, owner), distance * m_weightOfWall,
          leastTetrahedron(face, corners, owner, weight, owner, -weight, m_tetrahedra.aim)};
}

inline Judge::Measures Judge::measure(const FaceGeometry& face, std::span<const Vec3> corners,
                                      const Vec3& owner, Beyond beyond) const
{
  if (beyond.role == Role::Boundary)
  {
    Measures measures = measureBoundary(face, corners, owner, 1.0);
    measures.weight *= beyond.thinness;
    return measures;
  }
  const Vec3& neighbour = *beyond.centre;
  if (beyond.role == Role::Divider)
  {
    const Measures behind = measureBoundary(face, corners, owner, 1.0);
    const Measures ahead = measureBoundary(face, corners, neighbour, -1.0);
    return {1.0, std::max(behind.skewness, ahead.skewness),
            beyond.thinness * std::min(behind.weight, ahead.weight),
            std::min(behind.tetrahedron, ahead.tetrahedron)};
  }
  const double area = face.area.norm();
  return {
    orthogonality(face, owner, neighbour),
    std::max(skewness(face, corners, owner, neighbour),
             beyond.role == Role::Periodic ? boundarySkewness(face, corners, owner) : 0.0),
    beyond.role == Role::Interface ? 0.5
                                   : beyond.thinness * interpolationWeight(face, owner, neighbour),
    leastTetrahedron(face, corners, owner, tetrahedronWeight(face, area, corners.size(), owner),
                     neighbour, tetrahedronWeight(face, area, corners.size(), neighbour),
                     m_tetrahedra.aim)};
}

[[gnu::noinline]] std::array<double, 3> Judge::excessesOfWall(const FaceGeometry& face,
                                                              std::span<const Vec3> corners,
                                                              const Vec3& owner,
                                                              Beyond beyond) const
{
  const double width = std::max(beyond.wallWidths[0], beyond.wallWidths[1]);
  if (width == 0)
  {
    return {};
  }
  const Vec3 normal = face.area.normalized();
  double cosine = 1.0;
  for (int side = 0; side < 2; ++side)
  {
    const Vec3 way = (side == 0 ? face.centre - owner : Vec3(*beyond.centre - face.centre)) +
                     0.05 * width * normal;
    cosine = beyond.wallWidths[side] > 0 ? std::min(cosine, normal.dot(way.normalized())) : cosine;
  }
  double perimeter = 0.0;
  double shortest = HUGE_VAL;
  for (const Vec3* from = &corners.back(); const Vec3& to : corners)
  {
    const double length = (to - *std::exchange(from, &to)).norm();
    perimeter += length;
    shortest = std::min(shortest, length);
  }
  const auto excess = [](double value, const std::array<double, 2>& range)
  { return std::max(0.0, Scale(range[0], range[1]).excessOf(value)); };
  return {excess(cosine, wallCosine), excess(shortest / width, wallEdge),
          excess(2 * face.area.norm() / (perimeter * width), wallRadius)};
}

double Judge::excessOf(const FaceGeometry& face, std::span<const Vec3> corners, const Vec3& owner,
                       Beyond beyond, Excess kind) const
{
  const auto [cosine, skew, weight, tetrahedron] = measure(face, corners, owner, beyond);
  if (kind == Excess::Worst)
  {
    return std::max({m_cosine.excessOf(cosine), m_skewness.excessOf(skew),
                     m_weight.excessOf(weight), m_tetrahedra.excessOf(tetrahedron)});
  }
  const std::array asWall = excessesOfWall(face, corners, owner, beyond);
  return asWall[0] + asWall[1] + asWall[2] + std::max(0.0, m_cosine.excessOf(cosine)) +
         std::max(0.0, m_skewness.excessOf(skew)) + std::max(0.0, m_weight.excessOf(weight)) +
         std::max(0.0, m_tetrahedra.excessOf(tetrahedron));
}

Grade Judge::ofFace(const FaceGeometry& face, std::span<const Vec3> corners, const Vec3& owner,
                    Beyond beyond) const
{
  const auto [cosine, skew, weight, tetrahedron] = measure(face, corners, owner, beyond);
  double asWall = 0.0;
  const bool bearsLayers = beyond.wallWidths[0] + beyond.wallWidths[1] > 0;
  for (const double excess :
       bearsLayers ? excessesOfWall(face, corners, owner, beyond) : std::array<double, 3>())
  {
    asWall += excess < 1 ? excess * excess : std::min(excess, worstWall);
  }
  return {static_cast<float>(cosine), static_cast<float>(skew), static_cast<float>(weight),
          static_cast<float>(asWall + m_cosine.penaltyOf(cosine) + m_skewness.penaltyOf(skew) +
                             m_weight.penaltyOf(weight) + m_tetrahedra.penaltyOf(tetrahedron))};
}

} // namespace kerf::cutcell
