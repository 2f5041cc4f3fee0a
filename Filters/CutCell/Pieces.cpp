#include "CutCell/Pieces.h"

#include "CutCell/InOrder.h"
#include "CutCell/LeafSplit.h"

#include <tbb/enumerable_thread_specific.h>

#include <algorithm>

namespace kerf::cutcell
{
namespace
{

/// Until it is stored, a chunk numbers its pieces from 0, and its new points and faces from the
/// counts that the mesh had before the first leaf was cut.
struct PieceChunk
{
  Run<Piece> pieces;
  Run<FaceUse> uses;
  Run<Face> caps;
  Run<Index> corners;
  Run<Vec3> points;

  /// Facets whose region had no volume, so that they now part two materials.
  struct Exposed
  {
    FaceUse use;
    Material material;
    std::int32_t patch;
  };
  std::vector<Exposed> exposed;
  std::vector<Index> pierced;
};

/// The results of the passes before this one.
struct CutInput
{
  const Domain& domain;
  const Lattice& lattice;
  const EdgePoints& edgePoints;
  const Facets& facets;
  const Frame& frame;
  const Partition& partition;
  const CutCellOptions& options;
  const PieceMesh& mesh;
  Index firstCellPoint;
  Index firstCap;
};

/// One thread's work on leaves.
class LeafCutter : CutInput
{
public:
  explicit LeafCutter(const CutInput& input)
    : CutInput(input)
    , m_sounder(domain, frame)
  {
  }

  void cut(std::size_t begin, std::size_t end, PieceChunk& chunk)
  {
    m_chunk = &chunk;
    chunk.pieces.clear();
    chunk.uses.clear();
    chunk.caps.clear();
    chunk.corners.clear();
    chunk.points.clear();
    chunk.exposed.clear();
    chunk.pierced.clear();
    for (std::size_t index = begin; index < end; ++index)
    {
      m_leaf = &lattice.leaves[index];
      const Material material = edgePoints.vertices[m_leaf->firstVertex].material;
      const bool isCut = edgePoints.isLeafCut[index];
      if (!isCut && !options.keeps(material))
      {
        continue;
      }
      const LeafVertices vertices(lattice, *m_leaf);
      m_box = Box(mesh.points[vertices[0]], mesh.points[vertices[26]]);
      gatherFacets(vertices);
      if (!isCut)
      {
        keepWhole(material);
        continue;
      }
      gatherEdgePoints(vertices);
      if (!cutSmoothly())
      {
        cutGenerally();
      }
    }
  }

private:
  void gatherFacets(const LeafVertices& vertices)
  {
    m_facets.clear();
    for (int side = 0; side < 6; ++side)
    {
      const unsigned own = 1 - side % 2;
      vertices.forEachFace(
        side / 2, side % 2,
        [&](int slot, int /*span*/)
        {
          for (auto [face, end] = facets.of(vertices[slot], side / 2); face < end; ++face)
          {
            m_facets.push_back({{face, own}, mesh.faces[face].sides[own].material(), side});
          }
        });
    }
  }

  void gatherEdgePoints(const LeafVertices& vertices)
  {
    m_surfacePoints.clear();
    vertices.forEachEdge(m_leaf->slots,
                         [&](Index from, Index /*to*/, int axis)
                         {
                           for (const SurfacePoint& point : edgePoints.on(from, axis))
                           {
                             m_surfacePoints.push_back(point);
                           }
                         });
  }

  void addPiece(Material material, const Vec3& centre, double volume, std::size_t firstUse,
                bool isCut)
  {
    m_chunk->pieces.push_back(
      {centre, volume, static_cast<Index>(firstUse), material,
       static_cast<std::uint16_t>(m_chunk->uses.size() - firstUse),
       static_cast<std::uint8_t>(std::max(0, m_leaf->cube.depth - frame.baseDepth)), isCut,
       partition.ownerOf(m_leaf->cube.origin)});
  }

