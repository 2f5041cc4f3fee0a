#pragma once

#include "Surface/Arrangement/Facets.h"

#include <map>

namespace kerf::surface
{

/// A point of a face, and the normal there that points out of the solid.
struct Foot
{
  Vec3 position;
  Vec3 normal;
  FaceLabel label;
};

/// Answers where the faces, creases and corners of a solid are. A point is moved by the functions
/// of its own faces alone, so it cannot slip to the other side of a thin wall.
///
/// Functions are numbered: first the faces, then the switches that have been added.
/// Any number of threads may use the constant methods.
class TrueSurface
{
public:
  /// A function's zero set near a point, to first order.
  struct Tangent
  {
    double distance;
    Vec3 normal; ///< Zero where there is no gradient.
  };

  TrueSurface(const FaceOctree& octree, double spacing);

  [[nodiscard]] const FaceOctree& octree() const { return m_octree; }
  [[nodiscard]] bool isFace(int function) const { return function < std::ssize(m_octree.faces()); }

  /// Adds a function whose sign decides a min, max or abs within a face, and returns its number.
  int addSwitch(Tape tape);

  /// The number, from 1, of the crease in which two functions are zero; and the other way round.
  int creaseOf(int a, int b);
  [[nodiscard]] const std::array<int, 2>& functionsOf(int crease) const
  {
    return m_creases[crease];
  }

  /// Says that two faces meet without a crease, so that a point may pass from one to the other.
  void joinSmoothly(FaceLabel a, FaceLabel b);

  [[nodiscard]] Tangent tangent(int function, const Vec3& point) const;
  [[nodiscard]] Vec3 normal(FaceLabel label, const Vec3& point) const;

  /// The point of the solid's surface near `start`, on this face or one that is joined to it.
  [[nodiscard]] std::optional<Foot> land(const Vec3& start, FaceLabel label, double reach) const;

  /// The point of the solid's surface near `start` where all these functions are zero.
  [[nodiscard]] std::optional<Vec3> meet(const Vec3& start, std::span<const int> functions,
                                         double reach) const;

  /// The nearest point that is found on any face, crease or corner near `start`.
  [[nodiscard]] std::optional<Vec3> nearest(const Vec3& start, double reach) const;

  /// The tip of a cone in this face, if the tangent planes round `near` have a common point.
  [[nodiscard]] std::optional<Vec3> tip(int face, const Vec3& near, double radius) const;

  /// The greater principal curvature of a face, and the curvature of a crease and its faces.
  [[nodiscard]] double faceCurvature(int face, const Vec3& point) const;
  [[nodiscard]] double creaseCurvature(int crease, const Vec3& point) const;

private:
  [[nodiscard]] const Tape& tapeOf(int function, const Vec3& point) const;
  [[nodiscard]] std::optional<Tangent> tangentOfJump(const Tape& tape, const Vec3& point) const;
  [[nodiscard]] std::optional<Foot> landOnFace(const Vec3& start, FaceLabel label,
                                               double reach) const;
  [[nodiscard]] bool holds(const Vec3& point, std::optional<FaceLabel> label) const;
  [[nodiscard]] double tolerance(const Vec3& point) const;

  const FaceOctree& m_octree;
  double m_spacing;
  std::vector<Tape> m_switches;
  std::vector<std::array<int, 2>> m_creases = {{}};
  std::map<std::array<int, 2>, int> m_creaseNumbers;
  std::vector<std::vector<FaceLabel>> m_joined; ///< For each label.
};

} // namespace kerf::surface
