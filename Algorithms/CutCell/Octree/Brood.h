#pragma once

#include "CutCell/Octree/Lattice.h"

namespace kerf::cutcell
{

/// A vertex before it has a number: the node of the leaf that owns it, and its slot there.
struct VertexName
{
  static constexpr Index mostNodes = Index{1} << 27U;
  Index code;

  [[nodiscard]] Index node() const { return code >> 5U; }
  [[nodiscard]] unsigned slot() const { return code & 31U; }
};

/// The 4 x 4 x 4 nodes in and around a split one, a level down, at places i + 4 j + 16 k.
/// Where the tree does not go that deep, a place holds the leaf above it.
class Brood
{
public:
  /// The brood whose first child is the root.
  explicit Brood(const Octree& tree)
    : m_nodes{}
    , m_exists(std::uint64_t{1} << firstChild)
    , m_split(tree.isSplit(0) ? m_exists : 0)
  {
  }

  /// The brood of one child of another.
  Brood(const Octree& tree, const Brood& above, unsigned child)
  {
    const unsigned shift = placeOf(child) - firstChild;
    const std::uint64_t split = above.m_split >> shift;
#pragma GCC unroll 64
    for (unsigned place = 0; place < 64; ++place)
    {
      const unsigned i = (place & 3U) + 1;
      const unsigned j = (place >> 2U & 3U) + 1;
      const unsigned k = (place >> 4U) + 1;
      const unsigned source = i / 2 + 4 * (j / 2) + 16 * (k / 2);
      const Index parent = above.m_nodes[shift + source];
      const std::uint64_t exists = split >> source & 1U;
      const Index node = tree.child(parent, i % 2 + 2 * (j % 2) + 4 * (k % 2));
      m_nodes[place] = parent ^ ((parent ^ node) & -static_cast<Index>(exists));
      m_exists |= exists << place;
      m_split |= std::uint64_t{tree.isSplit(m_nodes[place])} << place;
    }
    m_split &= m_exists;
  }

  [[nodiscard]] Index node(unsigned child) const
  {
    return m_nodes[placeOf(child)];
  }
  [[nodiscard]] bool isSplit(unsigned child) const
  {
    return (m_split >> placeOf(child) & 1U) != 0;
  }

  /// The slots of a child that hold a vertex.
  [[nodiscard]] std::uint32_t vertexSlots(unsigned child) const
  {
    constexpr std::uint64_t byEdgeOrFace = 0x0272'0757'0272;
    std::uint32_t slots = cornerSlots;
    for (std::uint64_t split = m_split >> (placeOf(child) - firstChild) & byEdgeOrFace; split != 0;
         split &= split - 1)
    {
      slots |= hangingSlots[std::countr_zero(split)];
    }
    return slots;
  }

  /// `walls` has a bit for each axis along which the child is the last in the box.
  [[nodiscard]] VertexName vertexName(const Octree& tree, unsigned child, unsigned walls,
                                      int slot) const
  {
    const Route& route = routes[walls][slot];
    const unsigned place = placeOf(child) + route.step;
    const Index node = m_nodes[place];
    const Index split = -static_cast<Index>(m_split >> place & 1U);
    const Index exists = -static_cast<Index>(m_exists >> place & 1U);
    const Index inChild = tree.child(node, route.child) << 5U | route.slotInChild;
    const Index inNode = node << 5U | route.slot;
    const Index inCoarser = node << 5U | (slotsOfPlaces[place] + route.slotInChild / 2);
    return {(inChild & split) | (inNode & exists & ~split) | (inCoarser & ~exists)};
  }

private:
  /// The way from a slot of a leaf to the vertex's owner.
  struct Route
  {
    std::uint8_t step; ///< To the place of the node that holds the owner.
    std::uint8_t slot; ///< In that node.
    std::uint8_t child;
    std::uint8_t slotInChild;
  };

  static constexpr unsigned firstChild = 21;
  static unsigned placeOf(unsigned child)
  {
    return firstChild + (child & 1U) + 2 * (child & 2U) + 4 * (child & 4U);
  }

  static constexpr auto routes = []
  {
    std::array<std::array<Route, 27>, 8> table{};
    for (int entry = 0; entry < 8 * 27; ++entry)
    {
      const int walls = entry / 27;
      Route& route = table[walls][entry % 27];
      for (int axis = 0; axis < 3; ++axis)
      {
        const bool isPassedOn = slotDigit(entry % 27, axis) == 2 && (walls >> axis & 1) == 0;
        const int digit = isPassedOn ? 0 : slotDigit(entry % 27, axis);
        route.step += isPassedOn ? 1 << (2 * axis) : 0;
        route.slot += digit * slotStride[axis];
        route.child += digit > 0 ? 1 << axis : 0;
        route.slotInChild += digit == 2 ? 2 * slotStride[axis] : 0;
      }
    }
    return table;
  }();

  /// The slot that the low corner of each place has in the node above it.
  static constexpr auto slotsOfPlaces = []
  {
    std::array<std::uint8_t, 64> table{};
    for (int place = 0; place < 64; ++place)
    {
      table[place] = (~place & 1) + 3 * (~place >> 2 & 1) + 9 * (~place >> 4 & 1);
    }
    return table;
  }();

  /// For each place around the first child, the hanging nodes that it gets if that place is split.
  static constexpr auto hangingSlots = []
  {
    std::array<std::uint32_t, 64> table{};
    for (int place = 0; place < 64; ++place)
    {
      table[place] = (1U << 27U) - 1;
      for (int axis = 0; axis < 3; ++axis)
      {
        const int digit = place >> (2 * axis) & 3;
        table[place] &= digit % 2 == 1 ? ~0U : slotsAt(axis, digit);
      }
    }
    return table;
  }();

  std::array<Index, 64> m_nodes;
  std::uint64_t m_exists = 0;
  std::uint64_t m_split = 0;
};

} // namespace kerf::cutcell
