#include "BlockGrid/Indexing/Patterns.h"

#include "BlockGrid/Indexing/Sides.h"

#include <limits>

namespace kerf
{
namespace
{

bool isSmooth(const plane::Ring& ring)
{
  for (std::size_t k = 0; k < ring.size(); ++k)
  {
    if (std::abs(plane::turnAt(ring, k)) > plane::radians(35))
    {
      return false;
    }
  }
  return true;
}

BoundaryCurve evenRows(const OutlineMesh& mesh, const OutlineSide& side, int cells)
{
  std::vector<double> lengths;
  for (const int vertex : std::span(side.vertices()).first(side.vertices().size() - 1))
  {
    lengths.push_back(mesh.edge(vertex).norm());
  }
  return side.nodes(lengths, cells);
}

/// The rows of a whole ring from `start`, evenly spaced, with i rising counter-clockwise.
BoundaryCurve rowsAround(const OutlineMesh& mesh, const OutlineSide& side, int cells, int j,
                         bool isHole)
{
  BoundaryCurve rows = evenRows(mesh, side, cells);
  for (int k = 0; k <= cells; ++k)
  {
    rows[k].index = {isHole ? cells - k : k, j};
  }
  return rows;
}

} // namespace

IndexedCurves ringPattern(const OutlineMesh& mesh, double cellSize)
{
  const int firstOfHole = mesh.ringStarts[1];
  if (mesh.ringCount() != 2 ||
      !isSmooth(positionsOf({mesh.vertices.begin(), mesh.vertices.begin() + firstOfHole})))
  {
    return {};
  }
  std::vector<std::pair<int, int>> spokes;
  for (const std::array<int, 3>& triangle : mesh.triangles)
  {
    if (const auto [low, high] = std::ranges::minmax(triangle);
        low < firstOfHole && high >= firstOfHole)
    {
      spokes.emplace_back(low, high);
    }
  }
  const auto length = [&](const std::pair<int, int>& spoke)
  { return (mesh.at(spoke.first) - mesh.at(spoke.second)).norm(); };
  const auto [shortest, longest] = std::ranges::minmax(spokes, {}, length);
  if (length(longest) > 4 * length(shortest))
  {
    return {};
  }
  const OutlineSide shell(mesh, shortest.first, shortest.first, cellSize);
  const OutlineSide hole(mesh, shortest.second, shortest.second, cellSize);
  double perimeters = 0.0;
  for (int k = 0; k < mesh.size(); ++k)
  {
    perimeters += mesh.edge(k).norm();
  }
  const int around = std::max(
    {12, shell.leastCells(), hole.leastCells(), static_cast<int>(perimeters / 2 / cellSize)});
  const int across =
    std::max(2, static_cast<int>(std::lround((length(shortest) + length(longest)) / 2 / cellSize)));
  return {rowsAround(mesh, shell, around, 0, false), rowsAround(mesh, hole, around, across, true)};
}

IndexedCurves withCollar(IndexedCurves curves, double cellSize)
{
  BoundaryCurve& shell = curves.front();
  const int count = static_cast<int>(shell.size()) - 1;
  plane::Ring ring(count);
  std::transform(shell.begin(), shell.end() - 1, ring.begin(),
                 [](const BoundaryRow& row) { return row.position; });
  if (!isSmooth(ring))
  {
    return {};
  }
  const double depth = 0.2 * plane::signedArea(ring) / plane::perimeter(ring);
  const int layers = std::max(1, static_cast<int>(depth / cellSize));
  const int reach = std::min(2 * layers, count / 8); // Normals over this many nodes do not cross.
  BoundaryCurve outer = shell;
  BoundaryCurve inner = shell;
  for (int k = 0; k <= count; ++k)
  {
    const Vec2 along = ring[(k + reach) % count] - ring[(k + count - reach) % count];
    shell[k].position = inner[k].position =
      ring[k % count] + depth * plane::leftOf(along).normalized();
    outer[k].index = {k, -1 - layers};
    inner[k].index = {k, -1};
  }
  curves.insert(curves.end(), {outer, inner});
  return curves;
}

IndexedCurves starPattern(const OutlineMesh& mesh, double cellSize)
{
  std::vector<int> corners;
  for (int k = 0; k < mesh.size(); ++k)
  {
    corners.insert(corners.end(), mesh.vertices[k].turn != 0 ? 1 : 0, k);
  }
  const int count = static_cast<int>(corners.size());
  if (mesh.ringCount() > 1 || count < 3 || count == 4 ||
      std::ranges::min(mesh.vertices, {}, &OutlineVertex::turn).turn < 0)
  {
    return {};
  }
  const auto around = [count](int k) { return (k + count) % count; };
  std::vector<OutlineSide> sides;
  sides.reserve(count);
  for (int k = 0; k < count; ++k)
  {
    sides.emplace_back(mesh, corners[k], corners[around(k + 1)], cellSize);
  }
  // The spoke from a side has as many cells as the nearer part of each neighbouring side.
  std::vector<int> spokes(count);
  for (int k = 0; k < count; ++k)
  {
    const OutlineSide& before = sides[around(k - 1)];
    const OutlineSide& after = sides[around(k + 1)];
    spokes[k] = std::max({static_cast<int>(std::lround((before.length() + after.length()) / 4)),
                          (before.leastCells() + 1) / 2, (after.leastCells() + 1) / 2});
  }
  std::vector<BoundaryCurve> rows;
  BoundaryRow centre;
  for (int k = 0; k < count; ++k)
  {
    rows.push_back(evenRows(mesh, sides[k], spokes[around(k - 1)] + spokes[around(k + 1)]));
    centre.position += rows[k][spokes[around(k - 1)]].position / count;
  }
  IndexedCurves curves(count);
  for (int k = 0; k < count; ++k)
  {
    const auto add = [&](const BoundaryRow& row, int i, int j) {
      curves[k].emplace_back(row).index = {i, j};
    };
    const int columns = spokes[around(k - 1)];
    for (int i = 0; i <= columns; ++i)
    {
      add(rows[k][i], i, 0);
    }
    centre.origin = rows[k][0].origin;
    add(centre, columns, spokes[k]);
    for (int j = spokes[k]; j >= 0; --j)
    {
      add(j == 0 ? rows[k][0] : rows[around(k - 1)].end()[-1 - j], 0, j);
    }
  }
  return curves;
}

IndexedCurves trianglePattern(const OutlineRegion& region, double cells)
{
  const OutlineMesh mesh = triangulateOutline(region, std::numeric_limits<double>::infinity());
  const int n = std::max(
    1, static_cast<int>(std::lround(std::sqrt(cells / double(3 * mesh.triangles.size())))));
  IndexedCurves curves;
  for (const std::array<int, 3>& triangle : mesh.triangles)
  {
    const Vec2 centre = (mesh.at(triangle[0]) + mesh.at(triangle[1]) + mesh.at(triangle[2])) / 3;
    for (int k = 0; k < 3; ++k)
    {
      const OutlineVertex& corner = mesh.vertices[triangle[k]];
      const auto middle = [&](int step) -> Vec2
      { return (corner.position + mesh.at(triangle[(k + step) % 3])) / 2; };
      const auto row = [&](const Vec2& position, int i, int j) {
        return BoundaryRow{position, {i, j}, 0.0, 0, corner.origin};
      };
      curves.push_back({row(corner.position, 0, 0), row(middle(1), n, 0), row(centre, n, n),
                        row(middle(2), 0, n), row(corner.position, 0, 0)});
    }
  }
  return curves;
}

} // namespace kerf
