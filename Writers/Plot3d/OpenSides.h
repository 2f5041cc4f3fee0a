#pragma once

#include "Writers/Plot3d/Connections.h"

namespace kerf
{

/// A rectangle of nodes on the side of a block that no connection covers.
struct OpenSide
{
  enum Kind : unsigned char
  {
    Outer,
    Baffle, ///< It has a block behind it, but is a wall.
    Axis    ///< Its faces have shrunk to lines.
  };
  int block;
  int side; ///< 0 to 5, for imin to kmax.
  Kind kind;
  NodeIndex first;
  NodeIndex last;
};

/// With `connections`, which are those of the blocks, they cover every side exactly once.
std::vector<OpenSide> findOpenSides(std::span<const StructuredBlock> blocks,
                                    std::span<const BlockConnection> connections);

} // namespace kerf
