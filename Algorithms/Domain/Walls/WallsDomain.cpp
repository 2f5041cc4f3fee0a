#include "Domain/Walls/WallsDomain.h"

#include "Core/Error.h"
#include "Core/Parallel.h"
#include "Core/PolyhedralMesh.h"
#include "Core/Words.h"
#include "Domain/Repair/Lids.h"
#include "Domain/Repair/Shells.h"
#include "Domain/Walls/Contacts.h"

#include <fmt/format.h>

#include <map>

namespace kerf
{
namespace
{

/// The patch of the sides of the box, which the mesher names itself.
constexpr std::int32_t sideOfBox = INT32_MIN;

TriangleSoup joinedWalls(const std::vector<NamedSurface>& walls, const std::optional<Box>& box,
                         Legend& legend)
{
  TriangleSoup all;
  for (const auto& [name, soup, file] : walls)
  {
    appendSoup(all, soup, static_cast<std::int32_t>(legend.patches.size()));
    for (const std::string& patch : soup.patchNames)
    {
      legend.patches.push_back({patch, 0, file});
    }
  }
  if (box)
  {
    TriangleSoup sides;
    for (const int corner : {0, 1, 3, 2, 4, 5, 7, 6})
    {
      sides.points.push_back(box->corner(static_cast<Box::CornerType>(corner)));
    }
    for (const auto& [a, b, c, d] : hexahedronFaces)
    {
      sides.triangles.insert(sides.triangles.end(), {{a, b, c}, {a, c, d}});
    }
    sides.patches.resize(sides.triangles.size());
    appendSoup(all, sides, sideOfBox);
  }
  return all;
}

/// Some rays, and the area that they stand for.
struct View
{
  double area = 0.0;
  int rays = 0;

  void add(const View& other) { *this = {area + other.area, rays + other.rays}; }
};

/// Gathers the sides that see each other into rooms. Item 0 is the sky, and item k + 1 is side k.
/// Each group joins the one that most of its area looks at, so a few rays through a crack join
/// nothing, and nor do the many slivers in it.
shells::SignedSets roomsOfSides(const shells::Sight& sight, std::int32_t sideCount,
                                Progress& progress)
{
  constexpr double leastShare = 0.02;
  constexpr int fewRays = 40; // Among more, a single one may have slipped through.
  std::vector<std::vector<std::int32_t>> seen(sideCount);
  forEach(seen.size(), 4, progress,
          [&](std::size_t side)
          {
            seen[side] =
              sight.seenFrom(static_cast<std::int32_t>(side), [](std::int32_t) { return true; });
          });
  shells::SignedSets rooms(sideCount + 1);
  for (bool joined = true; std::exchange(joined, false);)
  {
    progress.check();
    std::map<std::int32_t, std::map<std::int32_t, View>> views;
    for (std::int32_t side = 0; side < sideCount; ++side)
    {
      auto& view = views[rooms.find(side + 1).set];
      for (const std::int32_t other : seen[side])
      {
        view[rooms.find(other + 1).set].add(
          {sight.areaOf(side) / static_cast<double>(seen[side].size()), 1});
      }
    }
    for (const auto& [room, view] : views)
    {
      View all;
      std::pair<View, std::int32_t> most = {{}, room};
      for (const auto& [other, part] : view)
      {
        all.add(part);
        most = other != room && part.area > most.first.area ? std::pair(part, other) : most;
      }
      if (all.rays > fewRays ? most.first.rays > 1 && most.first.area > leastShare * all.area
                             : most.first.rays > 0)
      {
        rooms.join(room, most.second);
        joined = true;
      }
    }
  }
  return rooms;
}

/// The closed surface of a room.
struct RoomSurface
{
  LargeVector<Triangle> triangles; ///< A triangle's solid is the room beyond it.
  double area = 0.0;
  double spannedArea = 0.0;
  std::size_t firstSpanning = 0; ///< Of the triangles that close its gaps, which come last.

