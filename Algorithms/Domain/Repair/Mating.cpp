#include "Domain/Repair/Mating.h"

#include "Core/Parallel.h"

#include <boost/container/static_vector.hpp>

#include <map>
#include <set>

namespace kerf::shells
{
namespace
{

using Interval1d = Eigen::AlignedBox1d;

/// How far the true surface may be from a triangle, judged by the gentle bends at its edges.
double chordErrorOf(std::uint32_t place, const Triangles& triangles)
{
  const Triangle& own = triangles.all[place];
  double error = 0.0;
  const auto bendTo = [&](std::uint32_t near)
  {
    if (!overlap(triangles.boxes[near], triangles.boxes[place]))
    {
      return;
    }
    const Triangle& other = triangles.all[near];
    const double bend = (triangles.normals[near] - triangles.normals[place]).norm();
    for (int k = 0; k < 3 && other.solid == own.solid && bend < 0.55; ++k)
    {
      const Vec3& from = own.corners[k];
      const Vec3& to = own.corners[(k + 1) % 3];
      if (std::ranges::count(other.corners, from) > 0 && std::ranges::count(other.corners, to) > 0)
      {
        const double width =
          std::min(own.doubledArea().norm(), other.doubledArea().norm()) / (to - from).norm();
        error = std::max(error, width * bend / 3);
      }
    }
  };
  triangles.tree.search([&](const Box& box) { return overlap(box, triangles.boxes[place]); },
                        bendTo);
  return error;
}

/// The heights over `base` of the part of `other` that lies straight above or below it.
Interval1d heightsOver(const Triangle& base, const Vec3& normal, const Triangle& other)
{
  using Polygon = boost::container::static_vector<Vec3, 16>;
  Polygon part(other.corners.begin(), other.corners.end());
  for (int side = 0; side < 3; ++side)
  {
    const Vec3 edge = base.corners[(side + 1) % 3] - base.corners[side];
    const auto depthOf = [&](const Vec3& point) // A little less, so that neighbours do not count.
    {
      return normal.cross(edge).dot(point - base.corners[side]) - 1e-3 * base.doubledArea().norm();
    };
    Polygon kept;
    for (std::size_t k = 0; k < part.size(); ++k)
    {
      const Vec3& next = part[(k + 1) % part.size()];
      const double from = depthOf(part[k]);
      const double to = depthOf(next);
      if (from > 0)
      {
        kept.push_back(part[k]);
      }
      if ((from > 0) != (to > 0))
      {
        kept.emplace_back(part[k] + from / (from - to) * (next - part[k]));
      }
    }
    part = kept;
  }
  Interval1d heights;
  for (const Vec3& point : part)
  {
    heights.extend(Interval1d::VectorType(normal.dot(point - base.corners[0])));
  }
  return heights;
}

/// A triangle of the later of two shells, and how it lies against one of the earlier.
struct Slit
{
  std::uint32_t place;
  Material earlier;
  double width;
  bool touches;
};

/// Of two triangles, the one that is further from its true surface finds the other.
void addSlitsAt(std::uint32_t place, const Triangles& triangles, double hair,
                std::vector<Slit>& slits)
{
  const Triangle& own = triangles.all[place];
  const Vec3& normal = triangles.normals[place];
  const double reach = 2 * chordErrorOf(place, triangles) + hair;
  const Box around(triangles.boxes[place].min().array() - reach,
                   triangles.boxes[place].max().array() + reach);
  triangles.tree.search(
    [&](const Box& box) { return overlap(box, around); },
    [&](std::uint32_t near)
    {
      const Triangle& other = triangles.all[near];
      if (!overlap(triangles.boxes[near], around) || other.solid == own.solid ||
          triangles.normals[near].dot(normal) > -0.85)
      {
        return;
      }
      const Interval1d heights = heightsOver(own, normal, other);
      if (!heights.isEmpty() && heights.min()[0] > -reach && heights.max()[0] < reach)
      {
        slits.push_back({own.solid > other.solid ? place : near, std::min(own.solid, other.solid),
                         heights.max()[0], heights.min()[0] < hair + 0.02 * reach});
      }
    });
}

std::vector<Slit> findSlits(const std::vector<Shell>& shells, const Triangles& triangles,
                            double hair, Progress& progress)
{
  const ShellTree tree(shells);
  return gather<Slit>(triangles.all.size(), 1024, progress,
                      [&](std::uint32_t place, std::vector<Slit>& found)
                      {
                        const Box& box = triangles.boxes[place];
                        const double reach = 0.3 * box.sizes().maxCoeff() + hair;
                        if (tree.anyAt({box.min().array() - reach, box.max().array() + reach},
                                       [&](Material shell)
                                       { return shell != triangles.all[place].solid; }))
                        {
                          addSlitsAt(place, triangles, hair, found);
                        }
                      });
}

} // namespace

void closeSlits(const std::vector<Shell>& shells, Triangles& triangles, Progress& progress)
{
  if (shells.size() < 3)
  {
    return;
  }
  const double hair = 1e-6 * triangles.tree.bounds().diagonal().norm(); // Rounding to float32.
  const std::vector<Slit> slits = findSlits(shells, triangles, hair, progress);
  std::set<std::pair<Material, Material>> touching;
  for (const Slit& slit : slits)
  {
    if (slit.touches)
    {
      touching.emplace(slit.earlier, triangles.all[slit.place].solid);
    }
  }

  using Corner = std::tuple<Material, double, double, double>;
  const auto cornerOf = [](const Triangle& triangle, const Vec3& at)
  { return Corner(triangle.solid, at.x(), at.y(), at.z()); };
  std::map<Corner, Vec3> moves;
  for (const Slit& slit : slits)
  {
    const Triangle& triangle = triangles.all[slit.place];
    const Vec3& normal = triangles.normals[slit.place];
    if (slit.width > 1e-6 * hair && touching.contains({slit.earlier, triangle.solid}))
    {
      for (const Vec3& at : triangle.corners)
      {
        Vec3& move = moves.try_emplace(cornerOf(triangle, at), Vec3::Zero()).first->second;
        move += std::max(0.0, 1.2 * slit.width - move.dot(normal)) * normal;
      }
    }
  }
  if (moves.empty())
  {
    return;
  }
  LargeVector<Triangle> moved(triangles.all.begin(), triangles.all.end());
  for (Triangle& triangle : moved)
  {
    for (Vec3& at : triangle.corners)
    {
      const auto move = moves.find(cornerOf(triangle, at));
      at = move == moves.end() ? at : at + move->second;
    }
  }
  triangles = Triangles(moved);
}

} // namespace kerf::shells
