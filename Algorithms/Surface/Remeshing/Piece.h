#pragma once

#include "Surface/HalfEdges.h"
#include "Surface/Remeshing/Projection.h"
#include "Surface/Remeshing/Snap.h"
#include "Surface/Remeshing/TapeAtlas.h"

namespace kerf::surface
{

/// A vertex that lies on the true surface.
struct Site
{
  enum class Kind : std::uint8_t
  {
    Smooth,
    Blind, ///< The function has no gradient here, so the normal is the mesh's.
    Crease,
    Corner
  };

  Vec3 position;
  Eigen::Vector3f first; ///< The normal. On a crease there is one for each face.
  Eigen::Vector3f second;
  Kind kind = Kind::Smooth;

  static Site on(const Landing& landing)
  {
    const Eigen::Vector3f normal = landing.normal.cast<float>();
    return {landing.position, normal, normal, landing.hasGradient ? Kind::Smooth : Kind::Blind};
  }

  static Site on(const CreasePoint& crease)
  {
    return {crease.position, crease.normal.cast<float>(), crease.otherNormal.cast<float>(),
            Kind::Crease};
  }

  [[nodiscard]] bool isFeature() const { return kind >= Kind::Crease; }
  [[nodiscard]] Vec3 normal() const { return first.cast<double>(); }

  [[nodiscard]] Landing landing() const { return {position, normal(), kind != Kind::Blind}; }

  /// A guess that this site's crease also passes through `point`.
  [[nodiscard]] CreasePoint creaseAt(const Vec3& point) const
  {
    return {point, normal(), second.cast<double>()};
  }
};

/// 1 for an equilateral triangle square to the unit `normal`, 0 for a flat one, less if it is
/// turned over.
inline double shapeOf(const Vec3& a, const Vec3& b, const Vec3& c, const Vec3& normal)
{
  const double squares = (b - a).squaredNorm() + (c - b).squaredNorm() + (a - c).squaredNorm();
  return squares > 0 ? 3.4641016 * (b - a).cross(c - a).dot(normal) / squares : 0.0;
}

/// A part of a surface that one thread remeshes, with its border frozen.
struct Piece
{
  HalfEdges mesh;
  std::vector<Site> sites;
  TapeAtlas* atlas;
  FeatureScale scale;
  bool seeksFeatures;

  [[nodiscard]] const Vec3& at(MeshIndex vertex) const { return sites[vertex].position; }
  [[nodiscard]] Vec3 vector(MeshIndex edge) const
  {
    return at(mesh.to(edge)) - at(mesh.from(edge));
  }
  [[nodiscard]] Vec3 middle(MeshIndex edge) const
  {
    return (at(mesh.to(edge)) + at(mesh.from(edge))) / 2;
  }
  [[nodiscard]] Vec3 areaVector(MeshIndex edge) const
  {
    return vector(edge).cross(vector(HalfEdges::next(edge)));
  }

  /// Of the triangle of `edge`, whichever way it faces.
  [[nodiscard]] double shape(MeshIndex edge) const
  {
    const auto [a, b, c] = mesh.corners(edge);
    return shapeOf(at(a), at(b), at(c), areaVector(edge).normalized());
  }

  /// The true normal of the face that the triangle of `edge` belongs to, as far as it is known.
  [[nodiscard]] Vec3 faceNormal(MeshIndex edge) const
  {
    Vec3 sum = Vec3::Zero();
    for (const MeshIndex corner : mesh.corners(edge))
    {
      sum += sites[corner].isFeature() ? Vec3::Zero() : sites[corner].normal();
    }
    return (sum.isZero(0) ? areaVector(edge) : sum).normalized();
  }

  MeshIndex split(MeshIndex edge, const Site& site)
  {
    sites.push_back(site);
    return mesh.splitEdge(edge);
  }

  [[nodiscard]] const Tape& tapeNear(std::span<const Landing> points) const
  {
    Box box;
    std::ranges::for_each(points, [&](const Landing& point) { box.extend(point.position); });
    return atlas->around(box, 3 * scale.length);
  }

  /// Projects as exactly as the steps before the last need.
  void land(std::span<Landing> points) const
  {
    project(tapeNear(points), points, scale.length, 4e-3 * scale.length);
  }
};

} // namespace kerf::surface
