#include "Surface/Measure.h"

#include "Core/Parallel.h"
#include "Surface/Projection.h"
#include "Surface/RayCasting/Clusters.h"

#include <numbers>

namespace kerf::surface
{
namespace
{

constexpr double searchLengths = 8;
constexpr double touchLengths = 1e-10;
constexpr double nearLengths = 1e-4; ///< Within this, value over slope is taken for the distance.

double degreesBetween(const Vec3& a, const Vec3& b)
{
  return a.isZero(0) || b.isZero(0)
           ? 0.0
           : 360 / std::numbers::pi * std::asin(std::min(1.0, (a - b).norm() / 2));
}

/// Whether the sign changes within `reach` of a point, as it may on the edge of a jump.
bool liesOnSurface(const Tape& tape, const Vec3& point, double reach)
{
  std::array<Vec3, 8> corners;
  std::array<double, 8> values;
  for (int corner = 0; corner < 8; ++corner)
  {
    corners[corner] = grown(Box(point), reach / 2).corner(static_cast<Box::CornerType>(corner));
  }
  tape.evaluate(corners, values);
  return std::ranges::min(values) < 0 && std::ranges::max(values) > 0;
}

/// The surface at some points: first by value and gradient, and where that says "not here" by a
/// search.
class Survey
{
public:
  Survey(const Tape& tape, std::span<const Vec3> points, std::span<const Vec3> guesses,
         double length)
    : normals(guesses.begin(), guesses.end())
    , distances(points.size())
  {
    std::vector<std::uint32_t> away;
    forEachCluster(
      tape, points.size(), length, [&](std::uint32_t index) { return points[index]; },
      [&](const Tape& local, std::span<const std::uint32_t> chosen)
      { estimate(local, points, chosen, length, away); });
    std::vector<Landing> landings;
    landings.reserve(away.size());
    for (const std::uint32_t index : away)
    {
      landings.push_back(
        {points[index], guesses[index].isZero(0) ? Vec3::UnitZ() : guesses[index]});
    }
    projectUnknown(tape, landings, searchLengths * length, 1e-10 * length);
    for (std::size_t at = 0; at < away.size(); ++at)
    {
      const std::uint32_t index = away[at];
      preferNearest(tape, points[index], landings[at], length);
      const double distance = (landings[at].position - points[index]).norm();
      if (distances[index] > nearLengths * length ||
          (landings[at].found && distance <= nearLengths * length))
      {
        normals[index] = landings[at].normal;
        distances[index] = landings[at].found ? distance : distances[index];
      }
    }
  }

  std::vector<Vec3> normals;
  std::vector<double> distances;

private:
  void estimate(const Tape& tape, std::span<const Vec3> points,
                std::span<const std::uint32_t> chosen, double length,
                std::vector<std::uint32_t>& away)
  {
    std::vector<Vec3> batch(chosen.size());
    std::ranges::transform(chosen, batch.begin(),
                           [&](std::uint32_t index) { return points[index]; });
    std::vector<double> values(batch.size());
    std::vector<Vec3> gradients(batch.size());
    tape.evaluate(batch, values, gradients);
    for (std::size_t at = 0; at < batch.size(); ++at)
    {
      const double slope = gradients[at].norm();
      const double distance =
        values[at] == 0 ? 0.0 : std::min(std::abs(values[at]) / slope, searchLengths * length);
      distances[chosen[at]] = distance;
      // A gradient that points inward is that of a pole, or of one face of a sharp crease.
      const bool opposed = distance > 1e-12 * length && gradients[at].dot(normals[chosen[at]]) < 0;
      const double reach = touchLengths * length + 8 * roundingAt(batch[at]);
      const bool isDoubtful = distance > nearLengths * length || opposed;
      if (isDoubtful && liesOnSurface(tape, batch[at], reach))
      {
        distances[chosen[at]] = std::min(distance, reach);
        continue;
      }
      if (isDoubtful)
      {
        away.push_back(chosen[at]);
      }
      if (slope > 0)
      {
        normals[chosen[at]] = gradients[at] / slope;
      }
    }
  }
};

void measureFeatures(const TriangleMesh& mesh, std::span<const std::uint8_t> isFeature,
                     const Tape& tape, double length, Measures& measures)
{
  std::vector<MeshTriangle> beside;
  std::vector<Vec3> centroids;
  std::vector<Vec3> normals;
  for (const MeshTriangle& corners : mesh.triangles)
  {
    if (const auto [a, b, c] = corners; (isFeature[a] | isFeature[b] | isFeature[c]) != 0)
    {
      beside.push_back(corners);
      centroids.emplace_back((mesh.points[a] + mesh.points[b] + mesh.points[c]) / 3);
      normals.push_back(mesh.areaVector(corners).normalized());
    }
  }
  const Survey survey(tape, centroids, normals, length);
  std::vector<int> counts(mesh.points.size());
  for (std::size_t index = 0; index < beside.size(); ++index)
  {
    for (const MeshIndex corner : beside[index])
    {
      double& mean = measures.normalDeviations[corner];
      mean += isFeature[corner] != 0
                ? (degreesBetween(normals[index], survey.normals[index]) - mean) / ++counts[corner]
                : 0;
    }
  }
}

} // namespace

Measures measure(const TriangleMesh& mesh, std::span<const std::uint8_t> isFeature,
                 const Tape& tape, double length, Progress& progress)
{
  const std::size_t count = mesh.points.size();
  Measures measures = {meshNormals(mesh), Buffer<double>(count), Buffer<double>(count)};
  forEachBlock(count, 1024, progress,
               [&](std::size_t begin, std::size_t end)
               {
                 const Survey survey(tape, {&mesh.points[begin], end - begin},
                                     {&measures.normals[begin], end - begin}, length);
                 for (std::size_t point = begin; point < end; ++point)
                 {
                   measures.deviations[point] = survey.distances[point - begin];
                   measures.normalDeviations[point] = 0;
                   if (isFeature.empty() || isFeature[point] == 0)
                   {
                     measures.normalDeviations[point] =
                       degreesBetween(measures.normals[point], survey.normals[point - begin]);
                     measures.normals[point] = survey.normals[point - begin];
                   }
                 }
               });
  if (!isFeature.empty())
  {
    measureFeatures(mesh, isFeature, tape, length, measures);
  }
  return measures;
}

} // namespace kerf::surface
