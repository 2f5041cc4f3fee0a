#include "CutCell/Cutting/Extrusion.h"

#include "CutCell/Cutting/Periodic.h"
#include "CutCell/Cutting/Sounder.h"

#include <unordered_map>

namespace kerf::cutcell
{
namespace
{

class Extruder
{
public:
  Extruder(const Legend& legend, const EdgePoints& edgePoints, const PieceMesh& facetMesh,
           const Frame& frame)
    : m_legend(legend)
    , m_flat(facetMesh)
    , m_frame(frame)
    , m_axis(frame.emptyAxis)
    , m_firstSide(static_cast<std::int32_t>(legend.patches.size()))
    , m_lowPoints(facetMesh.points.size(), unused)
  {
    for (const SurfacePoint& crossing : edgePoints.all)
    {
      m_crossings.insert({crossing.point, &crossing});
    }
  }

  /// `piece` is all but its faces. Without a cell, the facet only tells what lies beside others.
  void addFacet(Index facet, const Piece& piece, bool hasCell)
  {
    const Side side = hasCell ? Side::piece(static_cast<Index>(m_mesh.pieces.size()))
                              : Side::filledWith(piece.material);
    std::vector<Index> ring;
    std::ranges::transform(m_flat.cornersOf(m_flat.faces[facet]), std::back_inserter(ring),
                           [](Index corner) { return corner & ~kinkBit; });
    for (Index from = ring.back(); const Index to : ring)
    {
      m_leftOfEdges[keyOf(std::exchange(from, to), to)].side = side;
    }
    if (hasCell)
    {
      m_mesh.pieces[m_mesh.pieces.extend(1)] = piece;
      m_rings.push_back(std::move(ring));
    }
  }

  PieceMesh finish()
  {
    for (Index cell = 0; cell < m_rings.size(); ++cell)
    {
      addPrism(cell);
    }
    return std::move(m_mesh);
  }

private:
  static constexpr Index unused = ~Index{0};

  struct LeftOfEdge
  {
    Side side = Side::beyondBox();
    std::optional<FaceUse> use; ///< Once the cell on the right has made the face.
  };

  static std::uint64_t keyOf(Index from, Index to) { return std::uint64_t{from} << 32U | to; }

  /// The point on the high side follows that on the low side.
  Index lowPointOf(Index point)
  {
    if (m_lowPoints[point] == unused)
    {
      m_lowPoints[point] = static_cast<Index>(m_mesh.points.extend(2));
      m_mesh.points.end()[-2] = m_flat.points[point];
      m_mesh.points.end()[-1] = m_frame.opposite(m_flat.points[point], m_axis);
    }
    return m_lowPoints[point];
  }

  /// As a facet does, it starts at its low corner, which a hexahedron relies on.
  Index addFace(std::vector<Index> ring, std::array<Side, 2> sides, std::int32_t patch)
  {
    const auto lowest = std::ranges::min_element(
      ring, {}, [&](Index point) { return (m_mesh.points[point] - m_mesh.points[ring[0]]).sum(); });
    const auto first = static_cast<Index>(m_mesh.corners.extend(ring.size()));
    std::ranges::rotate_copy(ring, lowest, &m_mesh.corners[first]);
    const auto face = static_cast<Index>(m_mesh.faces.extend(1));
    m_mesh.faces[face] = {first, static_cast<Index>(ring.size()), sides, patch};
    return face;
  }

  /// Of the edge points at the ends of a wall, that whose surface lies most along it names it.
  [[nodiscard]] std::int32_t patchOfWall(std::array<Index, 2> ends,
                                         std::array<Material, 2> materials,
                                         const Vec3& normal) const
  {
    const auto [low, high] = std::minmax(materials[0], materials[1]);
    const auto any =
      std::ranges::find(m_legend.patches, low == 0 ? high : low, &Legend::PatchEntry::material);
    std::pair<double, std::int32_t> best = {
      -1.0, any == m_legend.patches.end() ? 0 : any - m_legend.patches.begin()};
    for (const Index end : ends)
    {
      for (auto [entry, last] = m_crossings.equal_range(end); entry != last; ++entry)
      {
        const SurfacePoint& crossing = *entry->second;
        if (std::minmax(crossing.before, crossing.after) == std::minmax(low, high))
        {
          best = std::max(best, {std::abs(crossing.normal.dot(normal)), crossing.patch});
        }
      }
    }
    return best.second;
  }

