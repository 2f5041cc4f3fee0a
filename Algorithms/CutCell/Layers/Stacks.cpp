#include "CutCell/Layers/Stacks.h"

namespace kerf::cutcell
{
namespace
{

template <typename T>
Buffer<T> copyOf(const Buffer<T>& items, std::size_t more)
{
  Buffer<T> copy = withRoomFor<T>(items.size() + more);
  copy.extend(items.size());
  std::ranges::copy(items, copy.begin());
  return copy;
}

class Stacker
{
public:
  Stacker(const JudgedMesh& core, Wall& wall)
    : m_core(core)
    , m_wall(wall)
    , m_firstCells(wall.faces.size() + 1, static_cast<Index>(core.pieces.size()))
    , m_firstSides(wall.corners.size(), noFace)
  {
    std::size_t corners = 0;
    for (std::size_t k = 0; k < wall.faces.size(); ++k)
    {
      int layers = 0;
      std::ranges::for_each(wall.cornersOf(core, wall.faces[k]), [&](const WallCorner& corner)
                            { layers = std::max(layers, wall.columns[corner.column].layers); });
      m_firstCells[k + 1] = m_firstCells[k] + layers;
      corners += layers * wall.cornersOf(core, wall.faces[k]).size();
    }
    m_mesh = {copyOf(core.points, corners),
              copyOf(core.faces, 2 * corners),
              copyOf(core.corners, 4 * corners + PieceMesh::roomForEdits),
              copyOf(core.pieces, corners),
              copyOf(core.uses, 2 * corners + PieceMesh::roomForEdits),
              core.passages,
              core.firstAddedCell,
              {},
              true};
    m_mesh.pieces.extend(m_firstCells.back() - m_firstCells.front());
  }

  PieceMesh stack()
  {
    for (Column& column : m_wall.columns)
    {
      column.first = static_cast<Index>(m_mesh.points.extend(column.layers));
      std::fill_n(m_mesh.points.begin() + column.first, column.layers, m_core.points[column.foot]);
    }
    for (const auto& [column, cell] : m_wall.cellsOfColumns)
    {
      liftCell(cell, m_wall.columns[column]);
    }
    for (Index face = 0; face < m_wall.faces.size(); ++face)
    {
      addStack(face);
    }
    return std::move(m_mesh);
  }

private:
  void liftCell(Index cell, const Column& column)
  {
    for (const FaceUse use : m_core.usesOf(cell))
    {
      const Face& face = m_mesh.faces[use.face()];
      if (m_core.layersWantedAt(use) == 0)
      {
        std::ranges::replace(std::span(&m_mesh.corners[face.firstCorner], face.size), column.foot,
                             column.top());
      }
    }
  }

  [[nodiscard]] Side prismOf(Index wallFace, int level) const
  {
    return Side::piece(m_firstCells[wallFace] + level - 1);
  }

  Index addFace(Indices ring, Face like)
  {
    ring.erase(std::unique(ring.begin(), ring.end()), ring.end());
    ring.erase(ring.end() - (ring.front() == ring.back() ? 1 : 0), ring.end());
    like.firstCorner = static_cast<Index>(m_mesh.corners.extend(ring.size()));
    like.size = static_cast<Index>(ring.size());
    std::ranges::copy(ring, &m_mesh.corners[like.firstCorner]);
    m_mesh.faces[m_mesh.faces.extend(1)] = like;
    return static_cast<Index>(m_mesh.faces.size() - 1);
  }

  [[nodiscard]] int layersAlong(Index corner) const
  {
    return std::max(m_wall.columns[m_wall.corners[corner].column].layers,
                    m_wall.columns[m_wall.nextColumn(corner)].layers);
  }

