#include "Surface/Budget.h"

#include "Core/Error.h"
#include "Surface/RayCasting/Contours.h"
#include "Surface/Rounding.h"

#include <fstream>
#include <sys/resource.h>
#include <unistd.h>

namespace kerf::surface
{
namespace
{

constexpr int surveyLevels = 5;
constexpr int surveyRayLevels = surveyLevels + 4;
constexpr double bytesPerTriangle = 200;
constexpr double bytesPerRay = 5;
constexpr double maxTriangles = 5e8; ///< Half-edges are counted in 32 bits.

double usableMemory()
{
  double bytes =
    static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  if (rlimit limit = {}; getrlimit(RLIMIT_AS, &limit) == 0)
  {
    bytes = std::min(bytes, static_cast<double>(limit.rlim_cur));
  }
  if (std::uint64_t ofContainer = 0; std::ifstream("/sys/fs/cgroup/memory.max") >> ofContainer)
  {
    bytes = std::min(bytes, static_cast<double>(ofContainer));
  }
  return 0.75 * bytes;
}

/// Each point of a coarse grid's contours stands for about one square of its spacing.
double estimateArea(const Tape& solid, const Box& bounds, Progress& progress)
{
  const RayGrid grid(bounds, surveyLevels, surveyRayLevels);
  Hits hits = castRays(solid, grid, progress);
  Links links = linkHits(solid, grid, hits, progress);
  const Contours contours =
    sampleContours(solid, grid, std::move(hits), std::move(links), grid.spacing, progress);
  return static_cast<double>(contours.points.size()) * grid.spacing * grid.spacing;
}

} // namespace

double affordableTriangles()
{
  return std::min(usableMemory() / bytesPerTriangle, maxTriangles);
}

void checkBudget(std::span<const Tape> solids, const Box& bounds,
                 const TriangulationOptions& options, Progress& progress)
{
  const double spacing = std::ldexp(bounds.sizes().maxCoeff(), -options.quadtreeLevels);
  const double length = options.stage == Stage::Final
                          ? std::min(spacing, options.edgeLength.value_or(spacing))
                          : spacing;
  const char* remedy = length < spacing ? "Raise EdgeLength" : "Lower QuadtreeLevels";
  const double density = 2.3 / (length * length);
  // No survey can find more than a hit at each step of each ray.
  const double mostArea = std::ldexp(std::pow(bounds.sizes().maxCoeff(), 2), surveyRayLevels);
  const bool isInDoubt =
    (options.quadtreeLevels > surveyLevels || length < spacing) &&
    density * mostArea * static_cast<double>(solids.size()) > affordableTriangles();
  double triangles = 0.0;
  for (const Tape& solid : solids)
  {
    triangles += isInDoubt ? density * estimateArea(solid, bounds, progress) : 0.0;
  }
  const double rays = (bounds.sizes().x() / spacing + 3) * (bounds.sizes().y() / spacing + 3);
  const double bytes = bytesPerTriangle * triangles + bytesPerRay * rays;
  const double limit = bytesPerTriangle * affordableTriangles();
  if (bytes > limit)
  {
    throw InputError("About {:.0f} million triangles would need {:.1f} GB of memory, and {:.1f} GB "
                     "can be used. {}.",
                     triangles / 1e6, bytes / 1e9, limit / 1e9, remedy);
  }
  if (length < 1e3 * std::max(roundingAt(bounds.min()), roundingAt(bounds.max())))
  {
    throw InputError("Edges of length {:.3g} would be lost in rounding this far from the origin. "
                     "{}, or move the scene.",
                     length, remedy);
  }
}

} // namespace kerf::surface
