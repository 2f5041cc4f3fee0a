#pragma once

#include "Domain/Solids/SurfaceDomain.h"

namespace kerf
{

/// Each room that sheets enclose together is a material. The sheets may share edges, end on one
/// another or cross. The rooms are numbered in the order of their first facets.
class WallsDomain : public Domain
{
public:
  /// Throws InputError if the walls enclose nothing.
  WallsDomain(const std::vector<NamedSurface>& walls, Progress& progress);

  [[nodiscard]] std::unique_ptr<Probe> probe() const override;

private:
  Bodies m_bodies;
};

} // namespace kerf
