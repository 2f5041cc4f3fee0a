#pragma once

#include "BlockGrid/Filling/Level.h"
#include "BlockGrid/SegmentTree.h"

namespace kerf
{

/// The walls and cuts of `level`.
SegmentTree givenSegments(const GridLevel& level);

/// One of the eight index directions from a node: along a half-edge, or across its cell.
struct Shot
{
  int edge;
  bool diagonal = false;
};

/// A grid whose nodes become known one straight chord at a time.
class ChordCanvas
{
public:
  ChordCanvas(const GridLevel& level, const SegmentTree& boundary);

  /// Places the nodes up to the next known one on a straight line. Returns whether it did.
  /// Unless it is `forced`, a chord must not cross the boundary or an earlier chord.
  bool draw(const Shot& shot, bool forced = false);

  /// Draws the grid line along `edge`. If it cannot be straight, it is bent through a transverse
  /// chord at its middle.
  void drawBent(int edge);

  [[nodiscard]] bool isKnown(int node) const { return m_known[node] != 0; }
  [[nodiscard]] const Positions& positions() const { return m_positions; }

private:
  struct Chord;
  [[nodiscard]] Chord follow(const Shot& shot) const;
  [[nodiscard]] bool leavesBetweenNeighbours(const Shot& shot, const Vec2& direction) const;
  [[nodiscard]] bool isClear(const Chord& chord) const;

  const GridLevel& m_level;
  const SegmentTree& m_boundary;
  Positions m_positions;
  std::vector<char> m_known;
  std::vector<NodeSegment> m_drawn; ///< The pieces of the chords, node to node.
  std::vector<std::pair<std::size_t, NodeSegment>> m_chords; ///< Each with the end of its pieces.
  std::vector<int> m_diagonals; ///< By cell: the corner that its chord starts at, or -1.
};

} // namespace kerf
