#pragma once

#include "BlockGrid/BlockGrid.h"

namespace kerf
{

/// Adds the mirror image of `grid` in the x axis (0) or the y axis (1). Nodes on the axis are
/// shared. Throws InputError if the grid lies on both sides of it.
BlockGrid mirrored(BlockGrid grid, int axis);

struct SweepOptions
{
  enum class Kind
  {
    None,
    Extrude,
    Revolve
  };
  Kind kind = Kind::None;
  int cells = 0;        ///< Along k; 0 is one for an extrusion, and one for each 10 degrees.
  double depth = 0.0;   ///< Of an extrusion along +z; 0 makes the cells as deep as they are wide.
  double degrees = 360; ///< Of a revolution, which starts towards +z.
  int axis = 0;         ///< Of a revolution: x or y.
  double z = 0.0;       ///< Of the plane.
};

/// A plane grid, and the layers of it that a sweep makes.
class SweptGrid
{
public:
  /// Throws InputError if an option is out of range, or there would be more than `maxCells`.
  SweptGrid(BlockGrid grid, const SweepOptions& options, double maxCells);

  [[nodiscard]] const BlockGrid& plane() const { return m_grid; }

  /// The cells along k, or 0 without a sweep.
  [[nodiscard]] int layers() const { return m_layers; }

  /// Whether it is extruded by one cell, and so stands for a plane problem.
  [[nodiscard]] bool isOneCellThick() const { return m_layers == 1 && m_turns.empty(); }

  /// Whether the last layer of nodes is the first one again.
  [[nodiscard]] bool isClosed() const;

  /// Whether a revolution leaves `node` where it is.
  [[nodiscard]] bool isOnAxis(int node) const;

  [[nodiscard]] Vec3 point(int node, int layer) const;

private:
  BlockGrid m_grid;
  SweepOptions m_options;
  int m_layers = 0;
  std::vector<Vec2> m_turns; ///< By layer: the cosine and sine of a revolution.
};

} // namespace kerf
