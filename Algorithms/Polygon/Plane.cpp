#include "Polygon/Plane.h"

#include "Core/Error.h"

#include <Eigen/Eigenvalues>
#include <tbb/parallel_reduce.h>

#include <atomic>
#include <limits>
#include <optional>

namespace kerf::polygon
{
namespace
{

constexpr double largestCoordinate = 1e300;
constexpr double relativeNoise = 1e-6;

template <typename Visit>
void forEachPoint(std::span<const Cell> cells, const Visit& visit)
{
  for (const Cell& cell : cells)
  {
    for (const Id id : cell.pointIds())
    {
      visit(*cell.block, id);
    }
  }
}

void requireUsable(const Block& block, Id id)
{
  if (static_cast<std::size_t>(id) >= block.points.size())
  {
    throw InputError("{}: a cell uses point {}, but there are only {} points.", block.name, id,
                     block.points.size());
  }
  if (const Vec3& point = block.points[id]; !(point.array().abs() <= largestCoordinate).all())
  {
    throw InputError("{}: point {} is at {}. Coordinates must be finite{}.", block.name, id,
                     describe(point), point.allFinite() ? ", and at most 1e300" : "");
  }
}

/// The box around `boxOf(k)` for all k below `count`, found in parallel.
template <typename BoxOf>
Box boxAround(std::size_t count, std::size_t grain, const BoxOf& boxOf)
{
  const auto extended = [&](const tbb::blocked_range<std::size_t>& range, Box box)
  {
    for (std::size_t k = range.begin(); k < range.end(); ++k)
    {
      box.extend(boxOf(k));
    }
    return box;
  };
  const tbb::blocked_range<std::size_t> all(0, count, grain);
  return count <= grain
           ? extended(all, Box())
           : tbb::parallel_reduce(all, Box(), extended,
                                  [](const Box& a, const Box& b) { return a.merged(b); });
}

/// Throws InputError for the first point that is not usable.
Box boxOfCells(std::span<const Cell> cells)
{
  std::atomic<bool> allAreUsable = true;
  const auto boxOfCell = [&](std::size_t cell)
  {
    const std::span<const Id> ids = cells[cell].pointIds();
    const std::span<const Vec3> points = cells[cell].block->points;
    const auto pointAt = [&](std::size_t k) -> Vec3
    {
      if (static_cast<std::size_t>(ids[k]) < points.size() &&
          (points[ids[k]].array().abs() <= largestCoordinate).all())
      {
        return points[ids[k]];
      }
      allAreUsable = false;
      return Vec3::Zero();
    };
    return boxAround(ids.size(), 32768, pointAt);
  };
  Box box = boxAround(cells.size(), 4096, boxOfCell);
  if (!allAreUsable)
  {
    forEachPoint(cells, requireUsable);
  }
  return box;
}

struct Fit
{
  Vec3 origin;
  Vec3 normal;
};

/// By least squares. The sums are relative to `box`, so that they neither overflow nor cancel.
Fit fitPlane(std::span<const Cell> cells, const Box& box)
{
  const Vec3 centre = box.center();
  const double size = box.sizes().maxCoeff();
  Eigen::Matrix4d moments = Eigen::Matrix4d::Zero();
  forEachPoint(cells,
               [&](const Block& block, Id id)
               {
                 const Eigen::Vector4d point = ((block.points[id] - centre) / size).homogeneous();
                 moments += point * point.transpose();
               });
  moments /= moments(3, 3);
  const Vec3 mean = moments.col(3).head<3>();
  const Eigen::Matrix3d spread = moments.topLeftCorner<3, 3>() - mean * mean.transpose();
  return {centre + size * mean,
          Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d>(spread).eigenvectors().col(0)};
}

/// Ties go to the later axis by a margin, so that noise does not turn a diagonal plane over.
int longestAxis(const Vec3& normal)
{
  int axis = 0;
  normal.cwiseAbs().cwiseProduct(Vec3(1, 1.001, 1.002)).maxCoeff(&axis);
  return axis;
}

void requireWithin(double tolerance, const Fit& fit, std::span<const Cell> cells)
{
  double worst = tolerance;
  const Block* worstBlock = nullptr;
  Id worstId = 0;
  forEachPoint(cells,
               [&](const Block& block, Id id)
               {
                 const double distance = std::abs(fit.normal.dot(block.points[id] - fit.origin));
                 if (distance > worst)
                 {
                   std::tie(worst, worstBlock, worstId) = std::tuple(distance, &block, id);
                 }
               });
  if (worstBlock != nullptr)
  {
    throw InputError("The inputs do not lie in one plane. {}: point {} at {} is {:.3g} away from "
                     "the plane that fits best, and noise explains only {:.3g}. Move or project "
                     "the inputs into one plane first.",
                     worstBlock->name, worstId, describe(worstBlock->points[worstId]), worst,
                     tolerance);
  }
}

} // namespace

struct Plane::Extent
{
  Box box;
  bool singlePrecision = false;
  double margin;

