#pragma once

#include "Core/Buffer.h"
#include "Core/Progress.h"
#include "Surface/TriangleMesh.h"

#include <span>

namespace kerf::surface
{

/// The connectivity of a piece of a surface, for editing. Triangle t has the half-edges 3t to 3t+2.
///
/// The vertices on the piece's border are frozen. No edit joins two of them, since the rest of the
/// surface may hold that edge already. So a closed manifold stays one, of the same genus.
class HalfEdges
{
public:
  /// A triangle's label, if there are any, passes to the triangles that it is split into.
  HalfEdges(std::size_t vertexCount, std::span<const MeshTriangle> triangles,
            std::span<const int> labels = {});

  static MeshIndex next(MeshIndex edge) { return edge % 3 == 2 ? edge - 2 : edge + 1; }
  static MeshIndex previous(MeshIndex edge) { return edge % 3 == 0 ? edge + 2 : edge - 1; }

  /// These two counts include what has been removed.
  [[nodiscard]] MeshIndex edgeCount() const { return static_cast<MeshIndex>(m_from.size()); }
  [[nodiscard]] MeshIndex vertexCount() const { return static_cast<MeshIndex>(m_vertices.size()); }

  [[nodiscard]] MeshIndex from(MeshIndex edge) const { return m_from[edge]; }
  [[nodiscard]] MeshIndex to(MeshIndex edge) const { return m_from[next(edge)]; }
  [[nodiscard]] MeshIndex apex(MeshIndex edge) const { return m_from[previous(edge)]; }
  [[nodiscard]] MeshIndex twin(MeshIndex edge) const { return m_twin[edge]; }
  [[nodiscard]] MeshTriangle corners(MeshIndex edge) const
  {
    return {from(edge), to(edge), apex(edge)};
  }
  [[nodiscard]] bool exists(MeshIndex edge) const { return m_from[edge] != noIndex; }

  /// True for one of the two halves of each edge that has a triangle on both sides.
  [[nodiscard]] bool leads(MeshIndex edge) const { return m_twin[edge] > edge; }

  /// The number of the crease that an edge lies on, or 0.
  [[nodiscard]] int crease(MeshIndex edge) const { return m_creases[edge]; }
  [[nodiscard]] bool isCrease(MeshIndex edge) const { return m_creases[edge] != 0; }

  /// Of the triangle of `edge`.
  [[nodiscard]] int label(MeshIndex edge) const { return m_labels[edge / 3]; }
  void setLabel(MeshIndex edge, int label) { m_labels[edge / 3] = label; }

  [[nodiscard]] bool isFrozen(MeshIndex vertex) const { return m_vertices[vertex].frozen; }

  /// Whether a vertex is neither frozen nor removed. What follows is for such vertices alone.
  [[nodiscard]] bool isFree(MeshIndex vertex) const
  {
    return m_vertices[vertex].out != noIndex && !isFrozen(vertex);
  }
  [[nodiscard]] int valence(MeshIndex vertex) const { return m_vertices[vertex].valence; }
  [[nodiscard]] int creaseCount(MeshIndex vertex) const { return m_vertices[vertex].creases; }

  /// Calls `visit(edge)` on each half-edge that leaves `vertex`.
  template <typename Visit>
  void around(MeshIndex vertex, const Visit& visit) const
  {
    const MeshIndex start = m_vertices[vertex].out;
    MeshIndex edge = start;
    do
    {
      visit(edge);
      edge = m_twin[previous(edge)];
    } while (edge != start);
  }

  /// The half-edge from a free vertex to another, or noIndex.
  [[nodiscard]] MeshIndex edgeBetween(MeshIndex freeVertex, MeshIndex other) const;

  /// Where several fans of a closed surface share a vertex, gives all but one a new vertex.
  /// Returns the vertex that each new one is a copy of.
  std::vector<MeshIndex> separateFans();

  /// Of a closed surface: drops what has been removed. Returns the old index of each vertex.
  std::vector<MeshIndex> compact();

  /// Of a closed surface: splits many edges at once. `middles` has the new vertex of each
  /// half-edge, or noIndex. Where there is a choice of diagonals, the one of the lesser `length` is
  /// made.
  void splitEdges(std::span<const MeshIndex> middles, MeshIndex newVertexCount,
                  const std::function<double(MeshIndex, MeshIndex)>& length, Progress& progress);

  void setCrease(MeshIndex edge, int crease);

  /// These two return the new vertex. The halves of a crease are creases.
  MeshIndex splitEdge(MeshIndex edge);
  MeshIndex splitTriangle(MeshIndex triangle);

  [[nodiscard]] bool canFlip(MeshIndex edge) const;
  void flip(MeshIndex edge);

  /// A collapse removes `from(edge)`, and gives its edges to `to(edge)`.
  [[nodiscard]] bool canCollapse(MeshIndex edge) const;
  void collapse(MeshIndex edge);

  /// Removes the shell of a vertex that has only four triangles.
  void removeTetrahedron(MeshIndex vertex);

private:
  struct Vertex
  {
    MeshIndex out = noIndex;
    std::int32_t valence = 0;
    std::int16_t creases = 0;
    bool frozen = false;
  };

  /// What lies beyond a half-edge, kept while its triangle is rewritten.
  struct Side
  {
    MeshIndex twin;
    int crease;
  };

  void findTwins();
  void reserve(std::size_t vertices);
  [[nodiscard]] Side side(MeshIndex edge) const { return {m_twin[edge], crease(edge)}; }
  [[nodiscard]] bool areJoined(MeshIndex freeVertex, MeshIndex other) const
  {
    return edgeBetween(freeVertex, other) != noIndex;
  }
  void attach(MeshIndex edge, Side beyond);
  MeshIndex write(MeshIndex triangle, const MeshTriangle& corners);
  MeshIndex copyOf(MeshIndex triangle);
  void removeTriangle(MeshIndex edge, MeshIndex keptVertex);

  LargeVector<MeshIndex> m_from;
  LargeVector<MeshIndex> m_twin;
  LargeVector<int> m_creases;
  LargeVector<int> m_labels;
  LargeVector<Vertex> m_vertices;
};

} // namespace kerf::surface
