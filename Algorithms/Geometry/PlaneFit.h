#pragma once

#include "Core/Geometry.h"

#include <Eigen/Eigenvalues>

namespace kerf
{

/// The point that lies closest to a set of lines (in 2D) or planes (in 3D), by least squares.
template <int Dimension>
class PlaneFit
{
public:
  using Point = Eigen::Vector<double, Dimension>;

  /// Where the planes leave it free, the point stays at `guess`.
  explicit PlaneFit(const Point& guess)
    : m_guess(guess)
  {
  }

  void add(const Point& at, const Point& normal)
  {
    m_matrix += normal * normal.transpose();
    m_pull += normal * normal.dot(at - m_guess);
  }

  /// A direction is free if it is held less than `cutoff` times as firmly as the firmest.
  [[nodiscard]] Point solve(double cutoff) const
  {
    const Eigen::SelfAdjointEigenSolver<Matrix> solver(m_matrix);
    const Point& firmness = solver.eigenvalues();
    Point point = m_guess;
    for (int k = 0; k < Dimension; ++k)
    {
      if (firmness[k] > cutoff * firmness[Dimension - 1] && firmness[k] > 0)
      {
        point +=
          solver.eigenvectors().col(k) * solver.eigenvectors().col(k).dot(m_pull) / firmness[k];
      }
    }
    return point;
  }

private:
  using Matrix = Eigen::Matrix<double, Dimension, Dimension>;
  Point m_guess;
  Matrix m_matrix = Matrix::Zero();
  Point m_pull = Point::Zero();
};

/// How far a point lies outside the unit square or cube, along the worst axis.
template <typename Point>
double overshootOf(const Point& point)
{
  return (point.array() - 0.5).abs().maxCoeff() - 0.5;
}

} // namespace kerf
