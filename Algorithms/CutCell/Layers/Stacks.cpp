#include "CutCell/Layers/Stacks.h"

#include "Core/Parallel.h"

namespace kerf::cutcell
{
namespace
{

constexpr std::size_t stackGrain = 512;

template <typename T>
Buffer<T> copyOf(const Buffer<T>& items, std::size_t size, Progress& progress)
{
  Buffer<T> copy = withRoomFor<T>(size + size / 8); // Mending adds a few.
  copy.extend(size);
  forEachBlock(items.size(), 65536, progress,
               [&](std::size_t begin, std::size_t end)
               { std::copy(items.begin() + begin, items.begin() + end, copy.begin() + begin); });
  return copy;
}

/// Places in the arrays of a mesh.
struct Places
{
  std::size_t cell;
  std::size_t face;
  std::size_t corner;
  std::size_t use;
};

class Stacker
{
public:
  Stacker(const JudgedMesh& core, Wall& wall)
    : m_core(core)
    , m_wall(wall)
    , m_firstSides(wall.corners.size(), noFace)
  {
    Places next = {core.pieces.size(), core.faces.size(), core.corners.size(), core.uses.size()};
    for (const WallFace& face : wall.faces)
    {
      m_starts.push_back(next);
      std::size_t layers = 0;
      const Index size = core.faces[face.use.face()].size;
      for (Index corner = face.firstCorner; corner < face.firstCorner + size; ++corner)
      {
        const auto along = static_cast<std::size_t>(layersAlong(corner));
        const std::size_t own = wall.corners[corner].twin > corner ? along : 0;
        m_firstSides[corner] = static_cast<Index>(next.face);
        next = {next.cell, next.face + own, next.corner + 4 * own, next.use + along};
        layers = std::max(layers, along);
      }
      next = {next.cell + layers, next.face + layers, next.corner + size * layers,
              next.use + 2 * layers};
    }
    m_starts.push_back(next);
    if (std::max({next.face, next.corner, next.use}) > INT32_MAX)
    {
      refuseForOneProcess();
    }
  }

  PieceMesh stack(Progress& progress)
  {
    std::size_t points = m_core.points.size();
    for (Column& column : m_wall.columns)
    {
      column.first = static_cast<Index>(std::exchange(points, points + column.layers));
    }
    m_mesh = {copyOf(m_core.points, points, progress),
              copyOf(m_core.faces, m_starts.back().face, progress),
              copyOf(m_core.corners, m_starts.back().corner, progress),
              copyOf(m_core.pieces, m_starts.back().cell, progress),
              copyOf(m_core.uses, m_starts.back().use, progress),
              m_core.passages,
              m_core.firstAddedCell,
              {},
              true};
    forEach(m_wall.columns.size(), stackGrain, progress,
            [&](std::size_t k) { raise(m_wall.columns[k]); });
    forEach(m_wall.faces.size(), stackGrain, progress, [&](Index face) { addStack(face); });
    return std::move(m_mesh);
  }

private:
  void raise(const Column& column)
  {
    std::fill_n(m_mesh.points.begin() + column.first, column.layers, m_core.points[column.foot]);
    for (const Index cell : column.cells)
    {
      for (const FaceUse use : m_core.usesOf(cell))
      {
        const auto ring = m_core.ringOf(use.face());
        if (holds(ring, column.foot) && m_core.layersWantedAt(use) == 0)
        {
          m_mesh.corners[&*std::ranges::find(ring, column.foot) - m_core.corners.data()] =
            column.top();
        }
      }
    }
  }

  [[nodiscard]] Side prismOf(Index wallFace, int level) const
  {
    return Side::piece(static_cast<Index>(m_starts[wallFace].cell + level - 1));
  }

