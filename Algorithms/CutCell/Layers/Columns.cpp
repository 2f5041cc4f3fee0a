#include "CutCell/Layers/Columns.h"

#include <Eigen/Eigenvalues>

namespace kerf::cutcell
{
namespace
{

/// How firmly a column follows its neighbours, where its faces hold it with 1 in all.
constexpr double pullOfNeighbours = 0.01;

/// Normals that differ by less than about 15 degrees guide a point as one surface.
constexpr double leastSpread = 0.02;

/// A column that leans further from a face's normal than 75 degrees gives no usable prisms.
constexpr double leastCosine = 0.26;

class WallFinder
{
public:
  WallFinder(const JudgedMesh& mesh, const CutCellOptions& options)
    : m_mesh(mesh)
    , m_options(options)
    , m_wallFaceOf(2 * mesh.faces.size(), noFace)
  {
  }

  Wall find(const Buffer<Index>& cells, const std::function<bool(const Vec3&)>& isBare)
  {
    for (const Index cell : cells)
    {
      std::ranges::for_each(m_mesh.usesOf(cell), [&](FaceUse use) { addIfLayered(use); });
    }
    for (const auto& [use, firstCorner] : m_wall.faces)
    {
      for (Index k = 0; k < m_mesh.faces[use.face()].size; ++k)
      {
        if (m_wall.corners[firstCorner + k].column == noFace)
        {
          addColumn(m_mesh.ringOf(use.face())[k],
                    m_mesh.faces[use.face()].sides[use.side()].index());
          Column& column = m_wall.columns.back();
          column.layers = isBare(m_mesh.points[column.foot]) ? 0 : column.layers;
        }
      }
    }
    pairEdges();
    return std::move(m_wall);
  }

private:
  Index& wallFaceOf(FaceUse use) { return m_wallFaceOf[2 * use.face() + use.side()]; }

  void addIfLayered(FaceUse use)
  {
    if (m_mesh.layersWantedAt(use) > 0)
    {
      wallFaceOf(use) = static_cast<Index>(m_wall.faces.size());
      m_wall.faces.push_back({use, static_cast<Index>(m_wall.corners.size())});
      m_wall.corners.insert(m_wall.corners.end(), m_mesh.faces[use.face()].size,
                            {noFace, wallFaceOf(use)});
    }
  }

  /// What lies around a point on one side of the wall.
  struct Sector
  {
    boost::container::small_vector<FaceUse, 12> walls;
    Indices guides;
    bool isHeld = false; ///< By layers on the far side of a guide, which stand on the point.
  };

  Sector sectorAt(Index point, Index first)
  {
    Sector sector;
    Indices cells = {first};
    for (std::size_t next = 0; next < cells.size(); ++next)
    {
      m_wall.cellsOfColumns.emplace_back(m_wall.columns.size(), cells[next]);
      for (const FaceUse use : m_mesh.usesOf(cells[next]))
      {
        if (!holds(m_mesh.ringOf(use.face()), point))
        {
          continue;
        }
        const Side other = m_mesh.across(use);
        if (wallFaceOf(use) != noFace)
        {
          sector.walls.push_back(use);
        }
        else if (wallFaceOf({use.face(), 1 - use.side()}) != noFace)
        {
          sector.isHeld = true;
        }
        else
        {
          cells.insert(cells.end(), other.isPiece() && !holds(cells, other.index()) ? 1 : 0,
                       other.index());
          sector.guides.insert(
            sector.guides.end(),
            m_mesh.isOnSurface(m_mesh.faces[use.face()]) && !holds(sector.guides, use.face()) ? 1
                                                                                              : 0,
            use.face());
        }
      }
    }
    return sector;
  }

  void addColumn(Index point, Index cell)
  {
    const Sector sector = sectorAt(point, cell);
    Guides guides;
    std::ranges::for_each(sector.guides, [&](Index face) { guides.add(m_mesh, face); });
    Column column = {point, 0, INT32_MAX, HUGE_VAL, guides.freedom()};
    const auto share = 1 / static_cast<double>(sector.walls.size());
    for (const FaceUse use : sector.walls)
    {
      const auto ring = m_mesh.ringOf(use.face());
      m_wall
        .corners[m_wall.faces[wallFaceOf(use)].firstCorner +
                 (std::ranges::find(ring, point) - ring.begin())]
        .column = static_cast<Index>(m_wall.columns.size());
      const Vec3 normal = -m_mesh.outwardArea(use).normalized();
      column.normal += forExactSum<Vec3>(share * normal);
      column.normals += forExactSum<Eigen::Matrix3d>(share * normal * normal.transpose());
      column.layers = std::min(column.layers, m_mesh.layersWantedAt(use));
      const int level = m_mesh.pieces[m_mesh.faces[use.face()].sides[use.side()].index()].level;
      column.thickness =
        std::min(column.thickness, defaultThickness * m_mesh.frame.leafWidthAt(level));
    }
    column.thickness = m_options.firstLayerHeight > 0
                         ? m_options.firstLayerHeight * m_options.stackOf(column.layers)
                         : column.thickness;
    column.way = column.wayNear(column.thickness * column.normal);
    column.layers = leadsAway(column, sector) ? column.layers : 0;
    m_wall.columns.push_back(column);
    m_guides.emplace_back(sector.guides.begin(), sector.guides.end());
  }

