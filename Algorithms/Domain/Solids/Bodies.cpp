#include "Domain/Solids/Bodies.h"

#include <algorithm>
#include <utility>

namespace kerf
{

BodyProbe::BodyProbe(const Bodies& bodies)
  : m_bodies(bodies)
  , m_isSingle(bodies.materials.size() == 2 && bodies.materials[1] == 1)
  , m_near(bodies.triangles)
{
}

bool BodyProbe::enter(const Box& box)
{
  Level level = {box, 0, m_near.enter(box)};
  if (level.isCrossed && !m_isSingle)
  {
    constexpr std::size_t tooMany = 24; // So many are hardly all hidden.
    m_nearBodies.clear();
    for (const std::uint32_t place : m_near.top())
    {
      const Material body = m_bodies.triangles.all[place].solid;
      if (m_nearBodies.size() < tooMany && std::ranges::count(m_nearBodies, body) == 0)
      {
        m_nearBodies.push_back(body);
      }
    }
    level.bodyCount = m_nearBodies.size();
    const bool isAsBefore = !m_levels.empty() && (!m_levels.back().isCrossed ||
                                                  m_levels.back().bodyCount == level.bodyCount);
    level.isCrossed = isAsBefore ? m_levels.back().isCrossed
                                 : level.bodyCount == tooMany || showsAnyOf(m_nearBodies, box);
  }
  m_levels.push_back(level);
  return level.isCrossed;
}

void BodyProbe::leave()
{
  m_near.leave();
  m_levels.pop_back();
}

/// Whether the surface of one of `bodies` may change the material that the others give the box.
bool BodyProbe::showsAnyOf(std::span<const Material> bodies, const Box& box)
{
  sumWindingsAt(box.center());
  const auto found = std::ranges::find_if(
    m_windings, [&](const auto& entry)
    { return entry.second > 0 && std::ranges::count(bodies, entry.first) == 0; });
  const Material filler = found == m_windings.end() ? 0 : found->first;
  return std::ranges::any_of(bodies,
                             [&](Material body)
                             {
                               return (filler == 0 || body < filler) &&
                                      m_bodies.materials[body] != m_bodies.materials[filler];
                             });
}

void BodyProbe::listPatches(std::vector<std::int32_t>& patches)
{
  for (const std::uint32_t place : m_near.top())
  {
    patches.push_back(m_bodies.triangles.all[place].patch);
  }
}

void BodyProbe::windAround(const Vec3& point, Windings& windings) const
{
  for (const Triangles* triangles : {&m_bodies.triangles, &m_bodies.onBox})
  {
    triangles->shoot(point, [&](const Triangle& triangle, const Hit& hit)
                     { windings.emplace_back(triangle.solid, -hit.change); });
  }
}

/// Leaves one entry for each body that winds around the point, in order.
void BodyProbe::sumWindingsAt(const Vec3& point)
{
  m_windings.clear();
  windAround(point, m_windings);
  std::ranges::sort(m_windings);
  for (std::size_t k = 1; k < m_windings.size(); ++k)
  {
    if (m_windings[k].first == m_windings[k - 1].first)
    {
      m_windings[k].second += std::exchange(m_windings[k - 1].second, 0);
    }
  }
  std::erase_if(m_windings, [](const auto& entry) { return entry.second == 0; });
}

void BodyProbe::sample(const Stencil& stencil, Samples& samples)
{
  const bool followEdges = isClosedAround(stencil);
  m_overlay.start(stencil, 0);
  for (std::size_t point = 0; point < (followEdges ? 1 : stencil.points.size()); ++point)
  {
    sumWindingsAt(stencil.points[point]);
    for (const auto& [body, winding] : m_windings)
    {
      m_overlay.cover(point, body, winding);
    }
  }
  m_near.addPassages(stencil, m_overlay);
  m_overlay.finish(samples, followEdges);
  if (!m_isSingle)
  {
    nameMaterials(stencil, samples);
  }
}

/// Turns bodies into materials, and the two crossings where bodies touch into one.
void BodyProbe::nameMaterials(const Stencil& stencil, Samples& samples) const
{
  for (Material& material : samples.materials)
  {
    material = m_bodies.materials[material];
  }
  auto& crossings = samples.crossings;
  std::size_t kept = 0;
  for (Crossing crossing : crossings)
  {
    const auto followsOne = [&] { return kept > 0 && crossings[kept - 1].edge == crossing.edge; };
    const auto before = [&]
    {
      return followsOne() ? crossings[kept - 1].after
                          : samples.materials[stencil.edges[crossing.edge].from];
    };
    crossing.after = m_bodies.materials[crossing.after];
    if (crossing.after != before() && followsOne() && crossing.t - crossings[kept - 1].t < 1e-7)
    {
      const Crossing& first = crossings[--kept];
      if (before() != 0 && (crossing.after == 0 || before() < crossing.after))
      {
        crossing = {first.edge, crossing.after, first.patch, first.t, first.normal};
      }
    }
    if (crossing.after != before())
    {
      crossings[kept++] = crossing;
    }
  }
  crossings.resize(kept);
}

} // namespace kerf
