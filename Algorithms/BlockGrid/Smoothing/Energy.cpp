#include "BlockGrid/Smoothing/Energy.h"

#include "BlockGrid/Filling/Targets.h"
#include "BlockGrid/Plane.h"

#include <limits>

namespace kerf
{
namespace
{

constexpr int cellsPerBatch = 2048;

/// The edges of a cell, counter-clockwise, over their target lengths.
struct ScaledCell
{
  std::array<Vec2, 4> edges;
  Vec2 scales;

  ScaledCell(const GridLevel& level, const Positions& positions, int cell)
    : scales(level.targets[cell].cwiseInverse())
  {
    const int* nodes = &level.tails[4 * cell];
    for (int k = 0; k < 4; ++k)
    {
      edges[k] = (positions[nodes[(k + 1) % 4]] - positions[nodes[k]]) * scales[k % 2];
    }
  }
};

double numerator(const Vec2& a, const Vec2& b)
{
  return (1 + a.squaredNorm()) * (1 + b.squaredNorm()) / 2;
}

/// Derivatives by the four entries of (a, b).
struct CornerDerivatives
{
  Eigen::Vector4d gradient;
  Eigen::Matrix4d hessian;
};

CornerDerivatives differentiate(const CornerEnergy& corner, const Vec2& a, const Vec2& b)
{
  const double d = plane::cross(a, b);
  const double c = corner.softened(d);
  const double logSlope = 1 / (2 * c - d); // c' / c
  const double twiceN = 2 * numerator(a, b);
  const Eigen::Vector4d byD(b.y(), -b.x(), -a.y(), a.x());
  const Eigen::Vector4d byDot(b.x(), b.y(), a.x(), a.y());
  const Eigen::Vector4d byN =
    Eigen::Vector4d(a.x(), a.y(), b.x(), b.y()) + d * byD + a.dot(b) * byDot;
  const Eigen::Vector4d partner = (1 + twiceN * logSlope * logSlope) * byD - logSlope * byN;
  Eigen::Matrix4d hessian =
    partner * byD.transpose() - (logSlope * byD) * byN.transpose() + byDot * byDot.transpose();
  hessian.diagonal().array() += 1;
  return {(byN - twiceN / 2 * logSlope * byD) / c, hessian / c};
}

/// Adds the derivatives of stiffness (|b| - 1)^2, without the negative part of its Hessian.
void addSpring(double stiffness, const Vec2& b, CornerDerivatives& derivatives)
{
  if (stiffness > 0)
  {
    const Vec2 unit = b.normalized();
    const double tension = std::max(1 - 1 / b.norm(), 0.0);
    derivatives.gradient.tail<2>() += 2 * stiffness * (b - unit);
    derivatives.hessian.bottomRightCorner<2, 2>() +=
      2 * stiffness *
      ((1 - tension) * unit * unit.transpose() + tension * Eigen::Matrix2d::Identity());
  }
}

/// By how much the cotangent of a corner is beyond that of a fair one.
double excessSkew(const Vec2& a, const Vec2& b)
{
  constexpr double fairCotangent = 1.25; // A sine of 0.62.
  const double excess = std::abs(a.dot(b)) - fairCotangent * plane::cross(a, b);
  return excess > 0 ? excess / plane::cross(a, b) : 0.0;
}

/// Adds the derivatives of stiffness excessSkew^2, with the Hessian of Gauss and Newton.
void addSkewPenalty(double stiffness, const Vec2& a, const Vec2& b, CornerDerivatives& derivatives)
{
  if (const double excess = stiffness > 0 ? excessSkew(a, b) : 0.0; excess > 0)
  {
    const double d = plane::cross(a, b);
    Eigen::Vector4d slope;
    slope << b.squaredNorm() * plane::leftOf(a), -a.squaredNorm() * plane::leftOf(b);
    slope /= std::copysign(d * d, a.dot(b));
    derivatives.gradient += 2 * stiffness * excess * slope;
    derivatives.hessian += 2 * stiffness * slope * slope.transpose();
  }
}

} // namespace

double CornerEnergy::softened(double determinant) const
{
  if (softness == 0)
  {
    return std::max(determinant, 0.0);
  }
  const double root = std::sqrt(softness * softness + determinant * determinant);
  return determinant > 0 ? (determinant + root) / 2
                         : softness * softness / (2 * (root - determinant));
}

GridEnergy::GridEnergy(const GridLevel& level)
  : m_level(level)
  , m_weights(cellWeights(level))
  , m_springs(layerThinness(level))
{
  for (Eigen::Array2f& spring : m_springs)
  {
    // Stiffer ones would make Newton's steps short.
    spring =
      (0.3F * (spring.square() - thinnestPlainCell * thinnestPlainCell)).max(0.0F).min(1000.0F);
  }
  TaskColours colours(level.nodeCount());
  for (int first = 0; first < level.cellCount(); first += cellsPerBatch)
  {
    const std::span nodes(&level.tails[4 * first],
                          4 * std::min(cellsPerBatch, level.cellCount() - first));
    colours.add(nodes, nodes);
  }
  m_batchColours = colours.groups();
}

GridEnergy::Value GridEnergy::evaluate(const Positions& positions, const CornerEnergy& corner) const
{
  const Value none{0.0, std::numeric_limits<double>::infinity()};
  std::vector<Value> batches(m_level.cellCount() / cellsPerBatch + 1);
  inParallel(static_cast<int>(batches.size()), 1,
             [&](int batch)
             {
               Value sum = none;
               const int end = std::min(m_level.cellCount(), (batch + 1) * cellsPerBatch);
               for (int cell = batch * cellsPerBatch; cell < end; ++cell)
               {
                 const ScaledCell scaled(m_level, positions, cell);
                 for (int k = 0; k < 4; ++k)
                 {
                   const Vec2& a = scaled.edges[(k + 3) % 4];
                   const Vec2& b = scaled.edges[k];
                   const double d = plane::cross(a, b);
                   const double spring = corner.holdsLayers ? m_springs[cell][k % 2] : 0.0;
                   const double strain = spring > 0 ? b.norm() - 1 : 0.0;
                   const double skew = corner.skewStiffness > 0 && d > 0 ? excessSkew(a, b) : 0.0;
                   sum.energy += m_weights[cell] *
                                 (numerator(a, b) / corner.softened(d) + spring * strain * strain +
                                  corner.skewStiffness * skew * skew);
                   sum.leastDeterminant = std::min(sum.leastDeterminant, d);
                 }
               }
               batches[batch] = sum;
             });
  Value total = none;
  for (const Value& batch : batches)
  {
    total = {total.energy + batch.energy, std::min(total.leastDeterminant, batch.leastDeterminant)};
  }
  return total;
}

void GridEnergy::addCell(int cell, const Positions& positions, const CornerEnergy& corner,
                         NodeVectors& forces, NodeMatrix& hessian) const
{
  // First by the four edges. Node k ends edge k - 1 and starts edge k.
  const ScaledCell scaled(m_level, positions, cell);
  const Eigen::Matrix2d zero = Eigen::Matrix2d::Zero();
  std::array<Vec2, 4> gradients{Vec2::Zero(), Vec2::Zero(), Vec2::Zero(), Vec2::Zero()};
  std::array<Eigen::Matrix2d, 4> own{zero, zero, zero, zero};
  std::array<Eigen::Matrix2d, 4> mixed; // Between the two edges at node k.
  const double weight = m_weights[cell];
  for (int k = 0; k < 4; ++k)
  {
    const int before = (k + 3) % 4;
    CornerDerivatives derivatives = differentiate(corner, scaled.edges[before], scaled.edges[k]);
    addSpring(corner.holdsLayers ? m_springs[cell][k % 2] : 0.0, scaled.edges[k], derivatives);
    addSkewPenalty(corner.skewStiffness, scaled.edges[before], scaled.edges[k], derivatives);
    const auto& [g, h] = derivatives;
    const double first = scaled.scales[before % 2];
    const double second = scaled.scales[k % 2];
    gradients[before] += weight * first * g.head<2>();
    gradients[k] += weight * second * g.tail<2>();
    own[before] += weight * first * first * h.topLeftCorner<2, 2>();
    own[k] += weight * second * second * h.bottomRightCorner<2, 2>();
    mixed[k] = weight * first * second * h.topRightCorner<2, 2>();
  }

  const int* nodes = &m_level.tails[4 * cell];
  const auto add = [&](int row, int column, const Eigen::Matrix2d& value)
  {
    if (const std::int64_t entry = hessian.find(nodes[row], nodes[column]); entry >= 0)
    {
      hessian.entries[entry] += value;
    }
  };
  for (int k = 0; k < 4; ++k)
  {
    const int before = (k + 3) % 4;
    const int after = (k + 1) % 4;
    if (m_level.roles[nodes[k]] != NodeRole::Fixed)
    {
      forces[nodes[k]] += gradients[k] - gradients[before];
      add(k, k, own[before] + own[k] - mixed[k] - mixed[k].transpose());
      add(k, after, mixed[k] + mixed[after] - own[k]);
      add(k, before, (mixed[before] + mixed[k] - own[before]).transpose());
      add(k, (k + 2) % 4, -mixed[after] - mixed[before].transpose());
    }
  }
}

NodeVectors GridEnergy::linearise(const Positions& positions, const CornerEnergy& corner,
                                  NodeMatrix& hessian) const
{
  NodeVectors forces(m_level.nodeCount(), Vec2::Zero());
  hessian.setZero();
  for (const std::vector<int>& batches : m_batchColours)
  {
    inParallel(static_cast<int>(batches.size()), 1,
               [&](int which)
               {
                 const int first = batches[which] * cellsPerBatch;
                 for (int cell = first; cell < std::min(m_level.cellCount(), first + cellsPerBatch);
                      ++cell)
                 {
                   addCell(cell, positions, corner, forces, hessian);
                 }
               });
  }
  return forces;
}

} // namespace kerf
