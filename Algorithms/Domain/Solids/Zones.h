#pragma once

#include "Core/Progress.h"
#include "Core/TriangleSoup.h"
#include "Domain/Triangles.h"

#include <tbb/enumerable_thread_specific.h>

namespace kerf
{

/// Triangles, lines and points, and the space inside those triangles that form closed surfaces.
/// A line or a point is a triangle that repeats a corner.
class SimplexZone : public Zone
{
public:
  SimplexZone(const TriangleSoup& simplices, Progress& progress);

  [[nodiscard]] bool touches(const Box& box) const override;

private:
  Triangles m_simplices;
  Triangles m_closed;
};

/// All the materials of a domain but the outside.
class DomainZone : public Zone
{
public:
  explicit DomainZone(std::shared_ptr<const Domain> domain);

  [[nodiscard]] bool touches(const Box& box) const override;

private:
  std::shared_ptr<const Domain> m_domain;
  mutable tbb::enumerable_thread_specific<std::unique_ptr<Probe>> m_probes;
};

} // namespace kerf
