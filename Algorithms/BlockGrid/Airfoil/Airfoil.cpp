#include "BlockGrid/Airfoil/Airfoil.h"

#include "BlockGrid/Airfoil/AirfoilWall.h"
#include "Core/Error.h"

namespace kerf
{
namespace
{

void checkAirfoilOptions(const AirfoilDomainOptions& options)
{
  const auto requireRange = [](const char* name, double value, double least, double most)
  {
    if (!(value >= least && value <= most))
    {
      throw InputError("{} is {}. It must be from {} to {}.", name, value, least, most);
    }
  };
  requireRange("FarField, in chords,", options.farField, 1, 1e4);
  requireRange("SurfaceCells", options.surfaceCells, 8, 1e5);
  requireRange("NormalCells", options.normalCells, 2, 1e5);
  requireRange("WakeCells", options.wakeCells, 0, 1e5);
  if (options.baseCells != 0)
  {
    requireRange("BaseCells, unless it is 0,", options.baseCells, 2, options.surfaceCells - 4);
  }
  if (options.minTailGap != 0)
  {
    requireRange("MinTailGap, in chords and unless it is 0,", options.minTailGap, 1e-8, 0.01);
  }
}

/// The shares of `length` at which the nodes of a geometric series of cells lie, from 0 to 1.
std::vector<double> geometricShares(double firstCell, double length, int cells)
{
  std::vector<double> sums(cells + 1, 0.0);
  double low = 0.0;
  double high = length / firstCell + 1;
  for (int halvings = 0; halvings < 100; ++halvings)
  {
    const double ratio = (low + high) / 2;
    for (int k = 0; k < cells; ++k)
    {
      sums[k + 1] = firstCell + ratio * sums[k];
    }
    (sums.back() < length ? low : high) = ratio;
  }
  std::ranges::transform(sums, sums.begin(),
                         [total = sums.back()](double sum) { return sum / total; });
  return sums;
}

/// For each node of the wall and the tail again, the share of the far field that lies before it.
/// Lines leave the wall along its normals, so they fan out most where it curves.
std::vector<double> farShares(const plane::Ring& wall)
{
  const std::size_t count = wall.size();
  std::vector<double> turns(count, 0.0);
  for (std::size_t k = 1; k < count; ++k)
  {
    const double half = std::max(0.0, -plane::turnAt(wall, k)) / 2;
    turns[k - 1] += half;
    turns[k] += half;
  }
  for (std::size_t pass = 0; pass < std::min<std::size_t>(count * count / 400, 5000); ++pass)
  {
    const std::vector<double> before = turns;
    for (std::size_t k = 0; k < count; ++k)
    {
      turns[k] = (before[k == 0 ? k : k - 1] + before[k] + before[std::min(k + 1, count - 1)]) / 3;
    }
  }
  std::vector<double> shares{0.0};
  for (const double turn : turns)
  {
    shares.push_back(shares.back() + 0.5 * turn + 4 * plane::quarterTurn / count);
  }
  std::ranges::transform(shares, shares.begin(),
                         [total = shares.back()](double sum) { return sum / total; });
  return shares;
}

/// The two lines of constant j that bound the grid, with a node for each i.
struct AirfoilRims
{
  std::vector<Vec2> inner;
  std::vector<Vec2> outer;
};

AirfoilRims rimsOfO(const AirfoilWall& wall, double reach)
{
  AirfoilRims rims{wall.nodes, {}};
  const Vec2 centre = plane::lerp(wall.nose, wall.nodes[0], 0.5);
  const double start = plane::heading(wall.wake) / 2;
  for (const double share : farShares(wall.nodes))
  {
    rims.outer.emplace_back(centre + (reach + wall.chord() / 2) *
                                       plane::direction(start - 4 * plane::quarterTurn * share));
  }
  rims.inner.push_back(rims.inner.front());
  rims.outer.back() = rims.outer.front();
  return rims;
}

/// The wake leaves the tail between the two surfaces, and bends into the direction of +x.
std::vector<Vec2> wakeLine(const AirfoilWall& wall, double reach, int cells)
{
  const Vec2& tail = wall.nodes[0];
  const double tailCell = ((wall.nodes[1] - tail).norm() + (wall.nodes.back() - tail).norm()) / 2;
  const double slope = std::clamp(wall.wake.y() / std::max(wall.wake.x(), 1e-9), -2.0, 2.0);
  const double bend = wall.chord() / 4;
  std::vector<Vec2> line;
  for (const double share :
       geometricShares(std::min(tailCell / std::hypot(1.0, slope), reach / cells), reach, cells))
  {
    line.emplace_back(tail +
                      Vec2(share * reach, -slope * bend * std::expm1(-share * reach / bend)));
  }
  return line;
}

AirfoilRims rimsOfC(const AirfoilWall& wall, double reach, int wakeCells)
{
  const std::vector<Vec2> wake = wakeLine(wall, reach, wakeCells);
  AirfoilRims rims{{wake.rbegin(), wake.rend() - 1}, {}};
  rims.inner.insert(rims.inner.end(), wall.nodes.begin(), wall.nodes.end());
  rims.inner.insert(rims.inner.end(), wake.begin(), wake.end());

  const Vec2 centre(wall.nodes[0].x(), wake.back().y());
  const double radius = reach + wall.chord();
  const std::vector<double> around = farShares(wall.nodes);
  const double lastArc = radius * plane::quarterTurn * (around[1] + 1 - around.end()[-2]);
  const std::vector<double> along =
    geometricShares(std::min(lastArc, reach / wakeCells), reach, wakeCells);
  for (int k = wakeCells; k > 0; --k)
  {
    rims.outer.emplace_back(centre + Vec2(along[k] * reach, -radius));
  }
  for (const double share : around)
  {
    rims.outer.emplace_back(centre +
                            radius * plane::direction(-plane::quarterTurn * (1 + 2 * share)));
  }
  for (int k = 1; k <= wakeCells; ++k)
  {
    rims.outer.emplace_back(centre + Vec2(along[k] * reach, radius));
  }
  return rims;
}

/// The nodes from the wall to the far field, on a curve that leaves the wall along `leaving`.
std::vector<Vec2> normalLine(const Vec2& from, const Vec2& to, const Vec2& leaving, double bend,
                             double firstCell, int cells)
{
  const double length = (to - from).norm();
  const Vec2 straight = (to - from) / length;
  const auto pointAt = [&](double distance) -> Vec2
  {
    return from + distance * straight +
           distance * (1 - distance / length) / (1 + distance / bend) * (leaving - straight);
  };
  std::vector<Vec2> line;
  for (const double share : geometricShares(firstCell, length, cells))
  {
    line.push_back(pointAt(share * length));
  }
  return line;
}

BoundaryCurve loopAround(const AirfoilRims& rims, const std::vector<Vec2>& first,
                         const std::vector<Vec2>& last)
{
  const int columns = static_cast<int>(rims.inner.size()) - 1;
  const int rows = static_cast<int>(first.size()) - 1;
  BoundaryCurve loop;
  const auto add = [&](const Vec2& position, int i, int j) {
    loop.push_back({position, {i, j}, 0.0, 0, {}});
  };
  for (int i = 0; i <= columns; ++i)
  {
    add(rims.inner[i], i, 0);
  }
  for (int j = 1; j < rows; ++j)
  {
    add(last[j], columns, j);
  }
  for (int i = columns; i >= 0; --i)
  {
    add(rims.outer[i], i, rows);
  }
  for (int j = rows - 1; j >= 0; --j)
  {
    add(first[j], 0, j);
  }
  return loop;
}

} // namespace

GridBoundary airfoilDomain(std::vector<Vec2> outline, const AirfoilDomainOptions& options)
{
  checkAirfoilOptions(options);
  const AirfoilWall wall = sampleAirfoil(std::move(outline), options);
  const double reach = options.farField * wall.chord();
  const double mostHeight = reach / options.normalCells;
  const double height = options.firstCellHeight == 0 ? std::min(1e-4 * wall.chord(), mostHeight)
                                                     : options.firstCellHeight;
  if (!(height >= 1e-9 * wall.chord() && height <= mostHeight))
  {
    throw InputError("FirstCellHeight is {:g}. For this chord, FarField and NormalCells it must be "
                     "from {:g} to {:g}, or 0 for automatic.",
                     height, 1e-9 * wall.chord(), mostHeight);
  }

  const bool isO = options.topology == AirfoilTopology::O;
  const AirfoilRims rims =
    isO
      ? rimsOfO(wall, reach)
      : rimsOfC(wall, reach, options.wakeCells > 0 ? options.wakeCells : options.surfaceCells / 4);
  const auto side = [&](const Vec2& from, const Vec2& to)
  {
    const Vec2 leaving = isO ? wall.wake : (to - from).normalized();
    return normalLine(from, to, leaving, wall.chord() / 4, height, options.normalCells);
  };
  GridBoundary boundary;
  boundary.curves = {loopAround(rims, side(rims.inner.front(), rims.outer.front()),
                                side(rims.inner.back(), rims.outer.back()))};
  numberRows(boundary);
  return boundary;
}

} // namespace kerf
