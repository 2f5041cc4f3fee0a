#include "Surface/Projection.h"

#include "Surface/RayCasting/Clusters.h"
#include "Surface/RayCasting/Roots.h"

#include <optional>

namespace kerf::surface
{
namespace
{

class Projector
{
public:
  static constexpr std::size_t batch = 64;

  Projector(const Tape& tape, double reach, double tolerance)
    : m_tape(tape)
    , m_reach(reach)
    , m_tolerance(tolerance)
  {
  }

  void run(std::span<Landing> points, std::span<const std::uint32_t> chosen)
  {
    m_arrivedCount = 0;
    std::size_t count = 0;
    for (const std::uint32_t index : chosen)
    {
      points[index].found = false;
      m_moving[count] = &points[index];
      m_points[count] = points[index].position;
      count += points[index].hasGradient ? 1 : 0;
    }
    for (int round = 0; round < 8 && count > 0; ++round)
    {
      count = stepByNewton(count);
    }
    confirmCrossings();
    for (const std::uint32_t index : chosen)
    {
      if (!points[index].found)
      {
        searchAlongNormal(points[index]);
      }
    }
  }

  /// Notes which points lie on the surface although their values are far from zero.
  void findJumps(std::span<Landing> points, std::span<const std::uint32_t> chosen)
  {
    for (std::size_t lane = 0; lane < chosen.size(); ++lane)
    {
      const Landing& landing = points[chosen[lane]];
      const Vec3 step = (1e-4 * m_reach + 8 * roundingAt(landing.position)) * landing.normal;
      m_points[2 * lane] = landing.position - step;
      m_points[2 * lane + 1] = landing.position + step;
    }
    m_tape.evaluate({m_points.data(), 2 * chosen.size()}, m_values);
    for (std::size_t lane = 0; lane < chosen.size(); ++lane)
    {
      const double depth = -m_values[2 * lane];
      const double height = m_values[2 * lane + 1];
      points[chosen[lane]].hasGradient =
        !(depth > 0 && height > 0 && std::max(depth, height) > 100 * std::min(depth, height));
    }
  }

  /// The last resort: looks ever farther, along the axes and diagonals, for a change of sign.
  void searchAllRound(Landing& landing)
  {
    constexpr int centre = 13;
    for (int halvings = 7; halvings >= 0; --halvings)
    {
      for (int index = 0; index < 27; ++index)
      {
        const Eigen::Vector3i way(index % 3 - 1, index / 3 % 3 - 1, index / 9 - 1);
        m_points[index] =
          landing.position + std::ldexp(m_reach, -halvings) * way.cast<double>().normalized();
      }
      m_tape.evaluate({m_points.data(), 27}, m_values);
      for (int index = 0; index < 27; ++index)
      {
        if ((m_values[index] < 0) != (m_values[centre] < 0) && m_values[index] != 0)
        {
          Bracket bracket =
            Bracket::between(m_points[centre], m_values[centre], m_points[index], m_values[index]);
          landing.normal = (bracket.outside - bracket.inside).normalized();
          polishRoots(m_tape, {&bracket, 1});
          land(landing, bracket.inside);
          return;
        }
      }
    }
  }

private:
  struct Arrival
  {
    Landing* landing;
    Vec3 position;
    Vec3 normal;
  };

  /// Returns how many are still on their way.
  std::size_t stepByNewton(std::size_t count)
  {
    m_tape.evaluate({m_points.data(), count}, m_values, m_gradients);
    std::size_t left = 0;
    for (std::size_t lane = 0; lane < count; ++lane)
    {
      Landing* landing = m_moving[lane];
      const double inverseSlope = 1 / m_gradients[lane].norm();
      const double distance = m_values[lane] * inverseSlope;
      const Vec3 normal = inverseSlope * m_gradients[lane];
      const Vec3 position = m_points[lane] - distance * normal;
      if (!((position - landing->position).squaredNorm() <= m_reach * m_reach) ||
          normal.dot(landing->normal) < -0.5)
      {
        continue;
      }
      if (std::abs(distance) <= m_tolerance + roundingAt(position))
      {
        m_arrivals[m_arrivedCount++] = {landing, position, normal};
        continue;
      }
      m_moving[left] = landing;
      m_points[left++] = position;
    }
    return left;
  }

