#include "CutCell/Cutting/Facets.h"

#include "Core/Parallel.h"
#include "CutCell/Cutting/FaceContour.h"
#include "CutCell/Octree/InOrder.h"

#include <tbb/enumerable_thread_specific.h>

#include <atomic>
#include <cstring>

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
            if (!edgePoints.isLeafCut(leaf))
            {
              return;
            }
            const LeafVertices vertices(lattice, lattice.leaves[leaf]);
            for (int axis = 0; axis < 3; ++axis) // It owns its low faces.
            {
              vertices.forEachFace(axis, 1,
                                   [&](int slot, int /*span*/)
                                   {
                                     std::atomic_ref(facets.vertices[vertices[slot]].counts[axis])
                                       .store(1, std::memory_order_relaxed);
                                   });
            }
          });
}

/// The faces of a stair step are not contoured. Marking them as intricate beforehand says so.
void markFacesOfStairSteps(const Lattice& lattice, const EdgePoints& edgePoints, Facets& facets)
{
  for (std::size_t leaf = 0; leaf < lattice.leaves.size(); ++leaf)
  {
    for (int side = 0; side < 6 && edgePoints.leafKinds[leaf] == LeafKind::StairStep; ++side)
    {
      const LeafVertices vertices(lattice, lattice.leaves[leaf]);
      vertices.forEachFace(side / 2, side % 2,
                           [&](int slot, int /*span*/)
                           { facets.vertices[vertices[slot]].intricate |= 1U << side / 2; });
    }
  }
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
    const auto near = m_lattice.verticesOf(begin, end);
    fetchAhead(near, [&](Index vertex) { return &m_edgePoints.vertices[vertex]; });
    fetchAhead(near, [&](Index vertex)
               { return m_edgePoints.all.data() + m_edgePoints.vertices[vertex].first; });
    for (std::size_t index = begin; index < end; ++index)
    {
      const Leaf& leaf = m_lattice.leaves[index];
      const LeafVertices vertices(m_lattice, leaf);
      forEachSlot(leaf.owned, [&](int slot) { makeAt(index, vertices, slot); });
    }
  }

