#include "BlockGrid/Transforms.h"

#include "BlockGrid/Plane.h"
#include "Core/Error.h"

namespace kerf
{
namespace
{

/// Puts the boundary nodes that miss an axis by rounding onto it.
void snapToAxis(BlockGrid& grid, int axis, const char* property)
{
  const int across = 1 - axis;
  for (const auto& [edge, kind] : grid.edges)
  {
    Vec2& a = grid.nodes[edge.first];
    Vec2& b = grid.nodes[edge.second];
    const double reach = 1e-9 * (a - b).norm();
    a[across] = std::abs(a[across]) < reach ? 0.0 : a[across];
    b[across] = std::abs(b[across]) < reach ? 0.0 : b[across];
  }
  const auto [low, high] =
    std::ranges::minmax(grid.nodes, {}, [&](const Vec2& node) { return node[across]; });
  if (low[across] < 0 && high[across] > 0)
  {
    throw InputError(
      "{} needs a domain on one side of the {} axis, but its {} runs from {:g} to {:g}.", property,
      "xy"[axis], "xy"[across], low[across], high[across]);
  }
}

int layersOf(const SweepOptions& options)
{
  using Kind = SweepOptions::Kind;
  if (options.kind == Kind::None)
  {
    return 0;
  }
  if (options.cells < 0 || !(options.depth >= 0) || !std::isfinite(options.depth))
  {
    throw InputError("SweepCells and Depth must be positive, or 0 for automatic.");
  }
  if (options.kind == Kind::Extrude)
  {
    return std::max(options.cells, 1);
  }
  if (!(options.degrees > 0 && options.degrees <= 360))
  {
    throw InputError("RevolveAngle is {}. It must be above 0 and at most 360.", options.degrees);
  }
  if (options.cells > 0 && options.degrees / options.cells >= 180)
  {
    throw InputError("A cell cannot revolve through 180 degrees or more. Raise SweepCells.");
  }
  return options.cells > 0 ? options.cells : static_cast<int>(std::ceil(options.degrees / 10));
}

} // namespace

BlockGrid mirrored(BlockGrid grid, int axis)
{
  snapToAxis(grid, axis, "Mirror");
  BlockGrid image = grid;
  for (Vec2& node : image.nodes)
  {
    node[1 - axis] = 0.0 - node[1 - axis];
  }
  for (GridBlock& block : image.blocks) // Reversing i makes it right-handed again.
  {
    for (auto row = block.nodes.begin(); row != block.nodes.end(); row += block.cells[0] + 1)
    {
      std::reverse(row, row + block.cells[0] + 1);
    }
  }
  appendGrid(grid, image);
  return grid;
}

SweptGrid::SweptGrid(BlockGrid grid, const SweepOptions& options, double maxCells)
  : m_grid(std::move(grid))
  , m_options(options)
  , m_layers(layersOf(options))
{
  requireCellCount(double(m_grid.cellCount()) * std::max(m_layers, 1), maxCells);
  if (options.kind == SweepOptions::Kind::Extrude && options.depth == 0)
  {
    m_options.depth = m_layers * std::sqrt(m_grid.area() / double(m_grid.cellCount()));
  }
  if (options.kind == SweepOptions::Kind::Revolve)
  {
    snapToAxis(m_grid, options.axis, "Revolve");
    for (int layer = 0; layer <= m_layers; ++layer)
    {
      m_turns.push_back(
        plane::direction(plane::radians(std::fmod(options.degrees * layer / m_layers, 360))));
    }
  }
}

bool SweptGrid::isClosed() const
{
  return !m_turns.empty() && m_options.degrees == 360;
}

bool SweptGrid::isOnAxis(int node) const
{
  return !m_turns.empty() && m_grid.nodes[node][1 - m_options.axis] == 0;
}

Vec3 SweptGrid::point(int node, int layer) const
{
  Vec3 point(m_grid.nodes[node].x(), m_grid.nodes[node].y(), m_options.z);
  if (layer > 0 && m_turns.empty())
  {
    point.z() += m_options.depth * layer / m_layers;
  }
  else if (layer > 0 && !isOnAxis(node))
  {
    double& radius = point[1 - m_options.axis];
    point.z() += std::abs(radius) * m_turns[layer].y();
    radius *= m_turns[layer].x();
  }
  return point;
}

} // namespace kerf