  /// Returns the face with the side of a leaf that it is most like, from low x to high z.
  std::pair<int, FaceUse> sideAt(Index cell, Index from, Index to)
  {
    const Vec3 outward = (m_flat.points[to] - m_flat.points[from]).cross(Vec3::Unit(m_axis));
    int axis = 0;
    outward.cwiseAbs().maxCoeff(&axis);
    const bool isHigh = outward[axis] > 0;
    const int side = 2 * axis + (isHigh ? 1 : 0);
    if (const std::optional<FaceUse> made = m_leftOfEdges[keyOf(from, to)].use)
    {
      return {side, *made};
    }
    LeftOfEdge& beyond = m_leftOfEdges[keyOf(to, from)];
    const Index a = lowPointOf(isHigh ? from : to);
    const Index b = lowPointOf(isHigh ? to : from);
    const std::array materials = {m_mesh.pieces[cell].material, m_mesh.materialOf(beyond.side)};
    const Index face =
      addFace({a, b, b + 1, a + 1},
              {isHigh ? Side::piece(cell) : beyond.side, isHigh ? beyond.side : Side::piece(cell)},
              materials[1] < 0               ? m_firstSide + side
              : materials[0] == materials[1] ? 0
                                             : patchOfWall({from, to}, materials, outward));
    beyond.use = FaceUse(face, isHigh ? 1 : 0);
    return {side, {face, isHigh ? 0U : 1U}};
  }

  void addPrism(Index cell)
  {
    std::vector<std::pair<int, FaceUse>> faces;
    std::vector<Index> ring;
    for (Index from = m_rings[cell].back(); const Index to : m_rings[cell])
    {
      faces.push_back(sideAt(cell, std::exchange(from, to), to));
      ring.push_back(lowPointOf(to));
    }
    const int low = 2 * m_axis;
    faces.emplace_back(
      low, FaceUse(addFace(ring, {Side::beyondBox(), Side::piece(cell)}, m_firstSide + low), 1));
    std::ranges::for_each(ring, [](Index& point) { ++point; });
    faces.emplace_back(
      low + 1,
      FaceUse(addFace(ring, {Side::piece(cell), Side::beyondBox()}, m_firstSide + low + 1), 0));
    std::ranges::stable_sort(faces, {}, &std::pair<int, FaceUse>::first);

    Piece& piece = m_mesh.pieces[cell];
    piece.firstUse = static_cast<Index>(m_mesh.uses.extend(faces.size()));
    piece.useCount = static_cast<std::uint16_t>(faces.size());
    std::ranges::transform(faces, &m_mesh.uses[piece.firstUse], &std::pair<int, FaceUse>::second);
  }

  const Legend& m_legend;
  const PieceMesh& m_flat;
  const Frame& m_frame;
  int m_axis;
  std::int32_t m_firstSide;
  std::vector<Index> m_lowPoints;
  std::unordered_multimap<Index, const SurfacePoint*> m_crossings;
  std::unordered_map<std::uint64_t, LeftOfEdge> m_leftOfEdges;
  std::vector<std::vector<Index>> m_rings; ///< Of each cell's facet.
  PieceMesh m_mesh;
};

} // namespace

PieceMesh extrudeFacets(const Domain& domain, const Lattice& lattice, const EdgePoints& edgePoints,
                        const Facets& facets, const PieceMesh& facetMesh, const Frame& frame,
                        const CutCellOptions& options)
{
  Extruder extruder(domain.legend, edgePoints, facetMesh, frame);
  Sounder sounder(domain, frame);
  for (std::size_t index = 0; index < lattice.leaves.size(); ++index)
  {
    const Leaf& leaf = lattice.leaves[index];
    if (leaf.cube.origin[frame.emptyAxis] != 0)
    {
      continue;
    }
    const bool isStep = edgePoints.leafKinds[index] == LeafKind::StairStep;
    const auto [first, end] = facets.of(LeafVertices(lattice, leaf)[0], frame.emptyAxis);
    for (Index facet = first; facet < end; ++facet)
    {
      const Material material =
        isStep ? sounder.materialAt(decidingPointOf(frame.boxOf(leaf.cube), frame))
               : facetMesh.faces[facet].sides[1].material();
      const bool isCut = end - first > 1;
      extruder.addFacet(
        facet,
        {leaf.cube.origin, 0, material, 0, isStep ? Simplified::WholeLeaf : Simplified::No,
         static_cast<std::uint8_t>(leaf.cube.depth - frame.baseDepth), isCut, !isCut, false, false},
        options.keeps(material));
    }
  }
  return extruder.finish();
}

} // namespace kerf::cutcell
