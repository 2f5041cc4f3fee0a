#include "CutCell/Conditioning/Corners.h"

#include "CutCell/Conditioning/CellParts.h"
#include "CutCell/Conditioning/Images.h"
#include "CutCell/Conditioning/Operations.h"
#include "CutCell/Conditioning/Repair.h"
#include "CutCell/Conditioning/Sweep.h"
#include "CutCell/Cutting/Fidelity.h"
#include "Geometry/PlaneFit.h"

namespace kerf::cutcell
{
namespace
{

/// A larger bevel is more than one corner.
constexpr std::size_t mostFacesOfBevel = 20;

// In sizes of the leaf.
constexpr double farthestCorner = 1.5;
constexpr double depthOfSounding = 0.01;

/// How many of the bevel's points are tried as the corner, and how many changes may follow each.
constexpr std::size_t pointsTried = 4;
constexpr int stepsAfterwards = 11;
static_assert((pointsTried + 1) * (stepsAfterwards + 1) <= Sweeper::mostEditsOfVisit);

/// A plane of the geometry.
struct Plane
{
  Vec3 at;
  Vec3 normal; ///< Toward the higher of its materials.
  std::int32_t patch;
  std::pair<Material, Material> materials;
};

/// A point, and a cell that has it.
struct Corner
{
  Index point;
  Index cell;
};

class Restorer
{
public:
  Restorer(Edit& edit, Index cell, Sounder& sounder)
    : m_edit(edit)
    , m_mesh(edit.mesh())
    , m_sounder(sounder)
    , m_width(m_mesh.frame.leafWidthAt(m_mesh.pieces[cell].level))
    , m_tolerance(inPlane * m_width)
  {
  }

  /// Finds the bevel and the place of its corner. Returns false if there is none.
  bool survey(Index cell)
  {
    std::ranges::for_each(m_mesh.usesOf(cell), [&](FaceUse use) { lookAt(use.face()); });
    Indices star;
    for (std::size_t next = 0; next < m_bevel.size(); ++next)
    {
      for (const Index point : m_mesh.ringOf(m_bevel[next]))
      {
        if (m_bevel.size() > mostFacesOfBevel ||
            !m_edit.findStar(point, m_mesh.ownerOf(m_bevel[next]), star) ||
            std::ranges::any_of(star,
                                [&](Index face) {
                                  return m_mesh.faces[face].isSheet ||
                                         m_mesh.pieces[m_mesh.ownerOf(face)].isCurved;
                                }))
        {
          return false;
        }
        std::ranges::for_each(star, [&](Index face) { lookAt(face); });
      }
    }
    return !m_bevel.empty() && placeCorner();
  }

  /// The points that could be the corner, the nearest first.
  [[nodiscard]] std::vector<Corner> candidates() const
  {
    std::vector<Corner> corners;
    for (const Index face : m_seen)
    {
      for (const Index point : m_mesh.ringOf(face))
      {
        if ((holds(m_bevel, face) || distanceOf(point) < m_tolerance) &&
            std::ranges::count(corners, point, &Corner::point) == 0)
        {
          corners.push_back({point, m_mesh.ownerOf(face)});
        }
      }
    }
    sortStably(corners,
               [&](const Corner& corner) { return coarsened(distanceOf(corner.point) / m_width); });
    corners.resize(std::min(corners.size(), pointsTried));
    return corners;
  }

  /// Starts an edit that presses each face of the bevel into the nearest plane. Returns false if
  /// that does not leave every face in one.
  bool flatten()
  {
    std::vector<const Plane*> planes(m_seen.size());
    std::ranges::transform(m_seen, planes.begin(),
                           [&](Index face) { return nearestPlaneOf(face); });
    Indices moved;
    Indices star;
    for (const Index face : m_bevel)
    {
      for (const Index point : m_mesh.ringOf(face))
      {
        PlaneFit<3> fit(m_mesh.points[point]);
        for (std::size_t k = 0; k < m_seen.size(); ++k)
        {
          fit.add(planes[k]->at,
                  (holds(m_mesh.ringOf(m_seen[k]), point) ? 1.0 : 0.0) * planes[k]->normal);
        }
        const Vec3 to = onSidesOf(m_mesh.points[point], fit.solve(1e-6), m_mesh.frame.box);
        if (!holds(moved, point) && m_edit.findStar(point, m_mesh.ownerOf(face), star))
        {
          moved.push_back(point);
          m_edit.movePoint(point, to, star);
        }
      }
    }
    return std::ranges::count_if(moved, [&](Index point)
                                 { return distanceOf(point) < m_tolerance; }) < 2 &&
           finish();
  }

