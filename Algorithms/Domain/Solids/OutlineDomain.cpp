#include "Domain/Solids/OutlineDomain.h"

#include "Core/Error.h"

#include <fmt/format.h>

#include <map>

namespace kerf
{
namespace
{

/// A line whose ends are closer than this share of its size, as at an airfoil's tail, is closed.
constexpr double widestTail = 0.1;

using Spot = std::array<double, 2>;

struct Segment
{
  Spot from;
  Spot to;
  std::int32_t patch;
};

using Path = std::vector<Segment>;

double doubledAreaAt(const Spot& apex, const Spot& a, const Spot& b)
{
  return (a[0] - apex[0]) * (b[1] - apex[1]) - (a[1] - apex[1]) * (b[0] - apex[0]);
}

double distanceBetween(const Spot& a, const Spot& b)
{
  return std::hypot(a[0] - b[0], a[1] - b[1]);
}

bool encloses(const Path& loop, const Spot& point)
{
  const auto isCrossed = [&](const Segment& segment)
  {
    const bool rises = segment.to[1] > point[1];
    return (segment.from[1] > point[1]) != rises &&
           (doubledAreaAt(point, segment.from, segment.to) > 0) == rises;
  };
  return std::ranges::count_if(loop, isCrossed) % 2 == 1;
}

/// Strings segments into paths, from their loose ends first.
std::vector<Path> pathsOf(const Path& segments)
{
  std::multimap<Spot, std::size_t> atSpot;
  for (std::size_t k = 0; k < segments.size(); ++k)
  {
    atSpot.insert({{segments[k].from, k}, {segments[k].to, k}});
  }
  std::vector<bool> isUsed(segments.size());
  const auto follow = [&](Spot at)
  {
    Path path;
    for (auto entry = atSpot.lower_bound(at); entry != atSpot.end() && entry->first == at;)
    {
      if (const std::size_t k = entry++->second; !isUsed[k])
      {
        isUsed[k] = true;
        path.push_back(
          {at, segments[k].from == at ? segments[k].to : segments[k].from, segments[k].patch});
        at = path.back().to;
        entry = atSpot.lower_bound(at);
      }
    }
    return path;
  };
  std::vector<Path> paths;
  for (const bool wantsLoose : {true, false})
  {
    for (const auto& [spot, k] : atSpot)
    {
      if (!isUsed[k] && (!wantsLoose || atSpot.count(spot) % 2 == 1))
      {
        paths.push_back(follow(spot));
      }
    }
  }
  return paths;
}

/// One outline as segments that have its region on their left, and those of its open lines.
struct Outline
{
  Outline(const TriangleSoup& soup, int axis)
  {
    const auto spotOf = [&](std::int32_t point) {
      return Spot{soup.points[point][(axis + 1) % 3], soup.points[point][(axis + 2) % 3]};
    };
    Path lines;
    for (std::size_t k = 0; k < soup.triangles.size(); ++k)
    {
      const auto [a, b, c] = soup.triangles[k];
      if (b != c)
      {
        addTriangle({spotOf(a), spotOf(b), spotOf(c)}, soup.patches[k]);
      }
      else if (spotOf(a) != spotOf(b))
      {
        lines.push_back({spotOf(a), spotOf(b), soup.patches[k]});
      }
    }
    for (const auto& [ends, patch] : m_edges)
    {
      boundary.push_back({ends.first, ends.second, patch});
    }
    addLines(pathsOf(lines));
  }

  Path boundary;
  Path open;

private:
  void addTriangle(std::array<Spot, 3> corners, std::int32_t patch)
  {
    std::swap(corners[0], corners[doubledAreaAt(corners[0], corners[1], corners[2]) < 0 ? 1 : 0]);
    for (int k = 0; k < 3; ++k)
    {
      const auto twin = m_edges.find({corners[(k + 1) % 3], corners[k]});
      twin != m_edges.end() ? m_edges.erase(twin)
                            : m_edges.insert({{corners[k], corners[(k + 1) % 3]}, patch});
    }
  }

