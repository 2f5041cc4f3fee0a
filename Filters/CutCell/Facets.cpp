#include "CutCell/Facets.h"

#include "Core/Parallel.h"
#include "CutCell/FaceContour.h"
#include "CutCell/InOrder.h"

#include <tbb/enumerable_thread_specific.h>

#include <atomic>
#include <ranges>

namespace kerf::cutcell
{
namespace
{

struct FacetChunk
{
  Run<Face> faces;
  Run<Index> corners; ///< A new point is numbered from `Facets::firstFacePoint` on.
  Run<Vec3> points;
  Run<SurfacePoint> planes;
  Index firstVertex = 0;
  Index endVertex = 0;
};

/// A cut leaf needs all its facets, even those of a material that is dropped. Each gets a count
/// of 1.
void markFacesOfCutLeaves(const Lattice& lattice, const EdgePoints& edgePoints, Facets& facets,
                          Progress& progress)
{
  forEach(lattice.vertexCount, 16384, progress,
          [&](std::size_t vertex) { facets.vertices[vertex] = {}; });
  forEach(lattice.leaves.size(), 2048, progress,
          [&](std::size_t leaf)
          {
            if (!edgePoints.isLeafCut[leaf])
            {
              return;
            }
            const LeafVertices vertices(lattice, lattice.leaves[leaf]);
            for (int side = 0; side < 6; ++side)
            {
              vertices.forEachFace(side / 2, side % 2,
                                   [&](int slot, int /*span*/)
                                   {
                                     std::atomic_ref(
                                       facets.vertices[vertices[slot]].counts[side / 2])
                                       .store(1, std::memory_order_relaxed);
                                   });
            }
          });
}

/// One thread's work on the faces that leaves own.
class FacetMaker
{
public:
  FacetMaker(const Domain& domain, const Lattice& lattice, const EdgePoints& edgePoints,
             const Frame& frame, const CutCellOptions& options, const Buffer<Vec3>& points,
             Facets& facets)
    : m_lattice(lattice)
    , m_edgePoints(edgePoints)
    , m_frame(frame)
    , m_options(options)
    , m_points(points)
    , m_facets(facets)
    , m_firstWall(static_cast<std::int32_t>(domain.legend.patches.size()))
    , m_contourer(domain, frame, options)
  {
  }

  void make(std::size_t begin, std::size_t end, FacetChunk& chunk)
  {
    m_chunk = &chunk;
    chunk.faces.clear();
    chunk.corners.clear();
    chunk.points.clear();
    chunk.planes.clear();
    chunk.firstVertex = chunk.endVertex = m_lattice.leaves[begin].firstVertex;
    for (std::size_t index = begin; index < end; ++index)
    {
      const Leaf& leaf = m_lattice.leaves[index];
      const LeafVertices vertices(m_lattice, leaf);
      forEachSlot(ownedSlots(leaf, m_frame), [&](int slot) { makeAt(index, vertices, slot); });
    }
  }

private:
  /// Makes the facets of the faces that have a vertex as their low corner.
  void makeAt(std::size_t leaf, const LeafVertices& vertices, int slot)
  {
    Facets::AtVertex& entry = m_facets.vertices[m_chunk->endVertex++];
    const Material material = m_edgePoints.vertices[vertices[slot]].material;
    entry.first = static_cast<Index>(m_chunk->faces.size());
    for (int axis = 0; axis < 3; ++axis)
    {
      const int span = vertices.faceSpan(slot, axis);
      if (span == 0 || (entry.counts[axis] == 0 && !m_options.keeps(material)))
      {
        continue;
      }
      const bool high = (slotsAt(axis, 2) >> slot & 1U) != 0;
      m_wall = high ? 1 : m_lattice.leaves[leaf].cube.origin[axis] == 0 ? 0 : -1;
      const std::size_t before = m_chunk->faces.size();
      m_rim.axis = axis;
      walkRim(vertices, slot, span, m_edgePoints.isLeafCut[leaf]);
      if (m_rim.changes.empty())
      {
        addFacet(material, m_rim.points, {});
      }
      else if (!splitByChord())
      {
        addContours(m_contourer.contour(m_rim, m_points));
      }
      entry.counts[axis] = static_cast<std::uint8_t>(m_chunk->faces.size() - before);
    }
  }

  void walkRim(const LeafVertices& vertices, int slot, int span, bool mayBeCut)
  {
    m_rim.points.clear();
    m_rim.changes.clear();
    for (int side = 0; side < 4; ++side)
    {
      m_rim.sideStarts[side] = static_cast<int>(m_rim.points.size());
      const int axis = (m_rim.axis + 1 + side % 2) % 3;
      const bool backward = side >= 2;
      const int step = backward ? -slotStride[axis] : slotStride[axis];
      for (const int end = slot + span * step; slot != end;)
      {
        const Index from = vertices[slot];
        slot += vertices.has(slot + step) ? step : 2 * step;
        m_rim.points.push_back(from);
        if (mayBeCut)
        {
          addEdgePoints(from, vertices[slot], axis, backward);
        }
      }
    }
    m_rim.sideStarts[4] = static_cast<int>(m_rim.points.size());
    // Those that were identified with the first vertex come first.
    auto& changes = m_rim.changes;
    while (!changes.empty() && changes.back().node == m_rim.sideStarts[4])
    {
      changes.back().node = 0;
      std::rotate(changes.begin(), changes.end() - 1, changes.end());
    }
  }

