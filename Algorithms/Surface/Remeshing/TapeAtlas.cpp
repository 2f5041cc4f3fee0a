#include "Surface/Remeshing/TapeAtlas.h"

#include "Surface/RayCasting/Clusters.h"

namespace kerf::surface
{
namespace
{

constexpr int atlasLevels = 8;

} // namespace

const Tape& TapeAtlas::around(const Box& box, double reach)
{
  if (m_whole.size() <= shortTape || box.isEmpty() || !box.sizes().allFinite())
  {
    return m_whole;
  }
  // A cube's tape holds for half its width beyond it.
  int level = 0;
  while (level < atlasLevels && std::ldexp(m_width, level) < box.sizes().maxCoeff() + 2 * reach)
  {
    ++level;
  }
  return ofCube(box.center(), level);
}

const Tape& TapeAtlas::ofCube(const Vec3& within, int level)
{
  if (level == atlasLevels)
  {
    return m_whole;
  }
  const double width = std::ldexp(m_width, level);
  const Vec3 place = (within / width).array().floor();
  const std::array key = {place.x(), place.y(), place.z(), width};
  {
    const std::scoped_lock lock(m_mutex);
    if (const auto known = m_cubes.find(key); known != m_cubes.end())
    {
      return *known->second;
    }
  }
  const Tape& outer = ofCube(within, level + 1);
  Tape shorter = outer.pruned(grown(Box(width * (place + Vec3::Constant(0.5))), width));
  const std::scoped_lock lock(m_mutex);
  const bool savesWork = 3 * shorter.size() < 2 * outer.size();
  return *m_cubes.emplace(key, savesWork ? &m_tapes.emplace_back(std::move(shorter)) : &outer)
            .first->second;
}

} // namespace kerf::surface
