#pragma once

#include "Domain/Domain.h"

#include <array>

namespace kerf
{

/// Tells from the normals of a surface in a box how detailed it is there.
class Spread
{
public:
  /// Takes a unit normal. All must point out of the same material, or all into it.
  void add(const Vec3& normal)
  {
    bool isNew = true;
    for (std::size_t k = 0; k < m_count; ++k)
    {
      const double cosine = normal.dot(m_directions[k]);
      m_opposed |= cosine < -0.8;
      m_leastCosine = std::min(m_leastCosine, cosine);
      isNew &= cosine < 0.96;
    }
    if (isNew && m_count < m_directions.size())
    {
      m_directions[m_count++] = normal;
    }
  }

  /// A crease has two directions and a corner three. More than that, far apart, are a tight curve.
  [[nodiscard]] Detail detail() const
  {
    return m_opposed                            ? Detail::Thin
           : m_count > 3 && m_leastCosine < 0.4 ? Detail::Intricate
                                                : Detail::Plain;
  }

private:
  std::array<Vec3, 12> m_directions;
  std::size_t m_count = 0;
  double m_leastCosine = 1.0;
  bool m_opposed = false;
};

/// Makes `stencil` a grid of `cells` cells along each side, a hair inside `box`.
void fillStencil(const Box& box, int cells, Stencil& stencil);

/// The detail that the crossings on such a grid show. It is never plain if three materials meet,
/// or if an edge passes through a whole part or gap.
Detail detailOfSamples(const Stencil& stencil, const Samples& samples);

} // namespace kerf
