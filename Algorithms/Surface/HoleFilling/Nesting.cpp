#include "Surface/HoleFilling/Nesting.h"

#include "Geometry/BoxTree.h"

#include <numbers>
#include <numeric>
#include <optional>

namespace kerf::surface
{
namespace
{

/// A lid lies on the surface if, along most of its rim, they are less than 5 degrees apart. A ring
/// is only estimated, and must be 40 degrees away.
constexpr double lidOnSurface = 0.996;
constexpr double ringOnSurface = 0.766;
constexpr double mostOfRim = 0.75;

constexpr double nestedCosine = 0.7; ///< Between the normals of nested rims.
constexpr double steepestRing = 0.5; ///< Its rise over its width, unless it continues the surface.
constexpr double steepestContinuation = 2;

using Loop = std::vector<int>;

double crossOf(const Vec2& a, const Vec2& b)
{
  return a.x() * b.y() - a.y() * b.x();
}

bool encloses(std::span<const Vec2> places, const Loop& loop, const Vec2& point)
{
  bool inside = false;
  for (std::size_t at = 0; at < loop.size(); ++at)
  {
    const Vec2 a = places[loop[at]] - point;
    const Vec2 b = places[loop[(at + 1) % loop.size()]] - point;
    inside = inside != ((a.y() > 0) != (b.y() > 0) && (crossOf(a, b) > 0) == (b.y() > 0));
  }
  return inside;
}

/// A rim in the plane that fits it. It runs counter-clockwise there.
struct PlacedRim
{
  PlacedRim(std::span<const Vec3> all, const RimShape& rim)
    : shape(&rim)
  {
    Vec3 area = Vec3::Zero();
    for (const MeshIndex point : rim.points)
    {
      corners.push_back(all[point]);
      box.extend(all[point]);
    }
    for (std::size_t at = 0; at < corners.size(); ++at)
    {
      area += (corners[at] - corners[0]).cross(edge(at));
      length += edge(at).norm();
      centre += edge(at).norm() * (corners[at] + edge(at) / 2 - corners[0]);
    }
    centre = corners[0] + centre / length;
    radius = std::sqrt(area.norm() / 2 / std::numbers::pi);
    normal = radius > 0 ? area.normalized() : Vec3::UnitZ();
    across = normal.unitOrthogonal();
    for (const Vec3& corner : corners)
    {
      flat.push_back(placeOf(corner));
      warp = std::max(warp, std::abs(normal.dot(corner - centre)));
    }
  }

  [[nodiscard]] Vec3 edge(std::size_t at) const
  {
    return corners[(at + 1) % corners.size()] - corners[at];
  }

  [[nodiscard]] Vec2 placeOf(const Vec3& point) const
  {
    return {across.dot(point - centre), normal.cross(across).dot(point - centre)};
  }

  /// Whether the surface leaves most of the rim within the given cosine of a direction, which goes
  /// `inward` in the plane and by `rise`.
  [[nodiscard]] bool leavesAlong(double inward, const Vec3& rise, double cosine) const
  {
    double along = 0.0;
    for (std::size_t at = 0; at < corners.size(); ++at)
    {
      const Vec3 way = (inward * normal.cross(edge(at)).normalized() + rise).normalized();
      along += way.dot(shape->intoSurface[at]) > cosine ? edge(at).norm() : 0;
    }
    return along > mostOfRim * length;
  }

  [[nodiscard]] bool isBorder() const
  {
    return radius > 0 && leavesAlong(1, Vec3::Zero(), lidOnSurface);
  }

  [[nodiscard]] Vec3 riseTo(const PlacedRim& inner) const
  {
    return normal.dot(inner.centre - centre) * normal;
  }

  [[nodiscard]] bool surrounds(const PlacedRim& inner) const
  {
    const double width = radius - inner.radius;
    const Vec3 rise = riseTo(inner);
    if (!(width > 0 && inner.radius > 0) || std::abs(normal.dot(inner.normal)) < nestedCosine ||
        rise.norm() > warp + steepestContinuation * width)
    {
      return false;
    }
    const bool continues =
      leavesAlong(-width, -rise, ringOnSurface) && inner.leavesAlong(width, rise, ringOnSurface);
    Loop all(corners.size());
    std::iota(all.begin(), all.end(), 0);
    return (continues || rise.norm() <= warp + steepestRing * width) &&
           std::ranges::all_of(inner.corners,
                               [&](const Vec3& corner) {
                                 return encloses(flat, all, placeOf(corner)) &&
                                        std::ranges::count(corners, corner) == 0;
                               });
  }

