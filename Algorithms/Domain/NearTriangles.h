#pragma once

#include "Domain/Overlay.h"
#include "Domain/Triangles.h"

namespace kerf
{

/// The triangles that touch each of a stack of nested boxes. They are handed down from box to box.
class NearTriangles
{
public:
  explicit NearTriangles(const Triangles& triangles)
    : m_triangles(triangles)
  {
  }

  /// Returns whether any triangle touches the box.
  bool enter(const Box& box);
  void leave();

  /// Those at the top box, by their places.
  [[nodiscard]] std::span<const std::uint32_t> top() const
  {
    return std::span(m_places).subspan(m_starts.back());
  }

  /// Tells the detail from their normals and solids.
  [[nodiscard]] Detail detail() const;

  /// Adds all the places where the edges of a stencil pass through them.
  void addPassages(const Stencil& stencil, Overlay& overlay);

private:
  /// A stencil's box is cut into this many slices along each axis.
  static constexpr int rungCount = 48;
  using Rungs = std::array<int, 3>;

  /// Of 64 edges, those that begin at or below each rung of each axis, and that end at or above it.
  struct Ladder
  {
    std::array<std::array<std::uint64_t, 3>, rungCount> begun;
    std::array<std::array<std::uint64_t, 3>, rungCount> unended;
  };

  void indexEdges(const Stencil& stencil, std::size_t words);
  [[nodiscard]] Rungs rungsOf(const Vec3& point) const;

  const Triangles& m_triangles;
  std::vector<std::uint32_t> m_places;
  std::vector<std::size_t> m_starts;
  std::vector<Ladder> m_ladders;
  std::vector<Rungs> m_rungsOfPoint;
  Vec3 m_lowest = Vec3::Zero();
  Vec3 m_perLength = Vec3::Zero();
};

} // namespace kerf
