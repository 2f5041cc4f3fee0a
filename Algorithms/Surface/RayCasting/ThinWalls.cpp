// Where intervals cannot prove that a box holds just one sheet of surface, level rays probe it
// along x and y. Two hits in a row with opposed normals are the sides of a wall or a gap.
#include "Surface/RayCasting/ThinWalls.h"

#include "Core/Parallel.h"
#include "Surface/RayCasting/Clusters.h"

#include <mutex>
#include <numeric>

namespace kerf::surface
{
namespace
{

constexpr int probesAcross = 8; ///< A box that is probed is this many ray spacings wide.
constexpr int mostHalvings = 4;

/// Rays are added while there are no more than this, and the hits grow by no more than a factor and
/// a number.
constexpr double mostRays = 1e8;
constexpr double mostHitsFactor = 4;
constexpr double spareHits = 4e5;

constexpr double opposedCosine = -0.9;
constexpr double steepWall = 0.3; ///< The z of its normal. The rays hit a flatter one.

/// The rays within a wall are neighbours of each other if it is thicker than a beam is wide along
/// its normal. This leaves a margin for walls that curve.
constexpr double wallMargin = 1.2;

Tape withAxisAsZ(const Tape& tape, int axis)
{
  std::vector<Step> steps(tape.steps().begin(), tape.steps().end());
  for (Step& step : steps)
  {
    step.op = step.op == Op::Z                   ? static_cast<Op>(axis)
              : step.op == static_cast<Op>(axis) ? Op::Z
                                                 : step.op;
  }
  return Tape(std::move(steps));
}

Vec3 swapped(Vec3 point, int axis)
{
  std::swap(point[axis], point.z());
  return point;
}

class WallSearch
{
public:
  WallSearch(const RayGrid& grid, Progress& progress)
    : m_grid(grid)
    , m_progress(progress)
    , m_halvings{std::vector<int>(grid.columns()), std::vector<int>(grid.rows())}
  {
  }

  void search(const Tape& outer, const Vec3& corner, double width)
  {
    // Neighbours overlap, so that some box holds both sides of each wall.
    const Box box = grown({corner, corner + Vec3::Constant(width)}, 1.5 * m_grid.spacing);
    Tape tape;
    if (!overlapsGrid(corner) || !mayHoldWall(outer.prune(box, tape), tape, box))
    {
      return;
    }
    m_progress.check();
    if (width < 1.5 * probesAcross * m_grid.spacing)
    {
      probe(tape, box, corner, 0);
      probe(tape, box, corner, 1);
      return;
    }
    tbb::parallel_for(
      0, 8,
      [&](int child)
      {
        search(tape,
               corner +
                 width / 2 * Eigen::Vector3i(child % 2, child / 2 % 2, child / 4).cast<double>(),
               width / 2);
      });
  }

  /// With no beam halved more than `most` times.
  [[nodiscard]] std::vector<double> refinedLines(int axis, int most) const
  {
    const std::vector<double>& lines = m_grid.lines[axis];
    std::vector<double> refined;
    for (std::size_t beam = 0; beam + 1 < lines.size(); ++beam)
    {
      const int parts = 1 << std::min(most, m_halvings[axis][beam]);
      for (int part = 0; part < parts; ++part)
      {
        refined.push_back(lines[beam] + m_grid.spacing * part / parts);
      }
    }
    refined.push_back(lines.back());
    return refined;
  }

  /// From those of the grid as it is.
  [[nodiscard]] double estimateHits(const Hits& hits, int most) const
  {
    double count = 0.0;
    for (int row = 0; row < m_grid.rows(); ++row)
    {
      for (int column = 0; column < m_grid.columns(); ++column)
      {
        const std::size_t ray = m_grid.ray(column, row);
        count +=
          std::ldexp(hits.first[ray + 1] - hits.first[ray],
                     std::min(most, m_halvings[0][column]) + std::min(most, m_halvings[1][row]));
      }
    }
    return count;
  }

  [[nodiscard]] std::size_t wallsThatNeedMoreThan(int halvings) const
  {
    return std::accumulate(m_walls.begin() + halvings + 1, m_walls.end(), std::size_t{0});
  }

private:
  [[nodiscard]] bool overlapsGrid(const Vec3& corner) const
  {
    return corner.x() < m_grid.lines[0].back() && corner.y() < m_grid.lines[1].back() &&
           corner.z() < m_grid.top;
  }

