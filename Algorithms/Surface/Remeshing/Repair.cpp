#include "Surface/Remeshing/Repair.h"

#include "Surface/Crossings.h"
#include "Surface/Remeshing/Contacts.h"
#include "Surface/Remeshing/Isotropic.h"
#include "Surface/Remeshing/Selection.h"

#include <numbers>

namespace kerf::surface
{
namespace
{

constexpr double polishedShape = 0.7; ///< Edits are tried on a worse triangle: about 27 degrees.
constexpr double thinDegrees = 10.0;
constexpr double wantedDegrees = 11.0;
constexpr double contactTolerance = 32; ///< In shortest edges.
constexpr double stuckHeight = 4;       ///< In shortest edges.
constexpr double stuckStretch = 4 * longStretch;
constexpr int contactRounds = 12;
constexpr int polishRounds = 4;
constexpr int halvingRounds = 14;
constexpr int checkRounds = 8;
constexpr int localRounds = 4;

/// Refinement stops when it has added this many vertices, and this many for each that there was.
constexpr std::size_t spareVertices = 60'000;
constexpr std::size_t sparePerVertex = 2;

/// How many triangles the edits at contacts may look at, so that their time follows the mesh's
/// size.
constexpr std::size_t contactWork = 40'000'000;
constexpr std::size_t contactWorkPerVertex = 1000;

class Repairer
{
public:
  Repairer(Workpiece& piece, const Sizing& sizing, double shortest, Progress& progress)
    : m_piece(piece)
    , m_mesh(piece.mesh)
    , m_sizing(sizing)
    , m_shortest(shortest)
    , m_tolerance(std::min(contactTolerance * shortest, sizing.deviation / 2))
    , m_progress(progress)
    , m_mostVertices(spareVertices + (1 + sparePerVertex) * piece.sites.size())
    , m_allowance(contactWork + contactWorkPerVertex * piece.sites.size())
  {
  }

  Flaws run()
  {
    Flaws flaws;
    Vertices suspects = cornersOf(
      selectTriangles([&](MeshIndex edge) { return m_piece.shape(edge) < polishedShape; }));
    for (int round = 0; round <= checkRounds; ++round)
    {
      mendShapes(std::move(suspects));
      // Where faces are tangent, small triangles cross as large ones do, so edits come first.
      const std::size_t crossedBefore = flaws.crossing;
      std::vector<MeshIndex> faulty = dissolve(flaws);
      // Crossings that multiply as edges shrink come from a fold or a contact, and would go on so.
      const bool isHopeless = round > 1 && flaws.crossing > 2 * crossedBefore + 16;
      if (std::isfinite(m_sizing.deviation))
      {
        std::ranges::copy(selectTriangles([&](MeshIndex edge) { return deviates(edge); }),
                          std::back_inserter(faulty));
      }
      flaws.deviating = faulty.size() - flaws.crossing;
      suspects = round < checkRounds && !isHopeless ? refine(faulty, 0.65) : Vertices();
      if (suspects.empty())
      {
        break;
      }
    }
    return flaws;
  }

private:
  /// Triangles are given by their first half-edges.
  template <typename Predicate>
  std::vector<MeshIndex> selectTriangles(const Predicate& wanted)
  {
    std::vector<MeshIndex> found = select(
      m_mesh.edgeCount() / 3, m_progress,
      [&](MeshIndex triangle) { return m_mesh.exists(3 * triangle) && wanted(3 * triangle); });
    std::ranges::for_each(found, [](MeshIndex& triangle) { triangle *= 3; });
    return found;
  }

  template <typename Predicate>
  std::vector<MeshIndex> trianglesAt(const Vertices& vertices, const Predicate& wanted)
  {
    std::vector<MeshIndex> found;
    std::vector<bool> isSeen(m_mesh.edgeCount() / 3);
    for (const MeshIndex vertex : vertices)
    {
      const auto take = [&](MeshIndex edge)
      {
        if (!isSeen[edge / 3] && wanted(edge))
        {
          found.push_back(edge / 3 * 3);
        }
        isSeen[edge / 3] = true;
      };
      m_mesh.isFree(vertex) ? m_mesh.around(vertex, take) : void();
    }
    return found;
  }

  [[nodiscard]] Vertices cornersOf(const std::vector<MeshIndex>& triangles) const
  {
    Vertices corners;
    for (const MeshIndex edge : triangles)
    {
      std::ranges::copy(m_mesh.corners(edge), std::back_inserter(corners));
    }
    return corners;
  }

