#pragma once

#include "CutCell/Output/Census.h"

namespace kerf::cutcell
{

/// What a user should know of the patches of a whole mesh, in sentences.
struct PatchReport
{
  std::vector<std::string> notes;
  std::vector<std::string> warnings;
};

/// Names the patches that have no face, and the holes through which a room leaks.
/// Throws InputError if a sliding pair or a face zone has cells on one side only.
PatchReport reportPatches(const Census& counts, const Domain& domain, const PatchTable& patches,
                          const Frame& frame);

} // namespace kerf::cutcell
