#pragma once

// What the cutting does so that periodic sides match face for face. The octree is alike on both.

#include "CutCell/Cutting/EdgePoints.h"
#include "CutCell/Cutting/PieceMesh.h"

namespace kerf::cutcell
{

/// Gives the high side of each periodic axis the materials and the edge points of the low side.
/// Throws InputError if the geometry on the two differs by more than a part of a cell.
void copyToOppositeSides(const Lattice& lattice, const Frame& frame, Buffer<Vec3>& points,
                         EdgePoints& edgePoints);

/// The point whose material a whole leaf takes: its centre, unless a leaf on the opposite side must
/// take the same.
Vec3 decidingPointOf(const Box& leaf, const Frame& frame);

/// A box, and its mirror images at the opposite of each periodic side that it comes within `reach`
/// of.
std::vector<Box> withPeriodicImages(const Box& box, const Vec3& reach, const Frame& frame);

/// The axis of the periodic side that a face lies in, or -1.
int periodicAxisOf(const PieceMesh& mesh, const Face& face, const Frame& frame);

struct PeriodicPairs
{
  std::vector<std::array<Index, 2>> faces;
  std::vector<Index> unpaired;
};

/// Finds the faces that lie opposite each other, with the same corners and material, and takes the
/// rounding out of those corners.
PeriodicPairs pairOppositeFaces(PieceMesh& mesh, const Frame& frame);

} // namespace kerf::cutcell