private:
  /// Makes the facets of the faces that have a vertex as their low corner.
  void makeAt(std::size_t leaf, const LeafVertices& vertices, int slot)
  {
    Facets::AtVertex entry = m_facets.vertices[m_chunk->endVertex];
    const Material material = m_edgePoints.vertices[vertices[slot]].material;
    const bool isCut = m_edgePoints.isLeafCut(leaf);
    const bool isWanted = isCut || m_options.keeps(material);
    entry.first = m_chunk->faces.count();
#pragma GCC unroll 3
    for (int axis = 0; axis < 3; ++axis)
    {
      const int span = isWanted || entry.counts[axis] != 0 ? vertices.faceSpan(slot, axis) : 0;
      if (span == 0)
      {
        continue;
      }
      const bool high = (slotsAt(axis, 2) >> slot & 1U) != 0;
      m_wall = high ? 1 : m_lattice.leaves[leaf].cube.origin[axis] == 0 ? 0 : -1;
      m_rim.axis = axis;
      const GridFace face = vertices.faceAt(slot, axis, span);
      const Index before = m_chunk->faces.count();
      if (!isCut || (entry.intricate >> axis & 1U) != 0)
      {
        addWhole(material, face);
      }
      else if (!addWholeOrSplitByChord(face, material))
      {
        walkRim(face);
        addContours(m_contourer.contour(m_rim, m_points));
        entry.intricate |= 1U << axis;
      }
      entry.counts[axis] = static_cast<std::uint8_t>(m_chunk->faces.count() - before);
    }
    m_facets.vertices[m_chunk->endVertex++] = entry;
  }

  [[nodiscard]] std::span<const SurfacePoint> pointsOn(const GridFace& face, unsigned edge) const
  {
    const unsigned side = face.sides[edge];
    return m_edgePoints.on(face.vertices[edge + side / 2], face.axes[side % 2]);
  }

  /// The common cases: no contour, or a straight one from an edge point to one on another side.
  bool addWholeOrSplitByChord(const GridFace& face, Material material)
  {
    std::array<const SurfacePoint*, 9> crossings;
    std::array<unsigned, 9> edges;
    std::size_t crossed = 0;
    std::size_t total = 0;
    for (unsigned edge = 0; edge < face.size; ++edge)
    {
      const auto onEdge = pointsOn(face, edge);
      crossings[crossed] = onEdge.data();
      edges[crossed] = edge;
      crossed += onEdge.empty() ? 0 : 1;
      total += onEdge.size();
    }
    if (total == 0)
    {
      addWhole(material, face);
      return true;
    }
    if (total != 2 || crossed != 2 || face.sides[edges[0]] == face.sides[edges[1]])
    {
      return false;
    }
    const SurfacePoint& a = *crossings[0];
    const SurfacePoint& b = *crossings[1];
    if (std::min(a.point, b.point) < m_lattice.vertexCount ||
        m_contourer.bends(m_points[b.point] - m_points[a.point], a.normal,
                          (a.after == b.after ? 1.0 : -1.0) * b.normal))
    {
      return false;
    }
    const auto addPart = [&](Material within, Index from, unsigned edge, unsigned count, Index to)
    {
      Index* ring = m_chunk->corners.add(count + 2, 8);
      ring[0] = from;
      std::memcpy(ring + 1, &face.vertices[edge + 1], 8 * sizeof(Index));
      ring[count + 1] = to;
      addFace(within, count + 2, a.patch);
    };
    addPart(a.before + a.after - material, a.point, edges[0], edges[1] - edges[0], b.point);
    addPart(material, b.point, edges[1], face.size - (edges[1] - edges[0]), a.point);
    return true;
  }

  void walkRim(const GridFace& face)
  {
    m_rim.points.clear();
    m_rim.changes.clear();
    for (unsigned edge = 0; edge < face.size; ++edge)
    {
      if (edge == 0 || face.sides[edge] != face.sides[edge - 1])
      {
        m_rim.sideStarts[face.sides[edge]] = static_cast<int>(m_rim.points.size());
      }
      m_rim.points.push_back(face.vertices[edge]);
      addEdgePoints(pointsOn(face, edge), face.vertices[edge], face.vertices[edge + 1],
                    face.sides[edge] >= 2);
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

  void addEdgePoints(std::span<const SurfacePoint> onEdge, Index from, Index to, bool backward)
  {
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

  void addContours(const Contours& contours)
  {
    constexpr Index unused = ~Index{0};
    m_ids = m_rim.points;
    m_ids.resize(contours.nodes.size(), unused);
    std::size_t begin = 0;
    for (const Contours::Facet& facet : contours.facets)
    {
      const auto size = static_cast<Index>(facet.end - begin);
      for (; begin < facet.end; ++begin)
      {
        const Contours::Node& node = contours.nodes[contours.corners[begin]];
        Index& id = m_ids[contours.corners[begin]];
        if (id == unused)
        {
          id = m_facets.firstFacePoint + m_chunk->points.count();
          m_chunk->points.push(m_contourer.position(node.at));
          m_chunk->planes.push(node.plane.value_or(SurfacePoint{0, 0, 0, 0, Vec3::Zero()}));
        }
        m_chunk->corners.push(id | (node.isKink ? kinkBit : 0));
      }
      addFace(facet.material, size, 0);
    }
  }

  void addWhole(Material material, const GridFace& face)
  {
    std::memcpy(m_chunk->corners.add(face.size, 8), face.vertices.data(), 8 * sizeof(Index));
    addFace(material, face.size, 0);
  }

  /// Makes a facet of the last `size` corners.
  void addFace(Material material, Index size, std::int32_t patch)
  {
    const Side side = Side::filledWith(material);
    m_chunk->faces.push(
      {m_chunk->corners.count() - size,
       size,
       {m_wall == 0 ? Side::beyondBox() : side, m_wall == 1 ? Side::beyondBox() : side},
       m_wall < 0 ? patch : m_firstWall + 2 * m_rim.axis + m_wall});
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
  mesh.faces = withRoomFor<Face>(5 * std::size_t{lattice.vertexCount});
  mesh.corners =
    withRoomFor<Index>(20 * std::size_t{lattice.vertexCount} + PieceMesh::roomForEdits);
  markFacesOfCutLeaves(lattice, edgePoints, facets, progress);
  markFacesOfStairSteps(lattice, edgePoints, facets);

  tbb::enumerable_thread_specific<FacetMaker> makers(
    [&] { return FacetMaker(domain, lattice, edgePoints, frame, options, mesh.points, facets); });
  produceInOrder<FacetChunk>(
    lattice.leaves.size(), 512, progress,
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
