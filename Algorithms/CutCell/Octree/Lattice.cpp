#include "CutCell/Octree/Lattice.h"

#include "Core/Parallel.h"
#include "CutCell/Octree/Brood.h"
#include "CutCell/Octree/InOrder.h"

namespace kerf::cutcell
{
namespace
{

class LatticeBuilder
{
public:
  LatticeBuilder(const Octree& tree, const Frame& frame, Buffer<Vec3>& points)
    : m_tree(tree)
    , m_frame(frame)
    , m_points(points)
    , m_owners(tree.nodeCount())
  {
    if (tree.nodeCount() >= VertexName::mostNodes)
    {
      refuseForOneProcess();
    }
    m_lattice.leaves = withRoomFor<Leaf>(tree.nodeCount());
    m_lattice.slotVertices = withRoomFor<Index>(12 * tree.nodeCount());
    points = withRoomFor<Vec3>(3 * tree.nodeCount());
  }

  Lattice build(Progress& progress)
  {
    listLeaves(progress);
    m_lattice.vertexCount = static_cast<Index>(m_points.size());
    forEach(m_lattice.slotVertices.size(), 32768, progress,
            [&](std::size_t k)
            {
              const VertexName name = {m_lattice.slotVertices[k]};
              const Owner& owner = m_owners[name.node()];
              m_lattice.slotVertices[k] =
                owner.firstVertex + std::popcount(owner.owned & ((1U << name.slot()) - 1));
            });
    return std::move(m_lattice);
  }

private:
  struct Owner
  {
    Index firstVertex;
    std::uint32_t owned;
  };

  struct Chunk
  {
    Run<Leaf> leaves;
    Run<Index> nodes;
    Run<Index> vertexNames;
    Run<Vec3> points;
  };

  struct Task
  {
    Brood brood;
    unsigned child;
    Cube cube;
  };

  /// Calls `visit(brood, child, cube)` in Morton order on the leaves, and on the nodes at
  /// `stopDepth`.
  template <typename Visit>
  void descend(const Brood& brood, unsigned child, const Cube& cube, int stopDepth,
               const Visit& visit) const
  {
    if (!brood.isSplit(child) || cube.depth == stopDepth)
    {
      visit(brood, child, cube);
      return;
    }
    const Brood next(m_tree, brood, child);
    for (unsigned which = 0; which < 8; ++which)
    {
      if (const Cube part = m_frame.childOf(cube, which); m_frame.holds(part.origin))
      {
        descend(next, which, part, stopDepth, visit);
      }
    }
  }

  void listLeaves(Progress& progress)
  {
    Buffer<Task> tasks = withRoomFor<Task>(m_tree.nodeCount() / 64);
    descend(Brood(m_tree), 0, {{0, 0, 0}, 0}, std::max(0, m_frame.depth - 4),
            [&](const Brood& brood, unsigned child, const Cube& cube)
            {
              const std::size_t last = tasks.extend(1);
              tasks[last] = {brood, child, cube};
            });
    produceInOrder<Chunk>(
      tasks.size(), 8, progress,
      [&](std::size_t begin, std::size_t end, Chunk& chunk)
      {
        chunk.leaves.clear();
        chunk.nodes.clear();
        chunk.vertexNames.clear();
        chunk.points.clear();
        for (const Task& task : std::span(tasks.data() + begin, end - begin))
        {
          descend(task.brood, task.child, task.cube, -1,
                  [&](const Brood& brood, unsigned child, const Cube& cube)
                  { addLeaf(brood, child, cube, chunk); });
        }
      },
      [&](Chunk& chunk)
      {
        chunk.leaves.reserveIn(m_lattice.leaves);
        chunk.vertexNames.reserveIn(m_lattice.slotVertices);
        chunk.points.reserveIn(m_points);
      },
      [&](Chunk& chunk) { store(chunk); });
  }

  void addLeaf(const Brood& brood, unsigned child, const Cube& cube, Chunk& chunk) const
  {
    const std::uint32_t size = m_frame.sizeAt(cube.depth);
    const std::uint32_t slots = brood.vertexSlots(child);
    std::uint32_t owned = slots;
    unsigned walls = 0;
    for (int axis = 0; axis < 3; ++axis)
    {
      const bool atWall = cube.origin[axis] + size == m_frame.extent[axis];
      owned &= atWall ? ~0U : ~slotsAt(axis, 2);
      walls |= atWall ? 1U << axis : 0;
    }
    chunk.leaves.push({cube, slots, owned, chunk.vertexNames.count(), chunk.points.count()});
    chunk.nodes.push(brood.node(child));
    Index* name = chunk.vertexNames.add(std::popcount(slots));
    forEachSlot(slots,
                [&](int slot) { *name++ = brood.vertexName(m_tree, child, walls, slot).code; });
    chunk.points.push(m_frame.position(cube.origin));
    forEachSlot(owned - 1,
                [&](int slot)
                {
                  chunk.points.push(
                    m_frame.position({cube.origin[0] + slotDigit(slot, 0) * size / 2,
                                      cube.origin[1] + slotDigit(slot, 1) * size / 2,
                                      cube.origin[2] + slotDigit(slot, 2) * size / 2}));
                });
  }

  void store(Chunk& chunk)
  {
    for (Index k = 0; k < chunk.leaves.size(); ++k)
    {
      Leaf leaf = chunk.leaves[k];
      leaf.firstSlot += chunk.vertexNames.start;
      leaf.firstVertex += chunk.points.start;
      m_lattice.leaves[chunk.leaves.start + k] = leaf;
      m_owners[chunk.nodes[k]] = {leaf.firstVertex, leaf.owned};
    }
    chunk.vertexNames.copyTo(m_lattice.slotVertices);
    chunk.points.copyTo(m_points);
  }

  const Octree& m_tree;
  const Frame& m_frame;
  Buffer<Vec3>& m_points;
  Buffer<Owner> m_owners; ///< For each node that is a leaf.
  Lattice m_lattice;
};

} // namespace

Lattice buildLattice(const Octree& tree, const Frame& frame, Buffer<Vec3>& points,
                     Progress& progress)
{
  return LatticeBuilder(tree, frame, points).build(progress);
}

} // namespace kerf::cutcell
