#include "CutCell/Cutting/Pieces.h"

#include "Core/Pages.h"
#include "Core/Parallel.h"
#include "CutCell/Cutting/CapTriangulation.h"
#include "CutCell/Cutting/ChordCut.h"
#include "CutCell/Cutting/Fidelity.h"
#include "CutCell/Cutting/LeafSplit.h"
#include "CutCell/Cutting/Periodic.h"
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
  std::vector<PieceMesh::PiercedFacet> pierced;
  std::size_t firstLeaf = 0;
};

/// The results of the passes before this one.
struct CutInput
{
  const Domain& domain;
  const Lattice& lattice;
  EdgePoints& edgePoints;
  const Facets& facets;
  const Frame& frame;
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
      const bool isCut = edgePoints.isLeafCut(index);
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
      else if (edgePoints.leafKinds[index] == LeafKind::StairStep)
      {
        gatherFacets(vertices);
        gatherEdgePoints(vertices);
        keepAsStairStep();
      }
      else if (!cutSmoothly(vertices))
      {
        edgePoints.leafKinds[index] = LeafKind::Intricate;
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
      if (edgePoints.isLeafCut(leaf))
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

  void addPiece(Material material, Index firstUse, bool isCut, bool isSmooth = false)
  {
    m_chunk->pieces.push(
      {m_leaf->cube.origin, firstUse, material,
       static_cast<std::uint16_t>(m_chunk->uses.count() - firstUse), Simplified::No,
       static_cast<std::uint8_t>(std::max(0, m_leaf->cube.depth - frame.baseDepth)), isCut, !isCut,
       isSmooth, false});
  }

  void keepWhole(const LeafVertices& vertices, Material material)
  {
    const Index firstUse = m_chunk->uses.count();
    forEachFace(vertices,
                [&](Index vertex, int axis, unsigned own) {
                  m_chunk->uses.push({facets.of(vertex, axis)[0], own});
                });
    addPiece(material, firstUse, false);
  }

  /// The leaf takes the material at its centre, and its facets become the interface.
  void keepAsStairStep()
  {
    const Material material = m_sounder.materialAt(decidingPointOf(m_box, frame));
    const Index firstUse = m_chunk->uses.count();
    for (const LeafFacet& facet : m_facets)
    {
      if (facet.material != material)
      {
        m_chunk->exposed.push_back({facet.use, material, patchBetween(material, facet.material)});
      }
      if (options.keeps(material))
      {
        m_chunk->uses.push(facet.use);
      }
    }
    if (options.keeps(material))
    {
      addPiece(material, firstUse, false);
      m_chunk->pieces.end()[-1].simplified = Simplified::WholeLeaf;
    }
  }

  /// That of an edge point between two materials, or else any patch of one of them.
  [[nodiscard]] std::int32_t patchBetween(Material a, Material b) const
  {
    const auto point =
      std::ranges::find_if(m_surfacePoints, [&](const SurfacePoint& other)
                           { return std::minmax(other.before, other.after) == std::minmax(a, b); });
    const auto& patches = domain.legend.patches;
    const auto patch = std::ranges::find(patches, std::min(a, b) == 0 ? a + b : std::min(a, b),
                                         &Legend::PatchEntry::material);
    return point != m_surfacePoints.end() ? point->patch
           : patch != patches.end()       ? static_cast<std::int32_t>(patch - patches.begin())
                                          : 0;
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
    const std::array materials = {first, cut.secondMaterial()};
    const Side firstSide = nextSide(materials[0]);
    const Index firstOwnCap = m_chunk->caps.count();
    // Conditioning collapses a sliver. Otherwise the general way must weigh it.
    if ((!options.conditions() && !cut.isClearOfSides(m_box, 100 * frame.margin)) ||
        !addSmoothCaps(cut, {firstSide, nextSide(materials[1], firstSide.isPiece() ? 1 : 0)}))
    {
      return false;
    }
    for (unsigned k = 0; k < 2; ++k)
    {
      if (options.keeps(materials[k]))
      {
        const Index firstUse = m_chunk->uses.count();
        std::ranges::copy(cut.usesOf(k), m_chunk->uses.add(cut.usesOf(k).size()));
        for (Index cap = firstOwnCap; cap < m_chunk->caps.count(); ++cap)
        {
          m_chunk->uses.push({firstCap + cap, k});
        }
        addPiece(materials[k], firstUse, true, true);
      }
    }
    return true;
  }

  /// Conditioning divides a cap only where it must. The published method always does.
  bool addSmoothCaps(const ChordCut& cut, std::array<Side, 2> sides)
  {
    const std::span<const Index> loop = cut.loop();
    if (options.conditions())
    {
      m_chunk->caps.push(
        {m_chunk->corners.count(), static_cast<Index>(loop.size()), sides, cut.patch()});
      std::ranges::copy(loop, m_chunk->corners.add(loop.size()));
      return true;
    }
    boost::container::small_vector<Vec3, 12> corners;
    for (const Index point : loop)
    {
      corners.emplace_back((mesh.points[point] - m_box.min()).cwiseQuotient(m_box.sizes()));
    }
    const CapParts parts = divideCap({corners.data(), corners.size()}, frame.margin);
    for (const CapPart& part : parts)
    {
      m_chunk->caps.push(
        {m_chunk->corners.count(), static_cast<Index>(part.size()), sides, cut.patch()});
      std::ranges::transform(part, m_chunk->corners.add(part.size()),
                             [&](int k) { return loop[k]; });
    }
    return !parts.empty();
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
    for (const Material material : split.materials)
    {
      sides.push_back(nextSide(material, kept));
      kept += sides.back().isPiece() ? 1 : 0;
    }
    const std::size_t firstOwnCap = m_chunk->caps.size();
    for (const Cap& cap : split.caps.polygons)
    {
      addCap(cap,
             {sides[split.partOfRegion[cap.regions[0]]], sides[split.partOfRegion[cap.regions[1]]]},
             skin, ownNodes);
    }
    for (int part = 0; part < std::ssize(split.materials); ++part)
    {
      addPart(split, part, sides[part], firstOwnCap);
    }
    const bool isCurved = hasCurves(skin, options);
    const double stray = options.sharpFeatures ? strayOf(skin, split.caps) : 0.0;
    for (Piece& piece : std::span(m_chunk->pieces.end() - kept, kept))
    {
      piece.isCurved = isCurved;
      piece.leavesPlanes = !isCurved && stray > inPlane;
      piece.simplified = isBevel(stray, isCurved) ? Simplified::Reshaped : Simplified::No;
    }
    for (const Caps::Spike& spike : split.caps.spikes)
    {
      listPierced(skin, spike);
    }
  }

  void listPierced(const Skin& skin, const Caps::Spike& spike)
  {
    constexpr double clearance = 0.25;  // So that a cell fits between the corner and the facet.
    constexpr double longestWay = 0.75; // So that one is left of the next leaf.
    const int axis = spike.side / 2;
    const double way = (spike.side % 2 == 0 ? -1 : 1) *
                       std::min(spike.depth + clearance, longestWay) * m_box.sizes()[axis];
    for (std::size_t k = 0; k < m_facets.size() && options.keeps(skin.materials[spike.region]); ++k)
    {
      if (m_facets[k].side == spike.side && skin.regionOfFacet[k] == spike.region)
      {
        m_chunk->pierced.push_back({m_facets[k].use.face(), way * Vec3::Unit(axis)});
      }
    }
  }

  void addCap(const Cap& cap, std::array<Side, 2> sides, Skin& skin, std::size_t ownNodes)
  {
    m_chunk->caps.push(
      {m_chunk->corners.count(), static_cast<Index>(cap.nodes.size()), sides, cap.patch});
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

  void addPart(const LeafSplit& split, int part, Side side, std::size_t firstOwnCap)
  {
    const Material material = split.materials[part];
    const Index firstUse = m_chunk->uses.count();
    for (std::size_t k = 0; k < m_facets.size(); ++k)
    {
      if (split.partOfFacet[k] != part)
      {
        continue;
      }
      if (m_facets[k].material != material)
      {
        m_chunk->exposed.push_back({m_facets[k].use, material, split.patchOfFacet[k]});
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
    addPiece(material, firstUse, split.materials.size() > 1);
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
  std::ranges::copy(chunk.pierced, std::back_inserter(mesh.piercedFacets));
  for (const auto& [use, material, patch] : chunk.exposed)
  {
    Face& face = mesh.faces[use.face()];
    face.sides[use.side()] = Side::filledWith(material);
    face.patch = face.sides[1 - use.side()] == Side::beyondBox() ? face.patch : patch;
  }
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

void cutLeaves(const Domain& domain, Lattice& lattice, EdgePoints& edgePoints, const Facets& facets,
               const Frame& frame, const CutCellOptions& options, PieceMesh& mesh,
               const std::function<void(std::size_t leaf)>& afterCut, Progress& progress)
{
  const auto firstCellPoint = static_cast<Index>(mesh.points.size());
  const auto firstCap = static_cast<Index>(mesh.faces.size());
  const CutInput input = {domain,  lattice, edgePoints,     facets,  frame,
                          options, mesh,    firstCellPoint, firstCap};
  mesh.pieces = withRoomFor<Piece>(2 * lattice.leaves.size());
  mesh.uses = withRoomFor<FaceUse>(14 * lattice.leaves.size() + PieceMesh::roomForEdits);
  constexpr std::size_t leavesFreed = 65536; // At a time. They fill a huge page.
  tbb::enumerable_thread_specific<LeafCutter> cutters([&] { return LeafCutter(input); });
  produceInOrder<PieceChunk>(
    lattice.leaves.size(), 512, progress,
    [&](std::size_t begin, std::size_t end, PieceChunk& chunk)
    {
      cutters.local().cut(begin, end, chunk);
      chunk.firstLeaf = begin;
      for (std::size_t leaf = begin; leaf < end; ++leaf)
      {
        afterCut(leaf);
      }
    },
    [&](PieceChunk& chunk)
    {
      reservePieces(chunk, mesh);
      if (chunk.firstLeaf % leavesFreed == 0)
      {
        releasePages(lattice.slotVertices.data(),
                     lattice.verticesOf(chunk.firstLeaf, chunk.firstLeaf + 1).data());
        releasePages(lattice.leaves.data(), &lattice.leaves[chunk.firstLeaf]);
      }
    },
    [&](PieceChunk& chunk) { storePieces(chunk, firstCellPoint, firstCap, mesh); });
  forEach(mesh.corners.size(), 65536, progress,
          [&](std::size_t k) { mesh.corners[k] &= ~kinkBit; });
}

} // namespace kerf::cutcell
