#pragma once

#include "Domain/Solids/SurfaceDomain.h"

namespace kerf
{

/// Each room that sheets enclose together is a material. The sheets may share edges, end on one
/// another or cross. The rooms are numbered in the order of their first facets. A wall with one
/// room on both sides, or none, is a sheet.
class WallsDomain : public Domain
{
public:
  /// Throws InputError if the walls enclose nothing.
  WallsDomain(const std::vector<NamedSurface>& walls, Progress& progress,
              const SurfaceOptions& options = {});

  [[nodiscard]] std::unique_ptr<Probe> probe() const override;

private:
  Bodies m_bodies;
};

} // namespace kerf
