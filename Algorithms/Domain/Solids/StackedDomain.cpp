#include "Domain/Solids/StackedDomain.h"

#include "Domain/Features.h"
#include "Domain/Overlay.h"

#include <algorithm>

namespace kerf
{
namespace
{

class StackedProbe : public Probe
{
public:
  explicit StackedProbe(const std::vector<std::unique_ptr<Domain>>& domains)
  {
    Material materials = 0;
    std::int32_t patches = 0;
    for (const auto& domain : domains)
    {
      m_parts.push_back({domain->probe(), materials, patches, {}});
      materials += static_cast<Material>(domain->legend.materials.size()) - 1;
      patches += static_cast<std::int32_t>(domain->legend.patches.size());
    }
  }

  bool enter(const Box& box) override
  {
    bool isCrossed = false;
    bool isFilled = false;
    m_centre.points = {box.center()};
    for (Part& part : m_parts)
    {
      part.shows.push_back(part.probe->enter(box) && !isFilled);
      isCrossed |= part.shows.back();
      if (!isFilled && !part.shows.back() && &part != &m_parts.back())
      {
        part.probe->sample(m_centre, m_own);
        isFilled = m_own.materials[0] != 0;
      }
    }
    return isCrossed;
  }

  void leave() override
  {
    for (Part& part : m_parts)
    {
      part.probe->leave();
      part.shows.pop_back();
    }
  }

  Detail detail() override
  {
    Detail detail = Detail::Plain;
    Detail least = Detail::Plain;
    for (const Part& part : m_parts)
    {
      if (part.shows.back())
      {
        detail = std::max({detail, least, part.probe->detail()});
        least = Detail::Intricate; // Two surfaces may meet in a junction.
      }
    }
    return detail;
  }

  void listPatches(std::vector<std::int32_t>& patches) override
  {
    for (const Part& part : m_parts)
    {
      std::size_t next = patches.size();
      if (part.shows.back())
      {
        part.probe->listPatches(patches);
      }
      for (; next < patches.size(); ++next)
      {
        patches[next] += part.patchesBefore;
      }
    }
  }

  void sample(const Stencil& stencil, Samples& samples) override
  {
    m_overlay.start(stencil, 0);
    for (const Part& part : m_parts)
    {
      part.probe->sample(stencil, m_own);
      addToOverlay(stencil, part);
    }
    m_overlay.finish(samples);
  }

private:
  struct Part
  {
    std::unique_ptr<Probe> probe;
    Material materialsBefore;
    std::int32_t patchesBefore;
    std::vector<bool> shows; ///< For each box entered, whether its surfaces may be seen there.
  };

  void addToOverlay(const Stencil& stencil, const Part& part)
  {
    for (std::size_t point = 0; point < stencil.points.size(); ++point)
    {
      if (m_own.materials[point] != 0)
      {
        m_overlay.cover(point, part.materialsBefore + m_own.materials[point]);
      }
    }
    const Crossing* last = nullptr;
    for (const Crossing& crossing : m_own.crossings)
    {
      const Material before = last != nullptr && last->edge == crossing.edge
                                ? last->after
                                : m_own.materials[stencil.edges[crossing.edge].from];
      // Entering the one before leaving the other opens no gap.
      for (const auto& [material, change] : {std::pair(crossing.after, 1), std::pair(before, -1)})
      {
        if (material != 0)
        {
          m_overlay.addPassage({crossing.edge, part.materialsBefore + material,
                                part.patchesBefore + crossing.patch, change, crossing.t,
                                -change * crossing.normal});
        }
      }
      last = &crossing;
    }
  }

  std::vector<Part> m_parts;
  Overlay m_overlay;
  Stencil m_centre;
  Samples m_own;
};

} // namespace

StackedDomain::StackedDomain(std::vector<std::unique_ptr<Domain>> domains)
  : m_domains(std::move(domains))
{
  Features all;
  for (const auto& domain : m_domains)
  {
    const auto before = static_cast<Material>(legend.materials.size()) - 1;
    if (domain->features)
    {
      all.append(*domain->features, before, static_cast<std::int32_t>(legend.patches.size()));
    }
    for (Material material = 1; material < std::ssize(domain->legend.materials); ++material)
    {
      legend.materials.push_back(domain->legend.materials[material]);
      legend.materials.back().id = before + material;
    }
    for (const Legend::PatchEntry& patch : domain->legend.patches)
    {
      legend.patches.push_back(patch);
      legend.patches.back().material += before;
    }
    bounds.extend(domain->bounds);
    warnings.insert(warnings.end(), domain->warnings.begin(), domain->warnings.end());
  }
  if (!all.widths.empty())
  {
    all.widths.resize(legend.patches.size(), HUGE_VAL);
    features = std::make_shared<Features>(std::move(all));
  }
  endsAtBounds =
    std::ranges::any_of(m_domains, [&](const auto& domain)
                        { return domain->endsAtBounds && domain->bounds.contains(bounds); });
}

std::unique_ptr<Probe> StackedDomain::probe() const
{
  return std::make_unique<StackedProbe>(m_domains);
}

} // namespace kerf