  Index addFace(Indices ring, Face like, Places& next)
  {
    like.firstCorner = static_cast<Index>(std::exchange(next.corner, next.corner + ring.size()));
    ring.erase(std::unique(ring.begin(), ring.end()), ring.end());
    ring.erase(ring.end() - (ring.front() == ring.back() ? 1 : 0), ring.end());
    like.size = static_cast<Index>(ring.size());
    std::ranges::copy(ring, &m_mesh.corners[like.firstCorner]);
    m_mesh.faces[next.face] = like;
    return static_cast<Index>(next.face++);
  }

  [[nodiscard]] int layersAlong(Index corner) const
  {
    return std::max(m_wall.columns[m_wall.corners[corner].column].layers,
                    m_wall.columns[m_wall.nextColumn(corner)].layers);
  }

  /// The faces over an edge, which point out of this stack. They go on from a guide with its patch.
  void addSides(Index corner, Places& next)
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
      like.isReversed = like.isReversed != (outward.dot(m_core.geometryOf(guide).area) < 0);
    }

    for (int level = 1; level <= layersAlong(corner); ++level)
    {
      like.sides = {prismOf(wallFace, level),
                    twin != noFace ? prismOf(m_wall.corners[twin].face, level) : beyond};
      addFace({a.pointAt(level - 1), b.pointAt(level - 1), b.pointAt(level), a.pointAt(level)},
              like, next);
    }
  }

  void addStack(Index wallFace)
  {
    const auto& [use, firstCorner] = m_wall.faces[wallFace];
    const auto corners = m_wall.cornersOf(m_core, m_wall.faces[wallFace]);
    const int layers = static_cast<int>(m_starts[wallFace + 1].cell - m_starts[wallFace].cell);
    Places next = m_starts[wallFace];
    const Side core = m_core.faces[use.face()].sides[use.side()];
    for (Index corner = firstCorner; corner < firstCorner + corners.size(); ++corner)
    {
      if (m_wall.corners[corner].twin > corner)
      {
        addSides(corner, next);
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
        addFace(ring, {0, 0, {prismOf(wallFace, level), prismOf(wallFace, level)}, 0}, next);
      addPrism(wallFace, level, {below, FaceUse(top, 1 - use.side())}, next);
      below = {top, use.side()};
    }
    m_mesh.faces[below.face()].sides[use.side()] = core;
    m_mesh.uses[&*std::ranges::find(m_core.usesOf(core.index()), use) - m_core.uses.data()] = below;
  }

  void addPrism(Index wallFace, int level, const std::array<FaceUse, 2>& ends, Places& next)
  {
    const auto& [use, firstCorner] = m_wall.faces[wallFace];
    Piece piece = m_core.pieces[m_core.faces[use.face()].sides[use.side()].index()];
    piece.firstUse = static_cast<Index>(std::exchange(next.use, next.use + 2));
    std::ranges::copy(ends, &m_mesh.uses[piece.firstUse]);
    for (Index corner = firstCorner; corner < firstCorner + m_core.faces[use.face()].size; ++corner)
    {
      if (const Index twin = m_wall.corners[corner].twin; level <= layersAlong(corner))
      {
        m_mesh.uses[next.use++] = {m_firstSides[std::min(corner, twin)] + level - 1,
                                   twin > corner ? 0U : 1U};
      }
    }
    piece.useCount = static_cast<std::uint16_t>(next.use - piece.firstUse);
    piece.isCut = piece.hasLeafFaces = piece.isSmooth = false;
    piece.simplified = level == 1 ? piece.simplified : Simplified::No;
    piece.layer = static_cast<std::uint8_t>(level);
    m_mesh.pieces[prismOf(wallFace, level).index()] = piece;
  }

  const JudgedMesh& m_core;
  Wall& m_wall;
  std::vector<Places> m_starts; ///< Of the stack on each face of the wall, and where the last ends.
  std::vector<Index> m_firstSides; ///< Over the edge of each corner that made them.
  PieceMesh m_mesh;
};

} // namespace

PieceMesh insertStacks(const JudgedMesh& mesh, Wall& wall, Progress& progress)
{
  return Stacker(mesh, wall).stack(progress);
}

} // namespace kerf::cutcell
