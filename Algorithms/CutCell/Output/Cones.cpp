#include "CutCell/Output/Cones.h"

#include "CutCell/Cutting/Skin.h"

#include <Eigen/Cholesky>

#include <algorithm>
#include <map>

namespace kerf::cutcell
{
namespace
{

using Front = std::vector<Tile>;
using TilePlane = Eigen::Hyperplane<double, 3>;

double depthBehind(const std::vector<TilePlane>& planes, const Vec3& point)
{
  double depth = HUGE_VAL;
  for (const TilePlane& plane : planes)
  {
    depth = std::min(depth, -plane.signedDistance(point));
  }
  return depth;
}

/// The point deepest behind all the planes, by Newton's method on a logarithmic barrier.
/// It stops as soon as it has half of the greatest depth.
Vec3 deepestPoint(const std::vector<TilePlane>& planes, const Vec3& start, double size)
{
  Eigen::Vector4d state;
  state << start, depthBehind(planes, start) - 0.1 * size;
  const auto count = static_cast<double>(planes.size());
  for (double barrier = 0.1 * size / count; barrier > 1e-10 * size; barrier /= 4)
  {
    double decrement = 1.0;
    for (int step = 0; step < 30 && decrement > 0.2; ++step)
    {
      Eigen::Vector4d gradient(0, 0, 0, -1 / barrier);
      Eigen::Matrix4d hessian = Eigen::Matrix4d::Identity() / (size * size);
      for (const TilePlane& plane : planes)
      {
        const Eigen::Vector4d pull =
          plane.normal().homogeneous() / (-plane.signedDistance(state.head<3>()) - state[3]);
        gradient += pull;
        hessian += pull * pull.transpose();
      }
      const Eigen::Vector4d move = hessian.llt().solve(-gradient);
      decrement = std::sqrt(-gradient.dot(move));
      state += move / (1 + decrement);
    }
    if (!(std::abs(state[3]) < 2 * count * barrier)) // Otherwise even the sign is in doubt.
    {
      break;
    }
  }
  return state.allFinite() ? Vec3(state.head<3>()) : start;
}

/// An advancing front. Each step joins a new apex to all the tiles that it sees.
class ConeFiller
{
public:
  ConeFiller(std::vector<Vec3>& points, double thinnest, unsigned attempt)
    : m_points(points)
    , m_thinnest(thinnest)
    , m_attempt(attempt)
  {
  }

  bool fill(const Front& front)
  {
    std::vector<TilePlane> planes;
    Box box;
    Vec3 middle = Vec3::Zero();
    for (const Tile& tile : front)
    {
      const Vec3& first = at(tile, 0);
      planes.emplace_back((at(tile, 1) - first).cross(at(tile, 2) - first).normalized(), first);
      box.extend(first).extend(at(tile, 1)).extend(at(tile, 2));
      middle += centreOf(tile) / static_cast<double>(front.size());
    }
    const double size = box.sizes().norm();
    Vec3 apex =
      depthBehind(planes, middle) > 0.06 * size ? middle : deepestPoint(planes, middle, size);
    std::vector<bool> seen(front.size(), true);
    if (!(depthBehind(planes, apex) > m_thinnest) &&
        (--m_stepsLeft < 0 || !chooseApex(front, planes, size, apex, seen)))
    {
      return false;
    }
    m_points.push_back(apex);
    const Front rest = advance(front, seen);
    return !m_isTangled &&
           std::ranges::all_of(partsOf(rest), [&](const Front& part) { return fill(part); });
  }

  std::vector<Cone> cones;

private:
  [[nodiscard]] const Vec3& at(const Tile& tile, int k) const
  {
    return m_points[tile.corners[k % tile.size]];
  }
  [[nodiscard]] Vec3 centreOf(const Tile& tile) const
  {
    return (at(tile, 0) + at(tile, 1) + at(tile, 2) + at(tile, tile.size - 1)) / 4;
  }

