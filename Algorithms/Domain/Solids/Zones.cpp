#include "Domain/Solids/Zones.h"

#include "Domain/Repair/Shells.h"

namespace kerf
{

SimplexZone::SimplexZone(const TriangleSoup& simplices, Progress& progress)
{
  shells::Shells shells;
  const shells::Fabric fabric(simplices);
  shells.add(fabric, shells::sheetsOf(fabric), 1, 0, progress);
  std::erase_if(shells.triangles,
                [&](const Triangle& triangle)
                {
                  const shells::Shell& shell = shells.all[triangle.solid];
                  return shell.spannedArea > 1e-3 * shell.area;
                });
  m_closed = Triangles(shells.triangles);
  shells::carveCavities(shells.all, m_closed, progress);

  LargeVector<Triangle> all;
  all.reserve(simplices.triangles.size());
  for (const auto& [a, b, c] : simplices.triangles)
  {
    all.push_back({{simplices.points[a], simplices.points[b], simplices.points[c]}, 0, 0});
  }
  m_simplices = Triangles(all);
}

bool SimplexZone::touches(const Box& box) const
{
  bool found = false;
  m_simplices.tree.search([&](const Box& node) { return !found && overlap(node, box); },
                          [&](std::uint32_t place)
                          {
                            found = found || (overlap(m_simplices.boxes[place], box) &&
                                              m_simplices.all[place].touches(box));
                          });
  int winding = 0;
  if (!found)
  {
    m_closed.shoot(box.center(), [&](const Triangle&, const Hit& hit) { winding -= hit.change; });
  }
  return found || winding > 0;
}

DomainZone::DomainZone(std::shared_ptr<const Domain> domain)
  : m_domain(std::move(domain))
  , m_probes([this] { return m_domain->probe(); })
{
}

bool DomainZone::touches(const Box& box) const
{
  if (!overlap(box, m_domain->bounds))
  {
    return false;
  }
  Probe& probe = *m_probes.local();
  bool touched = probe.enter(box);
  if (!touched)
  {
    Samples samples;
    probe.sample({{box.center()}, {}}, samples);
    touched = samples.materials[0] != 0;
  }
  probe.leave();
  return touched;
}

} // namespace kerf
