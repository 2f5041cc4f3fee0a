// Each face is tested, then each pair and each triple. A wall between two faces of like curvature
// passes however thin it is, since their errors cancel.
#include "Surface/Arrangement/Resolution.h"

#include <cmath>

namespace kerf::surface
{
namespace
{

constexpr int centreSample = 8;     ///< It follows the corners.
constexpr double flatCosine = 0.72; ///< Between the normals at the centre and at a corner.
constexpr double passingCosine = 0.3;
constexpr double foldCosine = -0.3;   ///< Below this, a face has turned back.
constexpr double linearShare = 0.45;  ///< The error of the tangent plane, over the way to a corner.
constexpr double steadyShare = 0.6;   ///< How much a crease's tangent may change, over its length.
constexpr double meetingError = 2e-3; ///< In ray spacings, where three or more faces nearly meet.
constexpr std::size_t crowd = 8;      ///< More faces than this are cheaper to cut in smaller cubes.

/// These are in ray spacings. No cube makes a kink linear, and it is cut in later.
constexpr double narrowestForKinks = 0.8;

/// Samples alone are trusted in a cube up to the first width, or the second if bumps may hide.
constexpr double widestUnproved = 1.5;
constexpr double widestUnprovedWithBumps = 0.4;

using NineValues = std::array<double, 9>;

/// How far the centre's value is from those that the diagonals interpolate.
double interpolationError(const NineValues& values)
{
  double error = 0.0;
  for (int corner = 0; corner < 4; ++corner)
  {
    error =
      std::max(error, std::abs((values[corner] + values[7 - corner]) / 2 - values[centreSample]));
  }
  return error;
}

/// Whether all values have one sign, and are farther from zero than `margin`.
bool staysClear(const NineValues& values, double margin)
{
  const auto [low, high] = std::ranges::minmax(values);
  return low > margin || high < -margin;
}

struct FaceSamples
{
  FaceSamples(const LocalFace& local, const std::array<Vec3, 9>& points)
    : isPlane(local.face->planeGradient.has_value())
  {
    local.tape->evaluate(points, distances, normals);
    const double slope = normals[centreSample].norm();
    for (int sample = 0; sample < 9; ++sample)
    {
      distances[sample] /= slope;
      normals[sample].normalize();
    }
  }

  [[nodiscard]] Resolution resolution(const std::array<Vec3, 9>& points) const
  {
    double cosine = 1.0;
    bool isLinear = true;
    for (int corner = 0; corner < 8; ++corner)
    {
      const Vec3 way = points[corner] - points[centreSample];
      const double error =
        distances[corner] - distances[centreSample] - normals[centreSample].dot(way);
      isLinear = isLinear && std::abs(error) <= linearShare * way.norm();
      cosine = std::min(cosine, normals[corner].dot(normals[centreSample]));
    }
    // A face that passes the cube by, or only clips it, may bend more.
    const bool passesBy = cosine >= passingCosine && staysClear(distances, 0);
    return cosine < foldCosine                              ? Resolution::Thin
           : passesBy || (cosine >= flatCosine && isLinear) ? Resolution::Resolved
                                                            : Resolution::Bent;
  }

