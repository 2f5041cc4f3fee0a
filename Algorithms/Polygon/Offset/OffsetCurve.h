// The raw offset curve of a ring, after Chen and McMains (2005).
//
// It runs to the right of the ring, around each corner that turns left, and back through the vertex
// of each that turns right. So its winding number is the ring's, plus one in the rectangle beside
// each edge, plus one in the wedge at each left turn. A fill rule then gives the offset, and no
// loop has to be recognised as false. Whatever shortens the curve keeps that sum positive on just
// the same places.
#pragma once

#include "Polygon/Lists.h"
#include "Polygon/Plane.h"

#include <optional>

namespace kerf::polygon
{

enum class Join
{
  Round,
  Miter,
  Bevel
};

/// How an open line ends.
enum class LineEnd
{
  Auto, ///< Round, square or flat, for a round, miter or bevel join.
  Round,
  Square,
  Flat
};

struct OffsetStyle
{
  Join join = Join::Round;
  LineEnd ends = LineEnd::Auto;
  double miterLimit = 5.0; ///< A miter is cut off this many distances from its vertex.
  int arcSegments = 16;    ///< In a quarter of a circle.
};

/// An offset curve in parts, whose winding numbers add up to stand for it.
struct OffsetParts
{
  Rings rings;              ///< They wind as the ring does, or more.
  std::vector<Rings> bands; ///< None winds backward anywhere, so they may be united beforehand.
};

/// Draws offset curves at one distance.
class OffsetPen
{
public:
  /// `distance` is not negative, and the plane's lattice has room for `reachOf(style)` times it.
  OffsetPen(const Plane& plane, double distance, const OffsetStyle& style);

  /// How many distances a curve can stray from its ring.
  static double reachOf(const OffsetStyle& style);

  /// Adds the curve to the right of a ring, in which no two consecutive points are equal.
  void drawRing(std::span<const Point> ring, OffsetParts& parts) const;

  /// Adds the curve around both sides of a path, which may be closed.
  void drawPath(std::span<const Point> path, OffsetParts& parts) const;

  /// Whether a ring is so narrow that an offset toward its inside leaves nothing of it.
  [[nodiscard]] bool swallows(std::span<const Point> ring) const;

private:
  /// An edge, with the steps from its ends to the curve. A bridge stands for a hollow of the ring
  /// into which the disc does not fit. Both its steps lead to the centre of the disc that rests on
  /// its ends.
  struct Link
  {
    Point from;
    Point to;
    Point startShift;
    Point endShift;
    bool isBridge = false;
    bool endsPath = false;
  };
  using Links = std::vector<Link>;

  [[nodiscard]] Vec2 trueVector(Point way) const;
  [[nodiscard]] Point latticeVector(const Vec2& way) const;
  [[nodiscard]] Point shiftRightOf(Point way, double distance) const;
  [[nodiscard]] Links linksOf(std::span<const Point> ring) const;

  [[nodiscard]] std::optional<Link> bridge(const Link& first, const Link& second) const;
  void bridgeHollows(Links& links) const;

  void draw(const Links& links, OffsetParts& parts) const;
  [[nodiscard]] Rings bandAlong(const Links& links, std::size_t first, std::size_t count) const;
  void drawDot(Point centre, OffsetParts& parts) const;

  void addCorner(const Link& before, const Link& after, bool mayCut, Array<Point>& curve) const;
  void addRightTurn(const Link& before, const Link& after, bool mayCut, Array<Point>& curve) const;
  void addArc(Point centre, Point from, Point to, Array<Point>& curve) const;
  void addMiter(Point vertex, Point from, Point to, double limit, Array<Point>& curve) const;

  Eigen::Matrix2d m_toTrue;
  Eigen::Matrix2d m_toLattice;
  double m_distance; ///< In steps of the lattice.
  OffsetStyle m_style;
  double m_arcStep;
  double m_arcCosine;
};

} // namespace kerf::polygon
