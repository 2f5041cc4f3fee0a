#pragma once

#include "Scene/Tape.h"

#include <array>
#include <deque>
#include <map>
#include <mutex>

namespace kerf::surface
{

/// A tape, pruned on demand for the cubes of a loose octree. So a query costs as much as the solids
/// near it, however many the scene has. Any number of threads may use it.
class TapeAtlas
{
public:
  /// `width` is that of the smallest cubes.
  TapeAtlas(const Tape& whole, double width)
    : m_whole(whole)
    , m_width(width)
  {
  }

  /// A tape that has the values of the whole one within `reach` of `box`.
  const Tape& around(const Box& box, double reach);

private:
  const Tape& ofCube(const Vec3& within, int level);

  const Tape& m_whole;
  double m_width;
  std::mutex m_mutex;
  std::map<std::array<double, 4>, const Tape*> m_cubes;
  std::deque<Tape> m_tapes;
};

} // namespace kerf::surface
