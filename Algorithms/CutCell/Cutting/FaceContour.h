#pragma once

#include "CutCell/Cutting/EdgePoints.h"
#include "CutCell/Cutting/Sounder.h"

#include <optional>
#include <vector>

namespace kerf::cutcell
{

inline double turn(const Vec2& a, const Vec2& b)
{
  return a.x() * b.y() - a.y() * b.x();
}

inline bool segmentsCross(const Vec2& a, const Vec2& b, const Vec2& c, const Vec2& d)
{
  return turn(b - a, c - a) * turn(b - a, d - a) < 0 && turn(d - c, a - c) * turn(d - c, b - c) < 0;
}

/// The rim of one smallest grid face, counter-clockwise about its axis from the low corner.
struct Rim
{
  struct Change
  {
    int node;
    const SurfacePoint* source;
    bool backward; ///< Whether the rim runs against the edge here.

    [[nodiscard]] Material after() const { return backward ? source->before : source->after; }
  };

  int axis = 0;
  std::vector<Index> points; ///< Vertices and edge points, each once.
  std::array<int, 5> sideStarts{};
  std::vector<Change> changes;
};

/// The facets of one face, over the rim's points and new ones, which are numbered after them.
struct Contours
{
  struct Node
  {
    Vec2 at;        ///< In the unit square.
    unsigned sides; ///< A bit for each side of the square that it lies on.
    bool isKink;
    std::optional<SurfacePoint> plane; ///< For a face point with a tangent plane of its own.
  };
  struct Facet
  {
    Material material;
    std::size_t end; ///< In `corners`.
  };
  std::vector<Node> nodes;
  std::vector<Facet> facets;
  std::vector<int> corners;
};

/// Splits a face into facets, each a simple polygon of one material with an area.
///
/// The topology is that of general position. Where points were identified, the contours run along
/// the rim, and what has collapsed between them drops out.
class FaceContourer
{
public:
  FaceContourer(const Domain& domain, const Frame& frame, const CutCellOptions& options);

  Contours& contour(const Rim& rim, const Buffer<Vec3>& points);

  /// Where a point of the unit square lies, on the face last contoured.
  [[nodiscard]] Vec3 position(const Vec2& at) const;

  /// Whether a contour between two points needs more than a straight line.
  /// Both normals point into the same material.
  [[nodiscard]] bool bends(const Vec3& chord, const Vec3& normalA, const Vec3& normalB) const
  {
    const double lean = std::max(std::abs(normalA.dot(chord)), std::abs(normalB.dot(chord)));
    return normalA.dot(normalB) < m_creaseCosine ||
           (m_creaseCosine > 0 &&
            lean * lean > (1 - m_creaseCosine * m_creaseCosine) * chord.squaredNorm());
  }

private:
  /// A point of a contour. The material on its right, which the normals point into, is cut off.
  struct Tangent
  {
    Vec2 at;
    Vec2 inFace; ///< Of unit length, or 0 if the surface lies along the face.
    Vec3 normal;

    [[nodiscard]] Vec2 ahead() const { return {-inFace.y(), inFace.x()}; }
  };
  struct Sounding
  {
    Tangent tangent;
    SurfacePoint plane;
  };
  using Path = std::vector<int>;

  [[nodiscard]] Tangent tangentAt(const Vec2& at, const Vec3& normal) const;
  [[nodiscard]] Tangent tangentOf(int change, bool intoAfter) const;
  static std::optional<Vec2> wedgeTip(const Tangent& a, const Tangent& b);

  [[nodiscard]] bool canJoin(const Path& open, std::size_t first) const;
  [[nodiscard]] double costOfJoin(int first, int second) const;
  double cheapestJoin(const Path& open, std::size_t& first) const;

  bool tryContours(bool followTangents);
  void trace(const Tangent& a, const Tangent& b, std::array<Material, 2> pair, int depth,
             Path& path);
  std::optional<Sounding> sound(const Vec2& from, const Vec2& direction,
                                std::array<Material, 2> pair);
  int placeNode(const Vec2& at);
  int placeFacePoint(const Path& open, bool followTangents);

  void addFacets(const Path& outline, Material material);
  void extendOutline(int node, Material material);
  [[nodiscard]] bool facetsAreSimple() const;

  const Frame& m_frame;
  double m_creaseCosine;
  Sounder m_sounder;
  const Rim* m_rim = nullptr;
  Vec3 m_origin;
  Vec2 m_size;
  std::array<int, 2> m_axes{};
  Contours m_result;
  std::vector<Path>
    m_stretches; ///< From each open change to the next, along what is not yet cut off.
  Path m_outline;
};

} // namespace kerf::cutcell