  /// The same by making one point the corner.
  bool sharpenAt(Corner corner)
  {
    Indices star;
    if (!mayGoToCorner(corner.point) || !m_edit.findStar(corner.point, corner.cell, star))
    {
      return false;
    }
    m_edit.movePoint(corner.point, m_corner, star);
    for (std::size_t steps = 0; steps < 2 * mostFacesOfBevel && !m_edit.isRefused(); ++steps)
    {
      const auto holder = std::ranges::find_if(
        star, [&](Index face) { return holds(m_mesh.ringOf(face), corner.point); });
      if (holder == star.end() ||
          !m_edit.findStar(corner.point, corner.cell = m_mesh.ownerOf(*holder), star))
      {
        return false;
      }
      const auto stray = std::ranges::find_if(star, [&](Index face) { return isStray(face); });
      if (stray != star.end())
      {
        mend(*stray, corner, star);
      }
      else if (!drawInNeighbour(corner, star))
      {
        return finish();
      }
    }
    return false;
  }

  /// Whether a face lies in a plane, but turned over. Cells can pass in spite of that.
  [[nodiscard]] bool isFolded(Index face) const
  {
    const Plane* plane = isWall(face) ? planeOf(face, m_mesh.ringOf(face)) : nullptr;
    const double side =
      plane != nullptr && m_mesh.materialOf(m_mesh.faces[face].sides[0]) == plane->materials.first
        ? 1.0
        : -1.0;
    return plane != nullptr &&
           side * plane->normal.dot(
                    faceGeometry(CornerPoints(m_mesh.points, m_mesh.ringOf(face))).area) <
             -m_tolerance * m_width;
  }

private:
  [[nodiscard]] double distanceOf(Index point) const
  {
    return (m_mesh.points[point] - m_corner).norm();
  }

  [[nodiscard]] bool isWall(Index face) const
  {
    return m_mesh.faces[face].size > 0 && m_mesh.isOnSurface(m_mesh.faces[face]) &&
           !PieceMesh::isOnBox(m_mesh.faces[face]);
  }

  [[nodiscard]] std::pair<Material, Material> materialsOf(Index face) const
  {
    return std::minmax({m_mesh.materialOf(m_mesh.faces[face].sides[0]),
                        m_mesh.materialOf(m_mesh.faces[face].sides[1])});
  }

  [[nodiscard]] bool liesIn(const Plane& plane, Index face, std::span<const Index> points) const
  {
    return plane.materials == materialsOf(face) &&
           std::ranges::all_of(
             points, [&](Index point)
             { return std::abs(plane.normal.dot(m_mesh.points[point] - plane.at)) < m_tolerance; });
  }

  /// The plane in which some points of a face lie, or null.
  [[nodiscard]] const Plane* planeOf(Index face, std::span<const Index> points) const
  {
    const auto plane = std::ranges::find_if(m_planes, [&](const Plane& other)
                                            { return liesIn(other, face, points); });
    return plane != m_planes.end() ? &*plane : nullptr;
  }

  [[nodiscard]] const Plane* nearestPlaneOf(Index face) const
  {
    const auto distanceTo = [&](const Plane& plane)
    {
      double sum = plane.materials == materialsOf(face) ? 0.0 : HUGE_VAL;
      std::ranges::for_each(
        m_mesh.ringOf(face),
        [&](Index point) { sum += std::abs(plane.normal.dot(m_mesh.points[point] - plane.at)); });
      return coarsened(sum / m_width);
    };
    return &*std::ranges::min_element(m_planes, {}, distanceTo);
  }

  [[nodiscard]] bool isStray(Index face) const
  {
    return isWall(face) && planeOf(face, m_mesh.ringOf(face)) == nullptr;
  }

  /// Learns the plane that a face lies in, or else adds it to the bevel.
  void lookAt(Index face)
  {
    if (!isWall(face) || holds(m_seen, face))
    {
      return;
    }
    m_seen.push_back(face);
    if (isStray(face))
    {
      const FaceGeometry geometry = m_mesh.geometryOf(face);
      const Vec3 reach = depthOfSounding * m_width * geometry.area.normalized();
      const Samples& samples = m_sounder.along(geometry.centre - reach, geometry.centre + reach);
      for (const Crossing& crossing : samples.crossings)
      {
        const Plane plane = {geometry.centre + (2 * crossing.t - 1) * reach,
                             (crossing.after == materialsOf(face).second ? 1.0 : -1.0) *
                               crossing.normal,
                             crossing.patch, materialsOf(face)};
        m_planes.insert(m_planes.end(), liesIn(plane, face, m_mesh.ringOf(face)) ? 1 : 0, plane);
      }
    }
    m_bevel.insert(m_bevel.end(), isStray(face) ? 1 : 0, face);
  }

  bool placeCorner()
  {
    const Vec3 middle = m_mesh.geometryOf(m_bevel[0]).centre;
    PlaneFit<3> fit(middle);
    std::ranges::for_each(m_planes, [&](const Plane& plane) { fit.add(plane.at, plane.normal); });
    m_corner = fit.solve(1e-6);
    return !m_planes.empty() && (m_corner - middle).norm() < farthestCorner * m_width &&
           m_mesh.frame.box.contains(m_corner) &&
           std::ranges::all_of(
             m_planes, [&](const Plane& plane)
             { return std::abs(plane.normal.dot(m_corner - plane.at)) < m_tolerance; });
  }

