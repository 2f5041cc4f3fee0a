#pragma once

#include "CutCell/Octree/Frame.h"

#include <span>

namespace kerf::cutcell
{

/// One thread's single questions to the domain, where the edge points alone leave a doubt.
class Sounder
{
public:
  Sounder(const Domain& domain, const Frame& frame)
    : m_probe(domain.probe())
    , m_frame(frame)
  {
  }

  const Samples& along(Vec3 from, Vec3 to)
  {
    for (int axis = 0; axis < 3; ++axis) // Periodic sides get the same answers.
    {
      if (m_frame.periodic[axis] && std::min(from[axis], to[axis]) == m_frame.box.max()[axis])
      {
        from[axis] = to[axis] = m_frame.box.min()[axis];
      }
    }
    m_stencil.points = {m_frame.nudged(from), m_frame.nudged(to)};
    m_stencil.edges = {{0, 1, -1}};
    return sample(Box(from).extend(to));
  }

  Material materialAt(const Vec3& point)
  {
    m_stencil.points = {m_frame.nudged(point)};
    m_stencil.edges.clear();
    return sample(Box(point)).materials[0];
  }

private:
  const Samples& sample(const Box& box)
  {
    m_probe->enter(m_frame.reachOf(box));
    m_probe->sample(m_stencil, m_samples);
    m_probe->leave();
    return m_samples;
  }

  std::unique_ptr<Probe> m_probe;
  const Frame& m_frame;
  Stencil m_stencil;
  Samples m_samples;
};

} // namespace kerf::cutcell
