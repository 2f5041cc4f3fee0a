#pragma once

#include "CutCell/Cutting/EdgePoints.h"
#include "CutCell/Cutting/PieceMesh.h"

#include <boost/container/small_vector.hpp>

#include <numeric>
#include <vector>

namespace kerf::cutcell
{

/// Nodes of a leaf, in order.
using Ring = boost::container::small_vector<int, 16>;

/// Disjoint sets of a few small numbers. The least of a set stands for it.
class Groups
{
public:
  void reset(std::size_t count)
  {
    m_parents.resize(count);
    std::iota(m_parents.begin(), m_parents.end(), 0);
  }
  [[nodiscard]] int of(int item) const
  {
    while (m_parents[item] != item)
    {
      item = m_parents[item];
    }
    return item;
  }
  void unite(int a, int b)
  {
    const auto [low, high] = std::minmax({of(a), of(b)});
    m_parents[high] = low;
  }

private:
  boost::container::small_vector<int, 32> m_parents;
};

/// A facet on one of the six sides of a leaf, from low x to high z.
struct LeafFacet
{
  FaceUse use;
  Material material;
  int side;
};

/// The surface of one leaf: regions of one material each, and the contours between them.
struct Skin
{
  struct Node
  {
    Index point;
    Vec3 at;        ///< In the unit cube.
    unsigned sides; ///< A bit for each side of the leaf that it lies on.
    bool isKink;
  };

  /// A contour between two regions: a loop, or a path between two junctions.
  /// Seen from outside, `regions[1]` is on its left, so a cap over it faces from [0] to [1].
  struct Arc
  {
    Ring nodes;
    std::array<int, 2> regions;
    bool isLoop;
  };

  /// The tangent plane at a node.
  struct Plane
  {
    int node;
    const SurfacePoint* source;
  };

  Box box;
  std::vector<Node> nodes;
  std::vector<Ring> rings; ///< The nodes of each facet, running outward.
  Ring regionOfFacet;
  std::vector<Material> materials; ///< Of each region.
  std::vector<Arc> arcs;
  std::vector<Plane> planes;

  [[nodiscard]] Vec3 toUnit(const Vec3& point) const
  {
    return (point - box.min()).cwiseQuotient(box.sizes());
  }
  [[nodiscard]] Vec3 fromUnit(const Vec3& at) const
  {
    return box.min() + at.cwiseProduct(box.sizes());
  }
};

Skin skinOf(const Box& box, std::span<const LeafFacet> facets,
            std::span<const SurfacePoint> surfacePoints, const PieceMesh& mesh);

} // namespace kerf::cutcell
