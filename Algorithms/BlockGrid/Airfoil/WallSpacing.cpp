#include "BlockGrid/Airfoil/WallSpacing.h"

#include "Core/Error.h"

#include <numeric>
#include <utility>

namespace kerf
{
namespace
{

/// Cells grow by the first away from a tiny piece. That leaves room, up to the second, for giving
/// each piece a whole number of them.
constexpr double aimedGrowth = 1.3;
constexpr double mostGrowth = 1.4;

/// Where cells are scarce they grow faster, so that this share of them is left for the shape.
constexpr double shareForShape = 0.55;

/// The points of all pieces in one loop, each corner once.
struct WallLoop
{
  std::vector<double> steps;  ///< From each point to the next.
  std::vector<double> shape;  ///< The relative cell size that curvature and corners ask for.
  std::vector<double> limits; ///< The longest cell that the pieces at a point have room for.
  std::vector<std::size_t> starts = {0}; ///< Of each piece, and the number of points last.
  std::vector<double> lengths;           ///< By piece.
};

/// Lowers `sizes` until they rise by at most `slope` for each unit of length around the loop.
void limitSlope(std::vector<double>& sizes, const std::vector<double>& steps, double slope)
{
  const std::size_t count = sizes.size();
  for (std::size_t k = 0; k < 2 * count; ++k)
  {
    double& next = sizes[(k + 1) % count];
    next = std::min(next, sizes[k % count] + slope * steps[k % count]);
  }
  for (std::size_t k = 2 * count; k-- > 0;)
  {
    double& size = sizes[k % count];
    size = std::min(size, sizes[(k + 1) % count] + slope * steps[k % count]);
  }
}

WallLoop loopOf(const std::vector<WallPiece>& pieces)
{
  constexpr double cornerSize = 0.12;
  constexpr double leastSize = 0.02;
  constexpr double halvingCurvature = 16; // Both for each perimeter.
  constexpr double steepestRise = 10;
  WallLoop loop;
  for (const WallPiece& piece : pieces)
  {
    for (std::size_t k = 1; k < piece.points.size(); ++k)
    {
      loop.steps.push_back((piece.points[k] - piece.points[k - 1]).norm());
    }
    loop.lengths.push_back(std::reduce(loop.steps.begin() + loop.starts.back(), loop.steps.end()));
    loop.starts.push_back(loop.steps.size());
  }
  const double perimeter = std::reduce(loop.lengths.begin(), loop.lengths.end());
  loop.shape.assign(loop.steps.size(), cornerSize);
  loop.limits.assign(loop.steps.size(), perimeter);
  for (std::size_t piece = 0; piece < pieces.size(); ++piece)
  {
    const std::vector<Vec2>& points = pieces[piece].points;
    for (std::size_t k = 0, at = loop.starts[piece]; k < points.size(); ++k, ++at)
    {
      double& limit = loop.limits[at % loop.limits.size()];
      limit = std::min(limit, loop.lengths[piece] / std::max(pieces[piece].cells, 1));
      if (k > 0 && k + 1 < points.size())
      {
        const double curvature = 2 * perimeter * std::abs(plane::turnAt(points, k)) /
                                 (loop.steps[at - 1] + loop.steps[at]);
        loop.shape[at] = std::max(1 / (1 + curvature / halvingCurvature), leastSize);
      }
    }
  }
  limitSlope(loop.shape, loop.steps, steepestRise / perimeter);
  return loop;
}

/// A cell size that is linear between the points of the loop.
class WallSizes
{
public:
  WallSizes(const WallLoop& loop, double scale, double slope)
    : m_loop(&loop)
    , m_slope(slope)
    , m_sizes(loop.limits)
  {
    for (std::size_t k = 0; k < m_sizes.size(); ++k)
    {
      m_sizes[k] = std::min(m_sizes[k], scale * loop.shape[k]);
    }
    limitSlope(m_sizes, loop.steps, slope);
    for (std::size_t k = 0; k < m_sizes.size(); ++k)
    {
      const double rise = m_sizes[(k + 1) % m_sizes.size()] / m_sizes[k] - 1;
      m_cellsTo.push_back(m_cellsTo.back() +
                          loop.steps[k] / m_sizes[k] * (rise == 0 ? 1 : std::log1p(rise) / rise));
    }
  }

  /// The logarithm of the most by which a cell exceeds its neighbour.
  [[nodiscard]] double slope() const { return m_slope; }

  [[nodiscard]] double cellsOn(std::size_t piece) const
  {
    return m_cellsTo[m_loop->starts[piece + 1]] - m_cellsTo[m_loop->starts[piece]];
  }

