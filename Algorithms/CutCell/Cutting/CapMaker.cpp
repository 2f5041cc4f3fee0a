#include "CutCell/Cutting/CapMaker.h"

#include <algorithm>

namespace kerf::cutcell
{

Vec3 CapMaker::meanOf(const Ring& nodes) const
{
  Vec3 sum = Vec3::Zero();
  for (const int node : nodes)
  {
    sum += at(node);
  }
  return sum / static_cast<double>(nodes.size());
}

Vec3 CapMaker::areaOf(const Ring& nodes) const
{
  Vec3 sum = Vec3::Zero();
  for (std::size_t k = 2; k < nodes.size(); ++k)
  {
    sum += (at(nodes[k - 1]) - at(nodes[0])).cross(at(nodes[k]) - at(nodes[0]));
  }
  return sum / 2;
}

std::vector<CapMaker::Web> CapMaker::webs() const
{
  Groups groups;
  groups.reset(m_firstNewNode);
  for (const Skin::Arc& arc : m_skin.arcs)
  {
    if (!arc.isLoop)
    {
      groups.unite(arc.nodes.front(), arc.nodes.back());
    }
  }
  std::vector<Web> found;
  for (const Skin::Arc& arc : m_skin.arcs)
  {
    if (arc.isLoop)
    {
      continue;
    }
    const auto same =
      std::ranges::find(found, groups.of(arc.nodes.front()),
                        [&](const Web& web) { return groups.of(web.junctions[0]); });
    Web& web = same == found.end() ? found.emplace_back() : *same;
    web.arcs.push_back(&arc);
    for (const int end : {arc.nodes.front(), arc.nodes.back()})
    {
      if (std::ranges::find(web.junctions, end) == web.junctions.end())
      {
        web.junctions.push_back(end);
      }
    }
  }
  return found;
}

CapMaker::Planes CapMaker::planesAt(const Ring& nodes, Regions regions) const
{
  const Material behind = m_skin.materials[regions[0]];
  const Material ahead = m_skin.materials[regions[1]];
  Planes planes;
  for (const auto& [node, source] : m_skin.planes)
  {
    if (std::minmax(source->before, source->after) == std::minmax(behind, ahead) &&
        std::ranges::find(nodes, node) != nodes.end())
    {
      const Vec3 normal = (source->after == ahead ? 1.0 : -1.0) * source->normal;
      planes.push_back(
        {node, normal.cwiseProduct(m_skin.box.sizes()).normalized(), normal, source->patch});
    }
  }
  return planes;
}

std::optional<CapMaker::Plane> CapMaker::planeThrough(const Ring& nodes, Regions regions) const
{
  std::optional<Plane> best;
  double least = 0.0;
  for (const Plane& plane : planesAt(nodes, regions))
  {
    double distance = 0.0;
    for (const int node : nodes)
    {
      distance += std::abs(plane.normal.dot(at(node) - at(plane.node)));
    }
    if (!best || distance < least - 1e-4)
    {
      best = plane;
      least = distance;
    }
  }
  return best;
}

int CapMaker::addNode(const Vec3& at)
{
  // Through the coordinates that it will have, so that the leaf is judged as it will be written.
  m_skin.nodes.push_back({0, m_skin.toUnit(m_skin.fromUnit(at)), 0, false});
  return static_cast<int>(m_skin.nodes.size()) - 1;
}

int CapMaker::placeInside(const Vec3& at)
{
  const Vec3 inside = m_frame.inside(at);
  for (std::size_t node = 0; node < m_skin.nodes.size(); ++node)
  {
    if ((m_skin.nodes[node].at - inside).cwiseAbs().maxCoeff() <= m_frame.snap)
    {
      return static_cast<int>(node);
    }
  }
  return addNode(inside);
}

int CapMaker::placeClear(const Ring& nodes)
{
  const Vec3 mean = meanOf(nodes);
  double reach = 0.0;
  for (const int node : nodes)
  {
    reach = std::max(reach, (at(node) - mean).norm());
  }
  return placeInside(mean + 0.05 * reach * (Vec3(0.47, 0.51, 0.54) - mean));
}

void CapMaker::addPolygon(const Ring& nodes, Regions regions)
{
  // An apex that is one of the nodes pinches the polygon in two, or leaves nothing of it.
  Ring open = {nodes.back()};
  for (const int node : nodes)
  {
    const auto seen = std::ranges::find(open, node);
    if (open.end() - seen >= 3)
    {
      const Ring ring(seen, open.end());
      const std::optional<Plane> plane = planeThrough(ring, regions);
      m_caps.polygons.push_back({ring, regions, plane ? plane->patch : -1});
    }
    open.erase(seen, open.end());
    open.push_back(node);
  }
}

void CapMaker::addCone(const Ring& path, Regions regions, int apex, bool bySegment)
{
  Ring polygon = {apex, path[0]};
  for (std::size_t k = 1; k < path.size(); ++k)
  {
    polygon.push_back(path[k]);
    if (bySegment || m_skin.nodes[path[k]].isKink || k + 1 == path.size())
    {
      addPolygon(polygon, regions);
      polygon = {apex, path[k]};
    }
  }
}

Caps capWithFans(Skin& skin, const Frame& frame)
{
  CapMaker maker(skin, frame);
  for (const CapMaker::Web& web : maker.webs())
  {
    Ring nodes;
    for (const Skin::Arc* arc : web.arcs)
    {
      nodes.insert(nodes.end(), arc->nodes.begin(), arc->nodes.end());
    }
    const int apex = maker.placeClear(nodes);
    for (const Skin::Arc* arc : web.arcs)
    {
      maker.addCone(arc->nodes, arc->regions, apex, true);
    }
  }
  for (const Skin::Arc& arc : skin.arcs)
  {
    if (arc.isLoop)
    {
      maker.addCone(closedPath(arc.nodes), arc.regions, maker.placeClear(arc.nodes), true);
    }
  }
  return std::move(maker.caps());
}

} // namespace kerf::cutcell
