#include "CutCell/Cutting/Pieces.h"

#include "CutCell/Cutting/ChordCut.h"
#include "CutCell/Cutting/Reentrants.h"
#include "CutCell/Octree/InOrder.h"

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
    fetchFacets(begin, end);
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
      if (!isCut)
      {
        keepWhole(vertices, material);
      }
      else if (!cutSmoothly(vertices))
      {
        gatherFacets(vertices);
        gatherEdgePoints(vertices);
        cutGenerally();
      }
    }
  }

private:
  void fetchFacets(std::size_t begin, std::size_t end)
  {
    const auto near = lattice.verticesOf(begin, end);
    fetchAhead(near, [&](Index vertex) { return &facets.vertices[vertex]; });
    m_near.clear();
    for (std::size_t leaf = begin; leaf < end; ++leaf)
    {
      if (edgePoints.isLeafCut[leaf])
      {
        const LeafVertices vertices(lattice, lattice.leaves[leaf]);
        forEachFace(vertices,
                    [&](Index vertex, int axis, unsigned own) {
                      m_near.push({facets.of(vertex, axis)[0], own});
                    });
        fetchAhead(std::array{0, 8, 20, 24, 26},
                   [&](int slot) { return &mesh.points[vertices[slot]]; });
      }
    }
    mesh.fetchFaces(m_near);
  }

  /// Calls `visit(vertex, axis, own)` for each smallest face: its key, and the side that the leaf
  /// is on.
  template <typename Visit>
  static void forEachFace(const LeafVertices& vertices, const Visit& visit)
  {
#pragma GCC unroll 6
    for (int side = 0; side < 6; ++side)
    {
      vertices.forEachFace(side / 2, side % 2,
                           [&](int slot, int /*span*/)
                           { visit(vertices[slot], side / 2, 1U - side % 2); });
    }
  }

  void gatherFacets(const LeafVertices& vertices)
  {
    m_facets.clear();
    forEachFace(vertices,
                [&](Index vertex, int axis, unsigned own)
                {
                  for (auto [face, end] = facets.of(vertex, axis); face < end; ++face)
                  {
                    m_facets.push_back({{face, own},
                                        mesh.faces[face].sides[own].material(),
                                        2 * axis + 1 - static_cast<int>(own)});
                  }
                });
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

  void addPiece(Material material, const Vec3& centre, double volume, Index firstUse, bool isCut,
                bool isPlain)
  {
    const Coord& origin = m_leaf->cube.origin;
    m_chunk->pieces.push(
      {centre, volume, firstUse, material,
       static_cast<std::uint16_t>(m_chunk->uses.count() - firstUse),
       static_cast<std::uint8_t>(std::max(0, m_leaf->cube.depth - frame.baseDepth)), isCut, isPlain,
       static_cast<std::uint32_t>(partition.ownerOf(origin)),
       (origin[0] * 0x9e3779b1U + origin[1] * 0xc2b2ae3dU + origin[2] * 0x61c88647U * 7) >> 22U});
  }

  void keepWhole(const LeafVertices& vertices, Material material)
  {
    const Index firstUse = m_chunk->uses.count();
    forEachFace(vertices,
                [&](Index vertex, int axis, unsigned own) {
                  m_chunk->uses.push({facets.of(vertex, axis)[0], own});
                });
    addPiece(material, m_box.center(), m_box.volume(), firstUse, false, true);
  }

  /// The side that the next piece will be, if its material is kept.
  [[nodiscard]] Side nextSide(Material material, Index ahead = 0) const
  {
    return options.keeps(material) ? Side::piece(m_chunk->pieces.count() + ahead)
                                   : Side::filledWith(material);
  }

  /// The common case, without the general one's bookkeeping: one loop of chords.
  bool cutSmoothly(const LeafVertices& vertices)
  {
    const Material first = edgePoints.vertices[m_leaf->firstVertex].material;
    ChordCut cut(mesh, first);
    bool isIntricate = false;
    forEachFace(vertices,
                [&](Index vertex, int axis, unsigned own)
                {
                  const auto [face, end] = facets.of(vertex, axis);
                  isIntricate |= (facets.vertices[vertex].intricate >> axis & 1U) != 0;
                  cut.addFace(face, end - face == 2, own);
                });
    if (isIntricate || !cut.chainLoop())
    {
      return false;
    }
    const std::array<Moments, 2> moments = cut.weigh(m_box);
    if (std::min(moments[0].volume(), moments[1].volume()) < 100 * frame.margin * m_box.volume())
    {
      return false;
    }

    const std::array materials = {first, cut.secondMaterial()};
    const Side firstSide = nextSide(materials[0]);
    const Index cap = firstCap + m_chunk->caps.count();
    const std::span<const Index> loop = cut.loop();
    m_chunk->caps.push({m_chunk->corners.count(),
                        static_cast<std::uint16_t>(loop.size()),
                        oblique,
                        {firstSide, nextSide(materials[1], firstSide.isPiece() ? 1 : 0)},
                        cut.patch()});
    std::ranges::copy(loop, m_chunk->corners.add(loop.size()));
    for (unsigned k = 0; k < 2; ++k)
    {
      if (options.keeps(materials[k]))
      {
        const Index firstUse = m_chunk->uses.count();
        std::ranges::copy(cut.usesOf(k), m_chunk->uses.add(cut.usesOf(k).size()));
        m_chunk->uses.push({cap, k});
        addPiece(materials[k], m_box.min() + moments[k].centroid(), moments[k].volume(), firstUse,
                 true, true);
      }
    }
    return true;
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
    LeafSplit split = splitLeaf(skin, frame, options, m_sounder);
    if (options.minVolumeFraction > 0)
    {
      splitReentrantParts(skin, split, options);
    }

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
    m_chunk->caps.push({m_chunk->corners.count(), static_cast<std::uint16_t>(cap.nodes.size()),
                        oblique, sides, cap.patch});
    for (const int index : cap.nodes)
    {
      Skin::Node& node = skin.nodes[index];
      if (static_cast<std::size_t>(index) >= ownNodes && node.point == 0)
      {
        node.point = firstCellPoint + m_chunk->points.count();
        m_chunk->points.push(skin.fromUnit(node.at));
      }
      m_chunk->corners.push(node.point);
    }
  }

  void addPart(const Skin& skin, const LeafSplit& split, int part, Side side,
               std::size_t firstOwnCap)
  {
    const auto& [material, moments] = split.parts[part];
    const Index firstUse = m_chunk->uses.count();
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
        m_chunk->uses.push(m_facets[k].use);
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
        m_chunk->uses.push({firstCap + static_cast<Index>(cap), sides[0] == side ? 0U : 1U});
      }
    }
    const bool isCut = split.parts.size() > 1;
    addPiece(material, isCut ? skin.fromUnit(moments.centroid()) : Vec3(m_box.center()),
             m_box.volume() * (isCut ? moments.volume() : 1.0), firstUse, isCut, false);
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
  Run<FaceUse> m_near;
  std::vector<LeafFacet> m_facets;
  std::vector<SurfacePoint> m_surfacePoints;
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
    for (FaceUse& use : std::span(chunk.uses.data() + piece.firstUse, piece.useCount))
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
  mesh.pieces = withRoomFor<Piece>(2 * lattice.leaves.size());
  mesh.uses = withRoomFor<FaceUse>(14 * lattice.leaves.size());
  tbb::enumerable_thread_specific<LeafCutter> cutters([&] { return LeafCutter(input); });
  produceInOrder<PieceChunk>(
    lattice.leaves.size(), 512, progress,
    [&](std::size_t begin, std::size_t end, PieceChunk& chunk)
    { cutters.local().cut(begin, end, chunk); },
    [&](PieceChunk& chunk) { reservePieces(chunk, mesh); },
    [&](PieceChunk& chunk) { storePieces(chunk, firstCellPoint, firstCap, mesh); });
  std::ranges::sort(mesh.piercedFacets);
}

} // namespace kerf::cutcell
