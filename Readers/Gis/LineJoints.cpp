#include "Readers/Gis/LineJoints.h"

#include "Geometry/BoxTree.h"

#include <boost/pending/disjoint_sets.hpp>

#include <map>
#include <optional>
#include <set>

namespace kerf::gis
{
namespace
{

/// As parts of a line's length.
constexpr double touchingReach = 1e-6;
constexpr double roundingReach = 1e-3;
constexpr double looseReach = 0.05;

/// As a part of the diagonal of all strokes.
constexpr double widestGap = 1e-3;

class Joiner
{
public:
  Joiner(const std::vector<Stroke>& strokes, Joints joints)
    : m_strokes(strokes)
    , m_joints(joints)
  {
    std::map<std::pair<double, double>, std::size_t> nodeAt;
    Eigen::AlignedBox2d box;
    for (std::size_t stroke = 0; stroke < strokes.size(); ++stroke)
    {
      StrokeGraph::Edge& edge = m_graph.edges.emplace_back(StrokeGraph::Edge{{}, stroke});
      for (int side = 0; side < 2; ++side)
      {
        const Vec3& end = strokes[stroke].ends[side];
        edge.nodes[side] = nodeAt.try_emplace({end.x(), end.y()}, nodeAt.size()).first->second;
        m_graph.nodes.resize(nodeAt.size(), end);
        box.extend(end.head<2>());
      }
    }
    m_widestGap = strokes.empty() ? 0.0 : widestGap * box.diagonal().norm();
  }

  StrokeGraph join()
  {
    pass(&Joiner::joinTouching);
    // Two lines that become one can leave a loose end. A merge removes a node, so this ends.
    for (bool merges = true; merges;)
    {
      merges = pass(&Joiner::joinRoundedEnds);
    }
    pass(&Joiner::pairLooseEnds);
    pass(&Joiner::attachLooseEnds);
    return std::move(m_graph);
  }

private:
  /// The place on an edge that is nearest to a node.
  struct Contact
  {
    double distance;
    std::size_t node;
    std::size_t edge;
    std::optional<std::size_t> end; ///< The edge's node, if that is within reach.
    double along = 0.0;
  };

  [[nodiscard]] Vec2 plan(std::size_t node) const { return m_graph.nodes[node].head<2>(); }
  [[nodiscard]] const Stroke& strokeOf(std::size_t edge) const
  {
    return m_strokes[m_graph.edges[edge].stroke];
  }
  [[nodiscard]] double lengthAt(const Contact& contact) const
  {
    return std::min(strokeOf(m_edgeAt[contact.node]).lineLength, strokeOf(contact.edge).lineLength);
  }

  /// Runs a step on the graph as it is, and then makes the merges and splits that it asked for.
  /// Returns whether there was a merge.
  bool pass(void (Joiner::*step)())
  {
    m_degrees.assign(m_graph.nodes.size(), 0);
    m_edgeAt.assign(m_graph.nodes.size(), 0);
    std::vector<Box> boxes;
    for (const StrokeGraph::Edge& edge : m_graph.edges)
    {
      Box box;
      for (const std::size_t node : edge.nodes)
      {
        ++m_degrees[node];
        m_edgeAt[node] = boxes.size();
        box.extend(Vec3(plan(node).x(), plan(node).y(), 0));
      }
      boxes.push_back(box);
    }
    m_tree = BoxTree(boxes);
    m_merged.emplace(m_graph.nodes.size());
    m_splits.assign(m_graph.edges.size(), {});
    m_hasMerged = false;
    (this->*step)();
    rebuildEdges();
    return m_hasMerged;
  }

  void rebuildEdges()
  {
    m_joined.clear();
    std::vector<StrokeGraph::Edge> edges;
    for (std::size_t index = 0; index < m_graph.edges.size(); ++index)
    {
      const StrokeGraph::Edge& edge = m_graph.edges[index];
      std::ranges::sort(m_splits[index]);
      m_splits[index].emplace_back(1.0, edge.nodes[1]);
      std::size_t from = m_merged->find_set(edge.nodes[0]);
      for (const auto& split : m_splits[index])
      {
        const std::size_t to = m_merged->find_set(split.second);
        if (from != to && m_joined.emplace(std::minmax(from, to)).second)
        {
          edges.push_back({{from, to}, edge.stroke});
        }
        from = to;
      }
    }
    m_graph.edges = std::move(edges);
  }

  /// With the edges within `part` of the shorter line's length, the nearest first.
  [[nodiscard]] std::vector<Contact> contactsOf(std::size_t node, double part) const
  {
    std::vector<Contact> contacts;
    const Vec2 point = plan(node);
    const double farthest = std::min(m_widestGap, part * strokeOf(m_edgeAt[node]).lineLength);
    const auto visit = [&](std::uint32_t place)
    {
      Contact contact = {0.0, node, m_tree.order()[place], {}};
      const auto [a, b] = m_graph.edges[contact.edge].nodes;
      const Vec2 way = plan(b) - plan(a);
      contact.along = std::clamp((point - plan(a)).dot(way) / way.squaredNorm(), 0.0, 1.0);
      const double reach = std::min(m_widestGap, part * lengthAt(contact));
      const std::size_t end = contact.along < 0.5 ? a : b;
      contact.end = (plan(end) - point).norm() <= reach ? std::optional(end) : std::nullopt;
      contact.distance = ((contact.end ? plan(end) : plan(a) + contact.along * way) - point).norm();
      if (a != node && b != node && contact.distance <= reach &&
          (contact.end || m_joints == Joints::EndToSide))
      {
        contacts.push_back(contact);
      }
    };
    m_tree.search([&](const Box& box)
                  { return box.exteriorDistance(Vec3(point.x(), point.y(), 0)) <= farthest; },
                  visit);
    std::ranges::stable_sort(contacts, {}, &Contact::distance);
    return contacts;
  }