  void addLines(std::vector<Path> paths)
  {
    std::vector<Path> loops;
    for (Path& path : paths)
    {
      const Segment tail = {path.back().to, path.front().from, path.back().patch};
      const auto reachOf = [&](const Segment& segment)
      { return distanceBetween(segment.to, tail.to); };
      if (distanceBetween(tail.from, tail.to) >
          widestTail * reachOf(std::ranges::max(path, {}, reachOf)))
      {
        open.insert(open.end(), path.begin(), path.end());
        continue;
      }
      path.insert(path.end(), tail.from == tail.to ? 0 : 1, tail);
      loops.push_back(std::move(path));
    }
    for (const Path& loop : loops)
    {
      double area = 0.0;
      std::ranges::for_each(loop, [&](const Segment& segment)
                            { area += doubledAreaAt(loop[0].from, segment.from, segment.to); });
      const auto holds = [&](const Path& other)
      {
        const auto isHeld = [&](const Segment& segment)
        {
          return encloses(
            other, {(segment.from[0] + segment.to[0]) / 2, (segment.from[1] + segment.to[1]) / 2});
        };
        return &other != &loop && std::ranges::all_of(loop, isHeld);
      };
      const bool isBackward = (area < 0) != (std::ranges::count_if(loops, holds) % 2 == 1);
      for (const auto& [from, to, patch] : loop)
      {
        boundary.push_back({isBackward ? to : from, isBackward ? from : to, patch});
      }
    }
  }

  std::multimap<std::pair<Spot, Spot>, std::int32_t> m_edges; ///< Those that have one triangle.
};

/// Draws segments out along an axis.
struct Extruder
{
  int axis;
  std::array<double, 2> levels;

  [[nodiscard]] Vec3 at(const Spot& spot, int end) const
  {
    Vec3 point;
    point[axis] = levels[end];
    point[(axis + 1) % 3] = spot[0];
    point[(axis + 2) % 3] = spot[1];
    return point;
  }

  [[nodiscard]] std::array<Triangle, 2> wallOf(const Segment& segment, Material solid,
                                               std::int32_t firstPatch) const
  {
    const auto& [a, b, patch] = segment;
    return {{{{at(a, 0), at(b, 0), at(b, 1)}, solid, firstPatch + patch},
             {{at(a, 0), at(b, 1), at(a, 1)}, solid, firstPatch + patch}}};
  }
};

} // namespace

OutlineDomain::OutlineDomain(const std::vector<NamedSurface>& outlines, int axis, double level)
{
  for (const NamedSurface& outline : outlines)
  {
    for (const Vec3& point : outline.soup.points)
    {
      if (!point.allFinite())
      {
        throw InputError("A point of the outline {} is not finite.", outline.name);
      }
      bounds.extend(point);
    }
  }
  const double reach = bounds.sizes().maxCoeff();
  const Extruder extruder = {axis, {level - reach, level + reach}};

  std::vector<Triangle> walls;
  std::vector<Triangle> ends; // Fans that may overlap: they only make the winding numbers whole.
  std::vector<Triangle> sheets;
  for (const auto& [name, soup, file] : outlines)
  {
    const auto material = static_cast<Material>(legend.materials.size());
    const auto firstPatch = static_cast<std::int32_t>(legend.patches.size());
    const Outline outline(soup, axis);
    legend.materials.push_back({name, material, !outline.boundary.empty() || outline.open.empty()});
    m_bodies.materials.push_back(material);
    for (const std::string& patch : soup.patchNames)
    {
      legend.patches.push_back({patch, material, file});
    }
    for (const Segment& segment : outline.boundary)
    {
      std::ranges::copy(extruder.wallOf(segment, material, firstPatch), std::back_inserter(walls));
      for (int end = 0; end < 2; ++end)
      {
        const std::array corners = {extruder.at(outline.boundary[0].from, end),
                                    extruder.at(segment.from, end), extruder.at(segment.to, end)};
        ends.push_back(Triangle{corners, material, 0}.facing(2 * end - 1));
      }
    }
    for (const Segment& segment : outline.open)
    {
      std::ranges::copy(extruder.wallOf(segment, material, firstPatch), std::back_inserter(sheets));
    }
  }
  if (walls.empty() && sheets.empty())
  {
    throw InputError("The outlines have no length in the plane at right angles to EmptyAxis.");
  }
  m_bodies.triangles = Triangles(walls);
  m_bodies.onBox = Triangles(ends);

  shells::FeatureFinder finder(legend.patches.size());
  TriangleSoup all;
  for (const auto& [corners, solid, patch] : walls)
  {
    appendSoup(all, {{corners.begin(), corners.end()}, {{0, 1, 2}}, {0}, {}}, patch);
  }
  finder.addBorders(shells::Fabric(all), 0);
  std::ranges::for_each(sheets, [&](const Triangle& facet) { finder.addToSheets(facet); });
  features = finder.finish(m_bodies, legend, false);
  bounds.min()[axis] = bounds.max()[axis] = level;
}

std::unique_ptr<Probe> OutlineDomain::probe() const
{
  return std::make_unique<BodyProbe>(m_bodies);
}

} // namespace kerf