  /// The triangle's half-edges, the shortest first.
  [[nodiscard]] std::array<MeshIndex, 3> sidesOf(MeshIndex edge) const
  {
    std::array sides = {edge, HalfEdges::next(edge), HalfEdges::previous(edge)};
    std::ranges::sort(sides, {},
                      [&](MeshIndex side)
                      { return std::pair(m_piece.vector(side).squaredNorm(), side); });
    return sides;
  }

  std::vector<MeshIndex> thinTriangles(const Vertices& vertices, double degrees)
  {
    return trianglesAt(vertices, [&](MeshIndex edge) { return isThin(m_piece, edge, degrees); });
  }

  Vertices dissolveAt(const std::vector<MeshIndex>& flawed)
  {
    Vertices changed = dissolveContacts(m_piece, flawed, m_tolerance, m_allowance, m_progress);
    m_touched.insert(m_touched.end(), changed.begin(), changed.end());
    return changed;
  }

  /// Edits the thin and the crossing triangles, and returns those that still cross.
  std::vector<MeshIndex> dissolve(Flaws& flaws)
  {
    std::vector<MeshIndex> crossing = crossingTriangles();
    std::vector<MeshIndex> thin = thinTriangles(m_touched, thinDegrees);
    for (int round = 0; round < contactRounds && !(thin.empty() && crossing.empty()); ++round)
    {
      std::vector<MeshIndex> flawed = thin;
      flawed.insert(flawed.end(), crossing.begin(), crossing.end());
      if (dissolveAt(flawed).empty())
      {
        break;
      }
      thin = thinTriangles(m_touched, thinDegrees);
      crossing = crossingTriangles();
    }
    flaws.thin = thin.size();
    flaws.crossing = crossing.size();
    return crossing;
  }

  /// Whether shorter edges cannot mend a thin triangle: it is hardly higher than the shortest may
  /// be, or a side has stayed far longer than it aims to be, and the mesh would only fold round it.
  [[nodiscard]] bool resistsSplits(MeshIndex edge) const
  {
    const Vec3 base = m_piece.vector(sidesOf(edge)[2]);
    const double area = m_piece.vector(edge).cross(m_piece.vector(edge + 1)).norm();
    return area < stuckHeight * m_shortest * base.norm() ||
           std::max({m_piece.stretch(edge), m_piece.stretch(edge + 1), m_piece.stretch(edge + 2)}) >
             stuckStretch;
  }

  /// Edits the thin triangles at `suspects` that resist splits, and returns the other thin ones.
  std::vector<MeshIndex> dissolveStuck(Vertices& suspects)
  {
    const auto isStuck = [&](MeshIndex edge) { return resistsSplits(edge); };
    std::vector<MeshIndex> thin = thinTriangles(suspects, wantedDegrees);
    std::vector<MeshIndex> stuck;
    std::ranges::copy_if(thin, std::back_inserter(stuck), isStuck);
    if (!stuck.empty())
    {
      std::ranges::copy(dissolveAt(stuck), std::back_inserter(suspects));
      thin = thinTriangles(suspects, wantedDegrees);
      std::erase_if(thin, isStuck);
    }
    return thin;
  }

  void mendShapes(Vertices suspects)
  {
    for (int round = 0; round <= halvingRounds && !suspects.empty(); ++round)
    {
      polish(suspects);
      m_touched.insert(m_touched.end(), suspects.begin(), suspects.end());
      const std::vector<MeshIndex> thin = dissolveStuck(suspects);
      suspects = round < halvingRounds ? refine(thin, 0.5) : Vertices();
    }
  }

  /// Adds the vertices that it touches to `suspects`.
  void polish(Vertices& suspects)
  {
    const auto isPoor = [&](MeshIndex edge)
    { return m_mesh.exists(edge) && m_piece.shape(edge) < polishedShape; };
    Vertices changed = suspects;
    for (int round = 0; round < polishRounds && !changed.empty(); ++round)
    {
      m_progress.check();
      for (const MeshIndex edge : trianglesAt(std::exchange(changed, {}), isPoor))
      {
        const MeshTriangle corners = m_mesh.corners(edge);
        if (isPoor(edge) && improve(edge))
        {
          std::ranges::copy(corners, std::back_inserter(changed));
        }
      }
      suspects.insert(suspects.end(), changed.begin(), changed.end());
    }
  }

