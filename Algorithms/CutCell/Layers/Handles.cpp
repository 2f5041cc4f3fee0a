#include "CutCell/Layers/Handles.h"

#include "Core/Parallel.h"
#include "CutCell/Cutting/Periodic.h"
#include "CutCell/Layers/Retreat.h"
#include "Geometry/DisjointSets.h"

#include <numeric>
#include <unordered_map>

namespace kerf::cutcell
{
namespace
{

/// Calls `visit` with each two points of `stacked` that are images of each other.
template <typename Visit>
void forEachImage(const JudgedMesh& core, const PieceMesh& stacked, const Visit& visit)
{
  const Frame& frame = core.frame;
  for (Index face = 0; face < core.faces.size(); ++face)
  {
    if (!core.faces[face].isUsed() || core.layersWantedAt({face, 0}) > 0 ||
        core.layersWantedAt({face, 1}) > 0)
    {
      continue;
    }
    const auto tie = [&](Index other, int axis)
    {
      const auto ring = core.ringOf(other);
      for (Index k = 0; k < core.faces[face].size; ++k)
      {
        const Vec3 place = frame.opposite(core.points[core.ringOf(face)[k]], axis);
        const auto image = std::ranges::min_element(
          ring, {}, [&](Index corner) { return (core.points[corner] - place).squaredNorm(); });
        visit(stacked.cornersOf(stacked.faces[face])[k],
              stacked.cornersOf(stacked.faces[other])[image - ring.begin()]);
      }
    };
    if (const Index partner = core.partnerOf(face); partner < face)
    {
      tie(partner, periodicAxisOf(core, core.faces[face], frame));
    }
    if (frame.isPlane() && core.patches.typeOf(core.faces[face].patch) != PatchType::Empty)
    {
      tie(face, frame.emptyAxis);
    }
  }
}

} // namespace

Handles::Handles(const JudgedMesh& core, const Wall& wall, PieceMesh& stacked, Progress& progress)
  : m_core(core)
  , m_wall(wall)
  , m_points(stacked.points.size())
{
  for (Index point = 0; point < core.points.size(); ++point)
  {
    m_points[point] = {point, none, none, 0, 1.0};
  }
  for (Index k = 0; k < wall.columns.size(); ++k)
  {
    const Column& column = wall.columns[k];
    m_points[column.foot].handle = none;
    m_freedoms.insert(m_freedoms.end(), column.freedom.isIdentity(0) ? 0 : 1, column.freedom);
    const auto freedom =
      static_cast<Index>(column.freedom.isIdentity(0) ? 0 : m_freedoms.size() - 1);
    for (int level = 1; level <= column.layers; ++level)
    {
      m_points[column.pointAt(level)] = {column.top(), level > 1 ? column.pointAt(level - 1) : none,
                                         k, freedom,
                                         wall.stacks[level] / wall.stacks[column.layers]};
    }
  }
  findFreedoms(progress);
  const std::vector<Index> unlike =
    core.frame.isPlane() || core.frame.isPeriodic() ? tieImages(stacked) : std::vector<Index>();
  listFaces(stacked, progress);
  std::ranges::for_each(unlike, [&](Index handle) { fix(stacked, handle); });
}

void Handles::findFreedoms(Progress& progress)
{
  const auto addIfGuide = [&](Index face, std::vector<Index>& found)
  {
    const Face& entry = m_core.faces[face];
    entry.isUsed() && m_core.isOnSurface(entry) &&
        m_core.layersWantedAt({face, 0}) + m_core.layersWantedAt({face, 1}) == 0
      ? found.push_back(face)
      : void();
  };
  std::unordered_map<Index, Guides> guides;
  for (const Index face : gather<Index>(m_core.faces.size(), progress, addIfGuide))
  {
    for (const Index point : m_core.ringOf(face))
    {
      of(point) != none ? guides[point].add(m_core, face) : void();
    }
  }
  for (const auto& [point, faces] : guides)
  {
    m_points[point].freedom = static_cast<Index>(m_freedoms.size());
    m_freedoms.push_back(faces.freedom());
  }
}

/// Returns the handles that cannot move as their images do.
std::vector<Index> Handles::tieImages(const PieceMesh& stacked)
{
  const auto layersAt = [&](Index point) {
    return of(point) == none ? -1 : columnOf(point) != nullptr ? columnOf(point)->layers : 0;
  };
  DisjointSets images(m_points.size());
  std::vector<Index> unlike;
  forEachImage(m_core, stacked,
               [&](Index a, Index b)
               {
                 layersAt(a) == layersAt(b) && of(a) != none
                   ? images.unite(a, b)
                   : void(unlike.insert(unlike.end(), {a, b}));
               });
  for (Index handle = 0; handle < m_points.size(); ++handle)
  {
    if (const Index first = images.find(handle); first != handle)
    {
      Index last = handle;
      for (Index point = handle; point != none; point = m_points[point].next)
      {
        m_points[last = point].handle = first;
      }
      m_points[last].next = std::exchange(m_points[first].next, handle);
      if (freedomOf(handle).trace() < freedomOf(first).trace() - 0.5)
      {
        m_points[first].freedom = m_points[handle].freedom;
      }
    }
  }
  std::ranges::transform(unlike, unlike.begin(), [&](Index point) { return of(point); });
  std::erase(unlike, none);
  return unlike;
}

void Handles::listFaces(const PieceMesh& stacked, Progress& progress)
{
  const auto forEachCorner = [&](const auto& visit)
  {
    forEach(stacked.faces.size(), 8192, progress,
            [&](std::size_t face)
            {
              const Face& entry = stacked.faces[face];
              Index last = none;
              for (const Index point :
                   entry.isUsed() ? stacked.cornersOf(entry) : std::span<const Index>())
              {
                if (of(point) != none && of(point) != last)
                {
                  visit(std::atomic_ref(m_starts[last = of(point)]), static_cast<Index>(face));
                }
              }
            });
  };
  m_starts = Buffer<std::size_t>(m_points.size() + 1, 0);
  forEachCorner([](auto count, Index /*face*/) { count.fetch_add(1, std::memory_order_relaxed); });
  std::inclusive_scan(m_starts.begin(), m_starts.end(), m_starts.begin());
  m_faces = Buffer<Index>(m_starts[m_points.size()]);
  forEachCorner([&](auto end, Index face)
                { m_faces[end.fetch_sub(1, std::memory_order_relaxed) - 1] = face; });
}

void Handles::place(PieceMesh& mesh, Index handle, const Vec3& move) const
{
  for (Index point = handle; point != none; point = m_points[point].next)
  {
    mesh.points[point] = restOf(point) + shareOf(point) * move;
  }
}

void Handles::fix(PieceMesh& mesh, Index handle)
{
  place(mesh, handle, Vec3::Zero());
  for (const Index face : columnOf(handle) != nullptr ? facesOf(handle) : std::span<const Index>())
  {
    Face& entry = mesh.faces[face];
    Index* const first = mesh.corners.data() + entry.firstCorner;
    std::transform(first, first + entry.size, first,
                   [&](Index point)
                   { return of(point) == handle ? columnOf(point)->foot : point; });
    entry.size = static_cast<Index>(std::unique(first, first + entry.size) - first);
    entry.size -= entry.size > 1 && first[0] == first[entry.size - 1] ? 1 : 0;
    if (entry.size > 0 && entry.size < 3)
    {
      dropSideOfPrisms(mesh, face);
    }
  }
  for (Index point = handle; point != none; point = m_points[point].next)
  {
    m_points[point].handle = none;
  }
}

} // namespace kerf::cutcell
