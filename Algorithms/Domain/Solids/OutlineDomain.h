#pragma once

#include "Domain/Solids/Inputs.h"

namespace kerf
{

/// Solids given by their outlines in a plane at right angles to an axis. Outline k holds material
/// k + 1, and the earlier wins an overlap.
///
/// An outline's triangles fill its region. A triangle that repeats a corner is a piece of a line.
/// Lines that close bound the region by the even-odd rule, and the others are sheets.
class OutlineDomain : public Domain
{
public:
  /// The solids reach as far along `axis` as their longest side, both ways from `level`.
  /// Throws InputError if there is nothing in the outlines, or a coordinate is not finite.
  OutlineDomain(const std::vector<NamedSurface>& outlines, int axis, double level);

  [[nodiscard]] std::unique_ptr<Probe> probe() const override;

private:
  Bodies m_bodies;
};

} // namespace kerf
