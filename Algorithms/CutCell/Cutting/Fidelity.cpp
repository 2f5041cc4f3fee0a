#include "CutCell/Cutting/Fidelity.h"

#include <algorithm>

namespace kerf::cutcell
{
namespace
{

constexpr double parallelCosine = 1 - 1e-9;

// In sizes of the leaf. A chord across a leaf that turns by the default feature angle ends a third
// of a leaf from the tangent at its start.
constexpr double strayOnPlanes = 0.005;
constexpr double strayOnCurves = 0.35;

bool partsSameMaterials(const SurfacePoint& point, Material a, Material b)
{
  return std::minmax(point.before, point.after) == std::minmax(a, b);
}

} // namespace

bool hasCurves(const Skin& skin, const CutCellOptions& options)
{
  const double crease = options.creaseCosine();
  for (std::size_t k = 0; k < skin.planes.size(); ++k)
  {
    const SurfacePoint& a = *skin.planes[k].source;
    for (const auto& [node, b] : std::span(skin.planes).first(k))
    {
      const double cosine = std::abs(a.normal.dot(b->normal));
      if (cosine < parallelCosine && cosine > crease && partsSameMaterials(a, b->before, b->after))
      {
        return true;
      }
    }
  }
  return false;
}

double strayOf(const Skin& skin, const Caps& caps)
{
  double stray = 0.0;
  for (const Cap& cap : caps.polygons)
  {
    double least = HUGE_VAL;
    for (auto plane = skin.planes.begin(); plane != skin.planes.end() && least > inPlane; ++plane)
    {
      const Vec3 normal = plane->source->normal.cwiseProduct(skin.box.sizes()).normalized();
      const auto heightOf = [&](int node)
      { return std::abs(normal.dot(skin.nodes[node].at - skin.nodes[plane->node].at)); };
      least = std::min(least, heightOf(std::ranges::max(cap.nodes, {}, heightOf)));
    }
    stray = std::max(stray, least);
  }
  return stray;
}

bool isBevel(double stray, bool isCurved)
{
  return stray > (isCurved ? strayOnCurves : strayOnPlanes);
}

} // namespace kerf::cutcell
