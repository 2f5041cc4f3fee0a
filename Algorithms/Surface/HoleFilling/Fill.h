#pragma once

#include "Surface/Options.h"
#include "Surface/TriangleMesh.h"

#include <functional>
#include <span>

namespace kerf::surface
{

/// A closed loop of edges, in the direction of the triangles that are to fill it.
struct Rim
{
  std::vector<Vec3> corners;

  /// The unit normal of the face beyond the edge from each corner to the next. May be empty.
  std::vector<Vec3> faceNormals;

  /// Whether a new edge may join two corners.
  std::function<bool(int, int)> mayJoin;
};

/// Fills rims by dynamic programming (Liepa 2003). It keeps its memory from one rim to the next.
class RimFiller
{
public:
  /// A rim with more than `cubicLimit` corners is first cut in two along a short chord.
  RimFiller(HoleWeight weight, int cubicLimit);

  /// Returns triangles of corner numbers. Where the allowed edges do not suffice, a corner is
  /// appended to `rim` as the centre of a fan.
  const std::vector<MeshTriangle>& fill(Rim& rim);

private:
  /// The best triangles for the part of a polygon that a chord cuts off.
  struct Choice
  {
    double bend;
    double size;
    int apex;
    Vec3 normal; ///< Of the triangle on the chord; zero if there is none.
  };
  using Polygon = std::span<const int>;

  void fillPolygon(Polygon polygon);
  bool fillOptimally(Polygon polygon);
  void chooseApex(Polygon polygon, int from, int to);
  void emit(Polygon polygon, int from, int to);
  void fillWithFan(Polygon polygon);
  [[nodiscard]] Vec3 normalBeyond(int from, int to) const;
  Choice& choice(Polygon polygon, int from, int to) { return m_table[from * polygon.size() + to]; }

  HoleWeight m_weight;
  int m_cubicLimit;
  Rim* m_rim = nullptr;
  Vec3 m_facing = Vec3::Zero(); ///< These two are of the polygon in hand.
  bool m_isFlat = false;
  std::vector<int> m_whole;
  std::vector<Choice> m_table;
  std::vector<MeshTriangle> m_triangles;
};

} // namespace kerf::surface