  void addEdgePoints(Index from, Index to, int axis, bool backward)
  {
    const auto onEdge = m_edgePoints.on(backward ? to : from, axis);
    for (std::size_t k = 0; k < onEdge.size(); ++k)
    {
      const SurfacePoint& crossing = onEdge[backward ? onEdge.size() - 1 - k : k];
      if (crossing.point != from && crossing.point != to)
      {
        m_rim.points.push_back(crossing.point);
      }
      const int node = static_cast<int>(m_rim.points.size()) - (crossing.point == to ? 0 : 1);
      m_rim.changes.push_back({node, &crossing, backward});
    }
  }

  /// The common case: one straight contour from an edge point to one on another side.
  bool splitByChord()
  {
    if (m_rim.changes.size() != 2)
    {
      return false;
    }
    const auto& [first, second] = std::tie(m_rim.changes[0], m_rim.changes[1]);
    const Index a = first.source->point;
    const Index b = second.source->point;
    const auto parts = [&](int start) { return first.node < start && start < second.node; };
    if (std::min(a, b) < m_lattice.vertexCount || std::ranges::none_of(m_rim.sideStarts, parts) ||
        m_contourer.bends(m_points[b] - m_points[a], first.source->normal,
                          (first.source->after == second.source->after ? 1.0 : -1.0) *
                            second.source->normal))
    {
      return false;
    }
    const std::span<const Index> rim = m_rim.points;
    addFacet(first.after(), rim.subspan(first.node, second.node - first.node + 1), {});
    addFacet(second.after(), rim.first(first.node + 1), rim.subspan(second.node));
    return true;
  }

  void addContours(const Contours& contours)
  {
    constexpr Index unused = ~Index{0};
    m_ids = m_rim.points;
    m_ids.resize(contours.nodes.size(), unused);
    std::size_t begin = 0;
    for (const Contours::Facet& facet : contours.facets)
    {
      m_ring.clear();
      for (; begin < facet.end; ++begin)
      {
        const Contours::Node& node = contours.nodes[contours.corners[begin]];
        Index& id = m_ids[contours.corners[begin]];
        if (id == unused)
        {
          id = m_facets.firstFacePoint + static_cast<Index>(m_chunk->points.size());
          m_chunk->points.push_back(m_contourer.position(node.at));
          m_chunk->planes.push_back(node.plane.value_or(SurfacePoint{0, 0, 0, 0, Vec3::Zero()}));
        }
        m_ring.push_back(id | (node.isKink ? kinkBit : 0));
      }
      addFacet(facet.material, m_ring, {});
    }
  }

  void addFacet(Material material, std::span<const Index> head, std::span<const Index> tail)
  {
    Face face = {static_cast<Index>(m_chunk->corners.size()),
                 static_cast<Index>(head.size() + tail.size()),
                 {Side::filledWith(material), Side::filledWith(material)},
                 0};
    if (m_wall >= 0)
    {
      face.sides[m_wall] = Side::beyondBox();
      face.patch = m_firstWall + 2 * m_rim.axis + m_wall;
    }
    m_chunk->faces.push_back(face);
    for (const auto part : {head, tail})
    {
      for (const Index point : part)
      {
        m_chunk->corners.push_back(point);
      }
    }
  }

  const Lattice& m_lattice;
  const EdgePoints& m_edgePoints;
  const Frame& m_frame;
  const CutCellOptions& m_options;
  const Buffer<Vec3>& m_points;
  Facets& m_facets;
  std::int32_t m_firstWall;
  FaceContourer m_contourer;
  FacetChunk* m_chunk = nullptr;
  int m_wall = -1; ///< Which side of the current face is beyond the box, if one is.
  Rim m_rim;
  std::vector<Index> m_ids;
  std::vector<Index> m_ring;
};

void storeFacets(FacetChunk& chunk, Facets& facets, PieceMesh& mesh)
{
  for (Index vertex = chunk.firstVertex; vertex < chunk.endVertex; ++vertex)
  {
    facets.vertices[vertex].first += chunk.faces.start;
  }
  for (Face& face : chunk.faces)
  {
    face.firstCorner += chunk.corners.start;
  }
  const Index firstNew = facets.firstFacePoint;
  const Index shift = chunk.points.start - firstNew;
  for (Index& corner : chunk.corners)
  {
    corner += (corner & ~kinkBit) < firstNew ? 0 : shift;
  }
  chunk.faces.copyTo(mesh.faces);
  chunk.corners.copyTo(mesh.corners);
  chunk.points.copyTo(mesh.points);
  chunk.planes.copyTo(facets.facePoints);
}

} // namespace

Facets contourFaces(const Domain& domain, const Lattice& lattice, const EdgePoints& edgePoints,
                    const Frame& frame, const CutCellOptions& options, PieceMesh& mesh,
                    Progress& progress)
{
  Facets facets;
  facets.vertices = Buffer<Facets::AtVertex>(lattice.vertexCount);
  facets.firstFacePoint = static_cast<Index>(mesh.points.size());
  markFacesOfCutLeaves(lattice, edgePoints, facets, progress);

  tbb::enumerable_thread_specific<FacetMaker> makers(
    [&] { return FacetMaker(domain, lattice, edgePoints, frame, options, mesh.points, facets); });
  produceInOrder<FacetChunk>(
    lattice.leaves.size(), 1024, progress,
    [&](std::size_t begin, std::size_t end, FacetChunk& chunk)
    { makers.local().make(begin, end, chunk); },
    [&](FacetChunk& chunk)
    {
      chunk.faces.reserveIn(mesh.faces);
      chunk.corners.reserveIn(mesh.corners);
      chunk.points.reserveIn(mesh.points);
      chunk.planes.reserveIn(facets.facePoints);
    },
    [&](FacetChunk& chunk) { storeFacets(chunk, facets, mesh); });
  return facets;
}

} // namespace kerf::cutcell
