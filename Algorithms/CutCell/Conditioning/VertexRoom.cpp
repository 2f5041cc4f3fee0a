#include "CutCell/Conditioning/VertexRoom.h"

namespace kerf::cutcell
{
namespace
{

/// A cap can pass a hanging node on an edge twice, once in each side. It would be pinched there.
void pinSaddles(const Leaf& leaf, const Lattice& lattice, const EdgePoints& edgePoints,
                VertexRoom& room)
{
  const LeafVertices vertices(lattice, leaf);
  const auto materialAt = [&](int slot) { return edgePoints.vertices[vertices[slot]].material; };
  forEachSlot(leaf.slots & ~cornerSlots,
              [&](int slot)
              {
                int crossed = 0;
                for (int axis = 0; axis < 3; ++axis)
                {
                  const int inward = slot + (1 - slotDigit(slot, axis)) * slotStride[axis];
                  const int along = slotDigit(slot, axis) == 1 ? slotStride[axis] : 0;
                  crossed += vertices.has(inward) && materialAt(inward) != materialAt(slot) ? 1 : 0;
                  crossed -= along != 0 && (materialAt(slot - along) != materialAt(slot) ||
                                            materialAt(slot + along) != materialAt(slot))
                               ? 1
                               : 0;
                }
                if (crossed == 2)
                {
                  room.pin(vertices[slot]);
                }
              });
}

} // namespace

void VertexRoom::addLeaf(std::size_t leaf, const Lattice& lattice, const EdgePoints& edgePoints,
                         const Frame& frame, const Buffer<Vec3>& points)
{
  const LeafKind kind = edgePoints.leafKinds[leaf];
  const auto room = static_cast<std::uint8_t>(
    kind <= LeafKind::Smooth ? 1 + frame.depth - lattice.leaves[leaf].cube.depth : pinned);
  for (const Index vertex : lattice.verticesOf(leaf, leaf + 1))
  {
    lowerAtomically(heights[vertex], room);
    if (kind == LeafKind::StairStep ||
        (frame.isPeriodic() && frame.isOnPeriodicSide(points[vertex])))
    {
      pin(vertex);
      hold(vertex);
    }
  }
  if (kind == LeafKind::Smooth && lattice.leaves[leaf].slots != cornerSlots)
  {
    pinSaddles(lattice.leaves[leaf], lattice, edgePoints, *this);
  }
}

} // namespace kerf::cutcell
