#include "Domain/Walls/WallsDomain.h"

#include "Core/Error.h"
#include "Core/Parallel.h"
#include "Domain/Repair/Shells.h"
#include "Domain/Walls/Contacts.h"

#include <fmt/format.h>

#include <map>

namespace kerf
{
namespace
{

TriangleSoup joinedWalls(const std::vector<NamedSurface>& walls)
{
  TriangleSoup all;
  for (const auto& [name, soup] : walls)
  {
    const auto first = static_cast<std::int32_t>(all.points.size());
    for (std::size_t k = 0; k < soup.triangles.size(); ++k)
    {
      const auto [a, b, c] = soup.triangles[k];
      all.triangles.push_back({first + a, first + b, first + c});
      all.patches.push_back(static_cast<std::int32_t>(all.patchNames.size()) + soup.patches[k]);
    }
    all.points.insert(all.points.end(), soup.points.begin(), soup.points.end());
    all.patchNames.insert(all.patchNames.end(), soup.patchNames.begin(), soup.patchNames.end());
  }
  return all;
}

/// Gathers the sides that see each other into rooms. Item 0 is the sky, and item k + 1 is side k.
/// Each group joins the one that it sees most of, so a few rays through a crack join nothing.
shells::SignedSets roomsOfSides(const shells::Sight& sight, std::int32_t sideCount,
                                Progress& progress)
{
  constexpr double leastShare = 0.02;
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
    std::map<std::int32_t, std::map<std::int32_t, int>> views;
    for (std::int32_t side = 0; side < sideCount; ++side)
    {
      auto& view = views[rooms.find(side + 1).set];
      for (const std::int32_t other : seen[side])
      {
        ++view[rooms.find(other + 1).set];
      }
    }
    for (const auto& [room, view] : views)
    {
      int rays = 0;
      std::pair<int, std::int32_t> most = {0, room};
      for (const auto& [other, count] : view)
      {
        rays += count;
        most = other == room ? most : std::max(most, {count, other});
      }
      if (most.first > (rays > 40 ? std::max(1.0, leastShare * rays) : 0.0))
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
  LargeVector<Triangle> triangles;
  double area = 0.0;
  double spannedArea = 0.0;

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

/// The first is the outside's, and is empty.
std::vector<RoomSurface> surfacesOfRooms(const shells::Fabric& fabric, double tolerance,
                                         Progress& progress)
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
    forEachRoom(facet,
                [&](std::int32_t room, int sign)
                {
                  surfaces[room].triangles.push_back(triangle.facing(sign));
                  surfaces[room].area += triangle.doubledArea().norm() / 2;
                });
  }
  auto gaps = shells::gapsOf(fabric, count, 0, forEachRoom);
  forEach(count, 1, progress,
          [&](std::size_t room)
          {
            surfaces[room].spannedArea =
              shells::spanGaps(fabric.points, std::move(gaps[room]), 0, surfaces[room].triangles);
          });
  return surfaces;
}

} // namespace

WallsDomain::WallsDomain(const std::vector<NamedSurface>& walls, Progress& progress)
{
  const TriangleSoup whole = joinedWalls(walls);
  const shells::Fabric uncut(whole);
  const double tolerance = 2e-6 * uncut.bounds.diagonal().norm();
  const TriangleSoup cut = shells::cutAtContacts(uncut, tolerance, progress);
  for (const std::string& patch : whole.patchNames)
  {
    legend.patches.push_back({patch, 0});
  }

  LargeVector<Triangle> triangles;
  std::vector<std::string> leaky;
  for (const RoomSurface& surface : surfacesOfRooms(shells::Fabric(cut), tolerance, progress))
  {
    if (!surface.isRoom(tolerance))
    {
      continue;
    }
    const auto room = static_cast<Material>(legend.materials.size());
    legend.materials.push_back({fmt::format("region{}", room), room});
    m_bodies.materials.push_back(room);
    for (const auto& [corners, unset, patch] : surface.triangles)
    {
      triangles.push_back({corners, room, patch});
      Material& owner = legend.patches[patch].material;
      owner = owner == 0 ? room : owner;
    }
    if (surface.spannedArea > 1e-4 * surface.area)
    {
      leaky.push_back(legend.materials.back().name);
    }
  }
  if (triangles.empty())
  {
    throw InputError("The walls enclose no space. Each must reach the walls around it.");
  }
  if (!leaky.empty())
  {
    warnings.push_back(fmt::format("The walls of {} have small openings, which were closed.",
                                   fmt::join(leaky, ", ")));
  }
  m_bodies.triangles = Triangles(triangles);
  bounds = m_bodies.triangles.tree.bounds();
}

std::unique_ptr<Probe> WallsDomain::probe() const
{
  return std::make_unique<BodyProbe>(m_bodies);
}

} // namespace kerf
