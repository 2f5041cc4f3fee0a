#pragma once

#include "Core/Parallel.h"
#include "Surface/TriangleMesh.h"

namespace kerf::surface
{

/// Calls `body(index, found)` in parallel for each index below `count`, and returns in order all
/// that it appends to `found`.
template <typename T, typename Body>
std::vector<T> gather(std::size_t count, Progress& progress, const Body& body)
{
  constexpr std::size_t grain = 2048;
  std::vector<std::vector<T>> parts(count / grain + 1);
  forEach(count, grain, progress,
          [&](std::size_t index) { body(static_cast<MeshIndex>(index), parts[index / grain]); });
  std::vector<T> all;
  for (const std::vector<T>& part : parts)
  {
    all.insert(all.end(), part.begin(), part.end());
  }
  return all;
}

/// The indices below `count` for which `wanted` holds, which is asked in parallel.
template <typename Predicate>
std::vector<MeshIndex> select(std::size_t count, Progress& progress, const Predicate& wanted)
{
  return gather<MeshIndex>(count, progress,
                           [&](MeshIndex index, std::vector<MeshIndex>& found)
                           {
                             if (wanted(index))
                             {
                               found.push_back(index);
                             }
                           });
}

} // namespace kerf::surface
