#include "Domain/Solids/SceneDomain.h"

#include "Core/Error.h"
#include "Domain/Overlay.h"
#include "Domain/Solids/EdgeRoots.h"
#include "Domain/Spread.h"

#include <deque>

namespace kerf
{
namespace
{

class SceneProbe : public Probe
{
public:
  explicit SceneProbe(const Scene& scene)
    : m_views(1)
  {
    for (const Tape& tape : scene.tapes)
    {
      m_views[0].solids.push_back({static_cast<Material>(++m_views[0].count), tape});
    }
  }

  bool enter(const Box& box) override
  {
    const View& outer = m_views[m_top++];
    View& view = m_top < m_views.size() ? m_views[m_top] : m_views.emplace_back();
    view.box = box;
    view.background = outer.background;
    view.count = 0;
    view.solids.resize(std::max(view.solids.size(), outer.count));
    for (const Solid& solid : outer.open())
    {
      const Interval range = solid.tape.prune(box, view.solids[view.count].tape);
      if (range.upper < 0 && !range.undefined && !range.empty())
      {
        view.background = solid.material; // It hides the later ones.
        break;
      }
      view.solids[view.count].material = solid.material;
      view.count += range.lower < 0 && !range.empty() ? 1 : 0;
    }
    return view.count > 0;
  }

  void leave() override { --m_top; }

  void listPatches(std::vector<std::int32_t>& patches) override
  {
    for (const Solid& solid : m_views[m_top].open())
    {
      patches.push_back(solid.material - 1);
    }
  }

  void sample(const Stencil& stencil, Samples& samples) override
  {
    const View& view = m_views[m_top];
    m_overlay.start(stencil, view.background);
    for (const Solid& solid : view.open())
    {
      m_roots.find(solid.tape, stencil);
      for (std::size_t point = 0; point < stencil.points.size(); ++point)
      {
        if (m_roots.isInside(point))
        {
          m_overlay.cover(point, solid.material);
        }
      }
      for (const EdgeRoots::Root& root : m_roots.all())
      {
        m_overlay.addPassage({root.edge, solid.material, solid.material - 1, root.enters ? 1 : -1,
                              root.t, root.gradient});
      }
    }
    m_overlay.finish(samples);
  }

  Detail detail() override
  {
    const Box box = m_views[m_top].box;
    fillStencil(box, 2, m_stencil);
    sample(m_stencil, m_samples);
    if (!m_samples.crossings.empty())
    {
      return detailOfSamples(m_stencil, m_samples);
    }
    return hidesOtherThan(m_samples.materials[0], box, 3) ? Detail::Thin : Detail::Plain;
  }

private:
  struct Solid
  {
    Material material = 0;
    Tape tape;
  };

  /// The solids whose surface may pass through a box, and the material that fills the rest of it.
  struct View
  {
    Box box;
    Material background = 0;
    std::vector<Solid> solids;
    std::size_t count = 0; ///< The others are only kept for their memory.

    [[nodiscard]] std::span<const Solid> open() const { return {solids.data(), count}; }
  };

  /// Looks for a part that slipped between the samples, wherever the intervals leave room for one.
  bool hidesOtherThan(Material material, const Box& box, int halvings)
  {
    bool found = false;
    for (int corner = 0; corner < 8 && !found; ++corner)
    {
      const Box part = Box(box.center()).extend(box.corner(static_cast<Box::CornerType>(corner)));
      if (enter(part))
      {
        m_stencil.points = {part.center()};
        m_stencil.edges.clear();
        sample(m_stencil, m_samples);
        found = m_samples.materials[0] != material ||
                (halvings > 1 && hidesOtherThan(material, part, halvings - 1));
      }
      else
      {
        found = m_views[m_top].background != material;
      }
      leave();
    }
    return found;
  }

  std::deque<View> m_views;
  std::size_t m_top = 0;
  EdgeRoots m_roots;
  Overlay m_overlay;
  Stencil m_stencil;
  Samples m_samples;
};

} // namespace

SceneDomain::SceneDomain(Scene scene, const std::optional<Box>& meshed)
  : m_scene(std::move(scene))
{
  for (const std::string& name : m_scene.materialNames)
  {
    const auto material = static_cast<Material>(legend.materials.size());
    legend.materials.push_back({name, material});
    legend.patches.push_back({name, material});
  }
  try
  {
    bounds = boundingBox(m_scene);
  }
  catch (const InputError&)
  {
    if (!meshed)
    {
      throw;
    }
    bounds = *meshed;
  }
  if (m_scene.bounds)
  {
    bounds = *m_scene.bounds;
    endsAtBounds = true;
  }
}

std::unique_ptr<Probe> SceneDomain::probe() const
{
  return std::make_unique<SceneProbe>(m_scene);
}

} // namespace kerf
