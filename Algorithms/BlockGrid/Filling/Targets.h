#pragma once

#include "BlockGrid/Filling/Level.h"

namespace kerf
{

/// The lengths along i and j that each cell should have. A strip of cells runs from one edge that
/// the user gave to another, and its width passes evenly from the one to the other.
std::vector<Vec2> targetSizes(const GridLevel& level, TargetSpacing spacing);

/// The weight of each cell in the energy: its target area over that of its surroundings.
///
/// Small cells then count as much as large ones, so a thin layer at a wall keeps its shape. And
/// the weight per area varies smoothly, so lines do not refract where the spacing jumps.
std::vector<double> cellWeights(const GridLevel& level);

/// How thin each cell is along i and along j, as part of a layer that the user clustered. It is the
/// lesser of its aspect ratio, which counts twentyfold on a wall, and of how many times the largest
/// cell of its block is as high.
std::vector<Eigen::Array2f> layerThinness(const GridLevel& level);

/// Cells that are thinner than this belong to a layer, and are held to their height.
constexpr float thinnestPlainCell = 3;

/// Whether the first cell of each such layer has its height at the wall, to a twentieth.
bool keepsWallLayers(const GridLevel& level, const Positions& positions);

} // namespace kerf
