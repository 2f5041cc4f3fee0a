#include "Domains.h"

#include <numbers>
#include <random>
#include <set>

namespace kerf::test
{
namespace
{

/// Uniform in [low, high), alike with any standard library.
double uniform(std::mt19937& random, double low, double high)
{
  return low + (high - low) * std::ldexp(static_cast<double>(random()), -32);
}

using Tiles = std::set<GridIndex>;

/// Whether two tiles around some corner of `tile` touch at that corner alone.
bool pinches(const Tiles& tiles, const GridIndex& tile)
{
  const auto has = [&](int di, int dj) { return tiles.contains({tile[0] + di, tile[1] + dj}); };
  const auto pinchesAt = [&](const GridIndex& d)
  {
    return has(0, 0) == has(d[0], d[1]) && has(d[0], 0) == has(0, d[1]) &&
           has(0, 0) != has(d[0], 0);
  };
  return std::ranges::any_of(std::array<GridIndex, 4>{{{1, 1}, {1, -1}, {-1, 1}, {-1, -1}}},
                             pinchesAt);
}

/// A connected set of tiles in an 8 x 8 board, grown at random around a ring that makes a hole.
Tiles randomTiles(std::mt19937& random)
{
  const int i = 1 + static_cast<int>(random() % 6);
  const int j = 1 + static_cast<int>(random() % 6);
  Tiles tiles;
  for (const int k : {0, 1, 2, 3, 5, 6, 7, 8})
  {
    tiles.insert({i + k % 3 - 1, j + k / 3 - 1});
  }
  for (auto tries = 30 + random() % 250; tries > 0; --tries)
  {
    GridIndex tile = *std::next(tiles.begin(), random() % tiles.size());
    const auto way = random() % 4;
    tile[way % 2] += way < 2 ? 1 : -1;
    if (std::min(tile[0], tile[1]) >= 0 && std::max(tile[0], tile[1]) < 8 &&
        tile != GridIndex{i, j} && tiles.insert(tile).second && pinches(tiles, tile))
    {
      tiles.erase(tile);
    }
  }
  return tiles;
}

/// For each corner on the boundary of `tiles`, the next one, with the tiles to the left.
std::map<GridIndex, GridIndex> boundaryOf(const Tiles& tiles)
{
  std::map<GridIndex, GridIndex> next;
  for (const auto& [i, j] : tiles)
  {
    const std::array<GridIndex, 4> corners{{{i, j}, {i + 1, j}, {i + 1, j + 1}, {i, j + 1}}};
    const std::array<GridIndex, 4> beside{{{i, j - 1}, {i + 1, j}, {i, j + 1}, {i - 1, j}}};
    for (int k = 0; k < 4; ++k)
    {
      if (!tiles.contains(beside[k]))
      {
        next[corners[k]] = corners[(k + 1) % 4];
      }
    }
  }
  return next;
}

/// Four wavy shears in a row, each of which is one to one, with slopes up to 0.9.
std::function<Vec2(Vec2)> randomWarp(std::mt19937& random)
{
  std::array<std::array<double, 4>, 4> shears{};
  for (auto& shear : shears)
  {
    shear = {uniform(random, 0, 6.3), uniform(random, 0.3, 1.3), uniform(random, 0, 6.3),
             uniform(random, 0.2, 0.9)};
  }
  return [shears](Vec2 point)
  {
    for (const auto& [angle, frequency, phase, slope] : shears)
    {
      const Vec2 along(std::cos(angle), std::sin(angle));
      point += Vec2(-along.y(), along.x()) * slope / frequency *
               std::sin(frequency * along.dot(point) + phase);
    }
    return point;
  };
}

double crossOf(const Vec2& a, const Vec2& b)
{
  return a.x() * b.y() - a.y() * b.x();
}

} // namespace

GridBoundary indexed(std::initializer_list<std::vector<std::array<double, 5>>> curves)
{
  GridBoundary boundary;
  for (const auto& rows : curves)
  {
    BoundaryCurve& curve = boundary.curves.emplace_back();
    for (const auto& [x, y, i, j, r] : rows)
    {
      curve.push_back({{x, y}, {static_cast<int>(i), static_cast<int>(j)}, r, 0, {}});
    }
  }
  numberRows(boundary);
  return boundary;
}

GridBoundary outline(const std::vector<std::vector<std::array<double, 3>>>& curves)
{
  GridBoundary boundary{GridBoundary::Kind::Plain, {}};
  for (const auto& rows : curves)
  {
    BoundaryCurve& curve = boundary.curves.emplace_back();
    for (const auto& [x, y, turn] : rows)
    {
      curve.push_back({{x, y}, {}, 0.0, turn, {}});
      boundary.kind = turn != 0 ? GridBoundary::Kind::Marked : boundary.kind;
    }
  }
  numberRows(boundary);
  return boundary;
}

GridBoundary mappedSquare(int columns, int rows, const std::function<Vec2(double, double)>& map)
{
  GridBoundary boundary{GridBoundary::Kind::Indexed, {{}}};
  GridIndex at{0, 0};
  for (int step = 0; step <= 2 * (columns + rows); ++step)
  {
    boundary.curves[0].push_back(
      {map(double(at[0]) / columns, double(at[1]) / rows), at, 0.0, 0, {}});
    at[step % (columns + rows) < columns ? 0 : 1] += step < columns + rows ? 1 : -1;
  }
  numberRows(boundary);
  return boundary;
}

GridBoundary swan(int cells)
{
  return mappedSquare(cells, cells,
                      [](double s, double t)
                      { return Vec2(s * (1 + 2 * t - 2 * t * t), t * (1 - 3 * s + 3 * s * s)); });
}

GridBoundary warpedPolygon(unsigned seed)
{
  std::mt19937 random(seed);
  std::map<GridIndex, GridIndex> next = boundaryOf(randomTiles(random));
  const auto warp = randomWarp(random);
  // Each row and column of tiles has its own number of cells, so the spacing jumps between them.
  std::array<std::array<int, 9>, 2> lines{};
  for (int k = 0; k < 16; ++k)
  {
    lines[k % 2][k / 2 + 1] = lines[k % 2][k / 2] + 4 + static_cast<int>(random() % 7);
  }
  GridBoundary boundary;
  while (!next.empty())
  {
    BoundaryCurve& curve = boundary.curves.emplace_back();
    for (auto edge = next.extract(next.begin()); edge; edge = next.extract(edge.mapped()))
    {
      const GridIndex& from = edge.key();
      const int axis = from[0] == edge.mapped()[0] ? 1 : 0;
      const int sign = edge.mapped()[axis] - from[axis];
      const int cells = std::abs(lines[axis][from[axis] + sign] - lines[axis][from[axis]]);
      for (int k = 0; k < cells; ++k)
      {
        GridIndex index{lines[0][from[0]], lines[1][from[1]]};
        index[axis] += sign * k;
        curve.push_back(
          {warp(Vec2(from[0], from[1]) + Vec2::Unit(axis) * sign * k / cells), index, 0.0, 0, {}});
      }
    }
    curve.push_back(curve.front());
  }
  numberRows(boundary);
  return boundary;
}

std::vector<Vec2> nacaSection(double camber, double thickness, double base)
{
  std::vector<Vec2> points;
  for (int k = 0; k <= 120; ++k)
  {
    const double x = (1 + std::cos(k * std::numbers::pi / 60)) / 2;
    const double half =
      5 * thickness *
      (0.2969 * std::sqrt(x) - x * (0.126 + x * (0.3516 - x * (0.2843 - 0.1036 * x))));
    points.emplace_back(x, 4 * camber * x * (1 - x) +
                             (k < 60 ? 1 : -1) * (std::max(half, 0.0) + x * base / 2));
  }
  return points;
}

GridFacts factsOf(const BlockGrid& grid)
{
  GridFacts facts;
  std::map<std::pair<int, int>, int> borderUses;
  for (const GridBlock& block : grid.blocks)
  {
    for (int cell = 0; cell < block.cellCount(); ++cell, ++facts.cells)
    {
      const int i = cell % block.cells[0];
      const int j = cell / block.cells[0];
      const std::array nodes{block.node(i, j), block.node(i + 1, j), block.node(i + 1, j + 1),
                             block.node(i, j + 1)};
      const std::array onBorder{j == 0, i + 1 == block.cells[0], j + 1 == block.cells[1], i == 0};
      double worst = 1.0;
      for (int k = 0; k < 4; ++k)
      {
        const Vec2 ahead = grid.nodes[nodes[(k + 1) % 4]] - grid.nodes[nodes[k]];
        const Vec2 behind = grid.nodes[nodes[(k + 3) % 4]] - grid.nodes[nodes[k]];
        facts.area += crossOf(ahead, behind) / 4;
        worst = std::min(worst, crossOf(ahead.normalized(), behind.normalized()));
        if (onBorder[k])
        {
          ++borderUses[std::minmax(nodes[k], nodes[(k + 1) % 4])];
        }
      }
      facts.folds += worst > 0 ? 0 : 1;
      facts.worstSine = std::min(facts.worstSine, worst);
      facts.meanSine += worst;
    }
  }
  facts.meanSine /= facts.cells;
  for (const auto& [edge, uses] : borderUses)
  {
    facts.boundaryLength +=
      uses == 1 ? (grid.nodes[edge.first] - grid.nodes[edge.second]).norm() : 0.0;
  }
  return facts;
}

double areaWithin(const GridBoundary& boundary)
{
  double area = 0.0;
  for (const BoundaryCurve& curve : boundary.curves)
  {
    double doubled = 0.0;
    for (std::size_t k = 2; k < curve.size(); ++k)
    {
      doubled +=
        crossOf(curve[k - 1].position - curve[0].position, curve[k].position - curve[0].position);
    }
    area += (&curve == boundary.curves.data() ? 0.5 : -0.5) * std::abs(doubled);
  }
  return area;
}

BlockGrid gridOf(const GridBoundary& boundary, const BlockGridOptions& options)
{
  Progress progress;
  return generateBlockGrid(boundary, options, progress);
}

int caseCount(int usual)
{
  const char* wanted = std::getenv("KERF_CASES");
  return wanted != nullptr ? std::stoi(wanted) : usual;
}

} // namespace kerf::test
