#include "Domain/Walls/Contacts.h"

#include "Core/Parallel.h"

namespace kerf::shells
{
namespace
{

using ConvexPiece = std::vector<Vec3>;

Triangles trianglesOf(const Fabric& fabric)
{
  return {fabric.facets.size(), [&](std::size_t k) { return Triangle{fabric.cornersOf(k), 0, 0}; }};
}

Box widened(const Box& box, double margin)
{
  return {box.min().array() - margin, box.max().array() + margin};
}

/// A plane, as thick as the tolerance on each side.
struct ThickPlane
{
  Vec3 origin;
  Vec3 normal;
  double tolerance;

  /// Calls `visit(point, side)` round a polygon for its corners, and where its edges pass through.
  template <typename Visit>
  void trace(std::span<const Vec3> polygon, const Visit& visit) const
  {
    const auto heightOf = [&](const Vec3& point)
    {
      const double height = normal.dot(point - origin);
      return std::abs(height) <= tolerance ? 0.0 : height;
    };
    for (std::size_t k = 0; k < polygon.size(); ++k)
    {
      const Vec3& from = polygon[k];
      const Vec3& to = polygon[(k + 1) % polygon.size()];
      const double first = heightOf(from);
      const double second = heightOf(to);
      visit(from, first);
      if (first * second < 0)
      {
        visit(Vec3(from + first / (first - second) * (to - from)), 0.0);
      }
    }
  }
};

/// Splits the pieces in `plane` that the segment from `from` to `to` runs through.
void splitAlong(const Vec3& from, const Vec3& to, const ThickPlane& plane,
                std::vector<ConvexPiece>& pieces)
{
  const double length = (to - from).norm();
  if (length <= plane.tolerance)
  {
    return;
  }
  const Vec3 along = (to - from) / length;
  const ThickPlane knife = {from, plane.normal.cross(along), plane.tolerance};
  for (std::size_t k = 0, count = pieces.size(); k < count; ++k)
  {
    Eigen::AlignedBox1d chord;
    Eigen::AlignedBox1d sides;
    knife.trace(pieces[k],
                [&](const Vec3& point, double side)
                {
                  using Number = Eigen::AlignedBox1d::VectorType;
                  side == 0 ? chord.extend(Number(along.dot(point - from)))
                            : sides.extend(Number(side));
                });
    if (sides.min()[0] < 0 && sides.max()[0] > 0 &&
        std::min(chord.max()[0], length) - std::max(chord.min()[0], 0.0) > plane.tolerance)
    {
      std::array<ConvexPiece, 2> halves;
      knife.trace(pieces[k],
                  [&](const Vec3& point, double side)
                  {
                    for (int half = side > 0 ? 1 : 0; half <= (side < 0 ? 0 : 1); ++half)
                    {
                      halves[half].push_back(point);
                    }
                  });
      pieces[k] = std::move(halves[0]);
      pieces.push_back(std::move(halves[1]));
    }
  }
}

std::vector<ConvexPiece> piecesOf(const Triangle& facet, const Triangles& triangles,
                                  double tolerance)
{
  std::vector<ConvexPiece> pieces = {{facet.corners.begin(), facet.corners.end()}};
  const ThickPlane plane = {facet.corners[0], facet.doubledArea().normalized(), tolerance};
  const Box around = widened(facet.box(), tolerance);
  const auto cutBy = [&](std::uint32_t place)
  {
    std::array<Vec3, 3> inPlane;
    std::size_t count = 0;
    if (overlap(triangles.boxes[place], around))
    {
      plane.trace(triangles.all[place].corners,
                  [&](const Vec3& point, double side)
                  {
                    if (side == 0)
                    {
                      inPlane[count++] = point;
                    }
                  });
    }
    if (count == 2)
    {
      splitAlong(inPlane[0], inPlane[1], plane, pieces);
    }
  };
  triangles.tree.search([&](const Box& box) { return overlap(box, around); }, cutBy);
  return pieces;
}

} // namespace

TriangleSoup cutAtContacts(const Fabric& fabric, double tolerance, Progress& progress)
{
  const Triangles triangles = trianglesOf(fabric);
  std::vector<std::vector<ConvexPiece>> pieces(fabric.facets.size());
  forEach(pieces.size(), 256, progress,
          [&](std::size_t facet) {
            pieces[facet] = piecesOf({fabric.cornersOf(facet), 0, 0}, triangles, tolerance);
          });
  TriangleSoup soup;
  for (std::size_t facet = 0; facet < pieces.size(); ++facet)
  {
    for (const ConvexPiece& piece : pieces[facet])
    {
      const auto first = static_cast<std::int32_t>(soup.points.size());
      soup.points.insert(soup.points.end(), piece.begin(), piece.end());
      for (std::int32_t k = 2; k < std::ssize(piece); ++k)
      {
        soup.triangles.push_back({first, first + k - 1, first + k});
        soup.patches.push_back(fabric.patches[facet]);
      }
    }
  }
  return soup;
}

Sheets sheetsBetweenContacts(const Fabric& fabric, double tolerance, Progress& progress)
{
  const Triangles triangles = trianglesOf(fabric);
  std::vector<std::array<EdgeUse, 2>> pairs;
  fabric.forEachEdge(
    [&](std::span<const EdgeUse> uses)
    {
      if (uses.size() == 2)
      {
        pairs.push_back({uses[0], uses[1]});
      }
    });
  Buffer<bool> isTouched(pairs.size(), false);
  forEach(pairs.size(), 1024, progress,
          [&](std::size_t k)
          {
            const Vec3 middle = fabric.middle(pairs[k][0]);
            const Box around = widened(Box(middle), 2 * tolerance);
            triangles.tree.search([&](const Box& box) { return overlap(box, around); },
                                  [&](std::uint32_t place)
                                  {
                                    const std::uint32_t facet = triangles.tree.order()[place];
                                    isTouched[k] |= facet != pairs[k][0] / 3 &&
                                                    facet != pairs[k][1] / 3 &&
                                                    overlap(triangles.boxes[place], around) &&
                                                    triangles.all[place].touches(around);
                                  });
          });
  SignedSets sets(fabric.facets.size());
  for (std::size_t k = 0; k < pairs.size(); ++k)
  {
    if (!isTouched[k])
    {
      joinAcross(fabric, pairs[k][0], pairs[k][1], sets);
    }
  }
  return Sheets(sets);
}

} // namespace kerf::shells
