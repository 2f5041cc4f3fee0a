#pragma once

#include "BlockGrid/Indexing/Outline.h"

#include <Eigen/SparseCore>

namespace kerf
{

/// A Delaunay triangulation of a region, all of whose vertices lie on the outline. Smooth fields on
/// it guide the choice of corners and indices.
struct OutlineMesh
{
  OutlineRing vertices;        ///< Ring after ring: the region's own, and points between them.
  std::vector<int> ringStarts; ///< With the number of vertices last.
  std::vector<int> next;       ///< By vertex, along its ring.
  std::vector<int> previous;
  std::vector<std::array<int, 3>> triangles; ///< Counter-clockwise.
  std::vector<int> triangleAtEdge;           ///< By vertex: the one on the edge to the next.

  [[nodiscard]] int size() const { return static_cast<int>(vertices.size()); }
  [[nodiscard]] int ringCount() const { return static_cast<int>(ringStarts.size()) - 1; }
  [[nodiscard]] const Vec2& at(int vertex) const { return vertices[vertex].position; }
  [[nodiscard]] Vec2 edge(int vertex) const { return at(next[vertex]) - at(vertex); }

  /// The angle by which the outline turns left at `vertex`.
  [[nodiscard]] double bend(int vertex) const
  {
    return plane::angleBetween(edge(previous[vertex]), edge(vertex));
  }

  /// The part of that bend that still shows between the points `reach` before and after.
  [[nodiscard]] double bendAtScale(int vertex, double reach) const;

  /// The matrix of the integral of |grad f|^2, with one of `count` unknowns for each vertex.
  [[nodiscard]] Eigen::SparseMatrix<double> stiffness(const std::vector<int>& unknowns,
                                                      int count) const;

  /// The same, with an unknown of its own for each.
  [[nodiscard]] Eigen::SparseMatrix<double> stiffness() const;

  /// The right-hand side with which `stiffness` fits grad f to one vector for each triangle.
  [[nodiscard]] Eigen::VectorXd loadOf(const std::vector<Vec2>& gradients) const;

  /// The gradient in `triangle` of the function with these values at its corners.
  [[nodiscard]] Vec2 gradient(int triangle, const Vec3& values) const;
};

/// The rings alone, without triangles.
OutlineMesh linkedRings(const OutlineRegion& region);

/// No edge of the outline stays longer than `spacing`.
OutlineMesh triangulateOutline(OutlineRegion region, double spacing);

} // namespace kerf
