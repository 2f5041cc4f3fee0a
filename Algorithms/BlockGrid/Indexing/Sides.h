#pragma once

#include "BlockGrid/Indexing/OutlineMesh.h"

namespace kerf
{

/// A stretch of the outline from one corner of the grid to the next.
class OutlineSide
{
public:
  /// From `first` to `last`, or all the way round if they are the same.
  OutlineSide(const OutlineMesh& mesh, int first, int last, double cellSize);

  [[nodiscard]] const std::vector<int>& vertices() const { return m_vertices; }

  /// In cell sizes.
  [[nodiscard]] double length() const { return m_length; }

  /// The cells that it takes to have a node at each sharp point.
  [[nodiscard]] int neededCells() const { return static_cast<int>(m_sharp.size()) + 1; }

  /// The same, and to have no cell far too long.
  [[nodiscard]] int leastCells() const
  {
    return std::max(neededCells(), static_cast<int>(m_length / 2));
  }

  /// The `cells` + 1 nodes of the side, without indices. `shares` gives, for each of its edges,
  /// the relative number of cells on it. Every point at which the outline bends becomes a node,
  /// unless such points lie closer than the cells; then the sharp ones do.
  [[nodiscard]] BoundaryCurve nodes(const std::vector<double>& shares, int cells) const;

private:
  /// A vertex, by its place in the side, that is to be the node with this number.
  struct Pin
  {
    int vertex;
    int node;
  };
  [[nodiscard]] std::vector<Pin> choosePins(const std::vector<double>& ideal, int cells) const;

  const OutlineMesh* m_mesh;
  double m_length = 0.0;
  std::vector<int> m_vertices;
  std::vector<int> m_bent;  ///< Places in `m_vertices`, without the ends.
  std::vector<int> m_sharp; ///< Some of those.
};

} // namespace kerf
