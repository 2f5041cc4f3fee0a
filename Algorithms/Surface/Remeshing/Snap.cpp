#include "Surface/Remeshing/Snap.h"

#include "Surface/RayCasting/Clusters.h"
#include "Surface/Remeshing/Projection.h"

#include <Eigen/LU>

namespace kerf::surface
{
namespace
{

constexpr int maxSnapRounds = 14;
constexpr double firstProbeRadius = 0.25; ///< These are in edge lengths.
constexpr double lastProbeRadius = 1e-5;
constexpr double maxSnapShift = 1.5;

/// Samples the tangent planes round a point that closes in on a feature.
template <std::size_t Count>
class Probes
{
public:
  Probes(TapeAtlas& atlas, const Vec3& start, double length)
    : m_start(start)
    , m_length(length)
    , m_radius(firstProbeRadius * length)
    , m_lastRadius(lastProbeRadius * length + 1e3 * roundingAt(start))
  {
    atlas.around(Box(start), 2 * maxSnapShift * length)
      .prune(grown(Box(start), 2 * maxSnapShift * length), local());
  }

  void sample(const Vec3& centre, const std::array<Vec3, Count>& directions)
  {
    for (std::size_t probe = 0; probe < Count; ++probe)
    {
      feet[probe] = centre + m_radius * directions[probe];
    }
    std::array<double, Count> values;
    local().evaluate(feet, values, normals);
    for (std::size_t probe = 0; probe < Count; ++probe)
    {
      if (const double slope = normals[probe].norm(); slope > 0)
      {
        normals[probe] /= slope;
        feet[probe] -= values[probe] / slope * normals[probe];
      }
    }
  }

  [[nodiscard]] bool isAstray(const Vec3& point) const
  {
    return !((point - m_start).norm() <= maxSnapShift * m_length);
  }

  /// Narrows the probes after a step of the given length. Returns whether they have closed in.
  bool narrow(double step)
  {
    const bool closed = m_radius <= m_lastRadius && step <= m_radius;
    m_radius = std::max(m_lastRadius, std::clamp(2 * step, m_radius / 30, m_radius / 2));
    return closed;
  }

  [[nodiscard]] bool touchesSurface(const Vec3& point) const
  {
    double value = 0.0;
    Vec3 gradient;
    local().evaluate({&point, 1}, {&value, 1}, {&gradient, 1});
    return std::abs(value) <= (1e-8 * m_length + 8 * roundingAt(point)) * gradient.norm();
  }

  std::array<Vec3, Count> feet;    ///< A point of each plane.
  std::array<Vec3, Count> normals; ///< Zero where there is no gradient.

private:
  static Tape& local()
  {
    thread_local Tape tape;
    return tape;
  }

  Vec3 m_start;
  double m_length;
  double m_radius;
  double m_lastRadius;
};

constexpr std::size_t cornerProbeCount = 64;

std::array<Vec3, cornerProbeCount> fibonacciSphere()
{
  std::array<Vec3, cornerProbeCount> directions;
  for (std::size_t index = 0; index < cornerProbeCount; ++index)
  {
    const auto turn = static_cast<double>(index);
    const double z = 1 - (2 * turn + 1) / cornerProbeCount;
    const double radius = std::sqrt(1 - z * z);
    directions[index] = {radius * std::cos(2.399963 * turn), radius * std::sin(2.399963 * turn), z};
  }
  return directions;
}

} // namespace

Vec3 meetOfPlanes(const Vec3& near, const Vec3& normal, double height, const Vec3& otherNormal,
                  double otherHeight)
{
  const double cosine = normal.dot(otherNormal);
  return near - ((height - cosine * otherHeight) * normal +
                 (otherHeight - cosine * height) * otherNormal) /
                  (1 - cosine * cosine);
}

std::optional<CreasePoint> snapToCrease(TapeAtlas& atlas, const CreasePoint& guess,
                                        const FeatureScale& scale)
{
  Probes<4> probes(atlas, guess.position, scale.length);
  CreasePoint crease = guess;
  auto& [position, normal, otherNormal] = crease;
  for (int round = 0; round < maxSnapRounds; ++round)
  {
    // Probes lie in the faces, where no other piece of the function interferes. Which way that is
    // depends on whether the crease is a ridge or a valley, so both are tried.
    const double cosine = normal.dot(otherNormal);
    const Vec3 inFace = (otherNormal - cosine * normal).normalized();
    const Vec3 inOther = (normal - cosine * otherNormal).normalized();
    probes.sample(position, {inFace, inOther, -inFace, -inOther});
    const auto fit = [&](int at)
    {
      return std::min(probes.normals[at].dot(crease.normal),
                      probes.normals[at + 1].dot(crease.otherNormal));
    };
    const int at = fit(0) > fit(2) ? 0 : 2;
    if (fit(at) < 0.75 || probes.normals[at].dot(probes.normals[at + 1]) > scale.sharpCosine)
    {
      return std::nullopt;
    }
    normal = probes.normals[at];
    otherNormal = probes.normals[at + 1];
    const Vec3 before = position;
    position = meetOfPlanes(before, normal, normal.dot(before - probes.feet[at]), otherNormal,
                            otherNormal.dot(before - probes.feet[at + 1]));
    if (probes.isAstray(position))
    {
      return std::nullopt;
    }
    if (probes.narrow((position - before).norm()))
    {
      return probes.touchesSurface(position) ? std::optional(crease) : std::nullopt;
    }
  }
  return std::nullopt;
}

void PlaneFit::add(const Vec3& point, const Vec3& normal)
{
  if (!normal.isZero(0) && std::ranges::none_of(m_normals, [&](const Vec3& known)
                                                { return std::abs(known.dot(normal)) > 0.995; }))
  {
    m_normals.push_back(normal);
    m_pull += normal * normal.dot(point - m_origin);
  }
}

std::optional<Vec3> PlaneFit::corner(const FeatureScale& scale) const
{
  Eigen::Matrix3d spread = Eigen::Matrix3d::Zero();
  for (const Vec3& normal : m_normals)
  {
    spread += normal * normal.transpose();
  }
  // The determinant is the sum of the squared triple products of the normals.
  const double least = 0.1 * (1 - scale.sharpCosine);
  if (m_normals.size() < 3 || spread.determinant() < least)
  {
    return std::nullopt;
  }
  return m_origin + spread.inverse() * m_pull;
}

std::optional<Vec3> snapToCorner(TapeAtlas& atlas, const Vec3& guess, const FeatureScale& scale)
{
  static const auto directions = fibonacciSphere();
  Probes<cornerProbeCount> probes(atlas, guess, scale.length);
  probes.narrow(0.04 * scale.length);
  Vec3 position = guess;
  for (int round = 0; round < maxSnapRounds; ++round)
  {
    probes.sample(position, directions);
    PlaneFit fit(position);
    for (std::size_t probe = 0; probe < cornerProbeCount; ++probe)
    {
      fit.add(probes.feet[probe], probes.normals[probe]);
    }
    const std::optional<Vec3> corner = fit.corner(scale);
    if (!corner || probes.isAstray(*corner))
    {
      return std::nullopt;
    }
    const double step = (*corner - position).norm();
    position = *corner;
    if (probes.narrow(step))
    {
      return probes.touchesSurface(position) ? corner : std::nullopt;
    }
  }
  return std::nullopt;
}

} // namespace kerf::surface
