#include "CutCell/Cutting/Periodic.h"

#include "Core/Error.h"
#include "Core/Words.h"
#include "Geometry/BoxTree.h"

#include <unordered_map>

namespace kerf::cutcell
{
namespace
{

/// Of an edge. Two tessellations of one surface are closer, and rounding far closer.
constexpr double nearSurface = 0.3;

/// Of the smallest cell. Points that were found on the two sides on their own differ by less.
constexpr double samePoint = 1e-3;

class SideCopier
{
public:
  SideCopier(int axis, const Lattice& lattice, const Frame& frame, Buffer<Vec3>& points,
             EdgePoints& edgePoints)
    : m_axis(axis)
    , m_frame(frame)
    , m_points(points)
    , m_edgePoints(edgePoints)
  {
    for (Index vertex = 0; vertex < lattice.vertexCount; ++vertex)
    {
      if (frame.isOnSide(points[vertex], axis))
      {
        m_sides[points[vertex][axis] == frame.box.min()[axis] ? 0 : 1].push_back(vertex);
      }
    }
    for (std::vector<Index>& side : m_sides)
    {
      std::ranges::sort(
        side, {},
        [&](Index vertex)
        { return std::pair(points[vertex][(axis + 1) % 3], points[vertex][(axis + 2) % 3]); });
    }
    for (std::size_t k = 0; k < m_sides[0].size(); ++k)
    {
      m_twins[m_sides[0][k]] = m_sides[1].at(k);
    }
  }

  void requireAlike() const
  {
    std::vector<bool> isNearSurface(m_edgePoints.vertices.size());
    for (const SurfacePoint& crossing : m_edgePoints.all)
    {
      const auto [from, to] = crossing.edge;
      const double share =
        (m_points[crossing.point] - m_points[from]).norm() / (m_points[to] - m_points[from]).norm();
      if (std::min(share, 1 - share) <
          (m_points[from][m_axis] == m_points[to][m_axis] ? nearSurface : samePoint))
      {
        isNearSurface[share < 0.5 ? from : to] = true;
      }
    }
    for (const Index low : m_sides[0])
    {
      const Index high = m_twins.at(low);
      if (m_edgePoints.vertices[low].material != m_edgePoints.vertices[high].material &&
          !isNearSurface[low] && !isNearSurface[high])
      {
        throw InputError("The geometry differs between the periodic sides {0}min and {0}max: {1} "
                         "and {2} lie in different materials. Bounds must be one period long, and "
                         "a part that crosses one side must come back in through the other. If a "
                         "flat face lies in a side, shift Bounds.",
                         "xyz"[m_axis], placeInWords(m_frame.inDomain(m_points[low])),
                         placeInWords(m_frame.inDomain(m_points[high])));
      }
    }
  }

  void copy()
  {
    for (const Index low : m_sides[0])
    {
      EdgePoints::Vertex vertex = m_edgePoints.vertices[low];
      vertex.counts[m_axis] = 0;
      Run<SurfacePoint> copies;
      for (int axis = 0; axis < 3; ++axis)
      {
        for (const SurfacePoint& crossing : m_edgePoints.on(low, axis).first(vertex.counts[axis]))
        {
          copies.push({twinOf(crossing.point),
                       crossing.before,
                       crossing.after,
                       crossing.patch,
                       crossing.normal,
                       {twinOf(crossing.edge[0]), twinOf(crossing.edge[1])}});
        }
      }
      copies.reserveIn(m_edgePoints.all);
      copies.copyTo(m_edgePoints.all);
      vertex.first = copies.start;
      m_edgePoints.vertices[m_twins.at(low)] = vertex;
    }
  }

private:
  /// An edge point's is new.
  Index twinOf(Index point)
  {
    if (const auto twin = m_twins.find(point); twin != m_twins.end())
    {
      return twin->second;
    }
    const auto added = static_cast<Index>(m_points.extend(1));
    m_points[added] = m_frame.opposite(m_points[point], m_axis);
    return added;
  }

