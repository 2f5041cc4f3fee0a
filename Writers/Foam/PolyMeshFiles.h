#pragma once

#include "Writers/Foam/PolyMesh.h"

#include <filesystem>
#include <string_view>

namespace kerf
{

enum class FoamFormat
{
  Binary,
  Ascii
};

/// The FoamFile dictionary with which each of OpenFOAM's files starts.
std::string foamHeader(std::string_view type, std::string_view object, FoamFormat format,
                       std::string_view note = {});

/// Writes points, faces, owner, neighbour, boundary, and any cellZones and faceZones.
void writePolyMeshFiles(const std::filesystem::path& folder, const PolyMesh& mesh,
                        FoamFormat format, Progress& progress);

} // namespace kerf
