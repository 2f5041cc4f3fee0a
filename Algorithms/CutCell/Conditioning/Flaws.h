#pragma once

#include "CutCell/Conditioning/CellShape.h"

namespace kerf::cutcell
{

/// What a finite-volume solver would hold against a cell, by OpenFOAM's measures. 0 is nothing,
/// a face that is near a limit adds a fraction, and one that would fail `checkMesh` adds 1 or more.
/// Stretched cells are judged as if they were cubes, since the user asked for the stretch.
class Flaws
{
public:
  explicit Flaws(const CutCellOptions& options)
    : m_scale(options.cellAspect.cwiseInverse())
    , m_areaScale(options.cellAspect)
  {
  }

  /// `centre` is that of the shape's cell; the view gives the neighbour's.
  [[nodiscard]] double ofFace(const CellShape& shape, const Vec3& centre,
                              const CellShape::Polygon& polygon,
                              const CellShape::Measures& measures, const CellView& view) const;

  /// Of a measured cell that is all but flat.
  [[nodiscard]] double ofProportions(const CellShape& shape) const;

  /// Whether a plain cell has a flawed face. It measures only those that are in doubt.
  [[nodiscard]] bool findsAny(const CellShape& shape, const CellView& view) const;

private:
  Vec3 m_scale;
  Vec3 m_areaScale;
};

} // namespace kerf::cutcell
