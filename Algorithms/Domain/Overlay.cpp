#include "Domain/Overlay.h"

#include <algorithm>

namespace kerf
{

void Overlay::start(const Stencil& stencil, Material background)
{
  m_stencil = &stencil;
  m_background = background;
  m_solids.clear();
  m_windings.clear();
  m_passages.clear();
}

std::size_t Overlay::layerOf(Material solid)
{
  const auto layer =
    static_cast<std::size_t>(std::ranges::find(m_solids, solid) - m_solids.begin());
  if (layer == m_solids.size())
  {
    m_solids.push_back(solid);
    m_windings.resize(m_solids.size() * m_stencil->points.size());
  }
  return layer;
}

void Overlay::cover(std::size_t point, Material solid, int winding)
{
  const std::size_t layer = layerOf(solid);
  m_windings[layer * m_stencil->points.size() + point] += winding;
}

Material Overlay::materialOf(const std::int32_t* windings) const
{
  Material material = m_background;
  for (std::size_t layer = 0; layer < m_solids.size(); ++layer)
  {
    const bool wins = windings[layer] > 0 && (material == 0 || m_solids[layer] < material);
    material = wins ? m_solids[layer] : material;
  }
  return material;
}

void Overlay::finish(Samples& samples, bool followEdges)
{
  m_order.clear();
  for (const Passage& passage : m_passages)
  {
    layerOf(passage.solid);
    m_order.emplace_back(std::uint64_t{static_cast<std::uint32_t>(passage.edge)} << 44U |
                           static_cast<std::uint64_t>(passage.t * 0x1p43),
                         m_order.size());
  }
  std::ranges::sort(m_order);

  const std::size_t pointCount = m_stencil->points.size();
  const std::size_t layers = m_solids.size();
  m_along.resize(layers);
  const auto load = [&](std::size_t point)
  {
    for (std::size_t layer = 0; layer < layers; ++layer)
    {
      m_along[layer] = m_windings[layer * pointCount + point];
    }
  };
  const auto& edges = m_stencil->edges;
  std::size_t followed = 0;
  const auto followUpTo = [&](std::size_t end) // Along the edges that nothing passes through.
  {
    for (std::size_t layer = 0; followEdges && layer < layers; ++layer)
    {
      std::int32_t* windings = m_windings.data() + layer * pointCount;
      for (std::size_t edge = followed; edge < end; ++edge)
      {
        windings[edges[edge].to] = windings[edges[edge].from];
      }
    }
    followed = end + 1;
  };

  samples.crossings.clear();
  for (auto next = m_order.begin(); next != m_order.end();)
  {
    const std::int32_t index = m_passages[next->second].edge;
    const Stencil::Edge& edge = edges[index];
    followUpTo(index);
    load(edge.from);
    Material before = materialOf(m_along.data());
    for (; next != m_order.end() && m_passages[next->second].edge == index; ++next)
    {
      const Passage& passage = m_passages[next->second];
      m_along[layerOf(passage.solid)] += passage.change;
      if (const Material after = materialOf(m_along.data()); after != before)
      {
        before = after;
        const double length = passage.outward.norm();
        const Vec3 normal =
          length > 0 && std::isfinite(length)
            ? Vec3(-passage.change / length * passage.outward)
            : (m_stencil->points[edge.to] - m_stencil->points[edge.from]).normalized();
        samples.crossings.push_back({index, after, passage.patch, passage.t, normal});
      }
    }
    for (std::size_t layer = 0; followEdges && layer < layers; ++layer)
    {
      m_windings[layer * pointCount + edge.to] = m_along[layer];
    }
  }
  followUpTo(edges.size());

  samples.materials.assign(pointCount, m_background);
  for (std::size_t layer = 0; layer < layers; ++layer)
  {
    for (std::size_t point = 0; point < pointCount; ++point)
    {
      Material& material = samples.materials[point];
      const bool wins = (m_windings[layer * pointCount + point] > 0) &
                        ((material == 0) | (m_solids[layer] < material));
      material = wins ? m_solids[layer] : material;
    }
  }
}

} // namespace kerf