  /// Whether a segment passes through a triangle, or may do so.
  static bool pierces(const Vec3& from, const Vec3& to, const Vec3& a, const Vec3& b, const Vec3& c)
  {
    const Vec3 normal = (b - a).cross(c - a);
    const Vec3 way = to - from;
    const auto side = [&](const Vec3& p, const Vec3& q)
    { return way.dot((p - from).cross(q - from)); };
    const auto [least, most] = std::minmax({side(a, b), side(b, c), side(c, a)});
    return normal.dot(from - a) * normal.dot(to - a) < 0 && least * most >= 0;
  }

  /// Whether a segment meets the cone over a tile or, with no apex, the tile itself.
  [[nodiscard]] bool meets(int from, const Vec3& start, int to, const Tile& tile,
                           const Vec3* apex) const
  {
    for (int k = apex != nullptr ? 0 : 1; k < (apex != nullptr ? tile.size : tile.size - 1); ++k)
    {
      const std::array ids = {tile.corners[k], tile.corners[(k + 1) % tile.size],
                              apex != nullptr ? -2 : tile.corners[0]};
      const bool sharesAnEnd =
        std::ranges::any_of(ids, [&](int id) { return id == from || id == to; });
      if (!sharesAnEnd && pierces(start, m_points[to], at(tile, k), at(tile, k + 1),
                                  apex != nullptr ? *apex : at(tile, 0)))
      {
        return true;
      }
    }
    return false;
  }

  /// Only a tile that faces away from the apex can hide another.
  [[nodiscard]] bool hides(const Tile& screen, const Tile& tile, const Vec3& apex) const
  {
    for (int k = 0; k < 4; ++k)
    {
      const int from = screen.corners[k % screen.size];
      if ((k < tile.size && meets(-1, apex, tile.corners[k], screen, nullptr)) ||
          (k < screen.size &&
           meets(from, m_points[from], screen.corners[(k + 1) % screen.size], tile, &apex)))
      {
        return true;
      }
    }
    return false;
  }

  [[nodiscard]] std::vector<bool> seenFrom(const Vec3& apex, const Front& front,
                                           const std::vector<TilePlane>& planes,
                                           double clearance) const
  {
    std::vector<bool> seen(front.size());
    for (std::size_t k = 0; k < front.size(); ++k)
    {
      seen[k] = -planes[k].signedDistance(apex) > clearance;
    }
    for (std::size_t screen = 0; screen < front.size(); ++screen)
    {
      for (std::size_t k = 0; planes[screen].signedDistance(apex) > 0 && k < front.size(); ++k)
      {
        seen[k] = seen[k] && !hides(front[screen], front[k], apex);
      }
    }
    return seen;
  }

  /// How far it is from the middle of a tile, straight in, to the next one.
  [[nodiscard]] double thicknessAt(std::size_t tile, const Front& front,
                                   const std::vector<TilePlane>& planes, double size) const
  {
    const Vec3 start = centreOf(front[tile]);
    const Vec3 inward = -planes[tile].normal();
    double thickness = 0.5 * size;
    for (std::size_t k = 0; k < front.size(); ++k)
    {
      const Vec3 end = start + thickness * inward;
      const Tile& other = front[k];
      if (k != tile &&
          (pierces(start, end, at(other, 0), at(other, 1), at(other, 2)) ||
           (other.size == 4 && pierces(start, end, at(other, 0), at(other, 2), at(other, 3)))))
      {
        thickness = -planes[k].signedDistance(start) / planes[k].normal().dot(inward);
      }
    }
    return thickness;
  }

