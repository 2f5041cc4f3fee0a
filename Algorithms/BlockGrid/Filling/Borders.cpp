#include "BlockGrid/Filling/Borders.h"

#include "BlockGrid/Filling/Targets.h"
#include "BlockGrid/Plane.h"

#include <optional>

namespace kerf
{
namespace
{

/// As a share of the way to the next node on the border.
constexpr double furthestSlide = 1.0 / 3;

/// A movable node on a border, at which four cells meet.
struct BorderCrossing
{
  std::array<int, 5> line;  ///< The nodes of the line that crosses, with this one in the middle.
  std::array<int, 2> rails; ///< Its neighbours on the border, to the left and right of the line.
  std::array<int, 4> cells;
};

/// The crossing at the head of `edge`, if that is one and its line goes on for two cells each way.
std::optional<BorderCrossing> crossingAt(const GridLevel& level, int edge)
{
  const auto isFixed = [&](int way) { return level.roles[level.head(way)] == NodeRole::Fixed; };
  if (isFixed(edge))
  {
    return std::nullopt;
  }
  std::array<int, 5> ways{level.twins[edge]}; // The half-edges that leave it, clockwise.
  for (int k = 1; k < 5; ++k)
  {
    ways[k] = GridLevel::turned(level.twins[ways[k - 1]], 1);
  }
  if (ways[4] != ways[0] || isFixed(ways[1]) || isFixed(ways[3]))
  {
    return std::nullopt;
  }
  return BorderCrossing{{level.head(level.ahead(ways[3])), level.head(ways[3]), level.head(edge),
                         level.head(ways[1]), level.head(level.ahead(ways[1]))},
                        {level.head(ways[0]), level.head(ways[2])},
                        {ways[0] / 4, ways[1] / 4, ways[2] / 4, ways[3] / 4}};
}

std::vector<BorderCrossing> borderCrossings(const GridLevel& level)
{
  const std::vector<Eigen::Array2f> thinness = layerThinness(level);
  std::vector<BorderCrossing> crossings;
  for (int block = 0; block < std::ssize(level.lines); ++block)
  {
    for (int side = 0; side < 4; ++side)
    {
      for (int k = 0; k < level.cellsAlong(block, side % 2); ++k)
      {
        const int edge = level.sideEdge(block, side, k);
        const auto crossing = crossingAt(level, edge);
        if (crossing && thinness[edge / 4][edge % 2] < thinnestPlainCell)
        {
          crossings.push_back(*crossing);
        }
      }
    }
  }
  return crossings;
}

void fairCrossing(const GridLevel& level, const BorderCrossing& crossing, Positions& positions)
{
  const auto bend = [&](int k)
  {
    const auto at = [&](int place) { return positions[crossing.line[place]]; };
    return plane::angleBetween(at(k) - at(k - 1), at(k + 1) - at(k));
  };
  const double side = bend(2) > 0 ? 1.0 : -1.0;
  const auto isKinked = [&]
  { return side * bend(2) > (std::abs(bend(1)) + std::abs(bend(3))) / 2 + 1e-9; };
  const auto worstSine = [&]
  {
    double worst = 1.0;
    for (const int cell : crossing.cells)
    {
      worst = std::min(worst, scaledJacobian(level, positions, cell));
    }
    return worst;
  };
  if (!isKinked())
  {
    return;
  }
  const double leastSine = 0.95 * worstSine();
  Vec2& node = positions[crossing.line[2]];
  const Vec2 start = node;
  const Vec2 towards = positions[crossing.rails[side > 0 ? 0 : 1]];
  double share = 0.0;
  for (int halvings = 1; halvings < 22; ++halvings)
  {
    const double further = share + std::ldexp(furthestSlide, -halvings);
    node = plane::lerp(start, towards, further);
    share = isKinked() && worstSine() > leastSine ? further : share;
  }
  node = plane::lerp(start, towards, share);
}

} // namespace

void fairAcrossBorders(const GridLevel& level, Positions& positions)
{
  // Each is listed from both sides, so it is seen again after its neighbours have moved.
  for (const BorderCrossing& crossing : borderCrossings(level))
  {
    fairCrossing(level, crossing, positions);
  }
}

} // namespace kerf