  int m_axis;
  const Frame& m_frame;
  Buffer<Vec3>& m_points;
  EdgePoints& m_edgePoints;
  std::array<std::vector<Index>, 2> m_sides;
  std::unordered_map<Index, Index> m_twins;
};

void pairAlong(int axis, PieceMesh& mesh, const Frame& frame, PeriodicPairs& pairs)
{
  std::array<std::vector<Index>, 2> sides;
  std::array<std::vector<Box>, 2> centres; // All as on the high side.
  for (Index face = 0; face < mesh.faces.size(); ++face)
  {
    if (mesh.faces[face].isUsed() && periodicAxisOf(mesh, mesh.faces[face], frame) == axis)
    {
      const auto ring = mesh.cornersOf(mesh.faces[face]);
      const int side = mesh.points[ring[0]][axis] == frame.box.min()[axis] ? 0 : 1;
      Vec3 centre = Vec3::Zero();
      std::ranges::for_each(ring, [&](Index point)
                            { centre += mesh.points[point] / static_cast<double>(ring.size()); });
      centre[axis] = frame.box.max()[axis];
      sides[side].push_back(face);
      centres[side].emplace_back(centre);
    }
  }

  const double reach = samePoint * frame.leafWidthAt(frame.depth - frame.baseDepth);
  const auto areAlike = [&](const Face& low, const Face& high)
  {
    const auto ring = mesh.cornersOf(high);
    const auto twinOf = [&](Index point)
    {
      return *std::ranges::min_element(
        ring, {},
        [&](Index other)
        { return (mesh.points[other] - frame.opposite(mesh.points[point], axis)).squaredNorm(); });
    };
    std::vector<Index> twins(low.size);
    std::ranges::transform(mesh.cornersOf(low), twins.begin(), twinOf);
    const auto isClose = [&](Index point, Index twin)
    { return (mesh.points[twin] - frame.opposite(mesh.points[point], axis)).norm() < reach; };
    const auto materialAt = [&](const Face& face)
    { return mesh.materialOf(face.sides[face.sides[0].isPiece() ? 0 : 1]); };
    if (materialAt(low) != materialAt(high) || !std::ranges::is_permutation(twins, ring) ||
        !std::ranges::equal(mesh.cornersOf(low), twins, isClose))
    {
      return false;
    }
    for (Index k = 0; k < low.size; ++k)
    {
      mesh.points[twins[k]] = frame.opposite(mesh.points[mesh.cornersOf(low)[k]], axis);
    }
    return true;
  };

  const BoxTree tree(centres[1]);
  std::vector<bool> isPaired(sides[1].size());
  for (std::size_t k = 0; k < sides[0].size(); ++k)
  {
    const Vec3 centre = centres[0][k].min();
    const auto place =
      tree.nearest(centre, reach,
                   [&](std::uint32_t at)
                   { return centres[1][tree.order()[at]].squaredExteriorDistance(centre); });
    const std::size_t twin = place ? tree.order()[*place] : 0;
    if (place && !isPaired[twin] && areAlike(mesh.faces[sides[0][k]], mesh.faces[sides[1][twin]]))
    {
      isPaired[twin] = true;
      pairs.faces.push_back({sides[0][k], sides[1][twin]});
    }
    else
    {
      pairs.unpaired.push_back(sides[0][k]);
    }
  }
  for (std::size_t k = 0; k < sides[1].size(); ++k)
  {
    pairs.unpaired.insert(pairs.unpaired.end(), isPaired[k] ? 0 : 1, sides[1][k]);
  }
}

} // namespace

void copyToOppositeSides(const Lattice& lattice, const Frame& frame, Buffer<Vec3>& points,
                         EdgePoints& edgePoints)
{
  for (int axis = 0; axis < 3; ++axis)
  {
    if (frame.periodic[axis])
    {
      SideCopier copier(axis, lattice, frame, points, edgePoints);
      copier.requireAlike();
      copier.copy();
    }
  }
}

Vec3 decidingPointOf(const Box& leaf, const Frame& frame)
{
  Vec3 point = leaf.center();
  for (int axis = 0; axis < 3; ++axis)
  {
    if (frame.periodic[axis] &&
        (frame.isOnSide(leaf.min(), axis) || frame.isOnSide(leaf.max(), axis)))
    {
      point[axis] = frame.box.min()[axis];
    }
  }
  return point;
}

std::vector<Box> withPeriodicImages(const Box& box, const Vec3& reach, const Frame& frame)
{
  std::vector<Box> boxes = {box};
  for (int axis = 0; axis < 3; ++axis)
  {
    const double low = frame.box.min()[axis];
    const double high = frame.box.max()[axis];
    if (frame.periodic[axis] &&
        (box.min()[axis] - reach[axis] < low || box.max()[axis] + reach[axis] > high))
    {
      for (std::size_t k = 0, count = boxes.size(); k < count; ++k) // The octree is mirrored there.
      {
        Box image = boxes[k];
        image.min()[axis] = low + high - box.max()[axis];
        image.max()[axis] = low + high - box.min()[axis];
        boxes.push_back(image);
      }
    }
  }
  return boxes;
}

int periodicAxisOf(const PieceMesh& mesh, const Face& face, const Frame& frame)
{
  for (int axis = 0; axis < 3 && PieceMesh::isOnBox(face); ++axis)
  {
    const double level = mesh.points[mesh.corners[face.firstCorner]][axis];
    const auto isInSide = [&](Index point)
    { return mesh.points[point][axis] == level && frame.isOnSide(mesh.points[point], axis); };
    if (frame.periodic[axis] && std::ranges::all_of(mesh.cornersOf(face), isInSide))
    {
      return axis;
    }
  }
  return -1;
}

PeriodicPairs pairOppositeFaces(PieceMesh& mesh, const Frame& frame)
{
  PeriodicPairs pairs;
  for (int axis = 0; axis < 3; ++axis)
  {
    if (frame.periodic[axis])
    {
      pairAlong(axis, mesh, frame, pairs);
    }
  }
  return pairs;
}

} // namespace kerf::cutcell