  void confirmCrossings()
  {
    for (std::size_t lane = 0; lane < m_arrivedCount; ++lane)
    {
      const auto& [landing, position, normal] = m_arrivals[lane];
      const double depth = std::max(m_tolerance / 4, 1e-7 * m_reach) + 8 * roundingAt(position);
      m_points[2 * lane] = position - depth * normal;
      m_points[2 * lane + 1] = position + depth * normal;
    }
    m_tape.evaluate({m_points.data(), 2 * m_arrivedCount}, m_values);
    for (std::size_t lane = 0; lane < m_arrivedCount; ++lane)
    {
      if (m_values[2 * lane] < 0 && m_values[2 * lane + 1] > 0)
      {
        *m_arrivals[lane].landing = {m_arrivals[lane].position, m_arrivals[lane].normal, true,
                                     true};
      }
    }
  }

  void searchAlongNormal(Landing& landing)
  {
    constexpr int half = 7;
    for (int index = 0; index < 2 * half + 2; ++index)
    {
      const double share = (index - half - 0.5) / (half + 0.5);
      m_points[index] = landing.position + share * share * share * m_reach * landing.normal;
    }
    m_tape.evaluate({m_points.data(), 2 * half + 2}, m_values);
    for (int order = 0; order <= 2 * half; ++order)
    {
      const int at = half + (order % 2 == 0 ? order / 2 : -(order + 1) / 2);
      if (m_values[at] < 0 && m_values[at + 1] >= 0)
      {
        Bracket bracket = {m_points[at], m_points[at + 1], m_values[at], m_values[at + 1]};
        polishRoots(m_tape, {&bracket, 1});
        land(landing, bracket.inside);
        return;
      }
    }
  }

  void land(Landing& landing, const Vec3& root)
  {
    m_tape.evaluate({&root, 1}, m_values, m_gradients);
    const Vec3& gradient = m_gradients[0];
    const bool usable =
      gradient.dot(landing.normal) > 0 &&
      std::abs(m_values[0]) < (1e-6 * m_reach + 8 * roundingAt(root)) * gradient.norm();
    landing = {root, usable ? gradient.normalized() : landing.normal, usable, true};
  }

  const Tape& m_tape;
  double m_reach;
  double m_tolerance;
  std::array<Landing*, batch> m_moving;
  std::array<Arrival, batch> m_arrivals;
  std::size_t m_arrivedCount = 0;
  std::array<Vec3, 2 * batch> m_points;
  std::array<double, 2 * batch> m_values;
  std::array<Vec3, batch> m_gradients;
};

void projectInBatches(const Tape& tape, std::span<Landing> points, double reach, double tolerance,
                      bool mayLieOnJumps)
{
  forEachCluster(
    tape, points.size(), 1.1 * reach, [&](std::uint32_t index) { return points[index].position; },
    [&](const Tape& local, std::span<const std::uint32_t> chosen)
    {
      Projector projector(local, reach, tolerance);
      for (std::size_t first = 0; first < chosen.size(); first += Projector::batch)
      {
        const auto batch = chosen.subspan(first, std::min(Projector::batch, chosen.size() - first));
        if (mayLieOnJumps)
        {
          projector.findJumps(points, batch);
        }
        projector.run(points, batch);
      }
    });
}

} // namespace

void project(const Tape& tape, std::span<Landing> points, double reach, double tolerance)
{
  projectInBatches(tape, points, reach, tolerance, false);
}

void projectUnknown(const Tape& tape, std::span<Landing> points, double reach, double tolerance)
{
  projectInBatches(tape, points, reach, tolerance, true);
}

void preferNearest(const Tape& tape, const Vec3& start, Landing& landing, double length)
{
  const double reach = landing.found ? (landing.position - start).norm() : length;
  Landing unguided = {start, Vec3::Zero()};
  if (reach > 0.5 * length)
  {
    project(tape, {&unguided, 1}, reach, 1e-10 * length);
    if (!unguided.found)
    {
      Projector(tape, landing.found ? reach : 2 * length, 0).searchAllRound(unguided);
    }
  }
  landing = unguided.found ? unguided : landing;
}

} // namespace kerf::surface
