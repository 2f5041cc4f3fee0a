#pragma once

#include "CutCell/Conditioning/Regions.h"

// KeepPoints: only the connected regions that hold one of them stay in the mesh.
namespace kerf::cutcell
{

/// For each material, whether such a region can reach into it. Empty if there are no points.
/// Throws InputError for a point outside the box.
std::vector<bool> materialsToKeep(const Domain& domain, const Frame& frame,
                                  const PatchTable& patches, std::span<const Vec3> keepPoints);

/// The domain's materials, with the names of the points in them. Throws InputError if two points
/// give one material different names.
std::vector<Legend::MaterialEntry> materialsNamedByPoints(const Domain& domain, const Frame& frame,
                                                          const CutCellOptions& options);

/// Drops the other regions, and returns how many there were. All ranks call it together.
/// Throws InputError for a point that lies in no cell.
std::size_t keepRegionsAt(std::span<const Vec3> keepPoints, const Domain& domain, JudgedMesh& mesh,
                          const Partition& partition, Team& team, Progress& progress);

} // namespace kerf::cutcell
