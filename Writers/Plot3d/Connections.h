#pragma once

#include "Core/Geometry.h"

#include <span>
#include <string>
#include <vector>

namespace kerf
{

using NodeIndex = Eigen::Array3i;

/// A view of a structured block, with i fastest and then j.
struct StructuredBlock
{
  NodeIndex size; ///< In nodes.
  std::span<const Vec3> points;

  /// By cell, or empty. Bit 2 a says that the low side along axis a is a wall, and the next bit
  /// says that of the high side.
  std::span<const unsigned char> wallSides;

  [[nodiscard]] const Vec3& at(const NodeIndex& node) const
  {
    return points[(std::size_t(node[2]) * size[1] + node[1]) * size[0] + node[0]];
  }
};

/// Throws InputError if there is no block for the file `path`, or a point is not finite.
void requireWritable(std::span<const StructuredBlock> blocks, const std::string& path);

/// A rectangle of nodes on the side of one block that is also one on another, or the same, block.
struct BlockConnection
{
  int block;
  NodeIndex first;
  NodeIndex last;
  int donor;
  NodeIndex donorFirst; ///< The same point as `first`.
  NodeIndex donorLast;

  /// As in CGNS: for i, j and k, the donor's axis that runs with it, counted from 1, and negative
  /// if it runs the other way.
  NodeIndex transform;

  /// The same connection, as the donor lists it.
  [[nodiscard]] BlockConnection fromDonor() const;
};

/// Finds the sides that share their points exactly and are no walls. Each pair is listed once.
std::vector<BlockConnection> findConnections(std::span<const StructuredBlock> blocks);

} // namespace kerf
