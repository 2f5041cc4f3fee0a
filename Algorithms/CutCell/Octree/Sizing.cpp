#include "CutCell/Octree/Sizing.h"

#include "Core/Error.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace kerf::cutcell
{
namespace
{

[[noreturn]] void refuseName(const std::string& name, const Legend& legend)
{
  std::set<std::string> names;
  for (const auto& patch : legend.patches)
  {
    names.insert({patch.name, legend.materials[patch.material].name});
  }
  const bool many = names.size() > 20;
  throw InputError(
    "PatchLevels names \"{}\", which is no patch or material. There are: {}{}.", name,
    fmt::join(names.begin(), many ? std::next(names.begin(), 20) : names.end(), ", "),
    many ? ", ..." : "");
}

} // namespace

std::vector<int> levelsOfPatches(const Legend& legend, const CutCellOptions& options)
{
  std::vector<int> levels(legend.patches.size(), options.boundaryLevel);
  std::vector<bool> namedItself(levels.size()); // A patch's own entry wins over its material's.
  for (const auto& [name, level] : options.patchLevels)
  {
    bool known = false;
    for (std::size_t patch = 0; patch < levels.size(); ++patch)
    {
      const bool itself = legend.patches[patch].name == name;
      if (itself || legend.materials[legend.patches[patch].material].name == name)
      {
        known = true;
        levels[patch] = itself || !namedItself[patch] ? level : levels[patch];
        namedItself[patch] = namedItself[patch] || itself;
      }
    }
    if (!known)
    {
      refuseName(name, legend);
    }
  }
  return levels;
}

Sizer::Sizer(const Domain& domain, const Frame& frame, const CutCellOptions& options,
             const std::vector<int>& patchLevels)
  : m_frame(frame)
  , m_options(options)
  , m_patchLevels(patchLevels)
  , m_probe(domain.probe())
{
}

int Sizer::boundaryLevelHere()
{
  if (m_options.patchLevels.empty())
  {
    return m_options.boundaryLevel;
  }
  m_patches.clear();
  m_probe->listPatches(m_patches);
  int level = m_patches.empty() ? m_options.boundaryLevel : 0;
  for (const std::int32_t patch : m_patches)
  {
    level = std::max(level, m_patchLevels[patch]);
  }
  return level;
}

Sizer::Verdict Sizer::judgeCrossed(const Cube& cube, Wishes& wishes)
{
  const int toGo = boundaryLevelHere() - (cube.depth - m_frame.baseDepth);
  if (toGo > 1)
  {
    return {true, true};
  }
  // The children of a plain node are plain, so most of the smallest cells need no look at all.
  const Detail detail = m_probe->detail();
  const int allowed = toGo + m_options.extraLevels;
  if (allowed <= 0)
  {
    if (detail == Detail::Thin)
    {
      wishes.unresolved.push_back(cube);
    }
    return {};
  }
  return {toGo == 1 || detail != Detail::Plain,
          detail == Detail::Thin || (detail == Detail::Intricate && allowed > 1)};
}

/// A rough count of the output cells that a node gives if it is not looked into.
double Sizer::cellsOfLeaf(const Cube& cube, bool crossed)
{
  const double keptShare = m_options.region == Region::Both ? 1.0 : 0.5;
  if (crossed || cube.depth > m_frame.baseDepth)
  {
    return 1.4 * keptShare; // Balancing adds some.
  }
  const Box box = m_frame.boxOf(cube);
  m_stencil.points = {m_frame.nudged(box.center())};
  m_probe->sample(m_stencil, m_samples);
  const double baseCells =
    box.sizes().cwiseQuotient(m_frame.step * m_frame.sizeAt(m_frame.baseDepth)).prod();
  return m_options.keeps(m_samples.materials[0]) ? baseCells : 0.0;
}

template <typename Descend>
void Sizer::visit(const Cube& cube, Wishes& wishes, const Descend& descend)
{
  const Box box = m_frame.reachOf(m_frame.boxOf(cube));
  const int level = cube.depth - m_frame.baseDepth;
  const bool crossed = m_probe->enter(box);
  Verdict verdict = crossed ? judgeCrossed(cube, wishes) : Verdict{};
  if (level < m_options.zoneLevel &&
      std::ranges::any_of(m_options.zones, [&](const Zone* zone) { return zone->touches(box); }))
  {
    verdict = {true, verdict.lookDeeper || level + 1 < m_options.zoneLevel};
  }

  if (verdict.split && level >= 0)
  {
    wishes.splits.push_back(cube);
  }
  if (!verdict.lookDeeper)
  {
    wishes.cells += verdict.split ? 8 * cellsOfLeaf(cube, true) : cellsOfLeaf(cube, crossed);
  }
  for (unsigned which = 0; verdict.lookDeeper && which < 8; ++which)
  {
    const Cube child = m_frame.childOf(cube, which);
    if (m_frame.holds(child.origin))
    {
      descend(child);
    }
  }
  m_probe->leave();
}

void Sizer::step(const Cube& cube, Wishes& wishes)
{
  const double before = wishes.cells;
  visit(cube, wishes, [&](const Cube& child) { wishes.deferred.push_back(child); });
  if (wishes.cells > before)
  {
    wishes.loads.push_back({cube, wishes.cells - before});
  }
}

void Sizer::walk(const Cube& cube, const Filter& filter, Wishes& wishes)
{
  if (filter(cube))
  {
    visit(cube, wishes, [&](const Cube& child) { walk(child, filter, wishes); });
  }
}

} // namespace kerf::cutcell
