#include "CutCell/Conditioning/Warping.h"

#include "Core/Parallel.h"

namespace kerf::cutcell
{
namespace
{

/// A vertex moves at most this share of its shortest edge. Below a half, two cannot meet.
constexpr double warpReach = 0.41;

/// The edge points around a vertex are of one sheet if their normals are within 45 degrees.
constexpr double oneSheetCosine = 0.7;

class Warp
{
public:
  Warp(VertexRoom room, const EdgePoints& edgePoints, const Frame& frame, PieceMesh& mesh,
       Progress& progress)
    : m_room(std::move(room))
    , m_vertexCount(static_cast<Index>(m_room.heights.size()))
    , m_edgePoints(edgePoints)
    , m_frame(frame)
    , m_mesh(mesh)
    , m_progress(progress)
    , m_nearest(m_vertexCount, noTarget)
    , m_replacements(mesh.points.size() - m_vertexCount)
  {
  }

  void run()
  {
    forEachEnd([&](Index crossing, Index vertex) { offerTarget(crossing, vertex); });
    forEachEnd([&](Index crossing, Index vertex) { pinIfOtherSheet(crossing, vertex); });
    forEach(m_replacements.size(), grain, m_progress,
            [&](std::size_t k) { m_replacements[k] = static_cast<Index>(m_vertexCount + k); });
    forEach(m_edgePoints.all.size(), grain, m_progress,
            [&](std::size_t k) { replaceByVertex(m_edgePoints.all[k]); });
    forEach(m_vertexCount, grain, m_progress, [&](std::size_t k) { moveVertex(k); });
    forEach(m_mesh.faces.size(), grain, m_progress,
            [&](std::size_t k) { shortenRing(m_mesh.faces[k]); });
    dropFlatPieces();
    clearCorners();
  }

private:
  static constexpr std::size_t grain = 4096;
  static constexpr std::uint64_t noTarget = UINT64_MAX;

  template <typename Visit>
  void forEachEnd(const Visit& visit)
  {
    forEach(m_edgePoints.all.size(), grain, m_progress,
            [&](std::size_t crossing)
            {
              for (const Index vertex : m_edgePoints.all[crossing].edge)
              {
                visit(static_cast<Index>(crossing), vertex);
              }
            });
  }

  /// From a vertex to an edge point, along each axis, in the size of its smallest leaf.
  [[nodiscard]] Vec3 wayTo(const SurfacePoint& crossing, Index vertex) const
  {
    return (m_mesh.points[crossing.point] - m_mesh.points[vertex])
      .cwiseQuotient(m_frame.step * static_cast<double>(1U << (m_room.heights[vertex] - 1)));
  }

  void offerTarget(Index crossing, Index vertex)
  {
    if (m_edgePoints.all[crossing].point == vertex)
    {
      m_room.hold(vertex);
    }
    if (m_room.heights[vertex] == VertexRoom::pinned)
    {
      return;
    }
    const Vec3 way = wayTo(m_edgePoints.all[crossing], vertex);
    int axis = 0;
    const double distance = way.cwiseAbs().maxCoeff(&axis);
    const double from = m_mesh.points[vertex][axis];
    if (distance < warpReach && from != m_frame.box.min()[axis] && from != m_frame.box.max()[axis])
    {
      // The distance is rounded and the axis breaks ties, in any units and on any rank.
      const auto order = static_cast<std::uint64_t>(distance * 4093) * 3 + axis;
      lowerAtomically(m_nearest[vertex], order << 32U | crossing);
    }
  }

  [[nodiscard]] const SurfacePoint& targetOf(Index vertex) const
  {
    return m_edgePoints.all[static_cast<Index>(m_nearest[vertex])];
  }

  void pinIfOtherSheet(Index crossing, Index vertex)
  {
    if (m_nearest[vertex] == noTarget)
    {
      return;
    }
    const SurfacePoint& own = m_edgePoints.all[crossing];
    const SurfacePoint& target = targetOf(vertex);
    const bool isOpposite =
      &own != &target && (m_mesh.points[own.point] - m_mesh.points[vertex])
                             .dot(m_mesh.points[target.point] - m_mesh.points[vertex]) != 0;
    if (isOpposite ||
        std::minmax(own.before, own.after) != std::minmax(target.before, target.after) ||
        (own.after == target.after ? 1 : -1) * own.normal.dot(target.normal) < oneSheetCosine)
    {
      m_room.pin(vertex);
    }
  }

  [[nodiscard]] bool moves(Index vertex) const
  {
    return m_nearest[vertex] != noTarget && m_room.heights[vertex] != VertexRoom::pinned;
  }

  void replaceByVertex(const SurfacePoint& crossing)
  {
    double least = HUGE_VAL;
    for (const Index vertex : crossing.edge)
    {
      const double distance =
        moves(vertex) ? wayTo(crossing, vertex).cwiseAbs().maxCoeff() : HUGE_VAL;
      if (distance < least)
      {
        m_replacements[crossing.point - m_vertexCount] = vertex;
        least = distance;
      }
    }
  }

