#include "Quality/FaceLinks.h"

#include "Core/Error.h"
#include "Core/Parallel.h"

#include <limits>
#include <numeric>
#include <vector>

namespace kerf
{
namespace
{

constexpr std::size_t linkGrain = 4096;

struct CellFace
{
  std::int32_t cell;
  std::int32_t index;
};

/// Every face, filed under its lowest point, where it meets its twin.
struct FacesByPoint
{
  Buffer<Id> starts;
  Buffer<CellFace> faces;
};

/// Calls `visit(lowest point, face)` on all faces, in parallel.
template <typename Visit>
void forEachLowestPoint(const PolyhedralMesh& mesh, Progress& progress, const Visit& visit)
{
  forEach(mesh.cellCount(), linkGrain, progress,
          [&](std::size_t cell)
          {
            std::int32_t index = 0;
            mesh.forEachFace(
              cell,
              [&](std::span<const Id> face) {
                visit(std::ranges::min(face), CellFace{static_cast<std::int32_t>(cell), index++});
              });
          });
}

FacesByPoint fileByLowestPoint(const PolyhedralMesh& mesh, Progress& progress)
{
  Buffer<Id> starts(mesh.points.size() + 1, 0);
  forEachLowestPoint(mesh, progress, [&](Id point, CellFace) { ++std::atomic_ref(starts[point]); });
  std::inclusive_scan(starts.begin(), starts.end(), starts.begin());
  // Each point's range fills from its end, which leaves `starts` at the starts.
  Buffer<CellFace> faces(starts[mesh.points.size()]);
  forEachLowestPoint(mesh, progress,
                     [&](Id point, CellFace face)
                     { faces[--std::atomic_ref(starts[point])] = face; });
  return {std::move(starts), std::move(faces)};
}

/// Matches the faces of one point at a time, and keeps its memory between points.
class FaceMatcher
{
public:
  FaceMatcher(const PolyhedralMesh& mesh, FaceLinks& links)
    : m_mesh(mesh)
    , m_links(links)
  {
  }

  /// Returns how many faces occur more than once in one direction.
  std::size_t match(Id lowest, std::span<const CellFace> faces)
  {
    load(lowest, faces);
    // The order in which threads filed the faces must not matter.
    std::ranges::sort(m_loops,
                      [&](const Loop& a, const Loop& b)
                      {
                        const auto order = compare(a.forward, b.forward);
                        return order != 0 ? order < 0 : a.face.cell < b.face.cell;
                      });
    std::size_t repeated = 0;
    for (std::size_t k = 0, run = 0; k < m_loops.size(); ++k)
    {
      const Loop& loop = m_loops[k];
      run = k > 0 && compare(loop.forward, m_loops[k - 1].forward) == 0 ? run + 1 : 1;
      repeated += run == 2 ? 1 : 0;
      m_links.neighbours[m_links.firstFace[loop.face.cell] + loop.face.index] = twinOf(loop);
    }
    return repeated;
  }

private:
  /// A face's points after the lowest. Most comparisons end at `second`.
  struct Path
  {
    Id second;
    std::size_t begin;
    std::size_t end;
  };
  struct Loop
  {
    Path forward;
    Path backward;
    CellFace face;
  };

  template <typename Iterator>
  Path addPath(Id lowest, Iterator begin, Iterator end)
  {
    const std::size_t start = m_points.size();
    const Iterator first = std::find(begin, end, lowest);
    std::rotate_copy(begin, first, end, std::back_inserter(m_points));
    return {m_points[std::min(start + 1, m_points.size() - 1)], start, m_points.size()};
  }

  void load(Id lowest, std::span<const CellFace> faces)
  {
    m_points.clear();
    m_loops.clear();
    for (const CellFace& wanted : faces)
    {
      std::int32_t index = 0;
      m_mesh.forEachFace(wanted.cell,
                         [&](std::span<const Id> face)
                         {
                           if (index++ == wanted.index)
                           {
                             m_loops.push_back({addPath(lowest, face.begin(), face.end()),
                                                addPath(lowest, face.rbegin(), face.rend()),
                                                wanted});
                           }
                         });
    }
  }

  [[nodiscard]] std::strong_ordering compare(const Path& a, const Path& b) const
  {
    const Id* points = m_points.data();
    return a.second != b.second
             ? a.second <=> b.second
             : std::lexicographical_compare_three_way(points + a.begin, points + a.end,
                                                      points + b.begin, points + b.end);
  }

  [[nodiscard]] std::int32_t twinOf(const Loop& loop) const
  {
    const auto twin = std::ranges::partition_point(
      m_loops, [&](const Loop& other) { return compare(other.forward, loop.backward) < 0; });
    const bool found = twin != m_loops.end() && compare(twin->forward, loop.backward) == 0;
    return found ? twin->face.cell : FaceLinks::boundary;
  }

  const PolyhedralMesh& m_mesh;
  FaceLinks& m_links;
  std::vector<Id> m_points;
  std::vector<Loop> m_loops;
};

} // namespace

Buffer<Id> firstFacesOf(const PolyhedralMesh& mesh, Progress& progress)
{
  Buffer<Id> firstFace(mesh.cellCount() + 1);
  firstFace[0] = 0;
  forEach(mesh.cellCount(), linkGrain, progress,
          [&](std::size_t cell)
          {
            const Id start = mesh.faceOffsets[cell];
            firstFace[cell + 1] = start < 0 ? 6 : mesh.faces[start];
          });
  std::inclusive_scan(firstFace.begin(), firstFace.end(), firstFace.begin());
  return firstFace;
}

FaceLinks linkFaces(const PolyhedralMesh& mesh, Progress& progress)
{
  if (mesh.cellCount() > std::numeric_limits<std::int32_t>::max())
  {
    throw InputError("The faces of {} cells cannot be matched: the limit is 2^31.",
                     mesh.cellCount());
  }
  const FacesByPoint filed = fileByLowestPoint(mesh, progress);
  FaceLinks links{firstFacesOf(mesh, progress), Buffer<std::int32_t>(filed.faces.size())};
  forEachBlock(mesh.points.size(), linkGrain, progress,
               [&](std::size_t begin, std::size_t end)
               {
                 FaceMatcher matcher(mesh, links);
                 std::size_t repeated = 0;
                 for (std::size_t point = begin; point < end; ++point)
                 {
                   const CellFace* faces = filed.faces.data();
                   repeated +=
                     matcher.match(static_cast<Id>(point),
                                   {faces + filed.starts[point], faces + filed.starts[point + 1]});
                 }
                 std::atomic_ref(links.facesUsedTwiceOneWay) += repeated;
               });
  return links;
}

} // namespace kerf
