#include "Polygon/Boundary.h"

#include "Core/Error.h"
#include "Core/Parallel.h"
#include "Polygon/Sweep.h"

namespace kerf::polygon
{
namespace
{

constexpr std::size_t maxBoundaryEdges = std::size_t{1} << 29;

Array<OperandRing> ringsOf(const Rings& subject, const Rings& clip)
{
  Array<OperandRing> rings;
  rings.reserve(subject.size() + clip.size());
  for (Index ring = 0; ring < subject.size(); ++ring)
  {
    rings.push_back({subject[ring], {1, 0}});
  }
  for (Index ring = 0; ring < clip.size(); ++ring)
  {
    rings.push_back({clip[ring], {0, 1}});
  }
  return rings;
}

Boundary withRoomFor(const Array<SlabBoundary>& parts)
{
  std::size_t vertexCount = 0;
  std::size_t edgeCount = 0;
  for (const SlabBoundary& part : parts)
  {
    vertexCount += part.vertices.size();
    edgeCount += part.edges.size();
  }
  if (std::max(vertexCount, edgeCount) > maxBoundaryEdges)
  {
    throw InputError("The result has over {} edges. Work on a part of the input at a time.",
                     maxBoundaryEdges);
  }
  Boundary boundary;
  boundary.vertices.reserve(vertexCount);
  boundary.edges.reserve(edgeCount);
  return boundary;
}

Boundary stitch(Array<SlabBoundary> parts)
{
  Boundary boundary = withRoomFor(parts);
  Array<Index> entries;
  for (SlabBoundary& part : parts)
  {
    const Index shift = static_cast<Index>(boundary.vertices.size()) - part.entryCount;
    const auto globalId = [&](Index id) { return id < part.entryCount ? entries[id] : id + shift; };
    boundary.vertices.insert(boundary.vertices.end(), part.vertices.begin(), part.vertices.end());
    Array<Edge> entering;
    for (const auto [from, to] : part.edges)
    {
      (std::min(from, to) < part.entryCount ? entering : boundary.edges)
        .push_back({globalId(from), globalId(to)});
    }
    cancelOpposites(entering);
    boundary.edges.insert(boundary.edges.end(), entering.begin(), entering.end());
    std::ranges::transform(part.exits, part.exits.begin(), globalId);
    entries = std::move(part.exits);
  }
  return boundary;
}

void dropUnusedVertices(Boundary& boundary)
{
  Array<Index> newIds(boundary.vertices.size(), noIndex);
  for (const Edge edge : boundary.edges)
  {
    newIds[edge.from] = 0;
  }
  Index count = 0;
  for (Index vertex = 0; vertex < newIds.size(); ++vertex)
  {
    if (newIds[vertex] != noIndex)
    {
      boundary.vertices[count] = boundary.vertices[vertex];
      newIds[vertex] = count++;
    }
  }
  boundary.vertices.resize(count);
  for (Edge& edge : boundary.edges)
  {
    edge = {newIds[edge.from], newIds[edge.to]};
  }
}

} // namespace

Boundary findBoundary(const Rings& subject, const Rings& clip, const Membership& membership,
                      Progress& progress)
{
  const Array<OperandRing> rings = ringsOf(subject, clip);
  const Array<Slab> slabs = cutIntoSlabs(rings);
  Array<SlabBoundary> parts(slabs.size());
  const auto sweepAll = [&](bool bend)
  {
    const auto sweep = [&](std::size_t slab)
    { parts[slab] = sweepSlab(slabs[slab], rings, membership, bend, progress); };
    slabs.size() == 1 ? sweep(0) : forEach(slabs.size(), 1, progress, sweep);
  };

  sweepAll(true);
  if (std::ranges::any_of(parts, &SlabBoundary::bentEdge) &&
      std::ranges::none_of(parts, &SlabBoundary::roundedCrossing))
  {
    sweepAll(false); // So a result that is fed back in stays as it is.
  }
  Boundary boundary = stitch(std::move(parts));
  dropUnusedVertices(boundary);
  return boundary;
}

} // namespace kerf::polygon
