#pragma once

#include "Core/Team.h"
#include "Writers/Foam/PolyMeshFiles.h"

namespace kerf
{

/// Makes `mesh` the mesh of the case in the folder of `foamFile`.
///
/// The folder constant/polyMesh is replaced in one step, so a failure leaves the old mesh whole.
/// The .foam file and the files in system/ that checkMesh needs are added where they are missing.
void writeFoamCase(const std::string& foamFile, const PolyMesh& mesh, FoamFormat format,
                   Progress& progress);

/// The same for one rank's part, which goes to its folder processorN. All ranks call it together,
/// and none replaces its old mesh unless all have written their new one.
void writeFoamCasePart(const std::string& foamFile, const PolyMesh& part, FoamFormat format,
                       Team& team, Progress& progress);

} // namespace kerf
