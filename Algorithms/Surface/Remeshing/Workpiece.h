#pragma once

#include "Surface/HalfEdges.h"
#include "Surface/Remeshing/TrueSurface.h"

namespace kerf::surface
{

/// A vertex of the mesh that is being remeshed.
struct Site
{
  Vec3 position;
  Eigen::Vector3f normal = Eigen::Vector3f::Zero(); ///< Zero on a crease, a corner or a tip.
  FaceLabel label = 0;
  float curvature = 0.0F;
  float size = INFINITY;  ///< The length that its edges aim at.
  float limit = INFINITY; ///< What a narrow face or a thin wall allows `size` to be.

  /// It belongs to a detail of the linear boundary that the solid does not have.
  bool isStray = false;
  bool isTip = false; ///< Of a cone.

  [[nodiscard]] bool isSmooth() const { return !normal.isZero(0); }

  void moveTo(const Foot& foot)
  {
    position = foot.position;
    normal = foot.normal.cast<float>();
    label = foot.label;
    isStray = false;
  }
};

/// How good some triangles are. A shape is 1 for an equilateral triangle that faces as the solid
/// does, 0 for a flat one, and negative for one that is turned over.
struct Score
{
  double worst = 1.0;
  double penalty = 0.0;

  void add(double shape)
  {
    worst = std::min(worst, shape);
    penalty += shape > 0 ? 1 / (shape + 0.05) - 1 / 1.05 : 40 - 40 * shape;
  }

  /// The rule of every edit: what it leaves is good, or else better than what was there, and it
  /// turns no triangle over where none was.
  [[nodiscard]] bool improvesOn(const Score& old) const
  {
    return penalty < 0.999 * old.penalty && (worst > 0 || old.worst <= 0);
  }
};

using Vertices = std::vector<MeshIndex>;

/// A closed mesh on a true surface, with the edits that keep it so.
class Workpiece
{
public:
  /// Features that are closer than `finest` become one.
  Workpiece(HalfEdges connectivity, LargeVector<Site> vertices, const TrueSurface& solid,
            double finest);

  [[nodiscard]] const Vec3& at(MeshIndex vertex) const { return sites[vertex].position; }
  [[nodiscard]] Vec3 vector(MeshIndex edge) const
  {
    return at(mesh.to(edge)) - at(mesh.from(edge));
  }

  /// An edge's length over the one that it aims at, squared.
  [[nodiscard]] static double stretch(const Site& a, const Site& b)
  {
    const double size = (a.size + b.size) / 2;
    return (a.position - b.position).squaredNorm() / (size * size);
  }
  [[nodiscard]] double stretch(MeshIndex edge) const
  {
    return stretch(sites[mesh.from(edge)], sites[mesh.to(edge)]);
  }

  /// The label tells the normal if no corner does.
  [[nodiscard]] double shape(const Site& a, const Site& b, const Site& c, FaceLabel label) const;
  [[nodiscard]] double shape(MeshIndex edge) const
  {
    return shape(sites[mesh.from(edge)], sites[mesh.to(edge)], sites[mesh.apex(edge)],
                 mesh.label(edge));
  }

  /// The crease that passes through a vertex; 0 within a face and at a corner.
  [[nodiscard]] int creaseThrough(MeshIndex vertex) const;
  void measureCurvature(MeshIndex vertex);

  /// Of the triangles round a vertex, if it were `site`.
  [[nodiscard]] Score ringScore(MeshIndex vertex, const Site& site) const;

  /// The point of the surface halfway along an edge; and the vertex, moved to near `target` within
  /// its face or along its crease. A corner does not move.
  [[nodiscard]] std::optional<Site> midpoint(MeshIndex edge) const;
  [[nodiscard]] std::optional<Site> slid(MeshIndex vertex, const Vec3& target) const;

  /// These make their edit if it leaves no shape under `good`, or else improves the score.
  /// A collapse removes `from(edge)`, and makes no edge whose stretch exceeds `mostStretch`.
  bool tryMove(MeshIndex vertex, const Site& site, double good);
  bool tryFlip(MeshIndex edge, double good);
  bool tryCollapse(MeshIndex edge, double good, double mostStretch);

  MeshIndex split(MeshIndex edge, const Site& site);

  /// Splits an edge, unless that would turn a triangle over. Where a crease bulges past the
  /// triangle beside it, the edges in its way are flipped. Returns the new vertex, or noIndex.
  MeshIndex trySplit(MeshIndex edge, const Site& site);

  /// The given vertices that still exist and their neighbours, ascending.
  [[nodiscard]] Vertices withNeighbours(const Vertices& vertices) const;
  [[nodiscard]] Vertices allVertices() const;

  /// Numbers the vertices and triangles anew, without those that have been removed.
  void compact();

  HalfEdges mesh;
  LargeVector<Site> sites;
  const TrueSurface& surface;
  double finestDetail;

private:
  using Edges = std::vector<std::pair<MeshIndex, MeshIndex>>;

  [[nodiscard]] bool findWayTo(const Site& site, MeshIndex edge, int depth, Edges& inTheWay) const;
  [[nodiscard]] bool collapseKeepsFeatures(MeshIndex edge) const;
  [[nodiscard]] std::optional<Score> scoreAfterCollapse(MeshIndex edge, const Site& merged,
                                                        double mostStretch) const;
};

/// Where the normal turns less along an edge, in radians, its ends tell what its middle is like.
inline constexpr double slightTurn = 0.1;

/// No shape is this good, so only the score decides.
inline constexpr double onlyIfBetter = 2.0;

} // namespace kerf::surface