  explicit Extent(std::span<const Cell> cells, double room = 0.0)
    : margin(room)
  {
    const Box seen = boxOfCells(cells);
    box = seen.isEmpty() ? Box(Vec3::Zero()) : seen;
    singlePrecision =
      std::ranges::any_of(cells, [](const Cell& cell) { return cell.block->singlePrecision; });
  }

  [[nodiscard]] double size() const { return box.sizes().maxCoeff(); }
  [[nodiscard]] Vec3 reach() const { return box.min().cwiseAbs().cwiseMax(box.max().cwiseAbs()); }

  /// How far rounding can have moved a point along a direction. Doubles may once have been float32,
  /// but are given the benefit of that doubt only up to a small part of the size.
  [[nodiscard]] double rounding(const Vec3& direction) const
  {
    const double magnitude = direction.cwiseAbs().dot(reach());
    const double single = 4 * std::numeric_limits<float>::epsilon() * magnitude;
    return singlePrecision ? single
                           : std::min(single, 1e-4 * size()) +
                               4 * std::numeric_limits<double>::epsilon() * magnitude;
  }

  /// The axis along which all points have one coordinate, but for rounding.
  [[nodiscard]] std::optional<int> flatAxis() const
  {
    int axis = 0;
    const double thickness = box.sizes().reverse().minCoeff(&axis);
    axis = 2 - axis;
    const bool isFlat = thickness <= rounding(Vec3::Unit(axis)) + 1e-14 * size();
    return isFlat ? std::optional(axis) : std::nullopt;
  }
};

Plane Plane::through(std::span<const Cell> cells, double margin)
{
  const Extent extent(cells, margin);
  if (const auto axis = extent.flatAxis())
  {
    return {extent, extent.box.center(), Vec3::Unit(*axis), *axis};
  }
  const Fit fit = fitPlane(cells, extent.box);
  requireWithin(extent.rounding(fit.normal) + relativeNoise * extent.size(), fit, cells);
  return {extent, fit.origin, fit.normal, longestAxis(fit.normal)};
}

Plane Plane::under(std::span<const Cell> cells)
{
  const Extent extent(cells);
  if (const auto axis = extent.flatAxis())
  {
    return {extent, extent.box.center(), Vec3::Unit(*axis), *axis};
  }
  const auto [origin, normal] = fitPlane(cells, extent.box);
  return {extent, origin, normal, std::abs(normal.z()) > 1e-3 ? 2 : longestAxis(normal)};
}

Plane::Plane(const Extent& extent, const Vec3& origin, const Vec3& normal, int droppedAxis)
  : m_u((droppedAxis + 1) % 3)
  , m_v((droppedAxis + 2) % 3)
  , m_origin(origin)
  , m_slopes(-normal[m_u] / normal[droppedAxis], -normal[m_v] / normal[droppedAxis])
  , m_size(extent.size())
  , m_lattice(std::max(extent.reach()[m_u], extent.reach()[m_v]) + extent.margin)
{
  const Vec3 diagonal = Vec3::Unit(m_u) + Vec3::Unit(m_v);
  const double gap = relativeNoise * diagonal.dot(extent.box.sizes()) / 2 +
                     (extent.singlePrecision ? extent.rounding(diagonal) / 2 : 0.0);
  m_gapTolerance = m_lattice.nearest({gap, 0}).x + 4;
}

Eigen::Matrix2d Plane::metric() const
{
  // It stretches along the slope alone.
  const double stretch = std::sqrt(1 + m_slopes.squaredNorm());
  return Eigen::Matrix2d::Identity() + m_slopes * m_slopes.transpose() / (1 + stretch);
}

Vec3 Plane::lift(Point point) const
{
  const Vec2 position = m_lattice.position(point);
  const double u = position.x();
  const double v = position.y();
  const double w =
    m_origin[droppedAxis()] + m_slopes.dot(position - Vec2(m_origin[m_u], m_origin[m_v]));
  return m_u == 0 ? Vec3(u, v, w) : m_u == 1 ? Vec3(w, u, v) : Vec3(v, w, u);
}

std::string describe(const Vec3& point)
{
  return fmt::format("({:.10g}, {:.10g}, {:.10g})", point.x(), point.y(), point.z());
}

} // namespace kerf::polygon
