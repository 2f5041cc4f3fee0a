// What the entry points share: operands as cells on the way in, and regions in space on the way
// out.
#pragma once

#include "Polygon/Outline.h"
#include "Polygon/Polygons.h"

namespace kerf::polygon
{

/// The cells of the subject, and then those of the clip.
class OperandCells
{
public:
  /// Throws InputError if an operand has more corners than 32-bit ids can number.
  explicit OperandCells(Operand subject, Operand clip = {});

  [[nodiscard]] std::span<const Cell> all() const { return m_cells; }
  [[nodiscard]] std::span<const Cell> subject() const { return all().first(m_subjectSize); }
  [[nodiscard]] std::span<const Cell> clip() const { return all().subspan(m_subjectSize); }

private:
  void append(Operand operand);

  Array<Cell> m_cells;
  std::size_t m_subjectSize;
};

Lists<Cell> byFeature(std::span<const Cell> cells);

/// Says where the first of an outline's chains is open; empty if all are closed.
std::string openChainOf(const Outline& outline, std::span<const Cell> cells, const Plane& plane);

/// Throws InputError unless `openChain` is empty.
void requireClosed(const std::string& openChain);

PlacedRegion place(Region region, const Plane& plane);

/// The region within a boundary, lifted into the plane.
PlacedRegion place(Boundary boundary, const Plane& plane, OutputForm form, Progress& progress);

} // namespace kerf::polygon
