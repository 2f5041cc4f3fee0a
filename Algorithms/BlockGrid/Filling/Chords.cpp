#include "BlockGrid/Filling/Chords.h"

#include "BlockGrid/Plane.h"

namespace kerf
{

SegmentTree givenSegments(const GridLevel& level)
{
  std::vector<NodeSegment> segments;
  for (const int edge : level.givenEdges)
  {
    const int from = level.tails[edge];
    const int to = level.head(edge);
    segments.push_back({{from, to}, {level.given[from], level.given[to]}});
  }
  return SegmentTree(std::move(segments));
}

struct ChordCanvas::Chord
{
  Shot shot;
  std::vector<int> edges;        ///< The half-edge at the start of each step.
  std::vector<double> distances; ///< In target lengths, to the end of each step.
  NodeSegment line{};            ///< Its second node is negative at the middle of a cell.
};

ChordCanvas::ChordCanvas(const GridLevel& level, const SegmentTree& boundary)
  : m_level(level)
  , m_boundary(boundary)
  , m_positions(level.given)
  , m_known(level.nodeCount())
  , m_diagonals(level.cellCount(), -1)
{
  std::ranges::transform(level.roles, m_known.begin(),
                         [](NodeRole role) { return role != NodeRole::Free; });
}

ChordCanvas::Chord ChordCanvas::follow(const Shot& shot) const
{
  Chord chord{shot, {}, {}};
  const int start = m_level.tails[shot.edge];
  double distance = 0.0;
  for (int edge = shot.edge;;)
  {
    const int cell = edge / 4;
    const double step = shot.diagonal ? m_level.targets[cell].norm() : m_level.target(edge);
    const int reached = m_level.tails[GridLevel::turned(edge, shot.diagonal ? 2 : 1)];
    const int crossed = shot.diagonal ? m_diagonals[cell] : -1;
    const bool endsMidway = crossed >= 0 && (crossed - edge) % 2 != 0;
    chord.edges.push_back(edge);
    chord.distances.push_back(distance += endsMidway ? step / 2 : step);
    if (endsMidway)
    {
      const Vec2 middle = plane::lerp(m_positions[m_level.head(edge)],
                                      m_positions[m_level.tails[GridLevel::turned(edge, 3)]], 0.5);
      // It stops just short, so as not to touch the chord that it ends on.
      chord.line = {{start, -1 - cell},
                    {m_positions[start], plane::lerp(middle, m_positions[start], 1e-6)}};
      return chord;
    }
    if (isKnown(reached))
    {
      chord.line = {{start, reached}, {m_positions[start], m_positions[reached]}};
      return chord;
    }
    edge = shot.diagonal
             ? m_level.twins[GridLevel::turned(m_level.twins[GridLevel::turned(edge, 1)], 3)]
             : m_level.ahead(edge);
  }
}

bool ChordCanvas::leavesBetweenNeighbours(const Shot& shot, const Vec2& direction) const
{
  const Vec2& start = m_positions[m_level.tails[shot.edge]];
  const auto liesOn = [&](double side, int node)
  { return !isKnown(node) || side * plane::cross(direction, m_positions[node] - start) > 0; };
  const int left = m_level.tails[GridLevel::turned(shot.edge, 3)];
  const int right =
    m_level.head(shot.diagonal ? shot.edge : GridLevel::turned(m_level.twins[shot.edge], 1));
  return liesOn(1, left) && liesOn(-1, right);
}

bool ChordCanvas::isClear(const Chord& chord) const
{
  const Vec2 direction = chord.line.ends[1] - chord.line.ends[0];
  const int last = chord.edges.back();
  const Shot back{chord.shot.diagonal ? GridLevel::turned(last, 2) : m_level.twins[last],
                  chord.shot.diagonal};
  if (direction.isZero(0.0) || !leavesBetweenNeighbours(chord.shot, direction) ||
      (chord.line.nodes[1] >= 0 && !leavesBetweenNeighbours(back, -direction)) ||
      m_boundary.firstMet(chord.line))
  {
    return false;
  }
  const auto meets = [&](const NodeSegment& other) { return chord.line.meets(other); };
  std::size_t begin = 0;
  for (const auto& [end, whole] : m_chords)
  {
    if (meets(whole) && std::any_of(m_drawn.begin() + begin, m_drawn.begin() + end, meets))
    {
      return false;
    }
    begin = end;
  }
  return true;
}

bool ChordCanvas::draw(const Shot& shot, bool forced)
{
  const int next = m_level.tails[GridLevel::turned(shot.edge, shot.diagonal ? 2 : 1)];
  if (!isKnown(m_level.tails[shot.edge]) || isKnown(next))
  {
    return false;
  }
  const Chord chord = follow(shot);
  if (chord.edges.size() < 2 || !(forced || isClear(chord)))
  {
    return false;
  }
  int before = chord.line.nodes[0];
  for (std::size_t k = 1; k < chord.edges.size(); ++k)
  {
    const int node = m_level.tails[chord.edges[k]];
    m_positions[node] = plane::lerp(chord.line.ends[0], chord.line.ends[1],
                                    chord.distances[k - 1] / chord.distances.back());
    m_known[node] = 1;
    m_drawn.push_back({{before, node}, {m_positions[before], m_positions[node]}});
    before = node;
  }
  m_drawn.push_back({{before, chord.line.nodes[1]}, {m_positions[before], chord.line.ends[1]}});
  m_chords.emplace_back(m_drawn.size(), chord.line);
  for (std::size_t k = 0;
       shot.diagonal && k + (chord.line.nodes[1] < 0 ? 1 : 0) < chord.edges.size(); ++k)
  {
    m_diagonals[chord.edges[k] / 4] = chord.edges[k];
  }
  return true;
}

void ChordCanvas::drawBent(int edge)
{
  if (!isKnown(m_level.tails[edge]) || isKnown(m_level.head(edge)) || draw({edge}))
  {
    return;
  }
  const std::vector<int> edges = follow({edge}).edges;
  const int middle = edges[edges.size() / 2];
  const int sideways = follow({GridLevel::turned(m_level.twins[middle], 1)}).edges.back();
  if (draw({m_level.twins[sideways]}))
  {
    drawBent(edge);
    drawBent(middle);
  }
}

} // namespace kerf
