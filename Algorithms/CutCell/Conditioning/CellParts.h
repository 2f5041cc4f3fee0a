#pragma once

#include "CutCell/Conditioning/JudgedMesh.h"

// The edges and faces of a cell in the order of their sizes, as they would be if its leaf were a
// cube.
namespace kerf::cutcell
{

/// Rounds a score, so that choices which tie in exact arithmetic tie in any units and at any
/// origin.
inline double coarsened(double score)
{
  return std::floor(score * 65521 + 0.37);
}

/// For a few items, without the memory that std::stable_sort takes.
template <typename Items, typename Key>
void sortStably(Items& items, const Key& key)
{
  for (auto item = items.begin(); item != items.end(); ++item)
  {
    std::rotate(std::upper_bound(items.begin(), item, *item,
                                 [&](const auto& a, const auto& b) { return key(a) < key(b); }),
                item, item + 1);
  }
}

struct Edge
{
  double rank; ///< Its length, coarsened.
  Index from;
  Index to;
};
using Edges = boost::container::small_vector<Edge, 32>;

using FaceUses = boost::container::small_vector<FaceUse, 24>;

/// Those that are shorter than `longest` times the leaf of `cell`, the shortest first.
Edges edgesOfFace(const JudgedMesh& mesh, Index face, Index cell, double longest);
Edges edgesOfCell(const JudgedMesh& mesh, Index cell, double longest);

/// Each corner of a face that one of its edges passes within `reach`, with the ends of that edge.
boost::container::small_vector<std::array<Index, 3>, 4>
cornersNearEdges(const JudgedMesh& mesh, Index face, Index cell, double reach);

/// The root of a face's area, in sizes of the leaf of `cell`.
double widthOf(const JudgedMesh& mesh, Index face, Index cell);

/// The largest first.
FaceUses facesBySize(const JudgedMesh& mesh, Index cell);

} // namespace kerf::cutcell
