#include "CutCell/Cutting/StairSteps.h"

#include "Geometry/BoxTree.h"

namespace kerf::cutcell
{

void markStairSteps(std::span<const Box> boxes, const Lattice& lattice, const Frame& frame,
                    const CutCellOptions& options, const Buffer<Vec3>& points,
                    EdgePoints& edgePoints)
{
  if (boxes.empty())
  {
    return;
  }
  const auto clearEdge = [&](Index from, Index to, int axis)
  {
    const auto crossings = edgePoints.on(from, axis);
    if (crossings.size() > 1 && crossings[0].point != from && crossings[0].point != to)
    {
      edgePoints.passages.push_back(
        Passage::atLostLayer(points[crossings[0].point], options.keeps(crossings[0].after)));
    }
    for (const SurfacePoint& crossing : crossings)
    {
      const double at = points[crossing.point][axis];
      edgePoints.all[&crossing - edgePoints.all.data()].point =
        at - points[from][axis] < points[to][axis] - at ? from : to;
    }
  };
  const BoxTree tree(boxes);
  for (std::size_t index = 0; index < lattice.leaves.size(); ++index)
  {
    const Leaf& leaf = lattice.leaves[index];
    const Box box = frame.boxOf(leaf.cube);
    bool isStep = false;
    tree.search([&](const Box& node) { return !isStep && overlap(node, box); },
                [&](std::uint32_t place) { isStep |= overlap(boxes[tree.order()[place]], box); });
    if (isStep)
    {
      edgePoints.leafKinds[index] = LeafKind::StairStep;
      LeafVertices(lattice, leaf).forEachEdge(leaf.slots, clearEdge);
    }
  }
}

} // namespace kerf::cutcell
