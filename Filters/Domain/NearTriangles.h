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
  void indexEdges(const Stencil& stencil, int axis, std::size_t words);

  /// Along one axis, the edges that begin at or below each coordinate, and that end at or above it.
  struct Ladder
  {
    std::vector<double> rungs;
    std::vector<std::uint64_t> begun;
    std::vector<std::uint64_t> unended;
  };

  const Triangles& m_triangles;
  std::vector<std::uint32_t> m_places;
  std::vector<std::size_t> m_starts;
  std::array<Ladder, 3> m_ladders;
  std::vector<std::uint32_t> m_rungOfPoint;
};

} // namespace kerf
