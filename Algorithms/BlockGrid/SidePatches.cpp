#include "BlockGrid/SidePatches.h"

#include "Core/Error.h"
#include "Core/NamePattern.h"

#include <fmt/format.h>

#include <algorithm>

namespace kerf
{
namespace
{

struct SideLabel
{
  std::string name;
  PatchType type;
  std::string group;
};

std::vector<SideLabel> usualSides(bool isAirfoilDomain, bool isOneCellThick, bool hasBaffle)
{
  const PatchType ends = isOneCellThick ? PatchType::Empty : PatchType::Symmetry;
  const std::array<std::pair<PatchType, const char*>, 6> aroundAirfoil = {
    {{PatchType::Patch, "outlet"},
     {PatchType::Patch, "outlet"},
     {PatchType::Wall, "airfoil"},
     {PatchType::Patch, "farfield"},
     {ends, "frontAndBack"},
     {ends, "frontAndBack"}}};
  std::vector<SideLabel> sides;
  for (int side = 0; side < baffleSide; ++side)
  {
    const auto [type, group] =
      isAirfoilDomain ? aroundAirfoil[side] : std::pair(PatchType::Wall, "");
    sides.push_back({std::string(blockSideNames[side]), type, group});
  }
  if (hasBaffle)
  {
    sides.push_back({std::string(blockSideNames[baffleSide]), PatchType::Baffle, ""});
  }
  return sides;
}

/// Calls `set(side, value)` for each row on the sides that it matched before the first row.
void applyRows(const SideNaming::Table& rows, const char* property, std::vector<SideLabel>& sides,
               const auto& set)
{
  const std::vector<SideLabel> before = sides;
  for (const auto& [pattern, value] : rows)
  {
    bool isUsed = false;
    std::vector<std::string> known;
    for (std::size_t side = 0; side < sides.size(); ++side)
    {
      const SideLabel& label = before[side];
      known.push_back(label.name);
      if (fitsPattern(label.name, pattern) ||
          (!label.group.empty() && fitsPattern(label.group, pattern)))
      {
        set(sides[side], value);
        isUsed = true;
      }
    }
    if (!isUsed)
    {
      throw InputError("{} names \"{}\", which matches no patch. The patches are {}.", property,
                       pattern, fmt::join(known, ", "));
    }
  }
}

void setSideName(SideLabel& side, const std::string& name)
{
  if (name.empty())
  {
    throw InputError("PatchRenames gives {} no new name.", side.name);
  }
  side = {name, side.type, ""};
}

void setSideType(SideLabel& side, const std::string& name)
{
  const std::optional<PatchType> type = patchTypeNamed(name);
  if (!type || type == PatchType::Internal)
  {
    throw InputError("PatchTypes gives {} the type \"{}\". A block grid's types are wall, patch, "
                     "symmetry, symmetryPlane, empty, baffle, cyclic and cyclicAMI.",
                     side.name, name);
  }
  side.type = *type;
}

/// A coupled side's partner is the side opposite.
void pairSides(SidePatches& patches)
{
  patches.partners.assign(patches.names.size(), -1);
  for (int side = 0; side < std::ssize(patches.patchOfSide); ++side)
  {
    const int patch = patches.patchOfSide[side];
    const PatchType type = patches.types[patch];
    if (type != PatchType::Cyclic && type != PatchType::CyclicAmi)
    {
      continue;
    }
    const int other = side == baffleSide ? patch : patches.patchOfSide[side ^ 1];
    if (other == patch || patches.types[other] != type || patches.partners[patch] >= 0)
    {
      throw InputError("PatchTypes makes {} {}, so the side opposite must be of that type too, and "
                       "each of the two a patch by itself.",
                       patches.names[patch], nameOf(type));
    }
    patches.partners[patch] = other;
  }
}

} // namespace

SidePatches nameSides(const SideNaming& naming, bool isOneCellThick, bool hasBaffle)
{
  std::vector<SideLabel> sides = usualSides(naming.isAirfoilDomain, isOneCellThick, hasBaffle);
  applyRows(naming.renames, "PatchRenames", sides, setSideName);
  applyRows(naming.types, "PatchTypes", sides, setSideType);
  applyRows(naming.groups, "PatchGroups", sides,
            [](SideLabel& side, const std::string& group) { side.group = group; });

  SidePatches patches;
  for (const auto& [name, type, group] : sides)
  {
    const auto patch = std::ranges::find(patches.names, name) - patches.names.begin();
    if (patch == std::ssize(patches.names))
    {
      patches.names.push_back(name);
      patches.types.push_back(type);
      patches.groups.push_back(group);
    }
    const auto isWall = [](PatchType of)
    { return of == PatchType::Wall || of == PatchType::Baffle; };
    if (patches.types[patch] != type && !(isWall(patches.types[patch]) && isWall(type)))
    {
      throw InputError("PatchRenames joins sides of the types {} and {} as \"{}\". Give it one in "
                       "PatchTypes.",
                       nameOf(patches.types[patch]), nameOf(type), name);
    }
    patches.patchOfSide.push_back(static_cast<int>(patch));
  }
  pairSides(patches);
  return patches;
}

} // namespace kerf
