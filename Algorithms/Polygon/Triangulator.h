#pragma once

#include "Polygon/Array.h"
#include "Polygon/Lattice.h"

#include <array>
#include <span>

namespace kerf::polygon
{

struct Triangle
{
  std::array<Index, 3> vertices; ///< Counter-clockwise, and never on one line.
  Index polygon;
};

/// Triangulates behind a sweep line, in constant time a vertex on average.
///
/// Each stretch of the line that is inside the region has a front: the chain of vertices, from its
/// lower edge to its upper one, that still lack triangles. A new vertex joins one end of a front,
/// and cuts off all the ears that it sees.
class Triangulator
{
public:
  /// Links of the chain.
  struct Front
  {
    Index lowest = noIndex;
    Index highest = noIndex;
    Index newest = noIndex;
    Index polygon = noIndex;
  };

  explicit Triangulator(std::span<const Point> vertices);

  Front start(Index vertex, Index polygon);
  void addBelow(Front& front, Index vertex);
  void addAbove(Front& front, Index vertex);

  /// Splits a front at a vertex within its stretch. Keeps the lower part, and returns the upper.
  Front split(Front& front, Index vertex);

  /// Joins to a front the next one up, where their stretches meet at `vertex`.
  void merge(Front& front, Front upper, Index vertex);

  Array<Triangle> takeTriangles() { return std::move(m_triangles); }

private:
  struct Link
  {
    Index vertex;
    Index below;
    Index above;
  };

  Index addLink(const Link& link);
  bool cutEar(Index a, Index b, Index c, Index polygon);

  std::span<const Point> m_vertices;
  Array<Link> m_links;
  Array<Triangle> m_triangles;
};

} // namespace kerf::polygon