  void moveVertex(Index vertex)
  {
    if (moves(vertex))
    {
      m_mesh.points[vertex] = m_mesh.points[targetOf(vertex).point];
    }
  }

  void shortenRing(Face& face)
  {
    Index* ring = m_mesh.corners.data() + face.firstCorner;
    Index size = 0;
    for (const Index corner : m_mesh.cornersOf(face))
    {
      ring[size] = corner < m_vertexCount ? corner : m_replacements[corner - m_vertexCount];
      size += size == 0 || ring[size] != ring[size - 1] ? 1 : 0;
    }
    size -= size > 1 && ring[0] == ring[size - 1] ? 1 : 0;
    face.size = size < 3 ? 0 : size;
  }

  /// Whether a piece is left with no vertex off the surface.
  [[nodiscard]] bool isFlat(Index piece) const
  {
    return std::ranges::all_of(m_mesh.usesOf(piece),
                               [&](FaceUse use)
                               {
                                 return std::ranges::all_of(
                                   m_mesh.cornersOf(m_mesh.faces[use.face()]), [&](Index point)
                                   { return point >= m_vertexCount || moves(point); });
                               });
  }

  void dropFlatPieces()
  {
    Buffer<bool> isGone(m_mesh.pieces.size());
    forEach(m_mesh.pieces.size(), grain, m_progress,
            [&](std::size_t index)
            {
              Piece& piece = m_mesh.pieces[index];
              FaceUse* uses = m_mesh.uses.data() + piece.firstUse;
              const auto isEmpty = [&](FaceUse use) { return m_mesh.faces[use.face()].size == 0; };
              // A piece without its cap is either gone or the whole leaf.
              isGone[index] = piece.isSmooth && !isEmpty(uses[piece.useCount - 1]) && isFlat(index);
              if (piece.isCut)
              {
                piece.useCount = std::remove_if(uses, uses + piece.useCount, isEmpty) - uses;
              }
            });
    for (Index piece = 0; piece < isGone.size(); ++piece)
    {
      if (!isGone[piece])
      {
        continue;
      }
      // If both pieces of a leaf are flat, one must stay.
      if (const Side beyond = m_mesh.across(m_mesh.usesOf(piece).back());
          !beyond.isPiece() || !isGone[beyond.index()])
      {
        giveAcrossCap(piece);
      }
    }
  }

  /// Moves the vertices of each pierced facet past the corner.
  void clearCorners()
  {
    const Buffer<Vec3>& points = m_mesh.points;
    std::vector<std::pair<Index, Vec3>> moved;
    for (const auto& [face, way] : m_mesh.piercedFacets)
    {
      for (const Index point : m_mesh.cornersOf(m_mesh.faces[face]))
      {
        if (point < m_vertexCount && m_room.isHeld[point] == 0 &&
            m_frame.box.contains(points[point] + way))
        {
          moved.emplace_back(point, points[point] + way);
        }
      }
    }
    for (const auto& [point, to] : moved)
    {
      m_mesh.points[point] = to;
    }
  }

  /// The facets of a flat piece become the interface, in the place of its cap.
  void giveAcrossCap(Index piece)
  {
    const FaceUse capUse = m_mesh.usesOf(piece).back();
    Face& cap = m_mesh.faces[capUse.face()];
    const Side beyond = m_mesh.across(capUse);
    cap.size = 0;
    --m_mesh.pieces[piece].useCount;
    for (const FaceUse use : m_mesh.usesOf(piece))
    {
      Face& facet = m_mesh.faces[use.face()];
      facet.patch = m_mesh.across(use) == Side::beyondBox() ? facet.patch : cap.patch;
      facet.sides[use.side()] = beyond;
    }
    if (beyond.isPiece())
    {
      Piece& other = m_mesh.pieces[beyond.index()];
      const std::size_t first =
        m_mesh.uses.extend(m_mesh.pieces[piece].useCount + other.useCount - 1);
      FaceUse* to = std::ranges::copy(m_mesh.usesOf(piece), m_mesh.uses.data() + first).out;
      std::copy_n(m_mesh.usesOf(beyond.index()).begin(), other.useCount - 1, to);
      other.firstUse = static_cast<Index>(first);
      other.useCount = static_cast<std::uint16_t>(m_mesh.uses.size() - first);
    }
    m_mesh.pieces[piece].useCount = 0;
  }

  VertexRoom m_room;
  Index m_vertexCount;
  const EdgePoints& m_edgePoints;
  const Frame& m_frame;
  PieceMesh& m_mesh;
  Progress& m_progress;
  Buffer<std::uint64_t>
    m_nearest; ///< For each vertex: the order of its target, and then that crossing.
  Buffer<Index> m_replacements; ///< For each point that is no vertex.
};

} // namespace

void warpVertices(VertexRoom room, const EdgePoints& edgePoints, const Frame& frame,
                  PieceMesh& mesh, Progress& progress)
{
  Warp(std::move(room), edgePoints, frame, mesh, progress).run();
}

} // namespace kerf::cutcell