  /// Whether it is more than a sliver between walls that nearly coincide.
  [[nodiscard]] bool isRoom(double tolerance) const
  {
    double volume = 0.0;
    for (const Triangle& triangle : triangles)
    {
      volume += triangle.doubledArea().dot(triangle.corners[0] - triangles[0].corners[0]) / 6;
    }
    return volume > tolerance * area && spannedArea < area / 2;
  }
};

/// The first is the outside's, and is empty. Walls with one room on both sides go to `finder`.
std::vector<RoomSurface> surfacesOfRooms(const shells::Fabric& fabric, double tolerance,
                                         shells::FeatureFinder& finder, Progress& progress)
{
  const shells::Sheets sheets = shells::sheetsBetweenContacts(fabric, tolerance, progress);
  std::int32_t count = 0;
  const auto rooms =
    roomsOfSides(shells::Sight(fabric, sheets, tolerance), 2 * sheets.count, progress)
      .numbered(count);
  const auto forEachRoom = [&](std::size_t facet, const auto& visit)
  {
    const auto [sheet, sign] = sheets.ofFacet[facet];
    const std::array<std::int32_t, 2> sides = {rooms[2 * sheet + 1].set, rooms[2 * sheet + 2].set};
    for (int side = 0; side < 2; ++side)
    {
      if (sides[side] != 0 && sides[0] != sides[1])
      {
        visit(sides[side], side == 0 ? -sign : sign);
      }
    }
  };
  std::vector<RoomSurface> surfaces(count);
  for (std::size_t facet = 0; facet < fabric.facets.size(); ++facet)
  {
    const Triangle triangle = {fabric.cornersOf(facet), 0, fabric.patches[facet]};
    const std::int32_t sheet = sheets.ofFacet[facet].set;
    if (rooms[2 * sheet + 1].set == rooms[2 * sheet + 2].set && triangle.patch != sideOfBox)
    {
      finder.addToSheets(triangle);
    }
    forEachRoom(facet,
                [&](std::int32_t room, int sign)
                {
                  surfaces[room].triangles.push_back(triangle.facing(sign));
                  surfaces[room].triangles.back().solid =
                    rooms[2 * sheet + 1].set + rooms[2 * sheet + 2].set - room;
                  surfaces[room].area += triangle.doubledArea().norm() / 2;
                });
  }
  auto gaps = shells::gapsOf(fabric, count, 0, forEachRoom);
  forEach(count, 1, progress,
          [&](std::size_t room)
          {
            surfaces[room].firstSpanning = surfaces[room].triangles.size();
            surfaces[room].spannedArea =
              shells::spanGaps(fabric.points, std::move(gaps[room]), 0, surfaces[room].triangles);
          });
  return surfaces;
}

/// Whether a room that the sides of a box help to close lies beyond them.
bool isBeyond(const RoomSurface& room, const Box& box)
{
  double inward = 0.0;
  for (const Triangle& triangle : room.triangles)
  {
    inward += triangle.patch == sideOfBox
                ? triangle.doubledArea().dot(box.center() - triangle.corners[0])
                : 0.0;
  }
  return inward > 0;
}

/// For each of them its material, or 0 if it is no room.
std::vector<Material> materialsOfRooms(const std::vector<RoomSurface>& surfaces, double tolerance,
                                       const std::optional<Box>& box)
{
  std::vector<Material> materials(surfaces.size());
  for (Material count = 0, k = 0; k < std::ssize(surfaces); ++k)
  {
    materials[k] =
      surfaces[k].isRoom(tolerance) && !(box && isBeyond(surfaces[k], *box)) ? ++count : 0;
  }
  return materials;
}

std::string describeOpening(const RoomSurface& room, const std::string& name)
{
  const Triangle& largest = *std::ranges::max_element(
    std::span(room.triangles).subspan(room.firstSpanning), {},
    [](const Triangle& triangle) { return triangle.doubledArea().squaredNorm(); });
  return fmt::format("{} near {}", name, placeInWords(largest.at(Vec3::Constant(1.0 / 3))));
}

} // namespace

WallsDomain::WallsDomain(const std::vector<NamedSurface>& walls, Progress& progress,
                         const SurfaceOptions& options)
{
  const TriangleSoup whole = joinedWalls(walls, options.walledBox, legend);
  const shells::Fabric uncut(whole);
  const double tolerance = 2e-6 * uncut.bounds.diagonal().norm();
  const TriangleSoup cut = shells::cutAtContacts(uncut, tolerance, progress);
  const shells::Fabric fabric(cut);
  shells::FeatureFinder finder(legend.patches.size());
  finder.addBorders(fabric, 0);

  LargeVector<Triangle> triangles;
  LargeVector<Triangle> onBox;
  std::vector<std::string> leaks;
  const std::vector<RoomSurface> surfaces = surfacesOfRooms(fabric, tolerance, finder, progress);
  const std::vector<Material> materials = materialsOfRooms(surfaces, tolerance, options.walledBox);
  std::vector<std::set<std::pair<Material, Material>>> sides(legend.patches.size());
  for (std::size_t index = 0; index < surfaces.size(); ++index)
  {
    const RoomSurface& surface = surfaces[index];
    const Material room = materials[index];
    if (room == 0)
    {
      continue;
    }
    legend.materials.push_back({fmt::format("region{}", room), room});
    m_bodies.materials.push_back(room);
    for (std::size_t k = 0; k < surface.triangles.size(); ++k)
    {
      const auto& [corners, beyond, patch] = surface.triangles[k];
      if (patch == sideOfBox)
      {
        onBox.push_back({corners, room, 0});
        continue;
      }
      triangles.push_back(
        {corners, room, options.namesLids && k >= surface.firstSpanning ? ~patch : patch});
      sides[patch].insert(std::minmax(room, materials[beyond]));
      Material& owner = legend.patches[patch].material;
      owner = owner == 0 ? room : owner;
    }
    if (surface.spannedArea > 1e-4 * surface.area)
    {
      leaks.push_back(describeOpening(surface, legend.materials.back().name));
    }
  }
  if (legend.materials.size() == 1 && options.needsVolume)
  {
    throw InputError(
      "The walls enclose no space. Each must reach the walls around it. If the sides of "
      "Bounds close it, set BoundsAreWalls or KeepPoints.");
  }
  if (!leaks.empty())
  {
    warnings.push_back(fmt::format("The walls have small openings, which were closed: those of {}.",
                                   fmt::join(leaks, ", ")));
  }

  shells::nameLids(triangles, legend);
  m_bodies.triangles = Triangles(triangles);
  m_bodies.onBox = Triangles(onBox);
  if (const std::shared_ptr<Features> found = finder.finish(m_bodies, legend, true))
  {
    found->sides = std::move(sides);
    features = found;
  }
  bounds = triangles.empty() ? uncut.bounds : m_bodies.triangles.tree.bounds();
}

std::unique_ptr<Probe> WallsDomain::probe() const
{
  return std::make_unique<BodyProbe>(m_bodies);
}

} // namespace kerf
