// The edits of HalfEdges that make all its arrays anew.
#include "Surface/HalfEdges.h"

#include "Core/Parallel.h"

#include <numeric>

namespace kerf::surface
{
namespace
{

/// The children of a triangle. Points 0 to 2 are its corners, and 3 + k is the middle of side k.
struct Pattern
{
  int count;
  std::array<std::array<int, 3>, 4> children;
};

/// With side 0 split; with sides 0 and 1, and either diagonal; with all.
constexpr std::array<Pattern, 5> patterns = {{{1, {{{0, 1, 2}}}},
                                              {2, {{{0, 3, 2}, {3, 1, 2}}}},
                                              {3, {{{3, 1, 4}, {0, 3, 4}, {0, 4, 2}}}},
                                              {3, {{{3, 1, 4}, {0, 3, 2}, {3, 4, 2}}}},
                                              {4, {{{0, 3, 5}, {3, 1, 4}, {5, 4, 2}, {3, 4, 5}}}}}};

/// For each pattern, the half-edge of its children that leads from one point to another, or -1.
constexpr auto patternEdges = []
{
  std::array<std::array<std::array<int, 6>, 6>, patterns.size()> table = {};
  for (std::size_t pattern = 0; pattern < patterns.size(); ++pattern)
  {
    std::ranges::for_each(table[pattern], [](auto& row) { row.fill(-1); });
    for (int edge = 0; edge < 3 * patterns[pattern].count; ++edge)
    {
      const std::array<int, 3>& child = patterns[pattern].children[edge / 3];
      table[pattern][child[edge % 3]][child[(edge + 1) % 3]] = edge;
    }
  }
  return table;
}();

} // namespace

void HalfEdges::splitEdges(std::span<const MeshIndex> middles, MeshIndex newVertexCount,
                           const std::function<double(MeshIndex, MeshIndex)>& length,
                           Progress& progress)
{
  constexpr std::size_t grain = 4096;
  const HalfEdges old = std::exchange(*this, HalfEdges(0, {}));
  const auto isSplit = [&](MeshIndex edge) { return middles[edge] != noIndex ? 1 : 0; };
  LargeVector<MeshIndex> firstChild(old.m_labels.size() + 1, 0);
  for (MeshIndex edge = 0; edge < old.edgeCount(); edge += 3)
  {
    firstChild[edge / 3 + 1] =
      firstChild[edge / 3] +
      (old.exists(edge) ? 1 + isSplit(edge) + isSplit(edge + 1) + isSplit(edge + 2) : 0);
  }
  reserve(static_cast<std::size_t>(newVertexCount) * 9 / 8);
  m_labels.resize(firstChild.back());
  m_from.resize(3 * m_labels.size());
  m_twin.resize(m_from.size());
  m_creases.resize(m_from.size());
  m_vertices.assign(old.m_vertices.begin(), old.m_vertices.end());
  m_vertices.resize(newVertexCount);
  LargeVector<std::array<MeshIndex, 2>> halves(old.m_from.size()); // The same twice, if not split.
  const auto writeChildren = [&](MeshIndex start)
  {
    const MeshIndex first = 3 * firstChild[start / 3];
    const int splits = firstChild[start / 3 + 1] - first / 3 - 1;
    while (splits % 3 != 0 && (isSplit(start) == 0 || isSplit(previous(start)) != 0))
    {
      start = next(start);
    }
    const std::array sides = {start, next(start), previous(start)};
    const std::array points = {old.from(start),   old.to(start),     old.apex(start),
                               middles[sides[0]], middles[sides[1]], middles[sides[2]]};
    const int pattern = splits + (splits == 3 || (splits == 2 && length(points[3], points[2]) <
                                                                   length(points[0], points[4]))
                                    ? 1
                                    : 0);
    const auto& edges = patternEdges[pattern];
    for (int edge = 0; edge < 3 * patterns[pattern].count; ++edge)
    {
      const std::array<int, 3>& child = patterns[pattern].children[edge / 3];
      m_from[first + edge] = points[child[edge % 3]];
      m_twin[first + edge] = first + edges[child[(edge + 1) % 3]][child[edge % 3]];
      m_creases[first + edge] = 0;
      m_labels[(first + edge) / 3] = old.label(start);
    }
    for (int side = 0; side < 3; ++side)
    {
      const int end = (side + 1) % 3;
      halves[sides[side]] = {first + edges[side][side < splits ? 3 + side : end],
                             first + edges[side < splits ? 3 + side : side][end]};
    }
  };
  forEach(old.m_labels.size(), grain, progress,
          [&](std::size_t triangle)
          {
            old.exists(3 * static_cast<MeshIndex>(triangle))
              ? writeChildren(3 * static_cast<MeshIndex>(triangle))
              : void();
          });
  const auto joinHalves = [&](MeshIndex edge)
  {
    for (int half = 0; half < 2; ++half)
    {
      m_twin[halves[edge][half]] = halves[old.twin(edge)][1 - half];
      m_creases[halves[edge][half]] = old.crease(edge);
    }
    if (old.m_vertices[old.from(edge)].out == edge)
    {
      m_vertices[old.from(edge)].out = halves[edge][0];
    }
    if (old.leads(edge) && isSplit(edge) != 0)
    {
      m_vertices[middles[edge]] = {halves[edge][1], 0,
                                   static_cast<std::int16_t>(old.isCrease(edge) ? 2 : 0)};
    }
  };
  forEach(old.m_from.size(), grain, progress,
          [&](std::size_t edge) {
            old.exists(static_cast<MeshIndex>(edge)) ? joinHalves(static_cast<MeshIndex>(edge))
                                                     : void();
          });
  forEach(m_vertices.size(), grain, progress,
          [&](std::size_t vertex)
          {
            if (m_vertices[vertex].valence = 0; isFree(static_cast<MeshIndex>(vertex)))
            {
              around(static_cast<MeshIndex>(vertex),
                     [&](MeshIndex) { ++m_vertices[vertex].valence; });
            }
          });
}

std::vector<MeshIndex> HalfEdges::compact()
{
  std::vector<MeshIndex> kept;
  std::vector<MeshIndex> movedVertex(m_vertices.size(), noIndex);
  std::vector<MeshIndex> movedTriangle(m_labels.size());
  MeshIndex count = 0;
  for (MeshIndex edge = 0; edge < edgeCount(); ++edge)
  {
    if (!exists(edge))
    {
      continue;
    }
    if (movedVertex[from(edge)] == noIndex)
    {
      movedVertex[from(edge)] = static_cast<MeshIndex>(kept.size());
      kept.push_back(from(edge));
    }
    movedTriangle[edge / 3] = count / 3;
    m_labels[count / 3] = label(edge);
    m_creases[count] = crease(edge);
    m_twin[count] = twin(edge);
    m_from[count++] = movedVertex[from(edge)];
  }
  m_labels.resize(count / 3);
  m_creases.resize(count);
  m_twin.resize(count);
  m_from.resize(count);
  const auto moveEdge = [&](MeshIndex& edge) { edge = 3 * movedTriangle[edge / 3] + edge % 3; };
  std::ranges::for_each(m_twin, moveEdge);
  const LargeVector<Vertex> old = std::exchange(m_vertices, {});
  for (const MeshIndex vertex : kept)
  {
    moveEdge(m_vertices.emplace_back(old[vertex]).out);
  }
  return kept;
}

} // namespace kerf::surface
