#include "CutCell/Layers/Offsets.h"

#include "Core/Parallel.h"
#include "Domain/Triangles.h"

namespace kerf::cutcell
{
namespace
{

/// Each side of a gap may fill this share of it.
constexpr double shareOfGap = 0.25;

/// But it keeps this share of its thickness, or goes. A solver is better off without thinner ones.
constexpr double thinnestInGap = 0.1;

/// The top of the layers may rise from the wall by this much for each length along it.
constexpr double steepestTop = 0.5;

/// And by this share of their thickness over a cell, or thin layers would be warped beyond theirs.
constexpr double fastestGrowth = 1.2;

// A lean must spread over several times the thickness, and each round takes it about half a cell.
constexpr int leastRounds = 6;
constexpr double roundsForCell = 12.0;

constexpr std::size_t columnGrain = 1024;

/// The faces on the surfaces of the mesh, but for the empty sides.
class Obstacles
{
public:
  Obstacles(const JudgedMesh& mesh, Progress& progress)
    : m_mesh(mesh)
  {
    const auto addIfOnSurface = [&](Index face, std::vector<Index>& found)
    {
      const Face& entry = mesh.faces[face];
      entry.isUsed() && mesh.isOnSurface(entry) &&
          mesh.patches.typeOf(entry.patch) != PatchType::Empty
        ? found.push_back(face)
        : void();
    };
    m_faces = gather<Index>(mesh.faces.size(), 8192, progress, addIfOnSurface);
    m_boxes.resize(m_faces.size());
    forEach(m_faces.size(), columnGrain, progress,
            [&](std::size_t k)
            {
              std::ranges::for_each(mesh.ringOf(m_faces[k]),
                                    [&](Index point) { m_boxes[k].extend(mesh.points[point]); });
            });
    m_tree = BoxTree(m_boxes);
  }

  /// How many times its way a column could go on, up to `reach`. The faces at its foot are not in
  /// its way, nor are those that it slides along.
  [[nodiscard]] double roomOver(const Column& column, double reach) const
  {
    constexpr double offFoot = 0.01;
    constexpr double facing = 0.1;
    Vec3 from = m_mesh.points[column.foot] + offFoot * column.way;
    if (const int axis = m_mesh.frame.emptyAxis; axis >= 0)
    {
      from[axis] = m_mesh.frame.box.center()[axis];
    }
    const Box box = Box(from).extend(from + reach * column.way);
    const auto meet = [&](std::uint32_t place)
    {
      const Index face = m_faces[m_tree.order()[place]];
      if (!overlap(m_boxes[m_tree.order()[place]], box) ||
          holds(m_mesh.ringOf(face), column.foot) ||
          std::abs(m_mesh.geometryOf(face).area.normalized().dot(column.way.normalized())) < facing)
      {
        return;
      }
      const auto ring = m_mesh.ringOf(face);
      for (std::size_t k = 2; k < ring.size(); ++k)
      {
        const auto hit = hitAlong(
          {{m_mesh.points[ring[0]], m_mesh.points[ring[k - 1]], m_mesh.points[ring[k]]}, 0, 0},
          from, column.way);
        reach = hit && hit->distance > 0 ? std::min(reach, hit->distance + offFoot) : reach;
      }
    };
    m_tree.search([&](const Box& node) { return overlap(node, box); }, meet);
    return reach;
  }

private:
  const JudgedMesh& m_mesh;
  std::vector<Index> m_faces;
  std::vector<Box> m_boxes;
  BoxTree m_tree;
};

void thinOutInGaps(const JudgedMesh& mesh, std::vector<Column>& columns, Progress& progress)
{
  const Obstacles obstacles(mesh, progress);
  forEach(columns.size(), columnGrain, progress,
          [&](std::size_t k)
          {
            Column& column = columns[k];
            const double share =
              column.layers > 0
                ? std::max(shareOfGap * obstacles.roomOver(column, 1 / shareOfGap), thinnestInGap)
                : 1.0;
            column.thickness *= share;
            column.way *= share;
          });
}

struct Neighbour
{
  Index column;
  double distance;
  double weight; ///< At most 1, by the inverse of the distance.
};
using Neighbours = boost::container::small_vector<Neighbour, 7>;

/// For each column, those with layers that an edge of the wall joins it to.
std::vector<Neighbours> neighboursOf(const JudgedMesh& mesh, const Wall& wall, Progress& progress)
{
  std::vector<Neighbours> all(wall.columns.size());
  for (Index corner = 0; corner < wall.corners.size(); ++corner)
  {
    const Index a = wall.corners[corner].column;
    const Index b = wall.nextColumn(corner);
    if (wall.corners[corner].twin > corner && wall.columns[a].layers > 0 &&
        wall.columns[b].layers > 0)
    {
      const double distance = (mesh.frame.inDomain(mesh.points[wall.columns[a].foot]) -
                               mesh.frame.inDomain(mesh.points[wall.columns[b].foot]))
                                .norm();
      all[a].insert(all[a].end(), distance > 0 ? 1 : 0, {b, distance, 0.0});
      all[b].insert(all[b].end(), distance > 0 ? 1 : 0, {a, distance, 0.0});
    }
  }
  forEach(all.size(), columnGrain, progress,
          [&](std::size_t k)
          {
            const double nearest =
              all[k].empty() ? 0.0 : std::ranges::min(all[k], {}, &Neighbour::distance).distance;
            std::ranges::for_each(all[k], [&](Neighbour& other)
                                  { other.weight = nearest / other.distance; });
          });
  return all;
}

} // namespace

void aimColumns(const JudgedMesh& mesh, Wall& wall, double cellsThick, Progress& progress)
{
  std::vector<Column>& columns = wall.columns;
  thinOutInGaps(mesh, columns, progress);
  const std::vector<Neighbours> neighbours = neighboursOf(mesh, wall, progress);

  struct Aim
  {
    double thickness;
    Vec3 way; ///< For a thickness of 1.
  };
  Buffer<Aim> aims(columns.size());
  Buffer<Aim> next(columns.size());
  forEach(columns.size(), columnGrain, progress,
          [&](std::size_t k) {
            aims[k] = {columns[k].thickness, columns[k].way / columns[k].thickness};
          });
  const auto relax = [&](std::size_t k)
  {
    double thickness = aims[k].thickness;
    Eigen::Vector4d sum = forExactSum<Eigen::Vector4d>(aims[k].way.homogeneous());
    for (const auto& [other, distance, weight] : neighbours[k])
    {
      const double slope =
        std::min(steepestTop, fastestGrowth * aims[other].thickness / columns[k].width);
      thickness = std::min(thickness, aims[other].thickness + slope * distance);
      sum += forExactSum<Eigen::Vector4d>(weight * aims[other].way.homogeneous());
    }
    next[k] = {thickness, columns[k].unitWayNear(sum.hnormalized())};
  };
  for (int round = 0; round < leastRounds + roundsForCell * cellsThick * cellsThick; ++round)
  {
    forEach(columns.size(), columnGrain, progress, relax);
    std::swap(aims, next);
  }
  forEach(columns.size(), columnGrain, progress,
          [&](std::size_t k)
          {
            columns[k].thickness = aims[k].thickness;
            columns[k].way = (columns[k].layers > 0 ? aims[k].thickness : 0.0) * aims[k].way;
          });
}

} // namespace kerf::cutcell
