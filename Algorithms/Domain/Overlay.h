#pragma once

#include "Domain/Domain.h"

namespace kerf
{

/// Turns what each solid does on a stencil into its materials. Where solids overlap, the one with
/// the lowest number wins, and the surfaces of the others are hidden.
class Overlay
{
public:
  /// Where an edge passes through the surface of one solid.
  struct Passage
  {
    std::int32_t edge;
    Material solid;
    std::int32_t patch;
    std::int32_t change; ///< In the solid's winding number: 1 on the way in, and -1 on the way out.
    double t;
    Vec3 outward; ///< Of any length.
  };

  /// `background` is the material where no solid is. It hides the solids with higher numbers.
  void start(const Stencil& stencil, Material background);

  /// Says that a solid winds around a point. It holds the point if the sum of these is positive.
  void cover(std::size_t point, Material solid, int winding = 1);

  void addPassage(const Passage& passage) { m_passages.push_back(passage); }

  /// With `followEdges`, only the first point need be covered: the passages tell the rest.
  void finish(Samples& samples, bool followEdges = false);

private:
  std::size_t layerOf(Material solid);
  [[nodiscard]] Material materialOf(const std::int32_t* windings) const;

  const Stencil* m_stencil = nullptr;
  Material m_background = 0;
  std::vector<Material> m_solids;
  std::vector<std::int32_t> m_windings; ///< For each solid, at each point.
  std::vector<std::int32_t> m_along;    ///< For each solid, on the way along an edge.
  std::vector<Passage> m_passages;
  std::vector<std::pair<std::uint64_t, std::uint32_t>> m_order;
};

} // namespace kerf
