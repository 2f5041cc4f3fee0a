#include "CutCell/Layers/Offsets.h"

#include "Core/Parallel.h"
#include "Domain/Triangles.h"

namespace kerf::cutcell
{
namespace
{

/// Each side of a gap may fill this share of it.
constexpr double shareOfGap = 0.25;

/// The top of the layers may rise from the wall by this much for each length along it.
constexpr double steepestTop = 0.5;

// A lean must spread over several times the thickness, and each round takes it about half a cell.
constexpr int leastRounds = 6;
constexpr double roundsForCell = 12.0;

constexpr std::size_t columnGrain = 1024;

/// The surfaces of the mesh, but for the sides of the box that layers slide along.
Triangles obstaclesOf(const JudgedMesh& mesh)
{
  std::vector<Triangle> triangles;
  for (Index face = 0; face < mesh.faces.size(); ++face)
  {
    const Face& entry = mesh.faces[face];
    if (entry.isUsed() && mesh.isOnSurface(entry) &&
        mesh.patches.typeOf(entry.patch) != PatchType::Empty)
    {
      const auto ring = mesh.ringOf(face);
      for (std::size_t k = 2; k < ring.size(); ++k)
      {
        triangles.push_back(
          {{mesh.points[ring[0]], mesh.points[ring[k - 1]], mesh.points[ring[k]]}, 0, 0});
      }
    }
  }
  return Triangles(triangles);
}

void thinOutInGap(const JudgedMesh& mesh, const Triangles& obstacles, Column& column)
{
  constexpr double offFoot = 0.01; // Of the way, so that the faces at the foot do not count.
  constexpr double facing = 0.1;   // Nor do those that the way slides along.
  Vec3 from = mesh.points[column.foot] + offFoot * column.way;
  if (const int axis = mesh.frame.emptyAxis; axis >= 0)
  {
    from[axis] = mesh.frame.box.center()[axis];
  }
  double reach = 1 / shareOfGap;
  const Box box = Box(from).extend(from + reach * column.way);
  obstacles.tree.search(
    [&](const Box& node) { return overlap(node, box); },
    [&](std::uint32_t place)
    {
      const bool mayHit = overlap(obstacles.boxes[place], box) &&
                          std::abs(obstacles.normals[place].dot(column.way.normalized())) > facing;
      if (const auto hit = mayHit ? hitAlong(obstacles.all[place], from, column.way) : std::nullopt;
          hit && hit->distance > 0)
      {
        reach = std::min(reach, hit->distance + offFoot);
      }
    });
  column.thickness *= shareOfGap * reach;
}

/// For each column, those that an edge of the wall joins it to.
std::vector<Indices> neighboursOf(const Wall& wall)
{
  std::vector<Indices> neighbours(wall.columns.size());
  for (Index corner = 0; corner < wall.corners.size(); ++corner)
  {
    const Index a = wall.corners[corner].column;
    const Index b = wall.nextColumn(corner);
    if (!holds(neighbours[a], b))
    {
      neighbours[a].push_back(b);
      neighbours[b].push_back(a);
    }
  }
  return neighbours;
}

} // namespace

void aimColumns(const JudgedMesh& mesh, Wall& wall, double cellsThick, Progress& progress)
{
  std::vector<Column>& columns = wall.columns;
  const Triangles obstacles = obstaclesOf(mesh);
  const std::vector<Indices> neighbours = neighboursOf(wall);
  forEach(columns.size(), columnGrain, progress,
          [&](std::size_t k)
          { columns[k].layers > 0 ? thinOutInGap(mesh, obstacles, columns[k]) : void(); });

  const double unit = mesh.frame.leafWidthAt(0);
  std::vector<std::pair<double, Vec3>> next(columns.size());
  const auto relax = [&](std::size_t k)
  {
    Column column = columns[k];
    const auto distanceTo = [&](Index other)
    {
      return (mesh.frame.inDomain(mesh.points[columns[other].foot]) -
              mesh.frame.inDomain(mesh.points[column.foot]))
        .norm();
    };
    double nearest = HUGE_VAL;
    std::ranges::for_each(
      neighbours[k], [&](Index other)
      { nearest = distanceTo(other) > 0 ? std::min(nearest, distanceTo(other)) : nearest; });
    Eigen::Vector4d sum = forExactSum<Eigen::Vector4d>((column.way / unit).homogeneous());
    for (const Index other : neighbours[k])
    {
      if (distanceTo(other) > 0 && columns[other].layers > 0)
      {
        column.thickness =
          std::min(column.thickness, columns[other].thickness + steepestTop * distanceTo(other));
        sum += forExactSum<Eigen::Vector4d>(nearest / distanceTo(other) *
                                            (columns[other].way / unit).homogeneous());
      }
    }
    next[k] = {column.thickness,
               column.layers > 0 ? column.wayNear(unit * sum.hnormalized()) : Vec3::Zero()};
  };
  for (int round = 0; round < leastRounds + roundsForCell * cellsThick * cellsThick; ++round)
  {
    forEach(columns.size(), columnGrain, progress, relax);
    forEach(columns.size(), columnGrain, progress,
            [&](std::size_t k) { std::tie(columns[k].thickness, columns[k].way) = next[k]; });
  }
}

} // namespace kerf::cutcell
