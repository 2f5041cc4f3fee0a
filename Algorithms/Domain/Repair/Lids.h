#pragma once

#include "Domain/Triangles.h"

namespace kerf::shells
{

/// Makes a patch of each lid over an open end: lid1, lid2 and so on, the largest first. The
/// triangles that span gaps come with the complement of their patch, and those in mere cracks get
/// that patch back.
void nameLids(std::span<Triangle> triangles, Legend& legend);

} // namespace kerf::shells