  [[nodiscard]] bool leadsAway(const Column& column, const Sector& sector) const
  {
    const Vec3 direction = column.way.normalized();
    const auto rises = [&](FaceUse use)
    { return -direction.dot(m_mesh.outwardArea(use).normalized()) > leastCosine; };
    const auto isAhead = [&](Index face) {
      return direction.dot(m_mesh.faceStates[face].geometry.centre - m_mesh.points[column.foot]) >
             0;
    };
    return !sector.isHeld && std::ranges::all_of(sector.walls, rises) &&
           (sector.guides.empty() || std::ranges::any_of(sector.guides, isAhead));
  }

  [[nodiscard]] Index guideBetween(Index a, Index b) const
  {
    for (const Index face : m_guides[a])
    {
      const auto ring = m_mesh.ringOf(face);
      const std::size_t place = std::ranges::find(ring, m_wall.columns[a].foot) - ring.begin();
      const Index end = m_wall.columns[b].foot;
      if (holds(m_guides[b], face) && (ring[(place + 1) % ring.size()] == end ||
                                       ring[(place + ring.size() - 1) % ring.size()] == end))
      {
        return face;
      }
    }
    return noFace;
  }

  /// The side of a stack is shared with one other, or lies in a guide. Else it cannot be.
  void pairEdges()
  {
    std::vector<std::pair<std::pair<Index, Index>, Index>> edges(m_wall.corners.size());
    for (Index corner = 0; corner < edges.size(); ++corner)
    {
      edges[corner] = {std::minmax({m_wall.corners[corner].column, m_wall.nextColumn(corner)}),
                       corner};
    }
    std::ranges::sort(edges);
    for (auto first = edges.begin(); first != edges.end();)
    {
      const auto [a, b] = first->first;
      const auto end = std::find_if(first, edges.end(),
                                    [&](const auto& edge) { return edge.first != first->first; });
      const Index guide = guideBetween(a, b);
      const bool isOpen = guide != noFace && m_mesh.roleOf(m_mesh.faces[guide]) == Role::Boundary;
      if (end - first != (isOpen ? 1 : 2))
      {
        m_wall.columns[a].layers = m_wall.columns[b].layers = 0;
      }
      for (auto edge = first; edge != end; ++edge)
      {
        m_wall.corners[edge->second].guide = guide;
        m_wall.corners[edge->second].twin =
          end - first == 2 ? first[0].second + first[1].second - edge->second : noFace;
      }
      first = end;
    }
  }

  const JudgedMesh& m_mesh;
  const CutCellOptions& m_options;
  Wall m_wall;
  std::vector<Index> m_wallFaceOf;
  std::vector<std::vector<Index>> m_guides; ///< Of each column.
};

} // namespace

void Guides::add(const JudgedMesh& mesh, Index face)
{
  const Vec3 normal = mesh.faceStates[face].geometry.area.normalized();
  m_normals += forExactSum<Eigen::Matrix3d>(normal * normal.transpose());
  ++m_count;
  m_isPeriodic |= mesh.faceStates[face].partner != noFace;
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
  const Eigen::Matrix3d inSides = (m_sidesOfBox == 0).cast<double>().matrix().asDiagonal();
  if (m_patch < 0 || m_isPeriodic)
  {
    return (m_isPeriodic ? 0.0 : 1.0) * inSides;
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

Vec3 Column::wayNear(const Vec3& like) const
{
  const Eigen::Matrix3d firmness =
    freedom * normals * freedom + pullOfNeighbours * Eigen::Matrix3d::Identity();
  return freedom * firmness.inverse() * (freedom * (thickness * normal + pullOfNeighbours * like));
}

Wall findWall(const JudgedMesh& mesh, const Buffer<Index>& cells, const CutCellOptions& options,
              const std::function<bool(const Vec3&)>& isBare)
{
  return WallFinder(mesh, options).find(cells, isBare);
}

} // namespace kerf::cutcell
