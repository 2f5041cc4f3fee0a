#include "CutCell/Output/PatchReport.h"

#include "Core/Error.h"
#include "Core/Words.h"
#include "Domain/Features.h"

#include <set>

namespace kerf::cutcell
{
namespace
{

/// A message names at most this many patches or places.
constexpr std::size_t mostNamed = 8;

void requireBothSides(const Census& counts, const Legend& legend, const PatchTable& patches)
{
  for (std::int32_t source = 0; source < std::ssize(legend.patches); ++source)
  {
    if (isOpen(patches.typeOf(source)) && counts.boundaryFaces[source] > 0 &&
        counts.innerFaces[source] + counts.boundaryFaces[patches.backOf(source)] == 0)
    {
      throw InputError("PatchTypes makes \"{}\" {}, but only one side of it is meshed. Set Region "
                       "to Both, or set KeepPoints.",
                       patches.patches()[patches.patchOf(source)].name,
                       nameOf(patches.typeOf(source)));
    }
  }
}

std::string describeUnmatched(const Census& counts, const Legend& legend, const PatchTable& patches)
{
  std::set<std::string> names;
  for (std::int32_t source = 0; source < std::ssize(legend.patches); ++source)
  {
    if (patches.typeOf(source) == PatchType::CyclicAmi &&
        counts.boundaryFaces[source] != counts.boundaryFaces[patches.backOf(source)])
    {
      names.insert(patches.patches()[patches.patchOf(source)].name);
    }
  }
  return names.empty()
           ? ""
           : fmt::format("Some faces of these sliding pairs have no cell on their other side: {}. "
                         "Give the parts that lie on a wall a patch of their own.",
                         listed(names, mostNamed));
}

std::string describeLeaks(const Census& counts, const Domain& domain, const PatchTable& patches)
{
  std::vector<std::string> leaks;
  for (const auto& [centre, patch, isHole] : domain.features ? std::span(domain.features->openings)
                                                             : std::span<const Features::Opening>())
  {
    if (isHole && !patches.isTyped(patch) && counts.boundaryFaces[patches.backOf(patch)] > 0)
    {
      leaks.push_back(
        fmt::format("{} near {}", domain.legend.patches[patch].name, placeInWords(centre)));
    }
  }
  return leaks.empty()
           ? ""
           : fmt::format(
               "The mesh leaks through a hole to the other side of a wall, which so became a "
               "baffle: {}. "
               "Close the hole, or if that is meant, give the wall the type baffle in PatchTypes.",
               listed(leaks, mostNamed));
}

} // namespace

PatchReport reportPatches(const Census& counts, const Domain& domain, const PatchTable& patches,
                          const Frame& frame)
{
  requireBothSides(counts, domain.legend, patches);
  PatchReport report = {
    {},
    {describeLeaks(counts, domain, patches), describeUnmatched(counts, domain.legend, patches)}};
  if (!domain.features)
  {
    return report;
  }
  std::set<std::string> narrow;
  std::set<std::string> sheets;
  std::set<std::string> others;
  for (std::int32_t source = 0; source < std::ssize(domain.legend.patches); ++source)
  {
    if (counts.boundaryFaces[source] + counts.innerFaces[source] == 0)
    {
      const bool isNarrow =
        source < std::ssize(domain.features->widths) &&
        domain.features->widths[source] < frame.leafWidthAt(patches.levelOf(source));
      (isNarrow                             ? narrow
       : isTwoSided(patches.typeOf(source)) ? sheets
                                            : others)
        .insert(domain.legend.patches[source].name);
    }
  }
  if (!narrow.empty())
  {
    report.warnings.push_back(fmt::format("These patches are narrower than a cell, and have no "
                                          "face in the mesh: {}. Raise their PatchLevels.",
                                          listed(narrow, mostNamed)));
  }
  if (!sheets.empty())
  {
    report.warnings.push_back(
      fmt::format("These sheets lie outside what is meshed, and have no face in it: {}.",
                  listed(sheets, mostNamed)));
  }
  if (!others.empty())
  {
    report.notes.push_back(
      fmt::format("Patches that the mesh does not reach: {}.", listed(others, mostNamed)));
  }
  return report;
}

} // namespace kerf::cutcell
