#pragma once

#include "CutCell/Cutting/Caps.h"

#include <optional>

namespace kerf::cutcell
{

/// What the ways of closing a leaf's contours have in common.
class CapMaker
{
public:
  CapMaker(Skin& skin, const Frame& frame)
    : m_skin(skin)
    , m_frame(frame)
    , m_firstNewNode(skin.nodes.size())
  {
  }

  /// A tangent plane in the unit cube. Both normals point into an arc's second region.
  struct Plane
  {
    int node;
    Vec3 normal;
    Vec3 worldNormal;
    std::int32_t patch;
  };
  using Planes = boost::container::small_vector<Plane, 12>;
  using Regions = std::array<int, 2>;

  /// The arcs that hang together through junctions, and those junctions.
  struct Web
  {
    std::vector<const Skin::Arc*> arcs;
    Ring junctions;
  };

  [[nodiscard]] const Vec3& at(int node) const { return m_skin.nodes[node].at; }
  [[nodiscard]] Vec3 meanOf(const Ring& nodes) const;
  [[nodiscard]] Vec3 areaOf(const Ring& nodes) const;
  [[nodiscard]] std::vector<Web> webs() const;

  /// The planes at these nodes that part these regions' materials.
  [[nodiscard]] Planes planesAt(const Ring& nodes, Regions regions) const;

  /// Of those, the one that all the nodes lie closest to.
  [[nodiscard]] std::optional<Plane> planeThrough(const Ring& nodes, Regions regions) const;

  /// A new node strictly inside the leaf, unless one is there already.
  int placeInside(const Vec3& at);
  int addNode(const Vec3& at);

  /// A node near these, but clear of the leaf's sides.
  int placeClear(const Ring& nodes);

  void addPolygon(const Ring& nodes, Regions regions);

  /// Joins a path to `apex`: one polygon from each kink to the next, or else one for each segment.
  void addCone(const Ring& path, Regions regions, int apex, bool bySegment);

  Caps& caps() { return m_caps; }

protected:
  Skin& m_skin;
  const Frame& m_frame;

private:
  std::size_t m_firstNewNode;
  Caps m_caps;
};

/// A loop as a path that ends where it starts.
inline Ring closedPath(const Ring& loop)
{
  Ring path(loop.size() + 1, loop.front());
  std::ranges::copy(loop, path.begin());
  return path;
}

} // namespace kerf::cutcell