  void keepWhole(Material material)
  {
    const std::size_t firstUse = m_chunk->uses.size();
    for (const LeafFacet& facet : m_facets)
    {
      m_chunk->uses.push_back(facet.use);
    }
    addPiece(material, m_box.center(), m_box.volume(), firstUse, false);
  }

  /// The side that the next piece will be, if its material is kept.
  [[nodiscard]] Side nextSide(Material material, Index ahead = 0) const
  {
    return options.keeps(material) ? Side::piece(static_cast<Index>(m_chunk->pieces.size()) + ahead)
                                   : Side::filledWith(material);
  }

  /// The common case, without the general one's bookkeeping: one loop of edge points, nearly plane.
  bool cutSmoothly()
  {
    const SurfacePoint& first = m_surfacePoints.front();
    const std::array<Material, 2> materials = {first.before, first.after};
    for (const SurfacePoint& point : m_surfacePoints)
    {
      if (point.point < lattice.vertexCount ||
          std::minmax(point.before, point.after) != std::minmax(first.before, first.after) ||
          (point.after == first.after ? 1.0 : -1.0) * point.normal.dot(first.normal) < 0.6)
      {
        return false;
      }
    }
    if (!chainLoop(materials[1]))
    {
      return false;
    }
    std::array<Moments, 2> moments;
    const auto weigh = [&](std::span<const Index> ring, double sign)
    {
      moments[1].add(
        ring.size(), [&](std::size_t k) -> Vec3 { return mesh.points[ring[k]] - m_box.min(); },
        sign);
    };
    weigh(m_loop, -1.0);
    for (const LeafFacet& facet : m_facets)
    {
      if (facet.side % 2 == 1 && facet.material == materials[1]) // The low sides hold the origin.
      {
        weigh(mesh.cornersOf(mesh.faces[facet.use.face()]), 1.0);
      }
    }
    moments[0] = moments[1].restOf(m_box.sizes());
    if (std::min(moments[0].volume(), moments[1].volume()) < 100 * frame.margin * m_box.volume())
    {
      return false;
    }

    const Side firstSide = nextSide(materials[0]);
    const Index cap = firstCap + static_cast<Index>(m_chunk->caps.size());
    m_chunk->caps.push_back({static_cast<Index>(m_chunk->corners.size()),
                             static_cast<Index>(m_loop.size()),
                             {firstSide, nextSide(materials[1], firstSide.isPiece() ? 1 : 0)},
                             first.patch});
    m_chunk->corners.insert(m_chunk->corners.end(), m_loop.begin(), m_loop.end());
    for (unsigned k = 0; k < 2; ++k)
    {
      if (options.keeps(materials[k]))
      {
        const std::size_t firstUse = m_chunk->uses.size();
        for (const LeafFacet& facet : m_facets)
        {
          if (facet.material == materials[k])
          {
            m_chunk->uses.push_back(facet.use);
          }
        }
        m_chunk->uses.emplace_back(cap, k);
        addPiece(materials[k], m_box.min() + moments[k].centroid(), moments[k].volume(), firstUse,
                 true);
      }
    }
    return true;
  }

  /// Whether the contour is one loop through all the edge points, and no others.
  /// It has `material` on its left.
  bool chainLoop(Material material)
  {
    m_segments.clear();
    for (const LeafFacet& facet : m_facets)
    {
      if (facet.material != material)
      {
        continue;
      }
      const auto ring = mesh.cornersOf(mesh.faces[facet.use.face()]);
      Index tail = ring.back();
      for (const Index head : ring)
      {
        if (head >= facets.firstFacePoint)
        {
          return false;
        }
        if (std::min(tail, head) >= lattice.vertexCount)
        {
          m_segments.push_back(facet.use.side() == 0 ? std::array{tail, head}
                                                     : std::array{head, tail});
        }
        tail = head;
      }
    }
    if (m_segments.size() != m_surfacePoints.size())
    {
      return false;
    }
    m_loop.clear();
    Index next = m_segments[0][0];
    do
    {
      m_loop.push_back(next);
      const auto segment =
        std::ranges::find_if(m_segments, [&](const auto& ends) { return ends[0] == next; });
      if (segment == m_segments.end())
      {
        return false;
      }
      next = (*segment)[1];
    } while (next != m_loop[0] && m_loop.size() < m_segments.size());
    return next == m_loop[0] && m_loop.size() == m_segments.size();
  }