  bool improve(MeshIndex edge)
  {
    const std::array sides = sidesOf(edge);
    if (m_piece.tryFlip(sides[2], onlyIfBetter) || m_piece.tryFlip(sides[1], onlyIfBetter))
    {
      return true;
    }
    const bool isBad = m_piece.shape(edge) < safeShape;
    for (const MeshIndex side : std::span(sides).first(isBad ? 3 : 1))
    {
      const double most = (isBad ? 2 : 1.2) * longStretch;
      if (m_piece.tryCollapse(side, onlyIfBetter, most) ||
          m_piece.tryCollapse(m_mesh.twin(side), onlyIfBetter, most))
      {
        return true;
      }
    }
    bool moved = false;
    for (const MeshIndex side : sides)
    {
      moved = moveApex(side) || moved;
    }
    return moved ||
           (isBad && (m_piece.tryFlip(sides[0], onlyIfBetter) || closeFlatTriangle(sides[2])));
  }

  /// Moves the corner opposite an edge towards where the triangle would be equilateral.
  bool moveApex(MeshIndex edge)
  {
    const MeshIndex vertex = m_mesh.apex(edge);
    const Site& site = m_piece.sites[vertex];
    if (!site.isSmooth() && m_piece.creaseThrough(vertex) == 0)
    {
      return false;
    }
    const Vec3 base = m_piece.vector(edge);
    const Vec3 normal = site.isSmooth() ? site.normal.cast<double>()
                                        : m_piece.surface.normal(m_mesh.label(edge), site.position);
    Vec3 move = m_piece.at(m_mesh.from(edge)) + base / 2 +
                std::numbers::sqrt3 / 2 * normal.cross(base) - site.position;
    move -= move.dot(normal) * normal;
    if (!site.isSmooth())
    {
      const auto [a, b] = m_piece.surface.functionsOf(m_piece.creaseThrough(vertex));
      const Vec3 along = m_piece.surface.tangent(a, site.position)
                           .normal.cross(m_piece.surface.tangent(b, site.position).normal)
                           .normalized();
      move = move.dot(along) * along;
    }
    const Score old = m_piece.ringScore(vertex, site);
    for (const double share : {0.6, 0.25, 0.08})
    {
      Site trial = site; // The tangent plane shows whether it is worth a projection.
      trial.position += share * move;
      if (m_piece.ringScore(vertex, trial).penalty < 0.98 * old.penalty)
      {
        const std::optional<Site> landed = m_piece.slid(vertex, trial.position);
        return landed && m_piece.tryMove(vertex, *landed, onlyIfBetter);
      }
    }
    return false;
  }

  /// Where three faces share a curve, a strip of no width is left between two creases. Each vertex
  /// of one is joined to the other.
  bool closeFlatTriangle(MeshIndex longest)
  {
    const MeshIndex apex = m_mesh.apex(longest);
    const MeshIndex beyond = m_mesh.apex(m_mesh.twin(longest));
    const Site site = m_piece.sites[apex];
    if (!m_mesh.isCrease(longest) || site.isSmooth() || m_mesh.edgeBetween(apex, beyond) != noIndex)
    {
      return false;
    }
    const auto& functions = m_piece.surface.functionsOf(m_mesh.crease(longest));
    if (!m_piece.surface.meet(site.position, functions, m_piece.finestDetail) || apex == beyond)
    {
      return false;
    }
    const MeshIndex back = m_mesh.twin(longest);
    const Site& far = m_piece.sites[beyond];
    if (std::min(m_piece.shape(m_piece.sites[m_mesh.from(back)], site, far, m_mesh.label(back)),
                 m_piece.shape(site, m_piece.sites[m_mesh.to(back)], far, m_mesh.label(back))) <= 0)
    {
      return false;
    }
    m_mesh.collapse(m_mesh.edgeBetween(m_piece.split(longest, site), apex));
    return true;
  }

