#include "Polygon/Operands.h"

#include "Core/Error.h"

#include <tbb/parallel_for.h>

namespace kerf::polygon
{

OperandCells::OperandCells(Operand subject, Operand clip)
{
  std::size_t count = 0;
  for (const Operand operand : {subject, clip})
  {
    for (const Block& block : operand)
    {
      count += block.lines.size() + block.faces.size();
    }
  }
  m_cells.reserve(count);
  append(subject);
  m_subjectSize = m_cells.size();
  append(clip);
}

void OperandCells::append(Operand operand)
{
  constexpr std::size_t maxCorners = std::size_t{1} << 29;
  std::size_t corners = 0;
  for (const Block& block : operand)
  {
    corners += block.lines.connectivity.size() + block.faces.connectivity.size();
    if (corners > maxCorners)
    {
      throw InputError("{}: the cells have over {} corners. Work on a part at a time.", block.name,
                       maxCorners);
    }
    for (std::size_t index = 0; index < block.lines.size() + block.faces.size(); ++index)
    {
      m_cells.push_back({&block, index});
    }
  }
}

Lists<Cell> byFeature(std::span<const Cell> cells)
{
  const std::size_t count =
    cells.empty() ? 0 : std::ranges::max(cells, {}, &Cell::feature).feature() + 1;
  return sortIntoLists<Cell>(
    count, [&](const auto& put)
    { std::ranges::for_each(cells, [&](const Cell& cell) { put(cell.feature(), cell); }); });
}

std::string openChainOf(const Outline& outline, std::span<const Cell> cells, const Plane& plane)
{
  for (const Cell& cell : outline.looseEnds.empty() ? std::span<const Cell>() : cells)
  {
    for (const Id id : cell.isFace() ? std::span<const Id>() : cell.pointIds())
    {
      if (plane.project(cell.block->points[id]) == outline.looseEnds[0])
      {
        return fmt::format(
          "{}: the lines do not close. There are {} loose ends, one at point {}, {}.",
          cell.block->name, outline.looseEnds.size(), id, describe(cell.block->points[id]));
      }
    }
  }
  return {};
}

void requireClosed(const std::string& openChain)
{
  if (!openChain.empty())
  {
    throw InputError("{} Only closed loops bound a region.", openChain);
  }
}

PlacedRegion place(Region region, const Plane& plane)
{
  Buffer<Vec3> points(region.vertices.size());
  const auto lift = [&](const tbb::blocked_range<std::size_t>& range)
  {
    for (std::size_t k = range.begin(); k < range.end(); ++k)
    {
      points[k] = plane.lift(region.vertices[k]);
    }
  };
  tbb::parallel_for(tbb::blocked_range<std::size_t>(0, points.size(), 32768), lift);
  return {std::move(region), std::move(points)};
}

PlacedRegion place(Boundary boundary, const Plane& plane, OutputForm form, Progress& progress)
{
  return place(regionWithin(std::move(boundary), form, progress), plane);
}

} // namespace kerf::polygon