  /// Appends the lengths of so many cells that follow the sizes along a piece.
  void appendCells(std::size_t piece, int cells, std::vector<double>& lengths) const
  {
    std::size_t k = m_loop->starts[piece];
    double passed = 0.0;
    double reached = 0.0;
    for (int cell = 1; cell <= cells; ++cell)
    {
      const double wanted = m_cellsTo[m_loop->starts[piece]] + cellsOn(piece) * cell / cells;
      for (; k + 1 < m_loop->starts[piece + 1] && m_cellsTo[k + 1] < wanted; ++k)
      {
        passed += m_loop->steps[k];
      }
      const double slope = (m_sizes[(k + 1) % m_sizes.size()] - m_sizes[k]) / m_loop->steps[k];
      const double left = wanted - m_cellsTo[k];
      const double end =
        passed + m_sizes[k] * (slope == 0 ? left : std::expm1(slope * left) / slope);
      lengths.push_back(end - std::exchange(reached, end));
    }
  }

private:
  const WallLoop* m_loop;
  double m_slope;
  std::vector<double> m_sizes;
  std::vector<double> m_cellsTo = {0.0};
};

/// The least value between the bounds for which `isEnough` holds, or the upper bound.
template <typename IsEnough>
double leastEnough(double low, double high, const IsEnough& isEnough)
{
  for (int halvings = 0; halvings < 24; ++halvings)
  {
    const double middle = std::sqrt(low) * std::sqrt(high);
    (isEnough(middle) ? high : low) = middle;
  }
  return high;
}

/// The sizes that put `freeCells` on the pieces whose number is open.
WallSizes fitSizes(const WallLoop& loop, const std::vector<WallPiece>& pieces, int freeCells)
{
  const auto cellsFor = [&](double scale, double slope)
  {
    const WallSizes sizes(loop, scale, slope);
    double sum = 0.0;
    for (std::size_t piece = 0; piece < pieces.size(); ++piece)
    {
      sum += pieces[piece].cells == 0 ? sizes.cellsOn(piece) : 0.0;
    }
    return sum;
  };
  const double perimeter = std::reduce(loop.lengths.begin(), loop.lengths.end());
  const auto scaleFor = [&](double cells, double slope)
  {
    return leastEnough(1e-6 * perimeter, 100 * perimeter,
                       [&](double scale) { return cellsFor(scale, slope) <= cells; });
  };
  constexpr double steepest = 100;
  const double coarsest = scaleFor(shareForShape * freeCells, steepest);
  const double slope =
    leastEnough(std::log(aimedGrowth), steepest,
                [&](double tried) { return cellsFor(coarsest, tried) <= freeCells; });
  return {loop, scaleFor(freeCells, slope), slope};
}

/// Each piece gets what it asks for or one cell, and each further one goes to the largest cells.
std::vector<int> shareCells(const std::vector<WallPiece>& pieces, const WallSizes& sizes, int cells)
{
  std::vector<int> shares;
  std::vector<std::size_t> open;
  for (const WallPiece& piece : pieces)
  {
    open.insert(open.end(), piece.cells == 0 ? 1 : 0, shares.size());
    shares.push_back(std::max(piece.cells, 1));
  }
  const int least = std::reduce(shares.begin(), shares.end());
  if (least > cells)
  {
    throw InputError("The airfoil's {} corners and its BaseCells need {} cells, so SurfaceCells "
                     "must be at least that.",
                     pieces.size(), least);
  }
  for (int left = cells - least; left > 0; --left)
  {
    ++shares[std::ranges::max(open, {},
                              [&](std::size_t k) { return sizes.cellsOn(k) / (shares[k] + 0.5); })];
  }
  return shares;
}

/// Evens out the neighbours that differ by clearly more than `slope` allows. Each piece keeps its
/// length.
void evenOutJumps(std::vector<double>& lengths, const std::vector<WallPiece>& pieces,
                  const std::vector<int>& shares, const WallLoop& loop, double slope)
{
  constexpr int mostPasses = 1000; // Too few cells between corners never settle.
  bool hasJump = true;
  for (int pass = 0; hasJump && pass < mostPasses; ++pass)
  {
    hasJump = false;
    std::vector<double> next = lengths;
    for (std::size_t k = 0; k < lengths.size(); ++k)
    {
      const std::size_t after = (k + 1) % lengths.size();
      const double jump = std::log(lengths[after] / lengths[k]);
      const double excess = jump - std::clamp(jump, -slope, slope);
      hasJump = hasJump || std::abs(excess) > std::log(mostGrowth / aimedGrowth);
      next[k] *= std::exp(excess / 3);
      next[after] *= std::exp(-excess / 3);
    }
    for (std::size_t piece = 0, first = 0; hasJump && piece < pieces.size();
         first += shares[piece++])
    {
      const std::span own(&next[first], shares[piece]);
      const double scale = loop.lengths[piece] / std::reduce(own.begin(), own.end());
      if (pieces[piece].cells == 0)
      {
        std::ranges::transform(own, &lengths[first], [&](double length) { return scale * length; });
      }
    }
  }
}

void appendWallNodes(const WallPiece& piece, std::span<const double> lengths, plane::Ring& nodes)
{
  const std::vector<Vec2>& points = piece.points;
  std::size_t k = 0;
  double beyond = 0.0;
  for (const double length : lengths)
  {
    for (; k + 2 < points.size() && beyond > (points[k + 1] - points[k]).norm(); ++k)
    {
      beyond -= (points[k + 1] - points[k]).norm();
    }
    nodes.emplace_back(points[k] + beyond * (points[k + 1] - points[k]).normalized());
    beyond += length;
  }
}

} // namespace

plane::Ring spreadWallNodes(const std::vector<WallPiece>& pieces, int cells)
{
  const WallLoop loop = loopOf(pieces);
  int freeCells = cells;
  std::ranges::for_each(pieces, [&](const WallPiece& piece) { freeCells -= piece.cells; });
  const WallSizes sizes = fitSizes(loop, pieces, freeCells);
  const std::vector<int> shares = shareCells(pieces, sizes, cells);

  std::vector<double> lengths;
  for (std::size_t piece = 0; piece < pieces.size(); ++piece)
  {
    if (pieces[piece].cells > 0)
    {
      lengths.insert(lengths.end(), shares[piece], loop.lengths[piece] / shares[piece]);
    }
    else
    {
      sizes.appendCells(piece, shares[piece], lengths);
    }
  }
  evenOutJumps(lengths, pieces, shares, loop, sizes.slope());

  plane::Ring nodes;
  for (std::size_t piece = 0; piece < pieces.size(); ++piece)
  {
    appendWallNodes(pieces[piece], std::span(lengths).subspan(nodes.size(), shares[piece]), nodes);
  }
  return nodes;
}

} // namespace kerf
