#include "Readers/Gis/LineLoops.h"

#define BOOST_ALLOW_DEPRECATED_HEADERS // Boost 1.74's graphs include some of their own.
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/biconnected_components.hpp>

#include <map>

namespace kerf::gis
{
namespace
{

/// The edges of each part that stays in one piece whichever node is removed. An edge that is on no
/// cycle is such a part by itself.
std::vector<std::vector<std::size_t>> blocksOf(const StrokeGraph& graph)
{
  using Index = boost::property<boost::edge_index_t, std::size_t>;
  boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS, boost::no_property, Index>
    lists(graph.nodes.size());
  for (std::size_t edge = 0; edge < graph.edges.size(); ++edge)
  {
    boost::add_edge(graph.edges[edge].nodes[0], graph.edges[edge].nodes[1], Index(edge), lists);
  }
  std::vector<std::size_t> blockOfEdge(graph.edges.size());
  std::vector<std::vector<std::size_t>> blocks(boost::biconnected_components(
    lists, boost::make_iterator_property_map(blockOfEdge.begin(), get(boost::edge_index, lists))));
  for (std::size_t edge = 0; edge < graph.edges.size(); ++edge)
  {
    blocks[blockOfEdge[edge]].push_back(edge);
  }
  return blocks;
}

/// Walks the edges of one block.
class BlockWalker
{
public:
  BlockWalker(const StrokeGraph& graph, const std::vector<std::size_t>& edges,
              std::vector<bool>& isWalked)
    : m_graph(graph)
    , m_isWalked(isWalked)
  {
    for (const std::size_t edge : edges)
    {
      for (const std::size_t node : graph.edges[edge].nodes)
      {
        m_edgesAt[node].push_back(edge);
      }
    }
  }

  [[nodiscard]] bool isEven() const
  {
    return std::ranges::all_of(m_edgesAt, [](const auto& at) { return at.second.size() % 2 == 0; });
  }

  /// A closed way from an edge on, over edges that no way has taken. The block must be even.
  std::vector<Vec3> anyLoopFrom(std::size_t edge)
  {
    std::vector<Vec3> points;
    const std::size_t start = m_graph.edges[edge].nodes[0];
    for (std::size_t node = start; points.empty() || node != start;)
    {
      for (std::vector<std::size_t>& left = m_edgesAt[node]; m_isWalked[edge]; left.pop_back())
      {
        edge = left.back();
      }
      node = walk(edge, node, points);
    }
    return points;
  }

  /// Counter-clockwise from the westernmost node, always taking the sharpest turn to the right.
  std::vector<Vec3> outerLoop()
  {
    const auto place = [&](const auto& at)
    { return std::pair(m_graph.nodes[at.first].x(), m_graph.nodes[at.first].y()); };
    const std::size_t start = std::ranges::min_element(m_edgesAt, {}, place)->first;
    for (auto& at : m_edgesAt)
    {
      std::ranges::stable_sort(at.second, {},
                               [&](std::size_t edge)
                               {
                                 const Vec3 way =
                                   m_graph.nodes[across(edge, at.first)] - m_graph.nodes[at.first];
                                 return std::atan2(way.y(), way.x());
                               });
    }
    std::vector<Vec3> points;
    const std::size_t first = m_edgesAt[start].front();
    for (std::size_t node = start, edge = first; points.empty() || node != start || edge != first;)
    {
      node = walk(edge, node, points);
      const std::vector<std::size_t>& around = m_edgesAt[node];
      edge = around[(std::ranges::find(around, edge) - around.begin() + 1) % around.size()];
    }
    return points;
  }

private:
  [[nodiscard]] std::size_t across(std::size_t edge, std::size_t node) const
  {
    const auto [a, b] = m_graph.edges[edge].nodes;
    return node == a ? b : a;
  }

  std::size_t walk(std::size_t edge, std::size_t from, std::vector<Vec3>& points)
  {
    m_isWalked[edge] = true;
    points.push_back(m_graph.nodes[from]);
    return across(edge, from);
  }

  const StrokeGraph& m_graph;
  std::vector<bool>& m_isWalked;
  std::map<std::size_t, std::vector<std::size_t>> m_edgesAt;
};

} // namespace

TracedLoops traceLoops(const StrokeGraph& graph, const std::vector<Stroke>& strokes)
{
  TracedLoops traced;
  std::vector<bool> isWalked(graph.edges.size());
  const auto strokeOf = [&](std::size_t edge)
  {
    Stroke stroke = strokes[graph.edges[edge].stroke];
    stroke.ends = {graph.nodes[graph.edges[edge].nodes[0]],
                   graph.nodes[graph.edges[edge].nodes[1]]};
    return stroke;
  };
  for (const std::vector<std::size_t>& block : blocksOf(graph))
  {
    if (block.size() == 1)
    {
      traced.open.push_back(strokeOf(block[0]));
      continue;
    }
    const auto lineOf = [&](std::size_t edge) { return strokes[graph.edges[edge].stroke].line; };
    const std::size_t layer = strokeOf(std::ranges::min(block, {}, lineOf)).layer;
    BlockWalker walker(graph, block, isWalked);
    const bool isEven = walker.isEven();
    if (!isEven)
    {
      traced.loops.push_back({walker.outerLoop(), layer});
    }
    for (const std::size_t edge : block)
    {
      if (!isWalked[edge])
      {
        isEven ? traced.loops.push_back({walker.anyLoopFrom(edge), layer})
               : traced.inner.push_back(strokeOf(edge));
      }
    }
  }
  return traced;
}

} // namespace kerf::gis
