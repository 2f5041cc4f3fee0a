#include "CutCell/Layers/Columns.h"

#include "Core/Parallel.h"

#include <Eigen/Eigenvalues>
#include <tbb/parallel_sort.h>

#include <numeric>

namespace kerf::cutcell
{
namespace
{

/// Normals that differ by less than about 15 degrees guide a point as one surface.
constexpr double leastSpread = 0.02;

/// A column that leans further from a face's normal than 75 degrees gives no usable prisms.
constexpr double leastCosine = 0.26;

/// What lies around a point on one side of the wall.
struct Sector
{
  boost::container::small_vector<FaceUse, 12> walls;
  Indices cells;
  Indices guides;
  bool isHeld = false; ///< By layers on the far side of a guide, which stand on the point.
};

Sector sectorAt(const JudgedMesh& mesh, Index point, Index first)
{
  Sector sector;
  sector.cells.push_back(first);
  for (std::size_t next = 0; next < sector.cells.size(); ++next)
  {
    for (const FaceUse use : mesh.usesOf(sector.cells[next]))
    {
      if (!holds(mesh.ringOf(use.face()), point))
      {
        continue;
      }
      const Side other = mesh.across(use);
      const bool isOnSurface = mesh.isOnSurface(mesh.faces[use.face()]);
      if (isOnSurface && mesh.layersWantedAt(use) > 0)
      {
        sector.walls.push_back(use);
      }
      else if (isOnSurface && mesh.layersWantedAt({use.face(), 1 - use.side()}) > 0)
      {
        sector.isHeld = true;
      }
      else
      {
        other.isPiece() && !holds(sector.cells, other.index())
          ? sector.cells.push_back(other.index())
          : void();
        isOnSurface && !holds(sector.guides, use.face()) ? sector.guides.push_back(use.face())
                                                         : void();
      }
    }
  }
  return sector;
}

bool leadsAway(const JudgedMesh& mesh, const Column& column, const Sector& sector)
{
  const Vec3 direction = column.way.normalized();
  const auto rises = [&](FaceUse use)
  { return -direction.dot(mesh.outwardArea(use).normalized()) > leastCosine; };
  const auto isAhead = [&](Index face)
  { return direction.dot(mesh.geometryOf(face).centre - mesh.points[column.foot]) > 0; };
  return !sector.isHeld && std::ranges::all_of(sector.walls, rises) &&
         (sector.guides.empty() || std::ranges::any_of(sector.guides, isAhead));
}

Column columnOver(const JudgedMesh& mesh, Index point, Index cell, const CutCellOptions& options)
{
  const Sector sector = sectorAt(mesh, point, cell);
  Guides guides;
  std::ranges::for_each(sector.guides, [&](Index face) { guides.add(mesh, face); });
  Column column = {point, 0, INT32_MAX, HUGE_VAL, guides.freedom()};
  column.cells.assign(sector.cells.begin(), sector.cells.end());
  column.guides.assign(sector.guides.begin(), sector.guides.end());
  Eigen::Matrix3d normals = Eigen::Matrix3d::Zero();
  const auto share = 1 / static_cast<double>(sector.walls.size());
  for (const FaceUse use : sector.walls)
  {
    const Vec3 normal = -mesh.outwardArea(use).normalized();
    column.normal += forExactSum<Vec3>(share * normal);
    normals += forExactSum<Eigen::Matrix3d>(share * normal * normal.transpose());
    column.layers = std::min(column.layers, mesh.layersWantedAt(use));
    const int level = mesh.pieces[mesh.faces[use.face()].sides[use.side()].index()].level;
    column.width = std::min(column.width, mesh.frame.leafWidthAt(level));
  }
  column.thickness =
    options.firstHeightOf(column.width, column.layers) * options.stackOf(column.layers);
  const Eigen::Matrix3d& freedom = column.freedom;
  column.compliance =
    freedom *
    (freedom * normals * freedom + pullOfNeighbours * Eigen::Matrix3d::Identity()).inverse() *
    freedom;
  column.way = column.thickness * column.unitWayNear(column.normal);
  column.layers = leadsAway(mesh, column, sector) ? column.layers : 0;
  return column;
}

std::vector<FaceUse> wallFacesOf(const JudgedMesh& mesh, Progress& progress)
{
  const Buffer<Index> cells = orderCells(mesh, progress);
  return gather<FaceUse>(cells.size(), 2048, progress,
                         [&](std::size_t k, auto& found)
                         {
                           std::ranges::copy_if(mesh.usesOf(cells[k]), std::back_inserter(found),
                                                [&](FaceUse use)
                                                { return mesh.layersWantedAt(use) > 0; });
                         });
}

Index cellOf(const JudgedMesh& mesh, FaceUse use)
{
  return mesh.faces[use.face()].sides[use.side()].index();
}

Index guideBetween(const JudgedMesh& mesh, const Column& a, const Column& b)
{
  for (const Index face : a.guides)
  {
    const auto ring = mesh.ringOf(face);
    const std::size_t place = std::ranges::find(ring, a.foot) - ring.begin();
    if (holds(b.guides, face) && (ring[(place + 1) % ring.size()] == b.foot ||
                                  ring[(place + ring.size() - 1) % ring.size()] == b.foot))
    {
      return face;
    }
  }
  return noFace;
}

/// The side of a stack is shared with one other, or lies in a guide. Else it cannot be.
void pairEdges(const JudgedMesh& mesh, Wall& wall)
{
  std::vector<std::pair<std::uint64_t, Index>> edges(wall.corners.size());
  for (Index corner = 0; corner < edges.size(); ++corner)
  {
    const auto [a, b] = std::minmax({wall.corners[corner].column, wall.nextColumn(corner)});
    edges[corner] = {std::uint64_t{a} << 32U | b, corner};
  }
  tbb::parallel_sort(edges);
  for (auto first = edges.begin(); first != edges.end();)
  {
    Column& a = wall.columns[first->first >> 32U];
    Column& b = wall.columns[static_cast<Index>(first->first)];
    const auto end = std::find_if(first, edges.end(),
                                  [&](const auto& edge) { return edge.first != first->first; });
    const Index guide = guideBetween(mesh, a, b);
    const bool isOpen = guide != noFace && mesh.roleOf(mesh.faces[guide]) == Role::Boundary;
    if (end - first != (isOpen ? 1 : 2))
    {
      a.layers = b.layers = 0;
    }
    for (auto edge = first; edge != end; ++edge)
    {
      wall.corners[edge->second].guide = guide;
      wall.corners[edge->second].twin =
        end - first == 2 ? first[0].second + first[1].second - edge->second : noFace;
    }
    first = end;
  }
}

void listFaces(const JudgedMesh& mesh, const std::vector<FaceUse>& uses, Wall& wall)
{
  wall.faces.clear();
  wall.corners.clear();
  for (const FaceUse use : uses)
  {
    wall.faces.push_back({use, static_cast<Index>(wall.corners.size())});
    for (const Index point : mesh.ringOf(use.face()))
    {
      wall.corners.push_back(
        {wall.columnAt(point, cellOf(mesh, use)), static_cast<Index>(wall.faces.size() - 1)});
    }
  }
  pairEdges(mesh, wall);
}

} // namespace

void Guides::add(const JudgedMesh& mesh, Index face)
{
  const Vec3 normal = mesh.geometryOf(face).area.normalized();
  m_normals += forExactSum<Eigen::Matrix3d>(normal * normal.transpose());
  ++m_count;

  if (PieceMesh::isOnBox(mesh.faces[face]))
  {
    m_sidesOfBox += (normal.array().abs() > 0.5).cast<int>();
    return;
  }
  m_isOnBorder |= m_patch >= 0 && m_patch != mesh.faces[face].patch;
  m_patch = mesh.faces[face].patch;
}

Eigen::Matrix3d Guides::freedom() const
{
  Eigen::Matrix3d inSides = (m_sidesOfBox == 0).cast<double>().matrix().asDiagonal();
  if (m_patch < 0)
  {
    return inSides;
  }
  const Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> solver(m_normals);
  Eigen::Matrix3d free = Eigen::Matrix3d::Zero();
  for (int k = 0; k < 3; ++k)
  {
    const Vec3 direction = solver.eigenvectors().col(k);
    free += (solver.eigenvalues()[k] < leastSpread * m_count ? 1.0 : 0.0) * direction *
            direction.transpose();
  }
  // On a flat border between two patches it could shift that.
  return (m_isOnBorder && free.trace() > 1.5 ? 0.0 : 1.0) * inSides * free * inSides;
}

Wall findWall(JudgedMesh& mesh, const CutCellOptions& options, Progress& progress)
{
  const std::vector<FaceUse> uses = wallFacesOf(mesh, progress);
  // The geometry of these is wanted again and again.
  forEach(uses.size(), 2048, progress, [&](std::size_t k) { mesh.stateOf(uses[k].face()); });
  std::vector<std::pair<Index, Index>> feet; // Each with the number of a face at it.
  for (Index k = 0; k < uses.size(); ++k)
  {
    std::ranges::for_each(mesh.ringOf(uses[k].face()),
                          [&](Index point) { feet.emplace_back(point, k); });
  }
  tbb::parallel_sort(feet);
  const auto addColumns = [&](std::size_t first, std::vector<Column>& found)
  {
    const Index foot = feet[first].first;
    const auto own = std::ssize(found);
    for (std::size_t k = first;
         (first == 0 || feet[first - 1].first != foot) && k < feet.size() && feet[k].first == foot;
         ++k)
    {
      const Index cell = cellOf(mesh, uses[feet[k].second]);
      if (std::none_of(found.begin() + own, found.end(),
                       [&](const Column& column)
                       { return std::ranges::count(column.cells, cell) > 0; }))
      {
        found.push_back(columnOver(mesh, foot, cell, options));
      }
    }
  };
  Wall wall;
  wall.columns = gather<Column>(feet.size(), 2048, progress, addColumns);
  wall.firstColumns.resize(mesh.points.size() + 1);
  for (const Column& column : wall.columns)
  {
    ++wall.firstColumns[column.foot + 1];
    while (std::ssize(wall.stacks) <= column.layers)
    {
      wall.stacks.push_back(options.stackOf(static_cast<int>(wall.stacks.size())));
    }
  }
  std::inclusive_scan(wall.firstColumns.begin(), wall.firstColumns.end(),
                      wall.firstColumns.begin());
  listFaces(mesh, uses, wall);
  return wall;
}

void listFaces(const JudgedMesh& mesh, Wall& wall, Progress& progress)
{
  listFaces(mesh, wallFacesOf(mesh, progress), wall);
}

} // namespace kerf::cutcell
