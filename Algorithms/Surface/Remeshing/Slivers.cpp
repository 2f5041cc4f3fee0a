#include "Surface/Remeshing/Slivers.h"

namespace kerf::surface
{
namespace
{

constexpr double sliverShape = 0.25;    ///< A least angle of about 10 degrees.
constexpr double greatestChange = 0.15; ///< In edge lengths.

/// With its apex nearly on `edge`, a flip only splits the neighbour there.
bool flipCap(Piece& piece, MeshIndex edge)
{
  HalfEdges& mesh = piece.mesh;
  if (mesh.twin(edge) == noIndex)
  {
    return false;
  }
  const auto [a, b, c] = mesh.corners(edge);
  const MeshIndex d = mesh.apex(mesh.twin(edge));
  const Vec3 normal = piece.areaVector(mesh.twin(edge)).normalized();
  const double after = std::min(shapeOf(piece.at(d), piece.at(c), piece.at(a), normal),
                                shapeOf(piece.at(c), piece.at(d), piece.at(b), normal));
  if (after <= std::min(piece.shape(edge), piece.shape(mesh.twin(edge))) ||
      piece.areaVector(edge).norm() >
        greatestChange * piece.scale.length * piece.vector(edge).norm())
  {
    return false;
  }
  const bool wasCrease = mesh.isCrease(edge);
  mesh.setCrease(edge, false);
  if (!mesh.canFlip(edge))
  {
    mesh.setCrease(edge, wasCrease);
    return false;
  }
  mesh.flip(edge);
  return true;
}

/// Removes `from(edge)` if its triangles get better and hardly leave their planes.
bool collapseIfBetter(Piece& piece, MeshIndex edge)
{
  HalfEdges& mesh = piece.mesh;
  const MeshIndex gone = mesh.from(edge);
  const MeshIndex kept = mesh.to(edge);
  if (!mesh.isFree(gone) || !mesh.isFree(kept) || !mesh.canCollapse(edge) ||
      (piece.sites[gone].kind == Site::Kind::Corner &&
       piece.sites[kept].kind != Site::Kind::Corner))
  {
    return false;
  }
  double before = 1.0;
  double after = 1.0;
  double change = 0.0;
  mesh.around(gone,
              [&](MeshIndex spoke)
              {
                before = std::min(before, piece.shape(spoke));
                const auto [a, b, c] = mesh.corners(spoke);
                if (b != kept && c != kept)
                {
                  const Vec3 normal = piece.areaVector(spoke).normalized();
                  after =
                    std::min(after, shapeOf(piece.at(kept), piece.at(b), piece.at(c), normal));
                  change = std::max(change, std::abs(normal.dot(piece.vector(edge))));
                }
              });
  if (after <= before || change > greatestChange * piece.scale.length)
  {
    return false;
  }
  mesh.collapse(edge);
  return true;
}

/// The worst triangle round `vertex` if it were at `landing`; 0 if one faces away.
double worstShapeAt(const Piece& piece, MeshIndex vertex, const Landing& landing)
{
  double worst = 1.0;
  piece.mesh.around(vertex,
                    [&](MeshIndex spoke)
                    {
                      const Vec3& b = piece.at(piece.mesh.to(spoke));
                      const Vec3& c = piece.at(piece.mesh.apex(spoke));
                      const Vec3 normal =
                        (b - landing.position).cross(c - landing.position).normalized();
                      const double shape = shapeOf(landing.position, b, c, normal);
                      worst = std::min(worst, normal.dot(landing.normal) > 0 ? shape : 0.0);
                    });
  return worst;
}

/// Tries a few places on the same face for a vertex that is on no feature.
bool moveIfBetter(Piece& piece, MeshIndex vertex)
{
  Site& site = piece.sites[vertex];
  if (!piece.mesh.isFree(vertex) || site.kind != Site::Kind::Smooth)
  {
    return false;
  }
  const double length = piece.scale.length;
  const Vec3 across = site.normal().unitOrthogonal();
  std::array<Landing, 16> trials;
  for (int trial = 0; trial < std::ssize(trials); ++trial)
  {
    const Vec3 way =
      std::cos(2.4 * trial) * across + std::sin(2.4 * trial) * site.normal().cross(across);
    trials[trial] = {site.position + 0.03 * (trial + 2) * length * way, site.normal()};
  }
  project(piece.tapeNear(trials), trials, length, 1e-10 * length);
  const auto merit = [&](const Landing& landing)
  {
    return landing.found && landing.normal.dot(site.normal()) > 0.5
             ? worstShapeAt(piece, vertex, landing)
             : 0.0;
  };
  const Landing best = std::ranges::max(trials, {}, merit);
  double before = 1.0;
  piece.mesh.around(vertex,
                    [&](MeshIndex spoke) { before = std::min(before, piece.shape(spoke)); });
  if (merit(best) <= before)
  {
    return false;
  }
  site = Site::on(best);
  return true;
}

bool removeSliver(Piece& piece, MeshIndex first)
{
  std::array edges = {first, first + 1, first + 2};
  std::ranges::sort(edges, {}, [&](MeshIndex edge) { return piece.vector(edge).squaredNorm(); });
  return flipCap(piece, edges[2]) ||
         std::ranges::any_of(edges,
                             [&](MeshIndex edge)
                             {
                               const MeshIndex twin = piece.mesh.twin(edge);
                               return twin != noIndex && (collapseIfBetter(piece, edge) ||
                                                          collapseIfBetter(piece, twin));
                             }) ||
         std::ranges::any_of(piece.mesh.corners(first),
                             [&](MeshIndex corner) { return moveIfBetter(piece, corner); });
}

} // namespace

void removeSlivers(Piece& piece)
{
  for (int round = 0; round < 4; ++round)
  {
    for (MeshIndex edge = 0; edge < piece.mesh.edgeCount(); edge += 3)
    {
      if (piece.mesh.exists(edge) && piece.shape(edge) < sliverShape)
      {
        removeSliver(piece, edge);
      }
    }
  }
}

} // namespace kerf::surface
