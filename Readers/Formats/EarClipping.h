#pragma once

#include "Core/Geometry.h"

#include <array>
#include <cstdint>
#include <span>
#include <vector>

namespace kerf
{

/// Ear clipping takes quadratic time, which this keeps to seconds.
inline constexpr std::size_t maxPolygonCorners = 20'000;

/// Triangulates the faces of a file. It keeps its memory from one face to the next.
class EarClipper
{
public:
  /// Writes `corners.size() - 2` triangles that turn as the polygon does and have its outline.
  /// They cover it exactly once unless it crosses itself. It may have holes joined by slits.
  void triangulate(std::span<const Vec3> points, std::span<const std::int32_t> corners,
                   std::array<std::int32_t, 3>* triangles);

private:
  struct Corner
  {
    Vec2 at;
    std::size_t previous;
    std::size_t next;
    bool isEar;
  };

  void project(std::span<const Vec3> points, std::span<const std::int32_t> corners);
  [[nodiscard]] double turnAt(std::size_t corner) const;
  [[nodiscard]] bool isEar(std::size_t corner) const;
  [[nodiscard]] std::size_t chooseCorner(std::size_t start) const;

  std::vector<Corner> m_ring;
  std::vector<std::size_t> m_blockers; ///< The corners that start out not convex.
};

} // namespace kerf
