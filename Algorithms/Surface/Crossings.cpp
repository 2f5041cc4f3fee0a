#include "Surface/Crossings.h"

#include "Core/Parallel.h"
#include "Geometry/BoxTree.h"
#include "Surface/Rounding.h"

namespace kerf::surface
{
namespace
{

/// Whether an edge of `one` that has no corner of `other` passes through `other`.
bool pierces(std::span<const Vec3> points, const MeshTriangle& one, const MeshTriangle& other)
{
  const std::array corners = {points[other[0]], points[other[1]], points[other[2]]};
  const Vec3 area = (corners[1] - corners[0]).cross(corners[2] - corners[0]);
  const double touch =
    area.norm() * (16 * roundingAt(corners[0]) + 1e-9 * (corners[1] - corners[0]).norm());
  std::array<double, 3> heights;
  for (int at = 0; at < 3; ++at)
  {
    const double height = area.dot(points[one[at]] - corners[0]);
    heights[at] = std::abs(height) <= touch || std::ranges::count(other, one[at]) > 0 ? 0 : height;
  }
  for (int at = 0; at < 3; ++at)
  {
    const int next = (at + 1) % 3;
    if (std::min(heights[at], heights[next]) < 0 && std::max(heights[at], heights[next]) > 0)
    {
      const Vec3 hit = points[one[at]] + heights[at] / (heights[at] - heights[next]) *
                                           (points[one[next]] - points[one[at]]);
      const auto isWithin = [&](int side)
      {
        return (corners[side] - hit).cross(corners[(side + 1) % 3] - hit).dot(area) >
               touch * (corners[(side + 1) % 3] - corners[side]).norm();
      };
      if (isWithin(0) && isWithin(1) && isWithin(2))
      {
        return true;
      }
    }
  }
  return false;
}

} // namespace

std::vector<MeshIndex> findCrossings(std::span<const Vec3> points,
                                     std::span<const MeshTriangle> triangles, std::size_t suspects,
                                     Progress& progress)
{
  std::vector<Box> boxes;
  boxes.reserve(triangles.size());
  for (const auto& [a, b, c] : triangles)
  {
    boxes.push_back(Box(points[a]).extend(points[b]).extend(points[c]));
  }
  const BoxTree tree(boxes);
  const std::vector<std::uint32_t>& order = tree.order();
  std::vector<std::atomic<bool>> crosses(triangles.size());
  const auto test = [&](std::uint32_t one, std::uint32_t other)
  {
    if (one < other && one < suspects && overlap(boxes[one], boxes[other]) &&
        (pierces(points, triangles[one], triangles[other]) ||
         pierces(points, triangles[other], triangles[one])))
    {
      crosses[one] = crosses[other] = true;
    }
  };
  // The triangles of a leaf search the tree together.
  forEach(tree.nodes().size(), 256, progress,
          [&](std::size_t index)
          {
            const BoxTree::Node& node = tree.nodes()[index];
            const auto own = std::span(order).subspan(node.begin, node.end - node.begin);
            if (node.isLeaf() && !own.empty() && std::ranges::min(own) < suspects)
            {
              tree.search([&](const Box& box) { return overlap(box, node.box); },
                          [&](std::uint32_t place)
                          {
                            if (overlap(boxes[order[place]], node.box))
                            {
                              std::ranges::for_each(own, [&](std::uint32_t one)
                                                    { test(one, order[place]); });
                            }
                          });
            }
          });
  std::vector<MeshIndex> found;
  for (MeshIndex index = 0; index < std::ssize(triangles); ++index)
  {
    if (crosses[index])
    {
      found.push_back(index);
    }
  }
  return found;
}

} // namespace kerf::surface
