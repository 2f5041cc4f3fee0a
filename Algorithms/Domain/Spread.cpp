#include "Domain/Spread.h"

#include <algorithm>

namespace kerf
{

void fillStencil(const Box& box, int cells, Stencil& stencil)
{
  const int side = cells + 1;
  const std::array<int, 3> strides = {1, side, side * side};
  const Eigen::Array3d inset(0.00131, 0.00173, 0.00097);
  stencil.points.clear();
  stencil.edges.clear();
  for (int point = 0; point < side * side * side; ++point)
  {
    const Eigen::Array3i at(point % side, point / side % side, point / side / side);
    stencil.points.emplace_back(box.min().array() +
                                box.sizes().array() *
                                  (inset + (1 - 2.4 * inset) * at.cast<double>() / cells));
    for (int axis = 0; axis < 3; ++axis)
    {
      if (at[axis] < cells)
      {
        stencil.edges.push_back({point, point + strides[axis], axis});
      }
    }
  }
}

Detail detailOfSamples(const Stencil& stencil, const Samples& samples)
{
  struct Seen
  {
    Material material = -1;
    Spread spread;
  };
  std::array<Seen, 4> seen;
  const auto add = [&](Material material, const Vec3& outward)
  {
    auto* entry = std::ranges::find_if(
      seen, [&](const Seen& other) { return other.material == material || other.material < 0; });
    if (entry != seen.end())
    {
      entry->material = material;
      entry->spread.add(outward);
    }
  };
  const auto& crossings = samples.crossings;
  for (std::size_t k = 0; k < crossings.size(); ++k)
  {
    const bool follows = k > 0 && crossings[k - 1].edge == crossings[k].edge;
    const bool precedes = k + 1 < crossings.size() && crossings[k + 1].edge == crossings[k].edge;
    // Solids that touch leave a stretch of no length between them, which is no material.
    if (!follows || crossings[k].t - crossings[k - 1].t > 1e-3)
    {
      add(follows ? crossings[k - 1].after
                  : samples.materials[stencil.edges[crossings[k].edge].from],
          crossings[k].normal);
    }
    if (!precedes || crossings[k + 1].t - crossings[k].t > 1e-3)
    {
      add(crossings[k].after, -crossings[k].normal);
    }
  }
  Detail detail = seen[2].material < 0 ? Detail::Plain : Detail::Intricate;
  for (const Seen& entry : seen)
  {
    detail = std::max(detail, entry.spread.detail());
  }
  return detail;
}

} // namespace kerf
