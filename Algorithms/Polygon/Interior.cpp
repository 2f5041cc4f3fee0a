#include "Polygon/Interior.h"

#include "Polygon/SweepLine.h"

namespace kerf::polygon
{
namespace
{

/// A wedge of the region at a vertex. The three are positions in the walks' items.
struct Corner
{
  Index previous;
  Index here;
  Index next;
  Index walk;
};

/// A stretch of the sweep line that is inside the region.
struct Stretch
{
  Point from = {0, 0}; ///< Of its lower edge.
  Point to = {0, 0};
  Index upperEnd = noIndex; ///< The corner at which its upper edge ends.
  Index polygon = noIndex;
  Triangulator::Front front = {};
};

Lists<Corner> cornersByVertex(const Lists<Index>& walks, std::size_t vertexCount)
{
  const auto forEachCorner = [&](const auto& put)
  {
    for (Index walk = 0; walk < walks.size(); ++walk)
    {
      const Index first = walks.offsets[walk];
      const Index last = walks.offsets[walk + 1] - 1;
      for (Index here = first; here <= last; ++here)
      {
        put(walks.items[here],
            Corner{here == first ? last : here - 1, here, here == last ? first : here + 1, walk});
      }
    }
  };
  return sortIntoLists<Corner>(vertexCount, forEachCorner);
}

class InteriorSweep
{
public:
  InteriorSweep(const Lists<Index>& walks, std::span<const Point> vertices,
                std::span<Index> polygonOfWalk, Triangulator* triangulator)
    : m_vertexAt(walks.items)
    , m_vertices(vertices)
    , m_polygonOfWalk(polygonOfWalk)
    , m_triangulator(triangulator)
    , m_stretchAbove(walks.items.size())
    , m_stretchBelow(walks.items.size())
  {
    m_line.reserve(walks.items.size() / 2);
  }

  /// New stretches come last, when the others at this vertex have their edges to the right of it.
  void passVertex(std::span<const Corner> corners)
  {
    for (const Corner& corner : corners)
    {
      if (!opensRight(corner))
      {
        advance(corner);
      }
      else if (!isConvex(corner))
      {
        split(corner);
      }
    }
    for (const Corner& corner : corners)
    {
      if (opensRight(corner) && isConvex(corner))
      {
        start(corner);
      }
    }
  }

private:
  [[nodiscard]] Point pointAt(Index corner) const { return m_vertices[m_vertexAt[corner]]; }

  [[nodiscard]] bool opensRight(const Corner& corner) const
  {
    return m_vertexAt[corner.here] < std::min(m_vertexAt[corner.previous], m_vertexAt[corner.next]);
  }

  [[nodiscard]] bool isConvex(const Corner& corner) const
  {
    return turn(pointAt(corner.previous), pointAt(corner.here), pointAt(corner.next)) > 0;
  }

  /// The highest stretch whose lower edge is below the edge that leaves the corner.
  [[nodiscard]] Index stretchUnder(const Corner& corner) const
  {
    const Point point = pointAt(corner.here);
    return m_line.highest(m_lastSlot,
                          [&](Index slot)
                          {
                            const Stretch& stretch = m_line[slot];
                            const Point probe =
                              stretch.from == point ? pointAt(corner.next) : point;
                            return turn(stretch.from, stretch.to, probe) > 0;
                          });
  }

  void setLowerEdge(Index slot, const Corner& corner)
  {
    m_line[slot].from = pointAt(corner.here);
    m_line[slot].to = pointAt(corner.next);
    m_stretchAbove[corner.next] = slot;
  }

  void setUpperEdge(Index slot, Index end)
  {
    m_line[slot].upperEnd = end;
    m_stretchBelow[end] = slot;
  }

  void start(const Corner& corner)
  {
    const Index polygon = m_polygonOfWalk[corner.walk];
    const Index slot = m_lastSlot = m_line.insertAbove(stretchUnder(corner), {.polygon = polygon});
    setLowerEdge(slot, corner);
    setUpperEdge(slot, corner.previous);
    if (m_triangulator != nullptr)
    {
      m_line[slot].front = m_triangulator->start(m_vertexAt[corner.here], polygon);
    }
  }

  /// A walk without a shell is first met at such a corner.
  void split(const Corner& corner)
  {
    const Index lower = stretchUnder(corner);
    const Index polygon = m_polygonOfWalk[corner.walk] = m_line[lower].polygon;
    const Index upper = m_lastSlot = m_line.insertAbove(lower, {.polygon = polygon});
    setLowerEdge(upper, corner);
    setUpperEdge(upper, m_line[lower].upperEnd);
    setUpperEdge(lower, corner.previous);
    if (m_triangulator != nullptr)
    {
      m_line[upper].front = m_triangulator->split(m_line[lower].front, m_vertexAt[corner.here]);
    }
  }

  void advance(const Corner& corner)
  {
    const Index vertex = m_vertexAt[corner.here];
    const Index above = m_stretchAbove[corner.here];
    const Index below = m_stretchBelow[corner.here];
    if (below == SweepOrder::rim)
    {
      setLowerEdge(above, corner);
      if (m_triangulator != nullptr)
      {
        m_triangulator->addBelow(m_line[above].front, vertex);
      }
    }
    else if (above == SweepOrder::rim)
    {
      setUpperEdge(below, corner.previous);
      if (m_triangulator != nullptr)
      {
        m_triangulator->addAbove(m_line[below].front, vertex);
      }
    }
    else
    {
      close(below, above, vertex);
    }
  }

  /// Ends a stretch whose two edges meet, or merges two whose edges do.
  void close(Index below, Index above, Index vertex)
  {
    if (m_triangulator != nullptr)
    {
      below == above ? m_triangulator->addBelow(m_line[above].front, vertex)
                     : m_triangulator->merge(m_line[below].front, m_line[above].front, vertex);
    }
    if (below != above)
    {
      setUpperEdge(below, m_line[above].upperEnd);
    }
    m_lastSlot = m_line.below(above);
    m_line.erase(above);
  }

  std::span<const Index> m_vertexAt;
  std::span<const Point> m_vertices;
  std::span<Index> m_polygonOfWalk;
  Triangulator* m_triangulator;
  SweepLine<Stretch> m_line;
  Array<Index> m_stretchAbove; ///< For each corner, the slot whose lower edge ends there.
  Array<Index> m_stretchBelow; ///< Likewise for upper edges.
  Index m_lastSlot = SweepOrder::rim;
};

} // namespace

void sweepInterior(const Lists<Index>& walks, std::span<const Point> vertices,
                   std::span<Index> polygonOfWalk, Triangulator* triangulator, Progress& progress)
{
  const Lists<Corner> corners = cornersByVertex(walks, vertices.size());
  InteriorSweep sweep(walks, vertices, polygonOfWalk, triangulator);
  for (Index vertex = 0; vertex < corners.size(); ++vertex)
  {
    sweep.passVertex(corners[vertex]);
    if ((vertex + 1) % 16384 == 0)
    {
      progress.check();
    }
  }
}

} // namespace kerf::polygon
