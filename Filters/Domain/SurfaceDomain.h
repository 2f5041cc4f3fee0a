#pragma once

#include "Core/Progress.h"
#include "Core/TriangleSoup.h"
#include "Domain/Triangles.h"

namespace kerf
{

/// One input surface, and the name of the material in it.
struct NamedSurface
{
  std::string name;
  TriangleSoup soup;
};

/// Solids given by their surfaces. Surface k holds material k + 1, and the earlier wins an overlap.
class SurfaceDomain : public Domain
{
public:
  SurfaceDomain(const std::vector<NamedSurface>& surfaces, Progress& progress);

  [[nodiscard]] std::unique_ptr<Probe> probe() const override;

private:
  Triangles m_triangles;
};

} // namespace kerf
