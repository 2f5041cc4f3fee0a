#pragma once

#include "Core/Geometry.h"

namespace kerf::cutcell
{

/// The volume and centroid of a polyhedron, summed over its faces.
/// A face that is not plane counts as the fan about the mean of its corners.
class Moments
{
public:
  /// Adds the face whose corners are `corner(0)` ... `corner(size - 1)`, and returns its area
  /// vector. Corners are relative to a point near the polyhedron, and so is the centroid.
  template <typename Corner>
  Vec3 add(std::size_t size, const Corner& corner, double sign = 1.0)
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
      const double sixfold = sign * doubled.dot(mean);
      m_sixfold += sixfold;
      m_moment += sixfold * (3.0 * mean + tail + head);
      area += doubled;
      tail = head;
    }
    return 0.5 * sign * area;
  }

  /// The same for a plane face, more quickly.
  template <typename Corner>
  void addPlane(std::size_t size, const Corner& corner)
  {
    const Vec3 first = corner(0);
    Vec3 tail = corner(1);
    for (std::size_t k = 2; k < size; ++k)
    {
      const Vec3 head = corner(k);
      const double sixfold = first.dot(tail.cross(head));
      m_sixfold += sixfold;
      m_moment += sixfold * (first + tail + head);
      tail = head;
    }
  }

  void add(const Moments& other, double sign = 1.0)
  {
    m_sixfold += sign * other.m_sixfold;
    m_moment += sign * other.m_moment;
  }

  /// What is left of the box from 0 to `size` without this polyhedron.
  [[nodiscard]] Moments restOf(const Vec3& size) const
  {
    Moments rest;
    rest.m_sixfold = 6.0 * size.prod();
    rest.m_moment = 2.0 * rest.m_sixfold * size;
    rest.add(*this, -1.0);
    return rest;
  }

  [[nodiscard]] double volume() const { return m_sixfold / 6.0; }
  [[nodiscard]] Vec3 centroid() const { return m_moment / (4.0 * m_sixfold); }

private:
  double m_sixfold = 0.0;
  Vec3 m_moment = Vec3::Zero();
};

} // namespace kerf::cutcell
