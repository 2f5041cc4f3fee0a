#pragma once

#include "Core/PatchType.h"

#include <string>
#include <vector>

namespace kerf
{

/// The sides of a block, and last the walls without thickness, on whatever side they lie.
inline constexpr std::array<std::string_view, 7> blockSideNames = {"imin", "imax", "jmin",  "jmax",
                                                                   "kmin", "kmax", "baffle"};
inline constexpr int baffleSide = 6;

struct SideNaming
{
  /// Rows of a pattern for a patch's name or its group, and a value. A later row wins.
  using Table = std::vector<std::pair<std::string, std::string>>;

  Table renames;
  Table types; ///< This and the next go by the new names.
  Table groups;
  bool isAirfoilDomain = false;
};

struct SidePatches
{
  std::vector<int> patchOfSide; ///< In the order of `blockSideNames`.
  std::vector<std::string> names;
  std::vector<PatchType> types;
  std::vector<std::string> groups;
  std::vector<int> partners;
};

/// Makes patches of the sides. They are walls, but for those of an airfoil's domain, which get the
/// types and groups of a flow around it. A side that is renamed leaves that group.
/// Throws InputError if a row matches nothing, or gives a type that the side cannot have.
SidePatches nameSides(const SideNaming& naming, bool isOneCellThick, bool hasBaffle);

} // namespace kerf
