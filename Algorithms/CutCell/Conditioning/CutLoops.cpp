#include "CutCell/Conditioning/CutLoops.h"

#include "CutCell/Cutting/CapTriangulation.h"

namespace kerf::cutcell
{
namespace
{

/// Faces that bend inward by less than 30 degrees hide little from a centre.
constexpr double reentrantCosine = 0.87;

// What a loop costs for each step. A point costs 1 if it lies at a right angle to the plane.
constexpr double costOfStep = 0.1;
constexpr double costOfDiagonal = 0.05; ///< It adds a face to the neighbour.

/// Whether a diagonal leaves a corner of a face on the inside.
bool pointsInward(std::span<const Vec3> corners, const Vec3& normal, std::size_t from,
                  std::size_t to)
{
  const std::size_t size = corners.size();
  const Vec3 ahead = corners[(from + 1) % size] - corners[from];
  const Vec3 behind = corners[(from + size - 1) % size] - corners[from];
  const Vec3 diagonal = corners[to] - corners[from];
  const auto turnsLeft = [&](const Vec3& a, const Vec3& b)
  { return a.cross(b).dot(normal) > 1e-3 * std::sqrt(a.squaredNorm() * b.squaredNorm()); };
  return ahead.cross(behind).dot(normal) > 0
           ? turnsLeft(ahead, diagonal) && turnsLeft(diagonal, behind)
           : turnsLeft(ahead, diagonal) || turnsLeft(diagonal, behind);
}

/// A cell in the unit cube of its leaf, over its own numbers for its points.
class CellSurface
{
public:
  CellSurface(const JudgedMesh& mesh, Index cell)
  {
    const Vec3 size = mesh.leafSizeOf(cell);
    for (const FaceUse use : mesh.usesOf(cell))
    {
      m_normals.emplace_back(mesh.outwardArea(use).cwiseProduct(size).normalized());
      const auto ring = mesh.ringOf(use.face());
      for (std::size_t k = 0; k < ring.size(); ++k)
      {
        const Index point = ring[use.side() == 0 ? k : ring.size() - 1 - k];
        m_corners.push_back(
          static_cast<Index>(std::ranges::find(m_points, point) - m_points.begin()));
        if (m_corners.back() == m_points.size())
        {
          m_points.push_back(point);
          m_places.emplace_back(
            (mesh.points[point] - mesh.cellStates[cell].geometry.centre).cwiseQuotient(size));
        }
      }
      m_starts.push_back(static_cast<Index>(m_corners.size()));
    }
  }

  std::vector<Indices> loops(std::size_t edges)
  {
    std::vector<Indices> found;
    for (double deepest = HUGE_VAL; edges > 0 && findDeepestEdge(deepest); --edges)
    {
      addLoops(found);
    }
    return found;
  }

private:
  void addLoops(std::vector<Indices>& found)
  {
    listSteps();
    // Across the edge, these point along each of its faces, away from it.
    const Vec3 along = (m_places[m_ends[1]] - m_places[m_ends[0]]).normalized();
    const Vec3 first = m_normals[m_faces[0]].cross(along).normalized();
    const Vec3 second = along.cross(m_normals[m_faces[1]]).normalized();
    const Vec3 middle =
      (-first - second - m_normals[m_faces[0]] - m_normals[m_faces[1]]).normalized();
    for (const Vec3& inward : {middle, Vec3((middle - 2 * first).normalized()),
                               Vec3((middle - 2 * second).normalized())})
    {
      Indices loop = cheapestLoop(along, inward);
      if (loop.size() >= 3 && std::ranges::find(found, loop) == found.end())
      {
        found.push_back(std::move(loop));
      }
    }
  }

  struct Step
  {
    Index from;
    Index to;
    bool isDiagonal;
  };

  [[nodiscard]] std::span<const Index> ringOf(std::size_t face) const
  {
    return {m_corners.data() + m_starts[face], m_corners.data() + m_starts[face + 1]};
  }

  /// Of those less deep than `deepest`, which it lowers to the depth found.
  bool findDeepestEdge(double& deepest)
  {
    const double above = std::exchange(deepest, 0.0);
    for (std::size_t a = 0; a < m_normals.size(); ++a)
    {
      for (Index from = ringOf(a).back(); const Index to : ringOf(a))
      {
        const Vec3 edge = m_places[to] - m_places[from];
        for (std::size_t b = a + 1; b < m_normals.size(); ++b)
        {
          const auto ring = ringOf(b);
          const double cosine = m_normals[a].dot(m_normals[b]);
          const auto place = cosine < reentrantCosine && holds(ring, from)
                               ? std::ranges::find(ring, to)
                               : ring.end();
          if (place == ring.end() || (place + 1 == ring.end() ? ring.front() : place[1]) != from)
          {
            continue;
          }
          const double depth = edge.norm() * (1 - cosine);
          if (m_normals[a].cross(m_normals[b]).dot(edge) < 1e-9 && depth > 1.001 * deepest &&
              depth < above)
          {
            deepest = depth;
            m_faces = {a, b};
            m_ends = {from, to};
          }
        }
        from = to;
      }
    }
    return deepest > 0;
  }

