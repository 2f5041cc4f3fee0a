#include "CutCell/Lattice.h"

#include "Core/Parallel.h"
#include "CutCell/InOrder.h"

namespace kerf::cutcell
{
namespace
{

/// The nodes around one, by slot: of its own depth, or else the shallower leaf in that place.
using Neighbours = std::array<Index, 27>;

struct Subtree
{
  Cube cube;
  Neighbours neighbours;
};

/// For each slot around a node, the hanging nodes that the node gets if that neighbour is split.
constexpr std::array<std::uint32_t, 27> hangingSlots = []
{
  std::array<std::uint32_t, 27> table{};
  for (int slot = 0; slot < 27; ++slot)
  {
    table[slot] = (1U << 27U) - 1;
    for (int axis = 0; axis < 3; ++axis)
    {
      table[slot] &= slotDigit(slot, axis) == 1 ? ~0U : slotsAt(axis, slotDigit(slot, axis));
    }
  }
  table[13] = 0;
  return table;
}();

/// The 4 x 4 x 4 nodes around and in a split one, a level down. Those beyond the root are `beyond`.
class Brood
{
public:
  Brood(const Octree& tree, const Neighbours& neighbours, Index beyond)
  {
    static constexpr auto sources = []
    {
      std::array<std::array<std::uint8_t, 2>, 64> table{}; // The parent's slot, and the child.
      for (int at = 0; at < 64; ++at)
      {
        for (int axis = 0; axis < 3; ++axis)
        {
          const int half = (at >> (2 * axis) & 3) + 1;
          table[at][0] += half / 2 * slotStride[axis];
          table[at][1] += half % 2 << axis;
        }
      }
      return table;
    }();
    for (unsigned at = 0; at < 64; ++at)
    {
      const Index parent = neighbours[sources[at][0]];
      const bool exists = parent != beyond && tree.isSplit(parent);
      m_nodes[at] = exists ? tree.child(parent, sources[at][1]) : parent;
      m_split |= std::uint64_t{exists && tree.isSplit(m_nodes[at])} << at;
    }
  }

  [[nodiscard]] Neighbours around(unsigned child) const
  {
    Neighbours result;
    for (int row = 0; row < 9; ++row)
    {
      std::copy_n(&m_nodes[rowStart(child, row)], 3, &result[3 * row]);
    }
    return result;
  }

  /// The slots of a child that hold a vertex.
  [[nodiscard]] std::uint32_t vertexSlots(unsigned child) const
  {
    std::uint32_t split = 0;
    for (int row = 0; row < 9; ++row)
    {
      split |= (m_split >> rowStart(child, row) & 7U) << (3 * row);
    }
    std::uint32_t slots = cornerSlots;
    forEachSlot(split & ~cornerSlots, [&](int slot) { slots |= hangingSlots[slot]; });
    return slots;
  }

private:
  static unsigned rowStart(unsigned child, int row)
  {
    return (child & 1U) + 4 * ((child >> 1U & 1U) + row % 3) + 16 * ((child >> 2U) + row / 3);
  }

  std::array<Index, 64> m_nodes;
  std::uint64_t m_split = 0;
};

class LatticeBuilder
{
public:
  LatticeBuilder(const Octree& tree, const Frame& frame)
    : m_tree(tree)
    , m_frame(frame)
    , m_leafOfNode(tree.nodeCount())
  {
  }

  Lattice build(Buffer<Vec3>& points, Progress& progress)
  {
    listLeaves(progress);
    points = Buffer<Vec3>(m_lattice.vertexCount);
    forEach(m_lattice.leaves.size(), 2048, progress,
            [&](std::size_t leaf) { findVertices(m_lattice.leaves[leaf], points); });
    return std::move(m_lattice);
  }

private:
  static constexpr Index beyond = ~Index{0};

  struct Chunk
  {
    Run<Leaf> leaves;
    std::vector<Index> nodes;
    Run<Index> owners; ///< For each vertex of each leaf, a node that holds the vertex's owner.
    Index vertexCount = 0;
    Index firstVertex = 0;
  };

  struct Task
  {
    Subtree subtree;
    std::uint32_t slots;
  };

  /// Calls `visit(subtree, slots)` in Morton order on the leaves, and on the nodes at `stopDepth`.
  template <typename Visit>
  void descend(const Subtree& subtree, std::uint32_t slots, int stopDepth, const Visit& visit) const
  {
    if (subtree.cube.depth == stopDepth || !m_tree.isSplit(subtree.neighbours[13]))
    {
      visit(subtree, slots);
      return;
    }
    const Brood brood(m_tree, subtree.neighbours, beyond);
    for (unsigned child = 0; child < 8; ++child)
    {
      const Cube cube = m_frame.childOf(subtree.cube, child);
      if (m_frame.holds(cube.origin))
      {
        descend({cube, brood.around(child)}, brood.vertexSlots(child), stopDepth, visit);
      }
    }
  }

