#include "Domain/SurfaceDomain.h"

#include "Domain/NearTriangles.h"

namespace kerf
{
namespace
{

/// For closed surfaces: one ray gives the winding numbers at a stencil's first point, and the
/// passages along its edges give all the others.
class ClosedSurfaceProbe : public Probe
{
public:
  explicit ClosedSurfaceProbe(const Triangles& triangles)
    : m_triangles(triangles)
    , m_near(triangles)
  {
  }

  bool enter(const Box& box) override { return m_near.enter(box); }
  void leave() override { m_near.leave(); }
  Detail detail() override { return m_near.detail(); }

  void listPatches(std::vector<std::int32_t>& patches) override
  {
    for (const std::uint32_t place : m_near.top())
    {
      patches.push_back(m_triangles.all[place].patch);
    }
  }

  void sample(const Stencil& stencil, Samples& samples) override
  {
    m_overlay.start(stencil, 0);
    m_triangles.shoot(stencil.points[0], [&](const Triangle& triangle, const Hit& hit)
                      { m_overlay.cover(0, triangle.solid, -hit.change); });
    m_near.addPassages(stencil, m_overlay);
    m_overlay.finish(samples, true);
  }

private:
  const Triangles& m_triangles;
  NearTriangles m_near;
  Overlay m_overlay;
};

} // namespace

SurfaceDomain::SurfaceDomain(const std::vector<NamedSurface>& surfaces, Progress& progress)
{
  std::vector<Triangle> triangles;
  for (const auto& [name, soup] : surfaces)
  {
    progress.check();
    const auto solid = static_cast<Material>(legend.materials.size());
    const auto firstPatch = static_cast<std::int32_t>(legend.patches.size());
    legend.materials.push_back({name, solid});
    for (const std::string& patch : soup.patchNames)
    {
      legend.patches.push_back({patch, solid});
    }
    for (std::size_t k = 0; k < soup.triangles.size(); ++k)
    {
      const auto& [a, b, c] = soup.triangles[k];
      triangles.push_back(
        {{soup.points[a], soup.points[b], soup.points[c]}, solid, firstPatch + soup.patches[k]});
    }
  }
  m_triangles = Triangles(triangles);
  bounds = m_triangles.tree.bounds();
}

std::unique_ptr<Probe> SurfaceDomain::probe() const
{
  return std::make_unique<ClosedSurfaceProbe>(m_triangles);
}

} // namespace kerf
