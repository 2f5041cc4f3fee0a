#pragma once

#include "Polygon/Shapes.h"

namespace kerf::polygon
{

/// The plane of some cells, with a lattice on it.
///
/// Nothing is rotated: a point is put on the lattice by dropping the coordinate along which the
/// normal is longest, and the plane is seen from the positive end of that axis.
class Plane
{
public:
  /// Throws InputError unless the cells are finite and lie in one plane, to within their noise.
  /// The lattice has room for `margin` around them.
  static Plane through(std::span<const Cell> cells, double margin = 0.0);

  /// The nearest plane to cells that may be draped over terrain. Unless it is upright, it is seen
  /// from +z. Throws InputError unless the cells are finite.
  static Plane under(std::span<const Cell> cells);

  [[nodiscard]] Point project(const Vec3& point) const
  {
    return m_lattice.nearest({point[m_u], point[m_v]});
  }

  [[nodiscard]] Vec3 lift(Point point) const;
  [[nodiscard]] int droppedAxis() const { return 3 - m_u - m_v; }

  /// The longest side of the box around the cells.
  [[nodiscard]] double size() const { return m_size; }
  [[nodiscard]] double stepsIn(double length) const { return m_lattice.stepsIn(length); }

  /// Takes a vector of the lattice to one with the length and the angles that it has in space.
  [[nodiscard]] Eigen::Matrix2d metric() const;

  /// The widest gap between the ends of two lines that noise explains, in steps of the lattice.
  [[nodiscard]] std::int64_t gapTolerance() const { return m_gapTolerance; }

private:
  struct Extent;

  Plane(const Extent& extent, const Vec3& origin, const Vec3& normal, int droppedAxis);

  int m_u;
  int m_v;
  Vec3 m_origin;
  Vec2 m_slopes;
  double m_size;
  Lattice m_lattice;
  std::int64_t m_gapTolerance;
};

/// "(x, y, z)", for messages.
std::string describe(const Vec3& point);

} // namespace kerf::polygon
