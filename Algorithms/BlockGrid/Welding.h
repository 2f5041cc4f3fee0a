#pragma once

#include "BlockGrid/SidePatches.h"
#include "BlockGrid/Transforms.h"
#include "Core/Buffer.h"
#include "Core/PolyhedralMesh.h"

namespace kerf
{

/// What is known of the cells of one block's plane, with i fastest.
struct BlockCells
{
  std::vector<double> scaledJacobians;
  std::vector<unsigned char> wallSides; ///< Bits 0 to 3: a wall at imin, imax, jmin, jmax.
};

std::vector<BlockCells> describeCells(const BlockGrid& grid);

/// All blocks as one mesh, in which no two points coincide. Cells are quads or hexahedra, and on
/// the axis of a revolution wedges, or two pyramids where just a corner lies on it.
struct WeldedGrid
{
  Buffer<Vec3> points;
  Buffer<unsigned char> types; ///< VTK's numbers, and its order of points and faces.
  Buffer<Id> offsets;
  Buffer<Id> connectivity;
  Buffer<int> blocks;
  Buffer<double> scaledJacobians;

  /// Triples of a cell, its face or a quad's edge, and the side of its block that this is on, as a
  /// place in `blockSideNames`. A wall without thickness is listed from both of its sides.
  std::vector<Id> boundaryFaces;
  bool hasBaffle = false;
};

WeldedGrid weldBlocks(const SweptGrid& grid, const std::vector<BlockCells>& cells,
                      Progress& progress);

} // namespace kerf