  bool isPlane;
  NineValues distances;
  std::array<Vec3, 9> normals;
};

/// Whether two faces keep apart by more than interpolation errs.
bool keepApart(const FaceSamples& a, const FaceSamples& b)
{
  const double sense = a.normals[centreSample].dot(b.normals[centreSample]) < 0 ? -1 : 1;
  NineValues gaps;
  for (int sample = 0; sample < 9; ++sample)
  {
    gaps[sample] = a.distances[sample] - sense * b.distances[sample];
  }
  return staysClear(gaps, 2 * interpolationError(gaps));
}

bool crossSteadily(const FaceSamples& a, const FaceSamples& b)
{
  const Vec3 tangent = a.normals[centreSample].cross(b.normals[centreSample]);
  bool isSteady = true;
  for (int corner = 0; corner < 8; ++corner)
  {
    isSteady = isSteady && (a.normals[corner].cross(b.normals[corner]) - tangent).norm() <
                             steadyShare * tangent.norm();
  }
  return isSteady || (a.isPlane && b.isPlane);
}

bool meetInOneCorner(const FaceSamples& a, const FaceSamples& b, const FaceSamples& c)
{
  NineValues volumes;
  for (int sample = 0; sample < 9; ++sample)
  {
    volumes[sample] = a.normals[sample].cross(b.normals[sample]).dot(c.normals[sample]);
  }
  return staysClear(volumes, 0.1 + (1 - steadyShare) * std::abs(volumes[centreSample]));
}

/// Two corners that are close may be one, or none, so there the interpolants must be very exact.
bool allMeetClearly(std::span<const FaceSamples> faces, double spacing)
{
  thread_local std::vector<std::uint8_t> mayMeet;
  mayMeet.assign(faces.size() * faces.size(), 0);
  double error = 0.0;
  int corners = 0;
  for (std::size_t a = 0; a < faces.size(); ++a)
  {
    error = std::max(error, interpolationError(faces[a].distances));
    for (std::size_t b = 0; b < a; ++b)
    {
      if (keepApart(faces[a], faces[b]))
      {
        continue;
      }
      if (!crossSteadily(faces[a], faces[b]))
      {
        return false;
      }
      mayMeet[a * faces.size() + b] = 1;
      for (std::size_t c = 0; c < b && corners < 2; ++c)
      {
        const bool allMayMeet =
          (mayMeet[a * faces.size() + c] & mayMeet[b * faces.size() + c]) != 0;
        corners += !allMayMeet ? 0 : meetInOneCorner(faces[a], faces[b], faces[c]) ? 1 : 2;
      }
    }
  }
  return corners < 2 || error <= meetingError * spacing;
}

/// Whether the function provably rises or falls along some axis, so that its surface is one sheet.
bool isMonotone(const Tape& tape, const Box& cube, const Vec3& normal)
{
  int axis = 0;
  normal.cwiseAbs().maxCoeff(&axis);
  const Interval slope = tape.slope(cube, axis);
  return slope.lower > 0 || slope.upper < 0;
}

} // namespace

Resolution resolutionOf(std::span<const LocalFace> faces, const Box& cube, double spacing)
{
  const double width = cube.sizes().x();
  if (faces.size() > crowd && width > spacing)
  {
    return Resolution::Bent;
  }
  if (std::ranges::all_of(faces, [](const LocalFace& local)
                          { return local.face->planeGradient.has_value(); }))
  {
    return Resolution::Resolved;
  }
  std::array<Vec3, 9> points;
  for (int corner = 0; corner < 8; ++corner)
  {
    points[corner] = cube.corner(static_cast<Box::CornerType>(corner));
  }
  points[centreSample] = cube.center();
  thread_local std::vector<FaceSamples> near;
  near.clear();
  for (const LocalFace& local : faces)
  {
    const FaceSamples samples(local, points);
    const bool isWide =
      width > spacing * (local.face->mayHideBumps ? widestUnprovedWithBumps : widestUnproved);
    if (!isWide && (staysClear(samples.distances, width) ||
                    (local.face->mayJump && local.tape->slope(cube, 0).undefined)))
    {
      continue; // Only loose intervals brought it here, or no smaller cube would make it linear.
    }
    if (const Resolution own = samples.resolution(points); own != Resolution::Resolved)
    {
      if (own == Resolution::Thin || !local.face->hasKinks || width > narrowestForKinks * spacing)
      {
        return own;
      }
      continue;
    }
    if (isWide && !samples.isPlane && !isMonotone(*local.tape, cube, samples.normals[centreSample]))
    {
      return Resolution::Bent;
    }
    near.push_back(samples);
  }
  return allMeetClearly(near, spacing) ? Resolution::Resolved : Resolution::Unclear;
}

} // namespace kerf::surface