  [[nodiscard]] bool mayGoToCorner(Index point) const
  {
    return onSidesOf(m_mesh.points[point], m_corner, m_mesh.frame.box) == m_corner;
  }

  void drawIn(Index point, Index face, Corner corner, const Indices& star)
  {
    Indices own;
    mayGoToCorner(point) && m_edit.findStar(point, m_mesh.ownerOf(face), own)
      ? collapseEdge(m_edit, point, own, corner.point, star)
      : m_edit.refuse();
  }

  /// Cuts off the part of a face at the corner that lies in a plane. If there is none, an edge of
  /// it cuts across a crease, and its nearer end is drawn into the corner.
  void mend(Index face, Corner corner, const Indices& star)
  {
    Indices ring(m_mesh.ringOf(face).begin(), m_mesh.ringOf(face).end());
    std::rotate(ring.begin(), std::ranges::find(ring, corner.point), ring.end());
    for (int way = 0; way < 2; ++way, std::reverse(ring.begin() + 1, ring.end()))
    {
      std::size_t count = 2;
      while (planeOf(face, {ring.data(), count + 1}) != nullptr)
      {
        ++count;
      }
      const auto isOffEdge = [&](Index point)
      {
        return (m_mesh.points[point] - m_corner)
                 .cross((m_mesh.points[ring[count - 1]] - m_corner).normalized())
                 .norm() > m_tolerance;
      };
      if (std::any_of(ring.begin() + 1, ring.begin() + static_cast<std::ptrdiff_t>(count),
                      isOffEdge))
      {
        splitFace(m_edit, face, corner.point, ring[count - 1]);
        return;
      }
    }
    drawIn(distanceOf(ring[1]) < distanceOf(ring.back()) ? ring[1] : ring.back(), face, corner,
           star);
  }

  /// Reaches on to a part of the bevel that is not yet at the corner. Returns false if none is
  /// near.
  bool drawInNeighbour(Corner corner, const Indices& star)
  {
    std::optional<std::pair<Index, Index>> best;
    for (const Index point : neighboursOf(m_mesh, corner.point, star))
    {
      const auto face = std::ranges::find_if(
        m_bevel, [&](Index other) { return isStray(other) && holds(m_mesh.ringOf(other), point); });
      if (face != m_bevel.end() && (!best || distanceOf(point) < distanceOf(best->first)))
      {
        best = {point, *face};
      }
    }
    if (best)
    {
      drawIn(best->first, best->second, corner, star);
    }
    return best.has_value();
  }

  bool finish()
  {
    const Indices faces = m_edit.touchedFaces();
    const auto isStill = [&](Index face) { return isStray(face) || isFolded(face); };
    if (std::ranges::any_of(faces, isStill) || std::ranges::any_of(m_bevel, isStill))
    {
      return false;
    }
    for (const Index face : m_bevel)
    {
      if (isWall(face))
      {
        m_edit.setPatch(face, planeOf(face, m_mesh.ringOf(face))->patch);
      }
    }
    for (const Index cell : Indices(m_edit.touchedCells()))
    {
      if (std::ranges::none_of(m_mesh.usesOf(cell),
                               [&](FaceUse use) { return isStill(use.face()); }))
      {
        m_edit.markExact(cell);
      }
    }
    return keepsSidesAlike(m_edit) && !makesWallsTouch(m_edit);
  }

  Edit& m_edit;
  const JudgedMesh& m_mesh;
  Sounder& m_sounder;
  double m_width;
  double m_tolerance;
  Indices m_seen; ///< The faces on surfaces at the bevel and in it.
  Indices m_bevel;
  std::vector<Plane> m_planes;
  Vec3 m_corner = Vec3::Zero();
};

} // namespace

void restoreCorner(Edit& edit, Index cell, Sounder& sounder, const CutCellOptions& options)
{
  Restorer restorer(edit, cell, sounder);
  if (!restorer.survey(cell))
  {
    return;
  }
  const auto isSound = [&](Index other)
  {
    return edit.mesh().cellStates[other].penalty < Judge::failure &&
           std::ranges::none_of(edit.mesh().usesOf(other),
                                [&](FaceUse use) { return restorer.isFolded(use.face()); });
  };
  const auto keeps = [&](bool isExact)
  {
    const bool isMade = isExact && edit.judge({.sparesCells = false}).gain > -HUGE_VAL;
    edit.beginAttempt();
    isMade ? edit.commit(Simplified::No) : edit.undo();
    const bool passes = isMade &&
                        followUp(edit, 0.999 * Judge::failure, stepsAfterwards, options) &&
                        std::ranges::all_of(edit.cellsOfAttempt(), isSound);
    return edit.endAttempt(passes ? -HUGE_VAL : HUGE_VAL);
  };
  const std::vector<Corner> candidates = restorer.candidates();
  std::ignore =
    keeps(restorer.flatten()) || std::ranges::any_of(candidates, [&](Corner corner)
                                                     { return keeps(restorer.sharpenAt(corner)); });
}

} // namespace kerf::cutcell
