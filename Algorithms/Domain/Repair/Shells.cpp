#include "Domain/Repair/Shells.h"

#include "Core/Parallel.h"
#include "Domain/Repair/Junctions.h"

#include <tbb/parallel_invoke.h>

#include <map>
#include <numeric>

namespace kerf::shells
{
namespace
{

/// Adds a triangle to its shell's volume and box, and returns its area.
double measure(const Triangle& triangle, Shell& shell)
{
  const Vec3 area = triangle.doubledArea();
  shell.anchor = shell.box.isEmpty() ? triangle.corners[0] : shell.anchor;
  shell.box.extend(triangle.box());
  shell.volume += area.dot(triangle.corners[0] - shell.anchor) / 6;
  return area.norm() / 2;
}

/// Turns the shells from `firstShell` on that face inward. Returns whether there were any.
bool faceOutward(std::span<Shell> shells, std::size_t firstShell, std::span<Triangle> triangles)
{
  const std::span added = shells.subspan(firstShell);
  if (std::ranges::none_of(added, [](const Shell& shell) { return shell.volume < 0; }))
  {
    return false;
  }
  for (Triangle& triangle : triangles)
  {
    triangle = triangle.facing(shells[triangle.solid].volume < 0 ? -1 : 1);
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
  return true;
}

bool isTwoSidedAndOpen(const Shell& shell)
{
  return shell.outwardFacets + shell.inwardFacets == 0 && shell.spannedArea > shell.area / 4;
}

/// A closed shell is trusted however thin it is, but not one that is mostly its own lid.
void dropFlatSheets(Shells& shells, std::size_t firstShell)
{
  bool found = false;
  for (Shell& shell : std::span(shells.all).subspan(firstShell))
  {
    const bool isFlat = shell.volume < 1e-7 * shell.area * std::sqrt(shell.area);
    if (!(shell.volume > 0) || isTwoSidedAndOpen(shell) ||
        (isFlat && shell.spannedArea > shell.area / 2))
    {
      shells.idleFacets += shell.facets;
      shell = {};
      found = true;
    }
  }
  if (found)
  {
    std::erase_if(shells.triangles, [&](const Triangle& triangle)
                  { return shells.all[triangle.solid].material == 0; });
  }
}

/// Counts a facet that the file has facing the same way, the other way, or both.
void countFacet(const Triangle& triangle, int facing, Shell& shell)
{
  const double area = measure(triangle, shell);
  shell.area += area;
  shell.outwardArea += facing * area;
  shell.outwardFacets += facing > 0 ? 1 : 0;
  shell.inwardFacets += facing < 0 ? 1 : 0;
  ++shell.facets;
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
  const ShellTree tree(shells);
  std::vector<char> hasNeighbour(shells.size());
  for (Material index = 1; index < std::ssize(shells); ++index)
  {
    const auto isKin = [&](Material other)
    { return other != index && shells[other].material == shells[index].material; };
    hasNeighbour[index] = tree.anyAt(shells[index].box, isKin) ? 1 : 0;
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

/// A fin whose facets are all stored twice, back to back, is meant: it is a baffle. That is unless
/// the whole surface is stored so, or it is the wall between two solids that touch. So is such a
/// sheet that stands alone and is far from closed.
std::vector<bool> findBaffles(const Fabric& fabric, const Sheets& sheets,
                              const std::vector<SheetRole>& roles, std::span<const Shell> shells)
{
  std::vector<bool> isBaffle(sheets.count);
  std::vector<bool> hasRim(sheets.count);
  std::vector<bool> isTwoSided(sheets.count, true);
  for (const EdgeUse use : fabric.rim)
  {
    hasRim[sheets.ofFacet[use / 3].set] = true;
  }
  for (std::size_t facet = 0; facet < fabric.facets.size(); ++facet)
  {
    if (fabric.facing[facet] != 0)
    {
      isTwoSided[sheets.ofFacet[facet].set] = false;
    }
  }
  const bool isAllTwoSided = std::ranges::count(isTwoSided, false) == 0;
  const bool hasSolid = std::ranges::any_of(shells, std::not_fn(isTwoSidedAndOpen));
  for (std::int32_t sheet = 0; sheet < sheets.count; ++sheet)
  {
    const SheetRole& role = roles[sheet];
    isBaffle[sheet] = role.sign != 0 ? isTwoSidedAndOpen(shells[role.shell])
                                     : isTwoSided[sheet] && !(isAllTwoSided && hasSolid) &&
                                         (role.seesSky || hasRim[sheet]);
  }
  return isBaffle;
}

} // namespace

ShellTree::ShellTree(const std::vector<Shell>& shells)
{
  for (Material index = 0; index < std::ssize(shells); ++index)
  {
    if (!shells[index].box.isEmpty())
    {
      m_shells.push_back(index);
      m_boxes.push_back(shells[index].box);
    }
  }
  m_tree = BoxTree(m_boxes);
}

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
  return Sheets(sets);
}

void Shells::adopt(std::span<const Sheets> surfaces, Triangles& given)
{
  std::vector<std::pair<Material, std::size_t>> firsts; // The first shell and facet of each.
  std::size_t facets = 0;
  for (const Sheets& sheets : surfaces)
  {
    firsts.emplace_back(all.size(), facets);
    facets += sheets.ofFacet.size();
    Shell blank;
    blank.material = static_cast<Material>(firsts.size());
    all.resize(all.size() + sheets.count, blank);
  }
  for (std::size_t place = 0; place < facets; ++place)
  {
    Triangle& triangle = given.all[place];
    const Sheets& sheets = surfaces[triangle.solid - 1];
    const auto [firstShell, firstFacet] = firsts[triangle.solid - 1];
    triangle.solid = firstShell + sheets.ofFacet[given.tree.order()[place] - firstFacet].set;
    countFacet(triangle, 1, all[triangle.solid]);
  }
  if (faceOutward(all, 1, given.all))
  {
    std::ranges::transform(given.all, given.normals.begin(),
                           [](const Triangle& triangle)
                           { return triangle.doubledArea().normalized(); });
  }
}

void Shells::add(const Fabric& fabric, const Sheets& sheets, Material material,
                 std::int32_t firstPatch, Progress& progress)
{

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
  const auto addFacets = [&]
  {
    for (std::size_t facet = 0; facet < fabric.facets.size(); ++facet)
    {
      forItsShell(facet,
                  [&](std::int32_t index, int sign)
                  {
                    const Triangle triangle = {fabric.cornersOf(facet), firstShell + index,
                                               firstPatch + fabric.patches[facet]};
                    triangles.push_back(triangle.facing(sign));
                    countFacet(triangles.back(), sign * fabric.facing[facet], all[triangle.solid]);
                  });
    }
  };
  std::vector<std::vector<GapEdge>> gaps;
  tbb::parallel_invoke(addFacets, [&] { gaps = gapsOf(fabric, count, firstPatch, forItsShell); });
  const std::size_t firstAdded = triangles.size();
  idleFacets += fabric.facets.size() - (firstAdded - firstTriangle);

  for (std::int32_t index = 0; index < count; ++index)
  {
    progress.check();
    all[firstShell + index].spannedArea =
      spanGaps(fabric.points, std::move(gaps[index]), firstShell + index, triangles);
  }
  const std::vector<bool> isBaffle =
    findBaffles(fabric, sheets, roles, std::span(all).subspan(firstShell));
  const auto isOfBaffle = [&](std::size_t facet) { return isBaffle[sheets.ofFacet[facet].set]; };
  const std::size_t firstBaffle = baffles.size();
  for (std::size_t facet = 0; facet < fabric.facets.size(); ++facet)
  {
    if (isOfBaffle(facet))
    {
      baffles.push_back({fabric.cornersOf(facet), material, firstPatch + fabric.patches[facet]});
    }
  }
  baffleEdges +=
    std::ranges::count_if(fabric.rim, [&](EdgeUse use) { return isOfBaffle(use / 3); });

  for (Triangle& triangle : std::span(triangles).subspan(firstAdded))
  {
    triangle.patch = marksLids ? ~triangle.patch : triangle.patch;
    measure(triangle, all[triangle.solid]);
  }
  faceOutward(all, firstShell, std::span(triangles).subspan(firstTriangle));
  dropFlatSheets(*this, firstShell);
  idleFacets -= baffles.size() - firstBaffle;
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
