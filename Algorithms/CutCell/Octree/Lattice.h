#pragma once

#include "Core/Buffer.h"
#include "CutCell/Octree/Octree.h"

#include <bit>

namespace kerf::cutcell
{

inline constexpr std::uint32_t cornerSlots = 0b101'000'101'000'000'000'101'000'101;

struct Leaf
{
  Cube cube;
  std::uint32_t slots; ///< A bit for each slot that holds a vertex: the corners and hanging nodes.
  std::uint32_t owned; ///< The slots of the vertices that it owns.
  Index firstSlot;     ///< Where those vertices start in `Lattice::slotVertices`.
  Index firstVertex;   ///< The first of the vertices that it owns.
};

/// The leaves of a balanced octree in Morton order, and their vertices.
///
/// A vertex belongs to the leaf just above it along x, y and z. At most one smallest edge runs up
/// each axis from a vertex, and at most one smallest face has it as its low corner for each normal.
/// So a vertex and an axis are the key of an edge or a face, and the same leaf owns all three.
struct Lattice
{
  Buffer<Leaf> leaves;
  Buffer<Index> slotVertices;
  Index vertexCount = 0;

  /// Those of the leaves from `begin` to `end`, with repeats.
  [[nodiscard]] std::span<const Index> verticesOf(std::size_t begin, std::size_t end) const
  {
    return {&slotVertices[leaves[begin].firstSlot],
            end < leaves.size() ? &slotVertices[leaves[end].firstSlot] : slotVertices.end()};
  }
};

/// Builds the lattice, and makes the positions of its vertices the first `points`.
Lattice buildLattice(const Octree& tree, const Frame& frame, Buffer<Vec3>& points,
                     Progress& progress);

/// The slots whose digit along `axis` is `digit`.
constexpr std::uint32_t slotsAt(int axis, int digit)
{
  constexpr std::array<std::uint32_t, 3> lowest = {0111111111, 0007007007, 0000000777};
  return lowest[axis] << (digit * slotStride[axis]);
}

/// The slot of a corner, numbered as the children of a node are.
constexpr int slotOfCorner(int corner)
{
  return 2 * (corner & 1) + 6 * (corner >> 1 & 1) + 18 * (corner >> 2);
}

/// Calls `visit(slot)` for each bit of `slots`, lowest first.
template <typename Visit>
void forEachSlot(std::uint32_t slots, const Visit& visit)
{
  for (; slots != 0; slots &= slots - 1)
  {
    visit(std::countr_zero(slots));
  }
}

/// A smallest face of the grid. Its rim runs counter-clockwise about its normal from the low
/// corner.
struct GridFace
{
  std::array<Index, 16> vertices{};    ///< Twice round, so that any stretch is consecutive.
  std::array<std::uint8_t, 8> sides{}; ///< Of the square, for the edge after each vertex.
  std::array<int, 2> axes{};           ///< Along its first side and its second.
  unsigned size = 0;
};

/// One leaf's vertices, by slot.
class LeafVertices
{
public:
  LeafVertices(const Lattice& lattice, const Leaf& leaf)
    : m_slots(leaf.slots)
  {
    const Index* next = lattice.slotVertices.data() + leaf.firstSlot;
    for (int corner = 0; corner < 8; ++corner)
    {
      m_vertices[slotOfCorner(corner)] = next[corner];
    }
    if (m_slots != cornerSlots)
    {
      forEachSlot(m_slots, [&](int slot) { m_vertices[slot] = *next++; });
    }
  }

  [[nodiscard]] bool has(int slot) const { return (m_slots >> slot & 1U) != 0; }
  Index operator[](int slot) const { return m_vertices[slot]; }

  /// Calls `visit(from, to, axis)` for the smallest edges that run up from the vertices at `slots`.
  template <typename Visit>
  void forEachEdge(std::uint32_t slots, const Visit& visit) const
  {
    if (slots == 1) // Most leaves own their low corner alone.
    {
      for (int axis = 0; axis < 3; ++axis)
      {
        visit(m_vertices[0], m_vertices[(has(slotStride[axis]) ? 1 : 2) * slotStride[axis]], axis);
      }
      return;
    }
    forEachSlot(slots,
                [&](int slot)
                {
                  for (int axis = 0; axis < 3; ++axis)
                  {
                    const int half = slot + slotStride[axis];
                    if ((slotsAt(axis, 2) >> slot & 1U) == 0 &&
                        (has(half) || (cornerSlots >> slot & 1U) != 0))
                    {
                      visit(m_vertices[slot],
                            m_vertices[has(half) ? half : half + slotStride[axis]], axis);
                    }
                  }
                });
  }

  /// The size in half steps of the smallest face with this low corner and normal; 0 if it has none.
  [[nodiscard]] int faceSpan(int slot, int axis) const
  {
    const int u = (axis + 1) % 3;
    const int v = (axis + 2) % 3;
    if (((slotsAt(axis, 1) | slotsAt(u, 2) | slotsAt(v, 2)) >> slot & 1U) != 0)
    {
      return 0;
    }
    const int corner = (slotsAt(axis, 2) >> slot & 1U) != 0 ? 2 * slotStride[axis] : 0;
    return has(corner + slotStride[u] + slotStride[v]) ? 1 : slot == corner ? 2 : 0;
  }

  [[nodiscard]] GridFace faceAt(int slot, int axis, int span) const
  {
    const int u = slotStride[(axis + 1) % 3];
    const int v = slotStride[(axis + 2) % 3];
    const std::array axes = {(axis + 1) % 3, (axis + 2) % 3};
    if (span == 1 ||
        (m_slots >> slot & (1U << u | 1U << v | 1U << (2 * u + v) | 1U << (u + 2 * v))) == 0)
    {
      const auto [a, b, c, d] =
        std::array{m_vertices[slot], m_vertices[slot + span * u], m_vertices[slot + span * (u + v)],
                   m_vertices[slot + span * v]};
      return {{a, b, c, d, a, b, c, d}, {0, 1, 2, 3}, axes, 4};
    }
    GridFace face = {{}, {}, axes, 0};
    const std::array steps = {u, v, -u, -v};
    for (int k = 0; k < 8; slot += steps[k++ / 2])
    {
      if (has(slot))
      {
        face.sides[face.size] = static_cast<std::uint8_t>(k / 2);
        face.vertices[face.size++] = m_vertices[slot];
      }
    }
    std::copy_n(face.vertices.begin(), face.size, face.vertices.begin() + face.size);
    return face;
  }

  /// Calls `visit(slot, span)` for the smallest faces of a side: its four quarters if it is a
  /// transition face, else itself. `slot` is the low corner, and `span` the size in half steps.
  template <typename Visit>
  void forEachFace(int axis, int high, const Visit& visit) const
  {
    const int u = slotStride[(axis + 1) % 3];
    const int v = slotStride[(axis + 2) % 3];
    const int corner = 2 * high * slotStride[axis];
    if (!has(corner + u + v))
    {
      visit(corner, 2);
      return;
    }
    for (const int slot : {corner, corner + u, corner + v, corner + u + v})
    {
      visit(slot, 1);
    }
  }

private:
  std::uint32_t m_slots;
  std::array<Index, 27> m_vertices;
};

} // namespace kerf::cutcell
