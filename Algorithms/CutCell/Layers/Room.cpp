#include "CutCell/Layers/Room.h"

#include "Core/Parallel.h"

#include <numeric>
#include <unordered_map>

namespace kerf::cutcell
{
namespace
{

// The field reaches over this many edges from the wall, and more for each cell of thickness.
constexpr double leastRings = 3.0;
constexpr double ringsForCell = 4.0;

constexpr std::size_t grain = 4096;

/// For each point of the core, those that an edge joins it to.
class PointGraph
{
public:
  PointGraph(const PieceMesh& mesh, std::size_t coreFaces, Progress& progress)
    : m_starts(mesh.points.size() + 1)
    , m_counts(mesh.points.size())
  {
    const auto forEachEdge = [&](const auto& visit)
    {
      for (const Face& face : std::span(mesh.faces.data(), coreFaces))
      {
        const auto ring = face.isUsed() ? mesh.cornersOf(face) : std::span<const Index>();
        for (std::size_t k = 0; k < ring.size(); ++k)
        {
          visit(ring[k], ring[k + 1 < ring.size() ? k + 1 : 0]);
          visit(ring[k + 1 < ring.size() ? k + 1 : 0], ring[k]);
        }
      }
    };
    forEachEdge([&](Index from, Index /*to*/) { ++m_starts[from]; });
    std::exclusive_scan(m_starts.begin(), m_starts.end(), m_starts.begin(), std::size_t{0});
    m_ends = Buffer<Index>(m_starts.back());
    progress.check();
    forEachEdge(
      [&](Index from, Index to)
      {
        if (!holds(of(from), to))
        {
          m_ends[m_starts[from] + m_counts[from]++] = to;
        }
      });
  }

  [[nodiscard]] std::span<const Index> of(Index point) const
  {
    return {m_ends.data() + m_starts[point], m_counts[point]};
  }

private:
  std::vector<std::size_t> m_starts;
  std::vector<Index> m_counts;
  Buffer<Index> m_ends;
};

class RoomMaker
{
public:
  RoomMaker(const JudgedMesh& core, PieceMesh& mesh, Progress& progress)
    : m_core(core)
    , m_mesh(mesh)
    , m_progress(progress)
    , m_graph(mesh, core.faces.size(), progress)
    , m_moves(mesh.points.size(), Vec3::Zero())
    , m_rings(mesh.points.size(), unreached)
  {
  }

  void spread(const Wall& wall, int rings, const std::function<bool(const Vec3&)>& isBare)
  {
    std::vector<Index> front;
    for (const Column& column : wall.columns)
    {
      m_rings[column.foot] = m_rings[column.top()] = 0;
      m_moves[column.top()] = column.way;
      front.push_back(column.top());
    }
    findGuides();
    for (int ring = 1; ring < rings; ++ring)
    {
      front = ringBeyond(front, ring, isBare);
      relax(front, ring - 1, (rings - ring) / (rings - ring + 1.0));
      m_moving.insert(m_moving.end(), front.begin(), front.end());
    }
    for (int round = 0; round < rings; ++round)
    {
      relax(m_moving, unreached, 1.0);
    }
    forEach(m_moving.size(), grain, m_progress,
            [&](std::size_t k) { m_mesh.points[m_moving[k]] += m_moves[m_moving[k]]; });
  }

private:
  static constexpr std::uint8_t unreached = UINT8_MAX;

  void findGuides()
  {
    std::unordered_map<Index, Guides> guides;
    for (Index face = 0; face < m_core.faces.size(); ++face)
    {
      const Face& entry = m_core.faces[face];
      for (const Index point : entry.isUsed() && m_core.isOnSurface(entry)
                                 ? m_core.ringOf(face)
                                 : std::span<const Index>())
      {
        m_rings[point] != 0 ? guides[point].add(m_core, face) : void();
      }
    }
    for (const auto& [point, faces] : guides)
    {
      m_freedoms[point] = faces.freedom();
    }
  }

  std::vector<Index> ringBeyond(const std::vector<Index>& front, int ring,
                                const std::function<bool(const Vec3&)>& isBare)
  {
    std::vector<Index> next;
    for (const Index point : front)
    {
      for (const Index other : m_graph.of(point))
      {
        if (m_rings[other] == unreached)
        {
          m_rings[other] = static_cast<std::uint8_t>(ring);
          next.insert(next.end(), isBare(m_mesh.points[other]) ? 0 : 1, other);
        }
      }
    }
    return next;
  }

  /// Gives each point a share of the mean move of its neighbours up to a ring.
  void relax(const std::vector<Index>& points, int farthest, double share)
  {
    const Frame& frame = m_core.frame;
    const double unit = frame.leafWidthAt(0);
    Buffer<Vec3> next(points.size());
    forEach(points.size(), grain, m_progress,
            [&](std::size_t k)
            {
              const Vec3 at = frame.inDomain(m_mesh.points[points[k]]);
              const auto squaredTo = [&](Index other)
              {
                const double squared = (frame.inDomain(m_mesh.points[other]) - at).squaredNorm();
                return m_rings[other] <= farthest && squared > 0 ? squared : HUGE_VAL;
              };
              const double nearest =
                squaredTo(std::ranges::min(m_graph.of(points[k]), {}, squaredTo));
              Eigen::Vector4d sum(0, 0, 0, nearZero);
              for (const Index other :
                   nearest < HUGE_VAL ? m_graph.of(points[k]) : std::span<const Index>())
              {
                sum += forExactSum<Eigen::Vector4d>(nearest / squaredTo(other) *
                                                    (m_moves[other] / unit).homogeneous());
              }
              const auto freedom = m_freedoms.find(points[k]);
              next[k] = share * unit * sum.hnormalized();
              next[k] = freedom != m_freedoms.end() ? Vec3(freedom->second * next[k]) : next[k];
            });
    forEach(points.size(), grain, m_progress, [&](std::size_t k) { m_moves[points[k]] = next[k]; });
  }

  const JudgedMesh& m_core;
  PieceMesh& m_mesh;
  Progress& m_progress;
  PointGraph m_graph;
  std::vector<Vec3> m_moves;
  std::vector<std::uint8_t> m_rings; ///< For each point, how many edges it is from the wall.
  std::vector<Index> m_moving;
  std::unordered_map<Index, Eigen::Matrix3d> m_freedoms;
};

} // namespace

void makeRoom(const JudgedMesh& core, const Wall& wall, double cellsThick,
              const CutCellOptions& options, const std::function<bool(const Vec3&)>& isBare,
              PieceMesh& stacked, Progress& progress)
{
  RoomMaker(core, stacked, progress)
    .spread(wall, static_cast<int>(leastRings + ringsForCell * cellsThick), isBare);
  forEach(wall.columns.size(), grain, progress,
          [&](std::size_t k)
          {
            const Column& column = wall.columns[k];
            for (int level = 1; level <= column.layers; ++level)
            {
              stacked.points[column.pointAt(level)] +=
                options.stackOf(level) / options.stackOf(column.layers) * column.way;
            }
          });
}

} // namespace kerf::cutcell
