#include "CutCell/Cutting/Skin.h"

#include <algorithm>

namespace kerf::cutcell
{
namespace
{

/// An edge of a facet, which lies on its left.
struct HalfEdge
{
  int from;
  int to;
  int facet;
  int nextFromNode; ///< The next half-edge that leaves the same node, or -1.
  int facetAcross;
};

class SkinBuilder
{
public:
  explicit SkinBuilder(const Box& box)
  {
    m_skin.box = box;
    m_skin.nodes.reserve(32);
  }

  Skin build(std::span<const LeafFacet> facets, std::span<const SurfacePoint> surfacePoints,
             const PieceMesh& mesh)
  {
    m_skin.rings.reserve(facets.size());
    for (const LeafFacet& facet : facets)
    {
      addFacet(facet, mesh);
    }
    findRegions(facets);
    traceArcs();
    m_skin.planes.reserve(surfacePoints.size());
    for (const SurfacePoint& source : surfacePoints)
    {
      m_skin.planes.push_back({nodeOf(source.point, mesh), &source});
    }
    return std::move(m_skin);
  }

private:
  int nodeOf(Index point, const PieceMesh& mesh)
  {
    const auto node = static_cast<int>(std::ranges::find(m_points, point) - m_points.begin());
    if (node == std::ssize(m_points))
    {
      m_points.push_back(point);
      m_skin.nodes.push_back({point, m_skin.toUnit(mesh.points[point]), 0, false});
      m_firstFromNode.push_back(-1);
    }
    return node;
  }

  void addFacet(const LeafFacet& facet, const PieceMesh& mesh)
  {
    Ring& ring = m_skin.rings.emplace_back();
    for (const Index corner : mesh.cornersOf(mesh.faces[facet.use.face()]))
    {
      ring.push_back(nodeOf(corner & ~kinkBit, mesh));
      m_skin.nodes[ring.back()].sides |= 1U << facet.side;
      m_skin.nodes[ring.back()].isKink |= (corner & kinkBit) != 0;
    }
    if (facet.use.side() == 1)
    {
      std::reverse(ring.begin(), ring.end());
    }
    int from = ring.back();
    for (const int to : ring)
    {
      const int next = std::exchange(m_firstFromNode[from], static_cast<int>(m_edges.size()));
      m_edges.push_back(
        {std::exchange(from, to), to, static_cast<int>(m_skin.rings.size()) - 1, next, 0});
    }
  }

  void findRegions(std::span<const LeafFacet> facets)
  {
    Groups groups;
    groups.reset(facets.size());
    for (HalfEdge& edge : m_edges)
    {
      int twin = m_firstFromNode[edge.to];
      while (m_edges.at(twin).to != edge.from) // The facets tile the leaf's surface.
      {
        twin = m_edges[twin].nextFromNode;
      }
      edge.facetAcross = m_edges[twin].facet;
      if (edge.facet < edge.facetAcross &&
          facets[edge.facet].material == facets[edge.facetAcross].material)
      {
        groups.unite(edge.facet, edge.facetAcross);
      }
    }
    for (int facet = 0; facet < std::ssize(facets); ++facet)
    {
      const int first = groups.of(facet);
      m_skin.regionOfFacet.push_back(first < facet ? m_skin.regionOfFacet[first]
                                                   : static_cast<int>(m_skin.materials.size()));
      if (first == facet)
      {
        m_skin.materials.push_back(facets[facet].material);
      }
    }
  }

  [[nodiscard]] std::array<int, 2> regionsAt(const HalfEdge& edge) const
  {
    return {m_skin.regionOfFacet[edge.facetAcross], m_skin.regionOfFacet[edge.facet]};
  }

  /// Of the two half-edges of a contour segment, one stands for it until an arc has taken it.
  [[nodiscard]] bool isOpenSegment(const HalfEdge& edge) const
  {
    return regionsAt(edge)[0] < regionsAt(edge)[1];
  }

  void traceArcs()
  {
    Ring degrees(m_skin.nodes.size(), 0);
    for (const HalfEdge& edge : m_edges)
    {
      degrees[edge.from] += regionsAt(edge)[0] != regionsAt(edge)[1] ? 1 : 0;
    }
    for (const int leastDegree : {3, 2}) // From the junctions first. What remains are loops.
    {
      for (int edge = 0; edge < std::ssize(m_edges); ++edge)
      {
        if (degrees[m_edges[edge].from] >= leastDegree && isOpenSegment(m_edges[edge]))
        {
          traceArc(edge, degrees);
        }
      }
    }
  }

  void traceArc(int edge, const Ring& degrees)
  {
    Skin::Arc arc = {{m_edges[edge].from}, regionsAt(m_edges[edge]), false};
    while (true)
    {
      m_edges[edge].facetAcross = m_edges[edge].facet;
      const int node = m_edges[edge].to;
      arc.isLoop = node == arc.nodes.front();
      if (!arc.isLoop)
      {
        arc.nodes.push_back(node);
      }
      if (arc.isLoop || degrees[node] > 2)
      {
        break;
      }
      for (edge = m_firstFromNode[node]; !isOpenSegment(m_edges.at(edge));)
      {
        edge = m_edges[edge].nextFromNode;
      }
    }
    m_skin.arcs.push_back(std::move(arc));
  }

  Skin m_skin;
  boost::container::small_vector<Index, 32> m_points;
  boost::container::small_vector<int, 32> m_firstFromNode;
  boost::container::small_vector<HalfEdge, 96> m_edges;
};

} // namespace

Skin skinOf(const Box& box, std::span<const LeafFacet> facets,
            std::span<const SurfacePoint> surfacePoints, const PieceMesh& mesh)
{
  return SkinBuilder(box).build(facets, surfacePoints, mesh);
}

} // namespace kerf::cutcell
