#pragma once

#include "Surface/Remeshing/TapeAtlas.h"

#include <optional>

// Creases and corners are found from tangent planes alone, so they may come from any expression.
// The planes are taken ever closer to the point where they meet. On a surface that is only tightly
// curved they then become parallel, and nothing is found.
namespace kerf::surface
{

struct FeatureScale
{
  double length;      ///< Of the mesh's edges. A feature is sought within a few of them.
  double sharpCosine; ///< Normals with a lesser product belong to different faces.
};

struct CreasePoint
{
  Vec3 position;
  Vec3 normal;
  Vec3 otherNormal;
};

/// The point nearest to `near` on two planes, each given by a unit normal and `near`'s height over
/// it.
Vec3 meetOfPlanes(const Vec3& near, const Vec3& normal, double height, const Vec3& otherNormal,
                  double otherHeight);

/// The point near the guess of a crease whose faces have about the guessed normals, in that order.
std::optional<CreasePoint> snapToCrease(TapeAtlas& atlas, const CreasePoint& guess,
                                        const FeatureScale& scale);

/// The point that lies nearest to some planes.
class PlaneFit
{
public:
  explicit PlaneFit(const Vec3& origin)
    : m_origin(origin)
  {
  }

  /// A plane that is nearly parallel to an earlier one is passed over.
  void add(const Vec3& point, const Vec3& normal);

  /// None unless the normals spread in all three directions.
  [[nodiscard]] std::optional<Vec3> corner(const FeatureScale& scale) const;

private:
  Vec3 m_origin;
  std::vector<Vec3> m_normals;
  Vec3 m_pull = Vec3::Zero();
};

/// The corner, or the tip of a cone, near `guess`.
std::optional<Vec3> snapToCorner(TapeAtlas& atlas, const Vec3& guess, const FeatureScale& scale);

} // namespace kerf::surface
