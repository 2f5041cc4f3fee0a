#pragma once

#include "Core/Progress.h"
#include "Domain/Solids/Bodies.h"
#include "Domain/Solids/Inputs.h"

namespace kerf
{

/// Solids given by their surfaces. Surface k holds material k + 1, and the earlier wins an overlap.
/// Surfaces that close only together hold one material.
/// A surface may have holes, cracks and fins, and flipped, doubled and crossing facets.
class SurfaceDomain : public Domain
{
public:
  /// Throws InputError if the surfaces enclose nothing.
  SurfaceDomain(const std::vector<NamedSurface>& surfaces, Progress& progress,
                const SurfaceOptions& options = {});

  [[nodiscard]] std::unique_ptr<Probe> probe() const override;

private:
  Bodies m_bodies;
};

} // namespace kerf
