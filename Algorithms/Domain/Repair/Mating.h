#pragma once

#include "Domain/Repair/Shells.h"

namespace kerf::shells
{

/// Where two shells touch along a curved face that each has tessellated in its own way, slits open
/// between their chords. This moves the later shell's corners out across them; the earlier shell
/// hides the overlap. A gap that is wider than the tessellation explains stays, and so does one
/// between shells that touch nowhere.
void closeSlits(const std::vector<Shell>& shells, Triangles& triangles, Progress& progress);

} // namespace kerf::shells
