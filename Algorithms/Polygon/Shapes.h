#pragma once

#include "Core/Geometry.h"
#include "Core/PolyhedralMesh.h"
#include "Polygon/Lattice.h"

#include <span>
#include <string>
#include <vector>

namespace kerf::polygon
{

/// Lists of point ids, laid out as in a vtkCellArray.
struct CellsView
{
  std::span<const Id> offsets;
  std::span<const Id> connectivity;

  [[nodiscard]] std::size_t size() const { return offsets.empty() ? 0 : offsets.size() - 1; }
  std::span<const Id> operator[](std::size_t cell) const
  {
    return connectivity.subspan(offsets[cell], offsets[cell + 1] - offsets[cell]);
  }
};

/// A view of one block of an operand.
struct Block
{
  std::string name; ///< For messages, such as "Clip, block 2".
  std::span<const Vec3> points;
  CellsView lines; ///< Polylines and segments. Each is closed, or chains with others into loops.
  CellsView faces;
  bool singlePrecision = false; ///< Whether the points were stored as float32.

  /// Where features are kept apart: that of each line, and then of each face, counted from 0.
  std::span<const Index> featureOfCell = {};

  /// Where faces are the rings of polygons: for each, whether it is a hole in the last shell.
  std::span<const unsigned char> isHole = {};
};

using Operand = std::span<const Block>;

/// A line or a face of a block.
struct Cell
{
  const Block* block = nullptr;
  std::size_t index = 0; ///< Lines come first.

  [[nodiscard]] bool isFace() const { return index >= block->lines.size(); }
  [[nodiscard]] bool isHole() const { return block->isHole[index - block->lines.size()] != 0; }
  [[nodiscard]] Index feature() const { return block->featureOfCell[index]; }
  [[nodiscard]] std::span<const Id> pointIds() const
  {
    return isFace() ? block->faces[index - block->lines.size()] : block->lines[index];
  }
};

} // namespace kerf::polygon
