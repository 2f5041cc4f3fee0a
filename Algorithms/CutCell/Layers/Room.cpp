#include "CutCell/Layers/Room.h"

#include "Core/Parallel.h"

namespace kerf::cutcell
{
namespace
{

// The field reaches over this many edges from the wall, and more for each cell of thickness.
constexpr double leastRings = 3.0;
constexpr double ringsForCell = 4.0;

constexpr std::size_t grain = 1024;

class RoomMaker
{
public:
  RoomMaker(const Handles& handles, const Frame& frame, PieceMesh& mesh, Progress& progress)
    : m_handles(handles)
    , m_frame(frame)
    , m_mesh(mesh)
    , m_progress(progress)
    , m_moves(mesh.points.size(), Eigen::Vector4d(0, 0, 0, 1))
    , m_rings(mesh.points.size(), unreached)
  {
  }

  void spread(const Wall& wall, int count)
  {
    const double unit = m_frame.leafWidthAt(0);
    std::vector<Index> tops;
    for (const Column& column : wall.columns)
    {
      m_rings[column.foot] = 0;
      if (const Index handle = m_handles.of(column.top()); handle != Handles::none)
      {
        const bool isFirst = std::exchange(m_rings[handle], 0) != 0;
        tops.insert(tops.end(), isFirst ? 1 : 0, handle);
        m_moves[handle] = (isFirst ? 0.0 : 1.0) * m_moves[handle] +
                          forExactSum<Eigen::Vector4d>((column.way / unit).homogeneous());
      }
    }
    std::ranges::for_each(tops, [&](Index top) { m_moves[top] /= m_moves[top].w(); });

    std::vector<Ring> rings;
    rings.push_back(linked(tops));
    for (int ring = 1; ring < count; ++ring)
    {
      rings.push_back(linked(beyond(rings.back(), ring)));
      relax(rings.back(), ring - 1, (count - ring) / (count - ring + 1.0));
    }
    for (int round = 0; round < count - static_cast<int>(leastRings); ++round)
    {
      std::for_each(rings.begin() + 1, rings.end(),
                    [&](const Ring& ring) { relax(ring, unreached, 1.0); });
    }
    for (const Ring& ring : rings)
    {
      forEach(ring.handles.size(), grain, m_progress,
              [&](std::size_t k)
              {
                const Index handle = ring.handles[k];
                m_handles.place(m_mesh, handle,
                                unit * m_handles.freedomOf(handle) * m_moves[handle].head<3>());
              });
    }
  }

private:
  static constexpr std::uint8_t unreached = UINT8_MAX;

  struct Link
  {
    Index to; ///< A handle, or a point that has none.
    float weight;
  };

  /// The handles that are so many edges from the wall.
  struct Ring
  {
    std::vector<Index> handles;
    std::vector<boost::container::small_vector<Link, 7>> links;
  };

  /// Each edge has a weight of at most 1, by the inverse square of its length.
  Ring linked(std::vector<Index> handles)
  {
    Ring ring = {std::move(handles), {}};
    ring.links.resize(ring.handles.size());
    forEach(
      ring.handles.size(), grain, m_progress,
      [&](std::size_t k)
      {
        Indices ends;
        float shortest = HUGE_VALF;
        forEachEdge(
          ring.handles[k],
          [&](Index from, Index to)
          {
            if (!holds(ends, to) && m_handles.of(to) != ring.handles[k])
            {
              ends.push_back(to);
              const auto squared = static_cast<float>(
                ((m_mesh.points[to] - m_mesh.points[from]) / m_frame.leafWidthAt(0)).squaredNorm() +
                1e-30);
              shortest = std::min(shortest, squared);
              ring.links[k].push_back(
                {m_handles.of(to) != Handles::none ? m_handles.of(to) : to, squared});
            }
          });
        std::ranges::for_each(ring.links[k],
                              [&](Link& link) { link.weight = shortest / link.weight; });
      });
    return ring;
  }

  /// Those of the core.
  template <typename Visit>
  void forEachEdge(Index handle, const Visit& visit) const
  {
    for (const Index face : m_handles.facesOf(handle))
    {
      const auto ring =
        m_handles.isOfCore(face) ? m_mesh.cornersOf(m_mesh.faces[face]) : std::span<const Index>();
      for (std::size_t k = 0; k < ring.size(); ++k)
      {
        if (m_handles.of(ring[k]) == handle)
        {
          visit(ring[k], ring[k + 1 < ring.size() ? k + 1 : 0]);
          visit(ring[k], ring[k > 0 ? k - 1 : ring.size() - 1]);
        }
      }
    }
  }

  std::vector<Index> beyond(const Ring& ring, int number)
  {
    std::vector<Index> next;
    for (const auto& links : ring.links)
    {
      for (const Link& link : links)
      {
        if (m_rings[link.to] == unreached && m_handles.of(link.to) != Handles::none)
        {
          m_rings[link.to] = static_cast<std::uint8_t>(number);
          next.push_back(link.to);
        }
      }
    }
    return next;
  }

  /// Gives each handle a share of the mean move of its neighbours up to a ring.
  void relax(const Ring& ring, int farthest, double share)
  {
    Buffer<Vec3> next(ring.handles.size());
    forEach(next.size(), grain, m_progress,
            [&](std::size_t k)
            {
              Eigen::Vector4d sum(0, 0, 0, nearZero);
              for (const auto [to, weight] : ring.links[k])
              {
                sum += forExactSum<Eigen::Vector4d>((m_rings[to] <= farthest ? weight : 0.0) *
                                                    m_moves[to]);
              }
              next[k] = share * (m_handles.freedomOf(ring.handles[k]) * sum.hnormalized());
            });
    forEach(next.size(), 4 * grain, m_progress,
            [&](std::size_t k) { m_moves[ring.handles[k]].head<3>() = next[k]; });
  }

  const Handles& m_handles;
  const Frame& m_frame;
  PieceMesh& m_mesh;
  Progress& m_progress;
  std::vector<Eigen::Vector4d> m_moves; ///< In base cells, and with a 1 that sums the weights.
  std::vector<std::uint8_t> m_rings;
};

} // namespace

void makeRoom(const Wall& wall, const Handles& handles, const Frame& frame, double cellsThick,
              PieceMesh& stacked, Progress& progress)
{
  RoomMaker(handles, frame, stacked, progress)
    .spread(wall, static_cast<int>(leastRings + ringsForCell * cellsThick));
}

} // namespace kerf::cutcell