  /// Of some points behind the tiles that `apex` cannot see, the one that sees the most.
  bool chooseApex(const Front& front, const std::vector<TilePlane>& planes, double size, Vec3& apex,
                  std::vector<bool>& seen)
  {
    std::vector<std::size_t> order(front.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {},
                             [&](std::size_t k) { return -planes[k].signedDistance(apex); });
    double best = 0.0;
    for (std::size_t k = 0; k < std::min<std::size_t>(order.size(), 4 + 2 * m_attempt); ++k)
    {
      const double thickness = thicknessAt(order[k], front, planes, size) / size;
      for (const double reach : {0.5 * thickness, 0.15 * thickness, 0.02 * thickness})
      {
        const Vec3 jitter(draw() - 0.5, draw() - 0.5, draw() - 0.5);
        const Vec3 point =
          centreOf(front[order[k]]) - reach * size * (planes[order[k]].normal() + 0.8 * jitter);
        std::vector<bool> found =
          seenFrom(point, front, planes, std::max(m_thinnest, 0.02 * reach * size));
        const double score = static_cast<double>(std::ranges::count(found, true)) *
                             (1 + reach + 0.1 * m_attempt * draw());
        if (score > best)
        {
          best = score;
          apex = point;
          seen = std::move(found);
        }
      }
    }
    return best > 0;
  }

  /// From 0 to 1, and the same in every run.
  double draw()
  {
    m_random = m_random * 1664525U + 1013904223U + 2 * m_attempt;
    return m_random * 0x1p-32;
  }

  /// Makes the cones from the last point, and returns what is left to fill.
  Front advance(const Front& front, const std::vector<bool>& seen)
  {
    const int apex = static_cast<int>(m_points.size()) - 1;
    Front rest;
    boost::container::small_vector<std::pair<int, int>, 192> edges;
    for (std::size_t k = 0; k < front.size(); ++k)
    {
      for (int j = 0; seen[k] && j < front[k].size; ++j)
      {
        edges.emplace_back(front[k].corners[j], front[k].corners[(j + 1) % front[k].size]);
      }
      seen[k] ? cones.push_back({front[k], apex}) : rest.push_back(front[k]);
    }
    std::sort(edges.begin(), edges.end());
    m_isTangled |= std::adjacent_find(edges.begin(), edges.end()) != edges.end();
    std::map<std::pair<int, int>, int> unmatched;
    for (const Tile& tile : rest)
    {
      for (int k = 0; k < tile.size; ++k)
      {
        const int from = tile.corners[k];
        const int to = tile.corners[(k + 1) % tile.size];
        unmatched[std::minmax(from, to)] += from < to ? 1 : -1;
      }
    }
    for (const auto& [edge, surplus] : unmatched)
    {
      const Tile side = {
        {surplus > 0 ? edge.second : edge.first, surplus > 0 ? edge.first : edge.second, apex, 0},
        3,
        -1};
      rest.insert(rest.end(), std::abs(surplus), side);
    }
    return rest;
  }

  /// The parts that share no edge.
  static std::vector<Front> partsOf(const Front& front)
  {
    Groups groups;
    groups.reset(front.size());
    std::map<std::pair<int, int>, int> tileAtEdge;
    for (int index = 0; index < std::ssize(front); ++index)
    {
      const Tile& tile = front[index];
      for (int k = 0; k < tile.size; ++k)
      {
        groups.unite(
          index,
          tileAtEdge
            .try_emplace(std::minmax(tile.corners[k], tile.corners[(k + 1) % tile.size]), index)
            .first->second);
      }
    }
    std::vector<Front> parts(front.size());
    for (int index = 0; index < std::ssize(front); ++index)
    {
      parts[groups.of(index)].push_back(front[index]);
    }
    std::erase_if(parts, [](const Front& part) { return part.empty(); });
    return parts;
  }

  std::vector<Vec3>& m_points;
  double m_thinnest;
  unsigned m_attempt;
  std::uint32_t m_random = 1;
  int m_stepsLeft = 12;
  bool m_isTangled = false; ///< Whether two cones overlap.
};

} // namespace

std::optional<std::vector<Cone>> fillWithCones(const std::vector<Tile>& tiles,
                                               std::vector<Vec3>& points, double thinnest,
                                               unsigned attempts)
{
  const std::size_t given = points.size();
  for (unsigned attempt = 0; attempt < attempts; ++attempt)
  {
    if (ConeFiller filler(points, thinnest, attempt); filler.fill(tiles))
    {
      return std::move(filler.cones);
    }
    points.resize(given);
  }
  return {};
}

} // namespace kerf::cutcell
