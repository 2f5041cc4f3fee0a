#include "Polygon/SweepLine.h"

namespace kerf::polygon
{

Index SweepOrder::insertAbove(Index lower)
{
  if (m_unused == rim)
  {
    m_unused = static_cast<Index>(m_nodes.size());
    m_nodes.emplace_back();
  }
  const Index slot = m_unused;
  m_unused = m_nodes[slot].parent;

  const Index upper = above(lower);
  m_random = m_random * 6364136223846793005U + 1442695040888963407U;
  m_nodes[slot] = {.neighbour = {lower, upper},
                   .priority = static_cast<std::uint32_t>(m_random >> 33)};
  m_nodes[lower].neighbour[1] = m_nodes[upper].neighbour[0] = slot;

  // Of two neighbours, just one has no child on the side of the other.
  const bool underLower = m_nodes[lower].child[1] == rim;
  attach(underLower ? lower : upper, underLower ? 1 : 0, slot);
  while (m_nodes[m_nodes[slot].parent].priority < m_nodes[slot].priority)
  {
    rotateUp(slot);
  }
  return slot;
}

void SweepOrder::erase(Index slot)
{
  const Node& node = m_nodes[slot];
  while (node.child[0] != rim && node.child[1] != rim)
  {
    rotateUp(node.child[m_nodes[node.child[0]].priority < m_nodes[node.child[1]].priority ? 1 : 0]);
  }
  attach(node.parent, sideOf(slot), node.child[node.child[0] == rim ? 1 : 0]);
  m_nodes[node.neighbour[0]].neighbour[1] = node.neighbour[1];
  m_nodes[node.neighbour[1]].neighbour[0] = node.neighbour[0];
  m_nodes[slot].parent = m_unused;
  m_unused = slot;
}

int SweepOrder::sideOf(Index slot) const
{
  return m_nodes[m_nodes[slot].parent].child[1] == slot ? 1 : 0;
}

void SweepOrder::attach(Index parent, int side, Index child)
{
  m_nodes[parent].child[side] = child;
  m_nodes[child].parent = parent; // The rim's parent is never read.
}

void SweepOrder::rotateUp(Index slot)
{
  const Index parent = m_nodes[slot].parent;
  const int side = sideOf(slot);
  attach(m_nodes[parent].parent, sideOf(parent), slot);
  attach(parent, side, m_nodes[slot].child[1 - side]);
  attach(slot, 1 - side, parent);
}

} // namespace kerf::polygon