  /// The faces over an edge, which point out of this stack. They go on from a guide with its patch.
  void addSides(Index corner)
  {
    const auto& [column, wallFace, twin, guide] = m_wall.corners[corner];
    const bool runsInward = m_wall.faces[wallFace].use.side() == 1;
    const Column& a = m_wall.columns[runsInward ? column : m_wall.nextColumn(corner)];
    const Column& b = m_wall.columns[runsInward ? m_wall.nextColumn(corner) : column];
    Face like = guide != noFace ? m_core.faces[guide] : Face{0, 0, {}, 0};
    const Side beyond = like.sides[guide != noFace && like.sides[0].isPiece() ? 1 : 0];
    if (guide != noFace)
    {
      const Vec3 outward = (m_core.points[b.foot] - m_core.points[a.foot]).cross(a.way + b.way);
      like.isReversed =
        like.isReversed != (outward.dot(m_core.faceStates[guide].geometry.area) < 0);
    }
    m_firstSides[corner] = static_cast<Index>(m_mesh.faces.size());
    for (int level = 1; level <= layersAlong(corner); ++level)
    {
      like.sides = {prismOf(wallFace, level),
                    twin != noFace ? prismOf(m_wall.corners[twin].face, level) : beyond};
      addFace({a.pointAt(level - 1), b.pointAt(level - 1), b.pointAt(level), a.pointAt(level)},
              like);
    }
  }

  void addStack(Index wallFace)
  {
    const auto& [use, firstCorner] = m_wall.faces[wallFace];
    const auto corners = m_wall.cornersOf(m_core, m_wall.faces[wallFace]);
    const int layers = static_cast<int>(m_firstCells[wallFace + 1] - m_firstCells[wallFace]);
    const Side core = m_core.faces[use.face()].sides[use.side()];
    for (Index corner = firstCorner; corner < firstCorner + corners.size(); ++corner)
    {
      if (m_wall.corners[corner].twin > corner)
      {
        addSides(corner);
      }
    }
    FaceUse below = use; // Each face of the stack lies as that of the wall does.
    for (int level = 1; level <= layers; ++level)
    {
      Indices ring(corners.size());
      std::ranges::transform(corners, ring.begin(),
                             [&](const WallCorner& corner)
                             { return m_wall.columns[corner.column].pointAt(level); });
      m_mesh.faces[below.face()].sides[use.side()] = prismOf(wallFace, level);
      const Index top =
        addFace(ring, {0, 0, {prismOf(wallFace, level), prismOf(wallFace, level)}, 0});
      addPrism(wallFace, level, {below, FaceUse(top, 1 - use.side())});
      below = {top, use.side()};
    }
    m_mesh.faces[below.face()].sides[use.side()] = core;
    const Piece& piece = m_mesh.pieces[core.index()];
    std::ranges::replace(std::span(&m_mesh.uses[piece.firstUse], piece.useCount), use, below);
  }

  void addPrism(Index wallFace, int level, const std::array<FaceUse, 2>& ends)
  {
    const auto& [use, firstCorner] = m_wall.faces[wallFace];
    Piece piece = m_core.pieces[m_core.faces[use.face()].sides[use.side()].index()];
    piece.firstUse = static_cast<Index>(m_mesh.uses.extend(2));
    std::ranges::copy(ends, &m_mesh.uses[piece.firstUse]);
    for (Index corner = firstCorner; corner < firstCorner + m_core.faces[use.face()].size; ++corner)
    {
      if (const Index twin = m_wall.corners[corner].twin; level <= layersAlong(corner))
      {
        m_mesh.uses[m_mesh.uses.extend(1)] = {m_firstSides[std::min(corner, twin)] + level - 1,
                                              twin > corner ? 0U : 1U};
      }
    }
    piece.useCount = static_cast<std::uint16_t>(m_mesh.uses.size() - piece.firstUse);
    piece.isCut = piece.hasLeafFaces = piece.isSmooth = false;
    piece.simplified = level == 1 ? piece.simplified : Simplified::No;
    piece.layer = static_cast<std::uint8_t>(level);
    m_mesh.pieces[prismOf(wallFace, level).index()] = piece;
  }

  const JudgedMesh& m_core;
  Wall& m_wall;
  std::vector<Index> m_firstCells; ///< Of each face of the wall, and where the last ends.
  std::vector<Index> m_firstSides; ///< Over the edge of each corner that made them.
  PieceMesh m_mesh;
};

} // namespace

PieceMesh insertStacks(const JudgedMesh& mesh, Wall& wall)
{
  return Stacker(mesh, wall).stack();
}

} // namespace kerf::cutcell