  /// The node moves, and the edge that it joins stays where it is.
  void connect(const Contact& contact)
  {
    const auto [a, b] = m_graph.edges[contact.edge].nodes;
    if (contact.distance > std::max(m_graph.gap, roundingReach * lengthAt(contact)))
    {
      m_graph.gap = contact.distance;
      m_graph.gapPlace = m_graph.nodes[contact.node];
    }
    if (contact.end)
    {
      const Vec3 place = m_graph.nodes[m_merged->find_set(*contact.end)];
      m_hasMerged = true;
      m_merged->union_set(contact.node, *contact.end);
      m_graph.nodes[m_merged->find_set(contact.node)] = place;
      return;
    }
    m_graph.nodes[contact.node].head<2>() = plan(a) + contact.along * (plan(b) - plan(a));
    m_splits[contact.edge].emplace_back(contact.along, contact.node);
  }

  /// The contacts of a line with itself are its own short steps, unless they close it.
  [[nodiscard]] bool joinsOwnLine(const Contact& contact) const
  {
    return strokeOf(contact.edge).line == strokeOf(m_edgeAt[contact.node]).line;
  }

  void joinTouching()
  {
    for (std::size_t node = 0; node < m_graph.nodes.size(); ++node)
    {
      for (const Contact& contact : contactsOf(node, touchingReach))
      {
        if (!joinsOwnLine(contact))
        {
          connect(contact);
        }
      }
    }
  }

  /// Whether the node has a line that runs along the edge, from a common node to the edge's end.
  [[nodiscard]] bool doublesEdge(const Contact& contact, std::size_t end) const
  {
    const auto [a, b] = m_graph.edges[contact.edge].nodes;
    const std::size_t common = end == a ? b : a;
    return m_joined.contains(std::minmax(contact.node, common)) &&
           !m_joined.contains(std::minmax(contact.node, end)) &&
           contact.distance <= roundingReach * (plan(a) - plan(b)).norm();
  }

  /// Any number of ends may be meant for one corner.
  void joinRoundedEnds()
  {
    for (std::size_t node = 0; node < m_graph.nodes.size(); ++node)
    {
      bool seeksNearest = m_degrees[node] == 1;
      for (const Contact& contact :
           m_degrees[node] > 0 ? contactsOf(node, roundingReach) : std::vector<Contact>())
      {
        const std::size_t end = contact.end.value_or(node);
        const bool isNearest = seeksNearest && !joinsOwnLine(contact);
        if (end != node && (isNearest || (m_degrees[node] == 1 && m_degrees[end] == 1) ||
                            doublesEdge(contact, end)))
        {
          connect(contact);
          seeksNearest = false;
        }
      }
    }
  }

  void pairLooseEnds()
  {
    std::vector<Contact> pairs;
    for (std::size_t node = 0; node < m_graph.nodes.size(); ++node)
    {
      if (m_degrees[node] == 1)
      {
        std::ranges::copy_if(contactsOf(node, looseReach), std::back_inserter(pairs),
                             [&](const Contact& contact)
                             { return contact.end && m_degrees[*contact.end] == 1; });
      }
    }
    std::ranges::stable_sort(pairs, {}, &Contact::distance);
    for (const Contact& pair : pairs)
    {
      if (const std::size_t other = pair.end.value_or(0);
          m_degrees[pair.node] == 1 && m_degrees[other] == 1)
      {
        connect(pair);
        m_degrees[pair.node] = m_degrees[other] = 2;
      }
    }
  }

  void attachLooseEnds()
  {
    for (std::size_t node = 0; node < m_graph.nodes.size(); ++node)
    {
      std::vector<Contact> contacts =
        m_degrees[node] == 1 ? contactsOf(node, looseReach) : std::vector<Contact>();
      std::erase_if(contacts, [&](const Contact& contact) { return joinsOwnLine(contact); });
      if (!contacts.empty())
      {
        connect(contacts.front());
      }
    }
  }

  const std::vector<Stroke>& m_strokes;
  Joints m_joints;
  StrokeGraph m_graph;
  double m_widestGap = 0.0;
  std::set<std::pair<std::size_t, std::size_t>> m_joined; ///< The edges, as last rebuilt.

  // Of the pass at hand.
  std::vector<int> m_degrees;
  std::vector<std::size_t> m_edgeAt;
  bool m_hasMerged = false;
  BoxTree m_tree;
  std::optional<boost::disjoint_sets_with_storage<>> m_merged;
  std::vector<std::vector<std::pair<double, std::size_t>>> m_splits;
};

} // namespace

StrokeGraph joinStrokes(const std::vector<Stroke>& strokes, Joints joints)
{
  return Joiner(strokes, joints).join();
}

} // namespace kerf::gis