  void listSteps()
  {
    m_steps.clear();
    boost::container::small_vector<Vec3, 16> corners;
    for (std::size_t face = 0; face < m_normals.size(); ++face)
    {
      const auto ring = ringOf(face);
      const std::size_t size = ring.size();
      corners.resize(size);
      std::ranges::transform(ring, corners.begin(), [&](Index point) { return m_places[point]; });
      for (std::size_t from = 0; from < size && face != m_faces[0] && face != m_faces[1]; ++from)
      {
        m_steps.push_back({ring[from], ring[(from + 1) % size], false});
        for (std::size_t to = from + 2; to < size - (from == 0 ? 1 : 0); ++to)
        {
          if (pointsInward({corners.data(), size}, m_normals[face], from, to) &&
              pointsInward({corners.data(), size}, m_normals[face], to, from))
          {
            m_steps.push_back({ring[from], ring[to], true});
          }
        }
      }
    }
  }

  /// The path from the edge's end back to its start that, seen along the edge, keeps closest to the
  /// direction `inward`.
  [[nodiscard]] Indices cheapestLoop(const Vec3& along, const Vec3& inward) const
  {
    boost::container::small_vector<double, 32> strays;
    for (const Vec3& place : m_places)
    {
      const Vec3 offset = place - m_places[m_ends[0]];
      const Vec3 across = offset - offset.dot(along) * along;
      strays.push_back((across.norm() - inward.dot(across)) / (across.norm() + 1e-3));
    }
    boost::container::small_vector<double, 96> costs;
    for (const auto& [from, to, isDiagonal] : m_steps)
    {
      costs.push_back(costOfStep + (strays[from] + strays[to]) / 2 +
                      (isDiagonal ? costOfDiagonal : 0.0));
    }
    boost::container::small_vector<std::pair<double, Index>, 32> best(m_points.size(),
                                                                      {HUGE_VAL, 0});
    best[m_ends[0]].first = 0.0;
    for (bool improves = true; improves;)
    {
      improves = false;
      for (std::size_t k = 0; k < 2 * m_steps.size(); ++k)
      {
        const Step& step = m_steps[k / 2];
        const auto [from, to] =
          k % 2 == 0 ? std::pair(step.from, step.to) : std::pair(step.to, step.from);
        if (best[from].first + costs[k / 2] < best[to].first - 1e-6)
        {
          best[to] = {best[from].first + costs[k / 2], from};
          improves = true;
        }
      }
    }
    Indices loop = {m_points[m_ends[0]]};
    for (Index point = m_ends[1]; point != m_ends[0] && best[point].first < HUGE_VAL;
         point = best[point].second)
    {
      loop.push_back(m_points[point]);
    }
    return loop;
  }

  Indices m_points;
  boost::container::small_vector<Vec3, 24> m_places;
  boost::container::small_vector<Vec3, 16> m_normals;
  boost::container::small_vector<Index, 64> m_corners; ///< Of all faces, running outward.
  Indices m_starts = {0};
  boost::container::small_vector<Step, 96> m_steps;
  std::array<std::size_t, 2> m_faces{}; ///< At the deepest edge.
  std::array<Index, 2> m_ends{};
};

} // namespace

std::vector<std::array<Index, 2>> diagonalsOf(const JudgedMesh& mesh, Index face, std::size_t count)
{
  const auto ring = mesh.ringOf(face);
  const CornerPoints points(mesh.points, ring);
  const std::span<const Vec3> corners = points;
  const Vec3 normal = mesh.geometryOf(face).area.normalized();
  std::vector<std::pair<double, std::array<Index, 2>>> ranked;
  for (std::size_t from = 0; from + 2 < ring.size(); ++from)
  {
    for (std::size_t to = from + 2; to < ring.size() - (from == 0 ? 1 : 0); ++to)
    {
      if (pointsInward(corners, normal, from, to) && pointsInward(corners, normal, to, from))
      {
        ranked.push_back({-std::floor(1021 * clearanceOfDiagonal(corners, normal, from, to) + 0.37),
                          {ring[from], ring[to]}});
      }
    }
  }
  std::stable_sort(ranked.begin(), ranked.end(),
                   [](const auto& a, const auto& b) { return a.first < b.first; });
  std::vector<std::array<Index, 2>> diagonals(std::min(count, ranked.size()));
  std::transform(ranked.begin(), ranked.begin() + std::ssize(diagonals), diagonals.begin(),
                 [](const auto& entry) { return entry.second; });
  return diagonals;
}

std::vector<Indices> loopsThroughReentrantEdges(const JudgedMesh& mesh, Index cell,
                                                std::size_t edges)
{
  return CellSurface(mesh, cell).loops(edges);
}

} // namespace kerf::cutcell
