#include "CutCell/Octree/Sizing.h"

#include <fmt/format.h>

#include <algorithm>
namespace kerf::cutcell
{

Sizer::Sizer(const Domain& domain, const Frame& frame, const CutCellOptions& options,
             const PatchTable& patches)
  : m_frame(frame)
  , m_options(options)
  , m_table(patches)
  , m_features(domain.features.get())
  , m_probe(domain.probe())
  , m_farProbe(options.distanceLevels.empty() ? nullptr : domain.probe())
{
  if (m_features != nullptr && !m_features->panelAreas.empty())
  {
    m_sheets.emplace(m_features->sheets);
  }
}

int Sizer::boundaryLevelHere()
{
  if (m_options.patchLevels.empty())
  {
    return m_options.boundaryLevel;
  }
  m_patches.clear();
  if (m_isCrossed)
  {
    m_probe->listPatches(m_patches);
  }
  if (m_sheets)
  {
    std::ranges::transform(m_sheets->top(), std::back_inserter(m_patches),
                           [&](std::uint32_t place)
                           { return m_features->sheets.all[place].patch; });
  }
  int level = m_patches.empty() ? m_options.boundaryLevel : 0;
  for (const std::int32_t patch : m_patches)
  {
    level = std::max(level, m_table.levelOf(patch));
  }
  return level;
}

Detail Sizer::detailHere(const Cube& cube)
{
  Detail detail = m_isCrossed ? m_probe->detail() : Detail::Plain;
  if (m_hasSheet && m_sheets) // The sides of a sheet are arbitrary, so none is known to be thin.
  {
    detail = std::max(detail, std::min(m_sheets->detail(), Detail::Intricate));
  }
  if (m_features != nullptr && detail == Detail::Plain)
  {
    const double narrow = m_frame.leafWidthAt(std::max(0, cube.depth - m_frame.baseDepth)) / 2;
    m_features->forEachBorderAt(m_frame.reachOf(m_frame.boxOf(cube)),
                                [&](const Features::Border& border)
                                {
                                  const auto [a, b] = border.patches;
                                  detail =
                                    std::min(m_features->widths[a], m_features->widths[b]) < narrow
                                      ? Detail::Intricate
                                      : detail;
                                });
  }
  return detail;
}

/// Whether the geometry in `part` comes within a distance of a cell. It may be half a cell farther.
bool Sizer::comesWithin(double distance, const Box& cell, const Box& part)
{
  if (cell.squaredExteriorDistance(part) > distance * distance)
  {
    return false;
  }
  bool isFound = m_farProbe->enter(part);
  if (m_sheets && !isFound)
  {
    const Triangles& sheets = m_features->sheets;
    sheets.tree.search([&](const Box& node) { return !isFound && overlap(node, part); },
                       [&](std::uint32_t place) {
                         isFound = isFound || (overlap(sheets.boxes[place], part) &&
                                               sheets.all[place].touches(part));
                       });
  }
  const Vec3 farthest = (cell.min() - part.min()).cwiseMax(part.max() - cell.max()).cwiseMax(0.0);
  int axis = 0;
  if (isFound && farthest.norm() > distance &&
      part.sizes().maxCoeff(&axis) > cell.sizes().maxCoeff() / 4)
  {
    std::array halves = {part, part};
    halves[0].max()[axis] = halves[1].min()[axis] = part.center()[axis];
    isFound = comesWithin(distance, cell, halves[0]) || comesWithin(distance, cell, halves[1]);
  }
  m_farProbe->leave();
  return isFound;
}

/// The level that zones, distances and the sides of the box ask for, if it is above the node's own.
int Sizer::levelWantedAround(const Cube& cube)
{
  const Box box = m_frame.boxOf(cube);
  int level = cube.depth - m_frame.baseDepth;
  for (int side = 0; side < 6 && !m_options.patchLevels.empty(); ++side)
  {
    const int axis = side / 2;
    const bool touches =
      side % 2 == 0 ? cube.origin[axis] == 0 : box.max()[axis] == m_frame.box.max()[axis];
    level = touches ? std::max(level, m_table.levelOf(m_table.sideOfBox(side))) : level;
  }
  Box reach = m_frame.reachOf(box);
  for (const auto& [distance, wanted] : m_options.distanceLevels)
  {
    const Box around(box.min().array() - distance, box.max().array() + distance);
    level =
      wanted > level && comesWithin(distance, reach, m_frame.reachOf(around)) ? wanted : level;
  }
  if (const int axis = m_frame.emptyAxis; axis >= 0)
  {
    reach.min()[axis] = std::min(reach.min()[axis], m_frame.box.min()[axis]);
    reach.max()[axis] = std::max(reach.max()[axis], m_frame.box.max()[axis]);
  }
  for (const auto& [zone, wanted] : m_options.zones)
  {
    level = wanted > level && zone->touches(reach) ? wanted : level;
  }
  return level;
}

Material Sizer::materialAt(const Box& box)
{
  m_stencil.points = {m_frame.nudged(box.center())};
  m_probe->sample(m_stencil, m_samples);
  return m_samples.materials[0];
}

Sizer::Verdict Sizer::judgeCrossed(const Cube& cube, Wishes& wishes)
{
  const int toGo = boundaryLevelHere() - (cube.depth - m_frame.baseDepth);
  if (toGo > 1)
  {
    return {true, true};
  }
  // The children of a plain node are plain, so most of the smallest cells need no look at all.
  const Detail detail = detailHere(cube);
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
  const double baseCells =
    box.sizes().cwiseQuotient(m_frame.step * m_frame.sizeAt(m_frame.baseDepth)).prod();
  return m_options.keeps(materialAt(box)) ? baseCells : 0.0;
}

template <typename Descend>
void Sizer::visit(const Cube& cube, Wishes& wishes, const Descend& descend)
{
  const Box box = m_frame.reachOf(m_frame.boxOf(cube));
  const int level = cube.depth - m_frame.baseDepth;
  m_isCrossed = m_probe->enter(box);
  m_hasSheet = m_sheets && m_sheets->enter(box) &&
               (m_isCrossed || m_options.keeps(materialAt(m_frame.boxOf(cube))));
  const bool crossed = m_isCrossed || m_hasSheet;
  Verdict verdict = crossed ? judgeCrossed(cube, wishes) : Verdict{};
  if (const int wanted = levelWantedAround(cube); level < wanted && wanted > 0)
  {
    verdict = {true, verdict.lookDeeper || level + 1 < wanted};
  }

  if (verdict.split && level >= 0)
  {
    wishes.splits.push_back(cube);
  }
  if (!verdict.lookDeeper)
  {
    wishes.cells += verdict.split ? (m_frame.isPlane() ? 4 : 8) * cellsOfLeaf(cube, true)
                                  : cellsOfLeaf(cube, crossed);
  }
  for (unsigned which = 0; verdict.lookDeeper && which < 8; ++which)
  {
    const Cube child = m_frame.childOf(cube, which);
    // A plane mesh is drawn out from the low side of the box, so only that is refined.
    if (m_frame.holds(child.origin) && (!m_frame.isPlane() || child.origin[m_frame.emptyAxis] == 0))
    {
      descend(child);
    }
  }
  if (m_sheets)
  {
    m_sheets->leave();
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
