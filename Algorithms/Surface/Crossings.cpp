#include "Surface/Crossings.h"

#include "Core/Parallel.h"
#include "Geometry/BoxTree.h"
#include "Surface/Rounding.h"

namespace kerf::surface
{
namespace
{

/// The height over a triangle that counts as none, times the length of `area`.
double touchOf(const PlacedTriangle& triangle, const Vec3& area)
{
  return area.norm() *
         (16 * roundingAt(triangle.at[0]) + 1e-9 * (triangle.at[1] - triangle.at[0]).norm());
}

/// Whether an edge of `one` that has no corner of `other` passes through `other`.
bool pierces(const PlacedTriangle& one, const PlacedTriangle& other)
{
  const std::array<Vec3, 3>& corners = other.at;
  const Vec3 area = other.areaVector();
  std::array<double, 3> heights;
  for (int at = 0; at < 3; ++at)
  {
    const MeshIndex point = one.corners[at];
    const bool isShared =
      point == other.corners[0] || point == other.corners[1] || point == other.corners[2];
    heights[at] = isShared ? 0 : area.dot(one.at[at] - corners[0]);
  }
  if (std::ranges::min(heights) >= 0 || std::ranges::max(heights) <= 0)
  {
    return false;
  }
  const double touch = touchOf(other, area);
  std::ranges::replace_if(
    heights, [&](double height) { return std::abs(height) <= touch; }, 0);
  for (int at = 0; at < 3; ++at)
  {
    const int next = (at + 1) % 3;
    if (std::min(heights[at], heights[next]) < 0 && std::max(heights[at], heights[next]) > 0)
    {
      const Vec3 hit =
        one.at[at] + heights[at] / (heights[at] - heights[next]) * (one.at[next] - one.at[at]);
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

bool cross(const PlacedTriangle& one, const PlacedTriangle& other)
{
  return pierces(one, other) || pierces(other, one);
}

bool foldOnto(const PlacedTriangle& one, const PlacedTriangle& other)
{
  int shared = 0;
  int apex = 0;
  for (int at = 0; at < 3; ++at)
  {
    std::ranges::count(other.corners, one.corners[at]) > 0 ? ++shared : apex = at;
  }
  const Vec3 area = other.areaVector();
  return shared >= 2 && area.dot(one.areaVector()) < 0 &&
         std::abs(area.dot(one.at[apex] - other.at[0])) <= touchOf(other, area);
}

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
  const auto placed = [&](std::uint32_t index) -> PlacedTriangle
  {
    const MeshTriangle& corners = triangles[index];
    return {corners, {points[corners[0]], points[corners[1]], points[corners[2]]}};
  };
  const auto test = [&](std::uint32_t one, std::uint32_t other)
  {
    if (one < other && one < suspects && overlap(boxes[one], boxes[other]) &&
        cross(placed(one), placed(other)))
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