  [[nodiscard]] bool ringLiesOnSurface(const PlacedRim& inner) const
  {
    const double width = radius - inner.radius;
    return leavesAlong(width, riseTo(inner), ringOnSurface) ||
           inner.leavesAlong(-width, -riseTo(inner), ringOnSurface);
  }

  const RimShape* shape;
  std::vector<Vec3> corners;
  std::vector<Vec2> flat;
  Box box;
  Vec3 centre = Vec3::Zero();
  Vec3 normal;
  Vec3 across;
  double length = 0.0;
  double radius = 0.0; ///< Of a circle of the same area.
  double warp = 0.0;   ///< How far it leaves its plane.
};

/// Cuts the region between nested rims into simple polygons, by two bridges to each inner rim.
class RingCutter
{
public:
  explicit RingCutter(const PlacedRim& outer)
    : m_outer(outer)
    , m_outline(HoleOutline::within(outer.shape->points))
    , m_places(outer.flat)
  {
  }

  /// Returns none if the rims overlap, so that one of them cannot be reached.
  std::optional<HoleOutline> cut(std::span<const PlacedRim* const> inners)
  {
    std::ranges::for_each(inners, [&](const PlacedRim* inner) { addIsland(*inner); });
    for (std::size_t left = 0; left != m_islands.size();)
    {
      left = m_islands.size();
      for (std::size_t island = left; island-- > 0;)
      {
        if (join(m_islands[island]))
        {
          m_islands.erase(m_islands.begin() + static_cast<std::ptrdiff_t>(island));
        }
      }
    }
    return m_islands.empty() ? std::optional(std::move(m_outline)) : std::nullopt;
  }

private:
  /// Positions in a polygon and in an island.
  using Bridge = std::pair<std::size_t, std::size_t>;

  void addIsland(const PlacedRim& inner)
  {
    Loop& loop = m_islands.emplace_back(inner.corners.size());
    std::iota(loop.begin(), loop.end(), static_cast<int>(m_places.size()));
    if (inner.normal.dot(m_outer.normal) > 0) // The two surfaces disagree on which side is outside.
    {
      std::ranges::reverse(loop);
    }
    std::ranges::copy(inner.shape->points, std::back_inserter(m_outline.points));
    std::ranges::transform(inner.corners, std::back_inserter(m_places),
                           [&](const Vec3& corner) { return m_outer.placeOf(corner); });
  }

  /// Whether the segment between two points meets an edge of a loop that has neither of them.
  [[nodiscard]] bool meets(int a, int b, const Loop& loop) const
  {
    const auto side = [&](int from, int to, int point)
    { return crossOf(m_places[to] - m_places[from], m_places[point] - m_places[from]); };
    const auto boxOf = [&](int from, int to)
    { return Eigen::AlignedBox2d(m_places[from]).extend(m_places[to]); };
    for (std::size_t at = 0; at < loop.size(); ++at)
    {
      const int c = loop[at];
      const int d = loop[(at + 1) % loop.size()];
      if (c != a && c != b && d != a && d != b && side(a, b, c) * side(a, b, d) <= 0 &&
          side(c, d, a) * side(c, d, b) <= 0 && boxOf(a, b).intersects(boxOf(c, d)))
      {
        return true;
      }
    }
    return false;
  }

  /// From the first point of the island, going on from `start`, that sees one of the polygon's
  /// nearest points.
  [[nodiscard]] std::optional<Bridge> findBridge(const Loop& polygon, const Loop& island,
                                                 std::size_t start, const Loop& other) const
  {
    constexpr std::size_t mostTries = 32;
    std::vector<std::size_t> order(polygon.size());
    for (std::size_t step = 0; step < island.size(); step += island.size() / mostTries + 1)
    {
      const std::size_t from = (start + step) % island.size();
      std::iota(order.begin(), order.end(), 0);
      std::ranges::stable_sort(
        order, {},
        [&](std::size_t to)
        { return (m_places[polygon[to]] - m_places[island[from]]).squaredNorm(); });
      for (const std::size_t to : std::span(order).first(std::min(order.size(), mostTries)))
      {
        const auto blocks = [&](const Loop& loop)
        { return meets(island[from], polygon[to], loop); };
        if (std::ranges::count(other, island[from]) + std::ranges::count(other, polygon[to]) == 0 &&
            !blocks(other) && !blocks(polygon) && std::ranges::none_of(m_islands, blocks))
        {
          return Bridge(to, from);
        }
      }
    }
    return std::nullopt;
  }

