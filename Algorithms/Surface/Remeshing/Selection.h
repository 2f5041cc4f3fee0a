#pragma once

#include "Core/Parallel.h"
#include "Surface/TriangleMesh.h"

namespace kerf::surface
{

/// With a grain that suits the parts of a triangle mesh.
template <typename T, typename Body>
std::vector<T> gather(std::size_t count, Progress& progress, const Body& body)
{
  return kerf::gather<T>(count, 2048, progress, body);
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
