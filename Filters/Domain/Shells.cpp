#include "Domain/Shells.h"

#include "Core/Parallel.h"
#include "Domain/Junctions.h"

#include <map>
#include <numeric>

namespace kerf::shells
{
namespace
{

/// Measures the shells of the triangles from `first` on, and turns those that face inward.
void faceOutward(Shells& shells, std::size_t firstShell, std::size_t first)
{
  const std::span triangles = std::span(shells.triangles).subspan(first);
  std::vector<Vec3> anchors(shells.all.size() - firstShell);
  for (const Triangle& triangle : triangles)
  {
    Shell& shell = shells.all[triangle.solid];
    Vec3& anchor = anchors[triangle.solid - firstShell];
    anchor = shell.box.isEmpty() ? triangle.corners[0] : anchor;
    shell.box.extend(triangle.box());
    shell.volume += triangle.doubledArea().dot(triangle.corners[0] - anchor) / 6;
  }
  const std::span added = std::span(shells.all).subspan(firstShell);
  if (std::ranges::none_of(added, [](const Shell& shell) { return shell.volume < 0; }))
  {
    return;
  }
  for (Triangle& triangle : triangles)
  {
    triangle = triangle.facing(shells.all[triangle.solid].volume < 0 ? -1 : 1);
  }
  for (Shell& shell : added)
  {
    if (shell.volume < 0)
    {
      shell.volume = -shell.volume;
      shell.outwardArea = -shell.outwardArea;
      std::swap(shell.outwardFacets, shell.inwardFacets);
    }
  }
}

/// 1 or -1 as the file has most of a shell facing outward or inward, and else 0.
int facingInFile(const Shell& shell)
{
  return static_cast<int>(std::round(shell.outwardArea / shell.area));
}

/// The smallest other shell of its material that holds all of `samples`, or 0.
Material containerOf(Material index, std::span<const Vec3> samples, std::vector<Shell>& shells,
                     const Triangles& triangles)
{
  Shell& shell = shells[index];
  std::map<Material, std::size_t> held;
  for (const Vec3& sample : samples)
  {
    std::map<Material, int> windings;
    triangles.shoot(sample, [&](const Triangle& triangle, const Hit& hit)
                    { windings[triangle.solid] -= hit.change; });
    for (const auto& [other, winding] : windings)
    {
      if (winding > 0 && other != index && shells[other].material == shell.material)
      {
        ++held[other];
      }
    }
  }
  Material container = 0;
  for (const auto& [other, count] : held)
  {
    const Vec3 slack = 1e-6 * shell.box.sizes();
    const bool holdsAll =
      count == samples.size() && shells[other].volume > (1 + 1e-6) * shell.volume &&
      shells[other].box.contains(Box(shell.box.min() + slack, shell.box.max() - slack));
    shell.crossesAnother |= !holdsAll;
    if (holdsAll && (container == 0 || shells[other].volume < shells[container].volume))
    {
      container = other;
    }
  }
  return container;
}

/// For each shell, points spread just inside it. None if no other of its material is near.
std::vector<std::vector<Vec3>> samplesOf(const std::vector<Shell>& shells,
                                         const Triangles& triangles)
{
  std::vector<Box> boxes;
  for (const Shell& shell : std::span(shells).subspan(1))
  {
    boxes.push_back(shell.box.isEmpty() ? Box(triangles.tree.bounds().min()) : shell.box);
  }
  const BoxTree tree(boxes);
  std::vector<char> hasNeighbour(shells.size());
  for (std::size_t index = 1; index < shells.size(); ++index)
  {
    const Shell& shell = shells[index];
    tree.search([&](const Box& box) { return !hasNeighbour[index] && overlap(box, shell.box); },
                [&](std::uint32_t place)
                {
                  const Shell& other = shells[tree.order()[place] + 1];
                  hasNeighbour[index] |= &other != &shell && other.material == shell.material &&
                                         overlap(other.box, shell.box);
                });
  }
  std::vector<std::vector<Vec3>> samples(shells.size());
  if (std::ranges::count(hasNeighbour, 1) == 0)
  {
    return samples;
  }
  std::vector<double> passed(shells.size());
  for (std::size_t place = 0; place < triangles.all.size(); ++place)
  {
    const auto& [corners, index, patch] = triangles.all[place];
    const Shell& shell = shells[index];
    passed[index] += triangles.all[place].doubledArea().norm() / 2;
    if (hasNeighbour[index] && passed[index] > (samples[index].size() + 0.5) * shell.area / 64 &&
        !triangles.all[place].isSliver())
    {
      samples[index].emplace_back(corners[0] + 0.31 * (corners[1] - corners[0]) +
                                  0.37 * (corners[2] - corners[0]) -
                                  1e-4 * shell.volume / shell.area * triangles.normals[place]);
    }
  }
  return samples;
}

} // namespace

Sheets sheetsOf(const Fabric& fabric)
{
  SignedSets sets(fabric.facets.size());
  fabric.forEachEdge(
    [&](std::span<const EdgeUse> uses)
    {
      if (uses.size() == 2)
      {
        joinAcross(fabric, uses[0], uses[1], sets);
      }
    });
  joinAcrossCracks(fabric, sets);
  return {fabric, sets};
}

std::size_t Shells::add(const Fabric& fabric, Material material, std::int32_t firstPatch,
                        Progress& progress)
{
  const Sheets sheets = sheetsOf(fabric);
  std::int32_t count = 0;
  const std::vector<SheetRole> roles = resolveJunctions(fabric, sheets, count, progress);
  const auto forItsShell = [&](std::size_t facet, const auto& visit)
  {
    const auto [sheet, sign] = sheets.ofFacet[facet];
    if (roles[sheet].sign != 0)
    {
      visit(roles[sheet].shell, sign * roles[sheet].sign);
    }
  };

  const auto firstShell = static_cast<Material>(all.size());
  const std::size_t firstTriangle = triangles.size();
  Shell blank;
  blank.material = material;
  all.resize(all.size() + count, blank);
  if (triangles.empty())
  {
    triangles.reserve(fabric.facets.size() + fabric.rim.size());
  }
  std::size_t idle = fabric.facets.size();
  for (std::size_t facet = 0; facet < fabric.facets.size(); ++facet)
  {
    forItsShell(facet,
                [&](std::int32_t index, int sign)
                {
                  const Triangle triangle = {fabric.cornersOf(facet), firstShell + index,
                                             firstPatch + fabric.patches[facet]};
                  triangles.push_back(triangle.facing(sign));
                  Shell& shell = all[triangle.solid];
                  const double area = triangle.doubledArea().norm() / 2;
                  const int facing = sign * fabric.facing[facet];
                  shell.area += area;
                  shell.outwardArea += facing * area;
                  shell.outwardFacets += facing > 0 ? 1 : 0;
                  shell.inwardFacets += facing < 0 ? 1 : 0;
                  --idle;
                });
  }
  auto gaps = gapsOf(fabric, count, firstPatch, forItsShell);
  for (std::int32_t index = 0; index < count; ++index)
  {
    progress.check();
    all[firstShell + index].spannedArea =
      spanGaps(fabric.points, std::move(gaps[index]), firstShell + index, triangles);
  }
  faceOutward(*this, firstShell, firstTriangle);

  // A closed shell is trusted however thin it is. One that is mostly its own lid is a flat sheet.
  for (Shell& shell : std::span(all).subspan(firstShell))
  {
    if (!shell.hasVolume() && (shell.spannedArea > shell.area / 2 || !(shell.volume > 0)))
    {
      idle += shell.outwardFacets + shell.inwardFacets;
      shell = {};
    }
  }
  if (idle > 0)
  {
    std::erase_if(triangles,
                  [&](const Triangle& triangle) { return all[triangle.solid].material == 0; });
  }
  return idle;
}

void carveCavities(std::vector<Shell>& shells, Triangles& triangles, Progress& progress)
{
  const std::vector<std::vector<Vec3>> samples = samplesOf(shells, triangles);
  std::vector<Material> containers(shells.size());
  forEach(shells.size(), 8, progress,
          [&](std::size_t index)
          {
            containers[index] =
              containerOf(static_cast<Material>(index), samples[index], shells, triangles);
          });
  std::vector<std::size_t> largestFirst(shells.size());
  std::iota(largestFirst.begin(), largestFirst.end(), 0);
  std::ranges::sort(largestFirst, {}, [&](std::size_t index) { return -shells[index].volume; });
  for (const std::size_t index : largestFirst)
  {
    Shell& shell = shells[index];
    const Shell& container = shells[containers[index]];
    shell.isCavity = containers[index] != 0 && !container.isCavity &&
                     shell.spannedArea < shell.area / 4 &&
                     facingInFile(shell) * facingInFile(container) <= 0;
  }
  if (std::ranges::none_of(shells, &Shell::isCavity))
  {
    return;
  }
  for (std::size_t place = 0; place < triangles.all.size(); ++place)
  {
    Triangle& triangle = triangles.all[place];
    if (shells[triangle.solid].isCavity)
    {
      triangle = triangle.facing(-1);
      triangle.solid = containers[triangle.solid];
      triangles.normals[place] *= -1;
    }
  }
}

} // namespace kerf::shells