  void listLeaves(Progress& progress)
  {
    Subtree root = {{{0, 0, 0}, 0}, {}};
    root.neighbours.fill(beyond);
    root.neighbours[13] = 0;
    std::vector<Task> tasks;
    descend(root, cornerSlots, std::max(0, m_frame.depth - 4),
            [&](const Subtree& subtree, std::uint32_t slots) {
              tasks.push_back({subtree, slots});
            });
    produceInOrder<Chunk>(
      tasks.size(), 16, progress,
      [&](std::size_t begin, std::size_t end, Chunk& chunk)
      {
        chunk.leaves.clear();
        chunk.nodes.clear();
        chunk.owners.clear();
        chunk.vertexCount = 0;
        for (const Task& task : std::span(tasks).subspan(begin, end - begin))
        {
          descend(task.subtree, task.slots, -1,
                  [&](const Subtree& leaf, std::uint32_t slots) { addLeaf(leaf, slots, chunk); });
        }
      },
      [&](Chunk& chunk)
      {
        chunk.leaves.reserveIn(m_lattice.leaves);
        chunk.owners.reserveIn(m_lattice.slotVertices);
        chunk.firstVertex = m_lattice.vertexCount;
        m_lattice.vertexCount += chunk.vertexCount;
      },
      [&](Chunk& chunk) { store(chunk); });
  }

  void addLeaf(const Subtree& subtree, std::uint32_t slots, Chunk& chunk) const
  {
    const Leaf leaf = {subtree.cube, slots, static_cast<Index>(chunk.owners.size()),
                       chunk.vertexCount};
    const std::uint32_t owned = ownedSlots(leaf, m_frame);
    std::array<std::uint32_t, 3> passedOn{}; // The slots that go to the next node along each axis.
    for (int axis = 0; axis < 3; ++axis)
    {
      passedOn[axis] = (owned & slotsAt(axis, 2)) != 0 ? 0 : slotsAt(axis, 2);
    }
    forEachSlot(
      slots,
      [&](int slot)
      {
        chunk.owners.push_back(
          subtree.neighbours[13 + (passedOn[0] >> slot & 1U) + 3 * (passedOn[1] >> slot & 1U) +
                             9 * (passedOn[2] >> slot & 1U)]);
      });
    chunk.leaves.push_back(leaf);
    chunk.nodes.push_back(subtree.neighbours[13]);
    chunk.vertexCount += std::popcount(owned);
  }

  void store(Chunk& chunk)
  {
    for (Index k = 0; k < chunk.leaves.size(); ++k)
    {
      chunk.leaves[k].firstSlot += chunk.owners.start;
      chunk.leaves[k].firstVertex += chunk.firstVertex;
      m_leafOfNode[chunk.nodes[k]] = chunk.leaves.start + k;
    }
    chunk.leaves.copyTo(m_lattice.leaves);
    chunk.owners.copyTo(m_lattice.slotVertices);
  }

  /// The vertex at a position, whose owner is `node` or, if that is split, a child of it.
  [[nodiscard]] Index vertexAt(const Coord& at, Index node, int depth) const
  {
    if (m_tree.isSplit(node))
    {
      const Coord inside = {std::min(at[0], m_frame.extent[0] - 1),
                            std::min(at[1], m_frame.extent[1] - 1),
                            std::min(at[2], m_frame.extent[2] - 1)};
      node = m_tree.child(node, m_frame.childAt(inside, depth));
    }
    const Leaf& owner = m_lattice.leaves[m_leafOfNode[node]];
    const Coord& origin = owner.cube.origin;
    const std::uint32_t offset =
      at[0] - origin[0] + 3 * (at[1] - origin[1]) + 9 * (at[2] - origin[2]);
    if (offset == 0)
    {
      return owner.firstVertex;
    }
    const std::uint32_t slot = 2 * offset >> (m_frame.depth - owner.cube.depth);
    return owner.firstVertex + std::popcount(ownedSlots(owner, m_frame) & ((1U << slot) - 1));
  }

  void findVertices(const Leaf& leaf, Buffer<Vec3>& points)
  {
    const std::uint32_t size = m_frame.sizeAt(leaf.cube.depth);
    const std::uint32_t owned = ownedSlots(leaf, m_frame);
    Index* entry = m_lattice.slotVertices.data() + leaf.firstSlot;
    Index next = leaf.firstVertex;
    forEachSlot(leaf.slots,
                [&](int slot)
                {
                  const Coord at = {leaf.cube.origin[0] + slotDigit(slot, 0) * size / 2,
                                    leaf.cube.origin[1] + slotDigit(slot, 1) * size / 2,
                                    leaf.cube.origin[2] + slotDigit(slot, 2) * size / 2};
                  if ((owned >> slot & 1U) != 0)
                  {
                    points[next] = m_frame.position(at);
                    *entry = next++;
                  }
                  else
                  {
                    *entry = vertexAt(at, *entry, leaf.cube.depth);
                  }
                  ++entry;
                });
  }

  const Octree& m_tree;
  const Frame& m_frame;
  Buffer<Index> m_leafOfNode;
  Lattice m_lattice;
};

} // namespace

Lattice buildLattice(const Octree& tree, const Frame& frame, Buffer<Vec3>& points,
                     Progress& progress)
{
  return LatticeBuilder(tree, frame).build(points, progress);
}

} // namespace kerf::cutcell
