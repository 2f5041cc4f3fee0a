#include "CutCell/Layers/Nudges.h"

#include "Core/Parallel.h"

#include <tbb/parallel_sort.h>

namespace kerf::cutcell
{
namespace
{

/// Nudges aim for this share of the way from a measure's aim to its limit.
constexpr double aimedExcess = 0.7;

/// A column whose height is spared changes it this readily, where it leans with 1.
constexpr double easeOfHeight = 0.1;

/// Beside a face's longest nudge, a shorter one is not worth the cells that it would disturb.
constexpr double leastNudge = 0.2;

// The first order holds for a step of about this share of a handle's shortest edge, and of its
// column.
constexpr double stepOfEdge = 0.25;
constexpr double stepOfColumn = 0.125;

/// A column stays within these shares of the height that it was to have.
constexpr double thinnest = 0.3;
constexpr double thickest = 1.5;

Vec3 upOf(const Column& column)
{
  return (column.freedom * column.normal).normalized();
}

/// In the mesh without layers.
double shortestEdgeAt(const JudgedMesh& mesh, const Handles& handles, Index handle)
{
  double squared = HUGE_VAL;
  for (const Index face : handles.facesOf(handle))
  {
    const auto ring = handles.isOfCore(face) ? mesh.ringOf(face) : std::span<const Index>();
    for (std::size_t k = 0; k < ring.size(); ++k)
    {
      const Index next = ring[k + 1 < ring.size() ? k + 1 : 0];
      if ((handles.of(ring[k]) == handle) != (handles.of(next) == handle))
      {
        const double length = (handles.restOf(next) - handles.restOf(ring[k])).squaredNorm();
        squared = length > 0 ? std::min(squared, length) : squared;
      }
    }
  }
  return std::sqrt(squared);
}

double longestOf(std::span<const Nudge> nudges)
{
  double squared = 0.0;
  std::ranges::for_each(nudges, [&](const Nudge& nudge)
                        { squared = std::max(squared, nudge.move.squaredNorm()); });
  return std::sqrt(squared);
}

void moveHandle(std::span<const Nudge> nudges, const Handles& handles, JudgedMesh& mesh)
{
  const Index handle = nudges[0].handle;
  const Column* column = handles.columnOf(handle);
  const double longest = longestOf(nudges);
  Eigen::Vector4d sum = Eigen::Vector4d::Zero();
  for (const Nudge& nudge : nudges)
  {
    sum += forExactSum<Eigen::Vector4d>(nudge.move.norm() / longest *
                                        (nudge.move / longest).homogeneous());
  }
  const double farthest = std::min(stepOfEdge * shortestEdgeAt(mesh, handles, handle),
                                   column != nullptr ? stepOfColumn * column->thickness : HUGE_VAL);
  const Vec3 mean = sum.hnormalized();
  Vec3 move = mesh.points[handle] - handles.restOf(handle) +
              std::min(longest, farthest / (mean.norm() + nearZero)) * mean;
  if (column != nullptr)
  {
    const Vec3 up = upOf(*column);
    const double height = std::abs(up.dot(column->way));
    move += (std::clamp(up.dot(move), thinnest * height, thickest * height) - up.dot(move)) * up;
  }
  handles.place(mesh, handle, handles.freedomOf(handle) * move);
}

} // namespace

Pulls pullsOnHandles(const JudgedMesh& mesh, const Handles& handles, Index face)
{
  Pulls pulls = {0.0, {}};
  for (const Index either : {mesh.partnerOf(face), face})
  {
    if (either == noFace)
    {
      continue;
    }
    const Vec3 leafSize = mesh.leafSizeOf(mesh.ownerOf(either));
    const Pulls own = pullsOf(mesh, either, leafSize, Excess::Worst);
    pulls.excess = own.excess;
    for (const auto& [point, cell, gradient] : own.onPoints)
    {
      if (const Index handle = handles.of(point); handle != Handles::none)
      {
        const auto same = std::ranges::find(pulls.onPoints, handle, &Pull::point);
        (same != pulls.onPoints.end()
           ? *same
           : pulls.onPoints.emplace_back(Pull{handle, cell, Vec3::Zero()}))
          .gradient +=
          handles.shareOf(point) * (handles.freedomOf(handle) * gradient.cwiseQuotient(leafSize));
      }
    }
  }
  return pulls;
}

void addNudges(const Handles& handles, const Pulls& pulls, bool sparesHeights,
               std::vector<Nudge>& nudges)
{
  boost::container::small_vector<Nudge, 24> ways;
  double descent = 0.0;
  for (const auto& [handle, cell, gradient] : pulls.onPoints)
  {
    Vec3 way = -gradient;
    if (const Column* column = handles.columnOf(handle))
    {
      const Vec3 up = upOf(*column);
      way -= (sparesHeights ? 1 - easeOfHeight : 0.0) * up.dot(way) * up;
      way *= std::min(
        1.0, std::pow(column->thickness / (CutCellOptions::defaultThickness * column->width), 2));
    }
    descent -= gradient.dot(way);
    ways.push_back({handle, way});
  }
  const double scale = (pulls.excess - aimedExcess) / descent;
  const double longest = scale * longestOf({ways.data(), ways.size()});
  for (const auto& [handle, way] : ways)
  {
    if (scale * way.norm() > leastNudge * longest && longest > 0 && std::isfinite(longest))
    {
      nudges.push_back({handle, scale * way});
    }
  }
}

std::vector<Index> applyNudges(std::vector<Nudge> nudges, const Handles& handles, JudgedMesh& mesh,
                               Progress& progress)
{
  tbb::parallel_sort(nudges, [](const Nudge& a, const Nudge& b) { return a.handle < b.handle; });
  const auto applyFrom = [&](std::size_t first, std::vector<Index>& moved)
  {
    const Index handle = nudges[first].handle;
    if (first == 0 || nudges[first - 1].handle != handle)
    {
      const auto rest = std::span(nudges).subspan(first);
      moveHandle({rest.begin(), std::ranges::find_if(rest, [&](const Nudge& nudge)
                                                     { return nudge.handle != handle; })},
                 handles, mesh);
      moved.push_back(handle);
    }
  };
  return gather<Index>(nudges.size(), 256, progress, applyFrom);
}

} // namespace kerf::cutcell
