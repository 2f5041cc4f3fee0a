#pragma once

#include "Core/Progress.h"
#include "Core/TriangleSoup.h"
#include "Domain/Solids/Bodies.h"

namespace kerf
{

/// One input surface, and the name of the material in it.
struct NamedSurface
{
  std::string name;
  TriangleSoup soup;
};

/// Solids given by their surfaces. Surface k holds material k + 1, and the earlier wins an overlap.
/// A surface may have holes, cracks and fins, and flipped, doubled and crossing facets.
class SurfaceDomain : public Domain
{
public:
  /// Throws InputError if the surfaces enclose nothing.
  SurfaceDomain(const std::vector<NamedSurface>& surfaces, Progress& progress);

  [[nodiscard]] std::unique_ptr<Probe> probe() const override;

private:
  Bodies m_bodies;
};

} // namespace kerf