  /// Limits the edges at these triangles to a share of their longest, and remeshes. Returns the
  /// vertices that may have changed.
  Vertices refine(const std::vector<MeshIndex>& triangles, double share)
  {
    Vertices limited;
    for (const MeshIndex edge : triangles)
    {
      const auto limit = static_cast<float>(share * m_piece.vector(sidesOf(edge)[2]).norm());
      // Splits mend a triangle that is turned over only if a coarse crease is the cause.
      const double shortest =
        m_piece.shape(edge) > 0 ? m_shortest : std::max(m_shortest, m_sizing.shortestOnFillets / 2);
      for (const MeshIndex vertex : m_mesh.corners(edge))
      {
        Site& site = m_piece.sites[vertex];
        if (limit >= shortest && site.size > shortest && m_piece.sites.size() < m_mostVertices)
        {
          site.limit = std::min(limit, 0.9F * site.size);
          limited.push_back(vertex);
        }
      }
    }
    std::ranges::copy(updateSizes(m_piece, m_sizing, limited), std::back_inserter(limited));
    return m_piece.withNeighbours(
      evenOut(m_piece, m_sizing, m_piece.withNeighbours(limited), localRounds, m_progress));
  }

  [[nodiscard]] bool deviates(MeshIndex first) const
  {
    const auto isFar = [&](const Vec3& point)
    {
      const std::optional<Foot> foot =
        m_piece.surface.land(point, m_mesh.label(first), m_piece.vector(first).norm());
      return foot && (foot->position - point).norm() > 0.97 * m_sizing.deviation;
    };
    const auto [a, b, c] = m_mesh.corners(first);
    for (const MeshIndex edge : {first, first + 1, first + 2})
    {
      const Vec3 middle = m_piece.at(m_mesh.from(edge)) + m_piece.vector(edge) / 2;
      const std::optional<Site> site = m_mesh.leads(edge) ? m_piece.midpoint(edge) : std::nullopt;
      if (site && (site->position - middle).norm() > 0.97 * m_sizing.deviation)
      {
        return true;
      }
    }
    return isFar((m_piece.at(a) + m_piece.at(b) + m_piece.at(c)) / 3);
  }

  /// Whether another sheet of the surface may be near enough for their triangles to cross.
  [[nodiscard]] bool isCrowded(const Site& site) const
  {
    const FaceOctree& octree = m_piece.surface.octree();
    const auto isShared = [&](double height)
    {
      const FaceOctree::Cube& leaf =
        octree.leafAt(site.position + height * site.size * site.normal.cast<double>());
      const auto isNear = [&](int face)
      {
        return face != site.label / 2 &&
               !(std::abs(m_piece.surface.tangent(face, site.position).distance) > site.size);
      };
      return octree.widthOf(leaf) < site.size || std::ranges::any_of(leaf.formula.faces, isNear);
    };
    return !site.isSmooth() || isShared(0.2) || isShared(-0.2);
  }

  std::vector<MeshIndex> crossingTriangles()
  {
    LargeVector<Vec3> points(m_piece.sites.size());
    std::vector<std::uint8_t> crowded(points.size());
    forEach(points.size(), 4096, m_progress,
            [&](std::size_t vertex)
            {
              const bool exists = m_mesh.isFree(static_cast<MeshIndex>(vertex));
              crowded[vertex] = exists && isCrowded(m_piece.sites[vertex]) ? 1 : 0;
              points[vertex] = m_piece.sites[vertex].position;
            });
    std::ranges::for_each(m_touched, [&](MeshIndex vertex) { crowded[vertex] = 1; });
    const std::vector<MeshIndex> near = selectTriangles(
      [&](MeshIndex edge)
      {
        return (crowded[m_mesh.from(edge)] | crowded[m_mesh.to(edge)] |
                crowded[m_mesh.apex(edge)]) != 0;
      });
    std::vector<MeshTriangle> triangles(near.size());
    std::ranges::transform(near, triangles.begin(),
                           [&](MeshIndex edge) { return m_mesh.corners(edge); });
    std::vector<MeshIndex> found = findCrossings(points, triangles, triangles.size(), m_progress);
    std::ranges::for_each(found, [&](MeshIndex& index) { index = near[index]; });
    return found;
  }

  Workpiece& m_piece;
  HalfEdges& m_mesh;
  Sizing m_sizing;
  double m_shortest;
  double m_tolerance;
  Progress& m_progress;
  std::size_t m_mostVertices;
  std::size_t m_allowance;
  Vertices m_touched; ///< Every triangle that has none of these is well shaped.
};

} // namespace

Flaws repair(Workpiece& piece, const Sizing& sizing, double shortest, Progress& progress)
{
  return Repairer(piece, sizing, shortest, progress).run();
}

} // namespace kerf::surface
