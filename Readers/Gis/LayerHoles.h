#pragma once

#include "Core/Progress.h"
#include "Readers/Gis/LineLoops.h"

namespace kerf::gis
{

/// Leaves one of the loops that a layer has more than once, which would cancel each other.
/// Warns if two differ by more than a millionth of their width.
void dropRepeatedLoops(std::vector<Loop>& loops, const std::string& name, Progress& progress);

/// Gives each loop on a layer of holes to the layer whose region it lies in.
///
/// `holeLayers` has their names between commas, or is "*" for all, or "none". If it is empty they
/// are known by names such as "holes" and "drill", and any other layer inside another gets a
/// warning. Throws InputError if it names a layer that is not among `layerNames`.
void moveHolesToTheirLayers(std::vector<Loop>& loops, const std::vector<std::string>& layerNames,
                            const std::string& holeLayers, const std::string& name,
                            Progress& progress);

} // namespace kerf::gis