  bool join(const Loop& island)
  {
    std::vector<Loop>& polygons = m_outline.polygons;
    const auto polygon = std::ranges::find_if(
      polygons, [&](const Loop& loop) { return encloses(m_places, loop, m_places[island[0]]); });
    const std::optional<Bridge> first =
      polygon != polygons.end() ? findBridge(*polygon, island, 0, {}) : std::nullopt;
    const std::optional<Bridge> second =
      first ? findBridge(*polygon, island, first->second + island.size() / 2,
                         {(*polygon)[first->first], island[first->second]})
            : std::nullopt;
    if (!second)
    {
      return false;
    }
    const auto between = [&](const Bridge& from, const Bridge& to)
    {
      Loop part;
      for (const auto& [loop, begin, end] :
           {std::tuple(&std::as_const(*polygon), from.first, to.first),
            std::tuple(&island, to.second, from.second)})
      {
        for (std::size_t at = begin; at != end; at = (at + 1) % loop->size())
        {
          part.push_back((*loop)[at]);
        }
        part.push_back((*loop)[end]);
      }
      return part;
    };
    Loop rest = between(*second, *first);
    *polygon = between(*first, *second);
    polygons.push_back(std::move(rest));
    return true;
  }

  const PlacedRim& m_outer;
  HoleOutline m_outline;
  std::vector<Vec2> m_places;
  std::vector<Loop> m_islands; ///< Those that are not yet joined. They run clockwise.
};

/// For each rim, the smallest that surrounds it, or noIndex.
std::vector<MeshIndex> parentsOf(const std::vector<PlacedRim>& rims)
{
  std::vector<Box> reaches;
  for (const PlacedRim& rim : rims)
  {
    const Vec3 reach = (rim.warp + steepestContinuation * rim.radius) * rim.normal.cwiseAbs();
    reaches.emplace_back(rim.box.min() - reach, rim.box.max() + reach);
  }
  const BoxTree tree(reaches);
  std::vector<MeshIndex> parents(rims.size(), noIndex);
  for (std::size_t rim = 0; rim < rims.size(); ++rim)
  {
    MeshIndex& parent = parents[rim];
    tree.search([&](const Box& box) { return box.contains(rims[rim].centre); },
                [&](std::uint32_t place)
                {
                  const auto other = static_cast<MeshIndex>(tree.order()[place]);
                  if ((parent == noIndex || rims[other].radius < rims[parent].radius) &&
                      rims[other].surrounds(rims[rim]))
                  {
                    parent = other;
                  }
                });
  }
  return parents;
}

} // namespace

HoleOutline HoleOutline::within(const std::vector<MeshIndex>& rim)
{
  HoleOutline outline = {rim, rim.size(), {std::vector<int>(rim.size())}};
  std::iota(outline.polygons[0].begin(), outline.polygons[0].end(), 0);
  return outline;
}

HolePlan planHoles(std::span<const Vec3> points, std::span<const RimShape> shapes)
{
  std::vector<PlacedRim> rims;
  std::ranges::transform(shapes, std::back_inserter(rims),
                         [&](const RimShape& shape) { return PlacedRim(points, shape); });
  const std::vector<MeshIndex> parents = parentsOf(rims);
  std::vector<std::vector<const PlacedRim*>> inners(rims.size());
  for (std::size_t rim = 0; rim < rims.size(); ++rim)
  {
    if (parents[rim] != noIndex && !rims[parents[rim]].ringLiesOnSurface(rims[rim]))
    {
      inners[parents[rim]].push_back(&rims[rim]);
    }
  }
  std::vector<std::size_t> order(rims.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(),
                           [&](std::size_t rim) { return rims[rim].radius; });
  HolePlan plan;
  std::vector<bool> isJoined(rims.size());
  for (const std::size_t rim : order)
  {
    if (isJoined[rim] || rims[rim].isBorder())
    {
      plan.borders += isJoined[rim] ? 0 : 1;
      continue;
    }
    const std::optional<HoleOutline> ring = RingCutter(rims[rim]).cut(inners[rim]);
    plan.holes.push_back(ring ? *ring : HoleOutline::within(shapes[rim].points));
    for (const PlacedRim* inner : inners[rim])
    {
      isJoined[inner - rims.data()] = ring.has_value();
    }
  }
  return plan;
}

} // namespace kerf::surface