  void gatherFacePoints()
  {
    for (const LeafFacet& facet : m_facets)
    {
      for (const Index corner : mesh.cornersOf(mesh.faces[facet.use.face()]))
      {
        if (const Index point = corner & ~kinkBit; point >= facets.firstFacePoint)
        {
          SurfacePoint plane = facets.facePoints[point - facets.firstFacePoint];
          plane.point = point;
          if (plane.before != plane.after && plane.after == facet.material)
          {
            m_surfacePoints.push_back(plane);
          }
        }
      }
    }
  }

  void cutGenerally()
  {
    gatherFacePoints();
    Skin skin = skinOf(m_box, m_facets, m_surfacePoints, mesh);
    const std::size_t ownNodes = skin.nodes.size();
    const LeafSplit split = splitLeaf(skin, frame, options, m_sounder);

    boost::container::small_vector<Side, 8> sides;
    Index kept = 0;
    for (const LeafSplit::Part& part : split.parts)
    {
      sides.push_back(nextSide(part.material, kept));
      kept += sides.back().isPiece() ? 1 : 0;
    }
    const std::size_t firstOwnCap = m_chunk->caps.size();
    for (const Cap& cap : split.caps.polygons)
    {
      addCap(cap,
             {sides[split.partOfRegion[cap.regions[0]]], sides[split.partOfRegion[cap.regions[1]]]},
             skin, ownNodes);
    }
    for (int part = 0; part < std::ssize(split.parts); ++part)
    {
      addPart(skin, split, part, sides[part], firstOwnCap);
    }
    for (const Caps::Spike& spike : split.caps.spikes)
    {
      markPierced(skin, spike);
    }
  }

  void addCap(const Cap& cap, std::array<Side, 2> sides, Skin& skin, std::size_t ownNodes)
  {
    m_chunk->caps.push_back({static_cast<Index>(m_chunk->corners.size()),
                             static_cast<Index>(cap.nodes.size()), sides, cap.patch});
    for (const int index : cap.nodes)
    {
      Skin::Node& node = skin.nodes[index];
      if (static_cast<std::size_t>(index) >= ownNodes && node.point == 0)
      {
        node.point = firstCellPoint + static_cast<Index>(m_chunk->points.size());
        m_chunk->points.push_back(skin.fromUnit(node.at));
      }
      m_chunk->corners.push_back(node.point);
    }
  }

  void addPart(const Skin& skin, const LeafSplit& split, int part, Side side,
               std::size_t firstOwnCap)
  {
    const auto& [material, moments] = split.parts[part];
    const std::size_t firstUse = m_chunk->uses.size();
    for (std::size_t k = 0; k < m_facets.size(); ++k)
    {
      if (split.partOfRegion[skin.regionOfFacet[k]] != part)
      {
        continue;
      }
      if (m_facets[k].material != material)
      {
        m_chunk->exposed.push_back(
          {m_facets[k].use, material, split.patchOfRegion[skin.regionOfFacet[k]]});
      }
      if (side.isPiece())
      {
        m_chunk->uses.push_back(m_facets[k].use);
      }
    }
    if (!side.isPiece())
    {
      return;
    }
    for (std::size_t cap = firstOwnCap; cap < m_chunk->caps.size(); ++cap)
    {
      if (const auto& sides = m_chunk->caps[cap].sides; sides[0] == side || sides[1] == side)
      {
        m_chunk->uses.emplace_back(firstCap + static_cast<Index>(cap), sides[0] == side ? 0 : 1);
      }
    }
    const bool isCut = split.parts.size() > 1;
    addPiece(material, isCut ? skin.fromUnit(moments.centroid()) : Vec3(m_box.center()),
             m_box.volume() * (isCut ? moments.volume() : 1.0), firstUse, isCut);
  }