  static bool mayHoldWall(const Interval& range, const Tape& tape, const Box& box)
  {
    bool turnsAcrossRays = false;
    for (int axis = 0; axis < 3 && range.lower < 0 && range.upper >= 0; ++axis)
    {
      const Interval slope = tape.slope(box, axis);
      if (slope.lower > 0 || slope.upper < 0)
      {
        return false;
      }
      turnsAcrossRays = turnsAcrossRays || (axis < 2 && slope.lower < 0 && slope.upper > 0);
    }
    return turnsAcrossRays;
  }

  void probe(const Tape& tape, const Box& box, const Vec3& corner, int axis)
  {
    std::array<Vec2, probesAcross * probesAcross> rays;
    for (int ray = 0; ray < std::ssize(rays); ++ray)
    {
      rays[ray] =
        swapped(corner, axis).head<2>() +
        m_grid.spacing * Eigen::Vector2i(ray % probesAcross, ray / probesAcross).cast<double>();
    }
    const Slab slab = {box.min()[axis], box.max()[axis], withAxisAsZ(tape, axis)};
    const std::vector<RayHit> hits = castBundle({&slab, 1}, m_grid, rays);
    for (std::size_t at = 1; at < hits.size(); ++at)
    {
      const auto place = [&](const RayHit& hit) {
        return swapped({rays[hit.ray].x(), rays[hit.ray].y(), hit.height}, axis);
      };
      const double chord = hits[at].height - hits[at - 1].height;
      if (hits[at].ray == hits[at - 1].ray && chord < 2 * wallMargin * m_grid.spacing)
      {
        noteIfWall(tape, place(hits[at - 1]), place(hits[at]), axis);
      }
    }
  }

  void noteIfWall(const Tape& tape, const Vec3& from, const Vec3& to, int axis)
  {
    Vec3 normal;
    Vec3 other;
    tape.value(from, normal);
    tape.value(to, other);
    normal.normalize();
    if (normal.dot(other.normalized()) > opposedCosine || std::abs(normal.z()) > steepWall ||
        std::abs(normal[axis]) < std::abs(normal[1 - axis]) / 2)
    {
      return;
    }
    const double thickness = std::abs(normal.dot(to - from));
    std::array<int, 2> halvings = {0, 0};
    const auto reach = [&](int along)
    { return std::ldexp(std::abs(normal[along]) * m_grid.spacing, -halvings[along]); };
    while (wallMargin * (reach(0) + reach(1)) > thickness &&
           std::max(halvings[0], halvings[1]) <= mostHalvings)
    {
      ++halvings[reach(0) > reach(1) ? 0 : 1];
    }
    const std::scoped_lock lock(m_mutex);
    ++m_walls[std::max(halvings[0], halvings[1])];
    for (int along = 0; along < 2;
         ++along) // As far as the wall goes before the next probes meet it.
    {
      const auto beamAt = [&](double place)
      {
        return std::clamp(static_cast<int>((place - m_grid.lines[along][0]) / m_grid.spacing), 0,
                          static_cast<int>(m_halvings[along].size()) - 1);
      };
      const double drift = m_grid.spacing * (along == axis ? 1 - std::pow(normal[axis], 8) : 1);
      for (int beam = beamAt(from[along] - drift); beam <= beamAt(to[along] + drift); ++beam)
      {
        m_halvings[along][beam] = std::max(m_halvings[along][beam], halvings[along]);
      }
    }
  }

  const RayGrid& m_grid;
  Progress& m_progress;
  std::mutex m_mutex;
  std::array<std::vector<int>, 2> m_halvings; ///< For each column and each row of beams.
  std::array<std::size_t, mostHalvings + 2> m_walls = {}; ///< By the halvings that they need.
};

} // namespace

std::size_t refineAtThinWalls(const Tape& tape, RayGrid& grid, Progress& progress)
{
  WallSearch walls(grid, progress);
  const Vec3 corner(grid.lines[0][0], grid.lines[1][0], grid.bottom);
  double width = probesAcross * grid.spacing;
  while (width <
         std::max(grid.top - grid.bottom, grid.spacing * std::max(grid.columns(), grid.rows())))
  {
    width *= 2;
  }
  walls.search(tape, corner, width);
  if (walls.wallsThatNeedMoreThan(0) == 0)
  {
    return 0;
  }
  const Hits hits = castRays(tape, grid, progress);
  const double mostHits = mostHitsFactor * static_cast<double>(hits.points.size()) + spareHits;
  for (int most = mostHalvings;; --most)
  {
    const std::array lines = {walls.refinedLines(0, most), walls.refinedLines(1, most)};
    if (most == 0 || (static_cast<double>(lines[0].size() * lines[1].size()) <= mostRays &&
                      walls.estimateHits(hits, most) <= mostHits))
    {
      grid.lines = lines;
      return walls.wallsThatNeedMoreThan(most);
    }
  }
}

} // namespace kerf::surface
