#include "Surface/Remeshing/Sizing.h"

#include <cmath>

namespace kerf::surface
{
namespace
{

constexpr double greatestTurn = 0.42; ///< Radians of the normal along an edge.
constexpr double sizeGrowth = 0.45;   ///< For each unit of distance.

/// On a sphere, a triangle with sides s lies up to s^2 / 6 times the curvature below the surface.
/// This is less than 6, since some edges are longer than they aim to be.
constexpr double deviationFactor = 4.2;

} // namespace

double Sizing::sizeAt(const Workpiece& piece, MeshIndex vertex) const
{
  const Site& site = piece.sites[vertex];
  const double size = std::min<double>(longest, site.limit);
  if (!(site.curvature > 0))
  {
    return size;
  }
  const bool isFillet = piece.surface.octree().faces()[site.label / 2].hasKinks;
  return std::min(size,
                  std::max(coarseness * (isFillet ? shortestOnFillets : shortest),
                           std::min(coarseness * greatestTurn / site.curvature,
                                    std::sqrt(deviationFactor * deviation / site.curvature))));
}

Vertices updateSizes(Workpiece& piece, const Sizing& sizing, const Vertices& vertices)
{
  const auto longest = static_cast<float>(sizing.longest);
  Vertices queue;
  for (const MeshIndex vertex : vertices)
  {
    float& size = piece.sites[vertex].size;
    if (size = static_cast<float>(sizing.sizeAt(piece, vertex)); size < longest)
    {
      queue.push_back(vertex);
    }
  }
  const auto firstLowered = std::ssize(queue);
  std::ranges::stable_sort(queue, {}, [&](MeshIndex vertex) { return piece.sites[vertex].size; });
  for (std::size_t at = 0; at < queue.size(); ++at)
  {
    const double own = piece.sites[queue[at]].size;
    piece.mesh.around(queue[at],
                      [&](MeshIndex edge)
                      {
                        float& size = piece.sites[piece.mesh.to(edge)].size;
                        // Gains of under 2 % are not worth passing on.
                        if (const double allowed =
                              own + sizing.coarseness * sizeGrowth * piece.vector(edge).norm();
                            allowed < 0.98 * size)
                        {
                          size = static_cast<float>(allowed);
                          queue.push_back(piece.mesh.to(edge));
                        }
                      });
  }
  return {queue.begin() + firstLowered, queue.end()};
}

} // namespace kerf::surface