  void markPierced(const Skin& skin, const Caps::Spike& spike)
  {
    for (std::size_t k = 0; k < m_facets.size(); ++k)
    {
      if (m_facets[k].side == spike.side && skin.regionOfFacet[k] == spike.region)
      {
        m_chunk->pierced.push_back(m_facets[k].use.face());
      }
    }
  }

  Sounder m_sounder;
  PieceChunk* m_chunk = nullptr;
  const Leaf* m_leaf = nullptr;
  Box m_box;
  std::vector<LeafFacet> m_facets;
  std::vector<SurfacePoint> m_surfacePoints;
  std::vector<std::array<Index, 2>> m_segments;
  std::vector<Index> m_loop;
};

void reservePieces(PieceChunk& chunk, PieceMesh& mesh)
{
  chunk.pieces.reserveIn(mesh.pieces);
  chunk.uses.reserveIn(mesh.uses);
  chunk.caps.reserveIn(mesh.faces);
  chunk.corners.reserveIn(mesh.corners);
  chunk.points.reserveIn(mesh.points);
  for (const auto& [use, material, patch] : chunk.exposed)
  {
    Face& face = mesh.faces[use.face()];
    face.sides[use.side()] = Side::filledWith(material);
    face.patch = face.sides[1 - use.side()] == Side::beyondBox() ? face.patch : patch;
  }
  mesh.piercedFacets.insert(mesh.piercedFacets.end(), chunk.pierced.begin(), chunk.pierced.end());
}

void storePieces(PieceChunk& chunk, Index firstCellPoint, Index firstCap, PieceMesh& mesh)
{
  for (Index& corner : chunk.corners)
  {
    corner += corner < firstCellPoint ? 0 : chunk.points.start - firstCellPoint;
  }
  for (Face& cap : chunk.caps)
  {
    cap.firstCorner += chunk.corners.start;
  }
  chunk.caps.copyTo(mesh.faces);
  for (Index index = 0; index < chunk.pieces.size(); ++index)
  {
    Piece& piece = chunk.pieces[index];
    for (FaceUse& use : std::span(chunk.uses).subspan(piece.firstUse, piece.useCount))
    {
      use = {use.face() + (use.face() < firstCap ? 0 : chunk.caps.start - firstCap), use.side()};
      mesh.faces[use.face()].sides[use.side()] = Side::piece(chunk.pieces.start + index);
    }
    piece.firstUse += chunk.uses.start;
  }
  chunk.pieces.copyTo(mesh.pieces);
  chunk.uses.copyTo(mesh.uses);
  chunk.corners.copyTo(mesh.corners);
  chunk.points.copyTo(mesh.points);
}

} // namespace

void cutLeaves(const Domain& domain, const Lattice& lattice, const EdgePoints& edgePoints,
               const Facets& facets, const Frame& frame, const Partition& partition,
               const CutCellOptions& options, PieceMesh& mesh, Progress& progress)
{
  const auto firstCellPoint = static_cast<Index>(mesh.points.size());
  const auto firstCap = static_cast<Index>(mesh.faces.size());
  const CutInput input = {domain,    lattice, edgePoints, facets,         frame,
                          partition, options, mesh,       firstCellPoint, firstCap};
  tbb::enumerable_thread_specific<LeafCutter> cutters([&] { return LeafCutter(input); });
  produceInOrder<PieceChunk>(
    lattice.leaves.size(), 1024, progress,
    [&](std::size_t begin, std::size_t end, PieceChunk& chunk)
    { cutters.local().cut(begin, end, chunk); },
    [&](PieceChunk& chunk) { reservePieces(chunk, mesh); },
    [&](PieceChunk& chunk) { storePieces(chunk, firstCellPoint, firstCap, mesh); });
  std::ranges::sort(mesh.piercedFacets);
}

} // namespace kerf::cutcell
