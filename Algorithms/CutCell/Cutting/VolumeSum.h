#pragma once

#include "Core/Geometry.h"

namespace kerf::cutcell
{

/// The volume of a polyhedron, summed over its faces.
/// A face that is not plane counts as the fan about the mean of its corners.
class VolumeSum
{
public:
  /// Adds the face whose corners are `corner(0)` ... `corner(size - 1)`, and returns its area
  /// vector. Corners are relative to a point near the polyhedron.
  template <typename Corner>
  Vec3 add(std::size_t size, const Corner& corner)
  {
    Vec3 mean = Vec3::Zero();
    for (std::size_t k = 0; k < size; ++k)
    {
      mean += corner(k);
    }
    mean *= 1.0 / static_cast<double>(size);
    Vec3 area = Vec3::Zero();
    Vec3 tail = corner(size - 1) - mean;
    for (std::size_t k = 0; k < size; ++k)
    {
      const Vec3 head = corner(k) - mean;
      const Vec3 doubled = tail.cross(head);
      m_sixfold += doubled.dot(mean);
      area += doubled;
      tail = head;
    }
    return 0.5 * area;
  }

  void add(const VolumeSum& other, double sign = 1.0) { m_sixfold += sign * other.m_sixfold; }

  [[nodiscard]] double volume() const { return m_sixfold / 6.0; }

private:
  double m_sixfold = 0.0;
};

} // namespace kerf::cutcell
