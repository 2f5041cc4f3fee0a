#pragma once

#include "Core/Parallel.h"
#include "Surface/TriangleMesh.h"

namespace kerf::surface
{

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
