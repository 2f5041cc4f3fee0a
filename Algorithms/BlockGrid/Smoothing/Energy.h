#pragma once

#include "BlockGrid/Smoothing/NodeMatrix.h"

namespace kerf
{

/// The energy of a cell's corner, after Garanzha and others (2021), "Foldover-free maps in 50 lines
/// of code". With J = (a, b) the corner's edges over their targets and D = det J, it is
///
///   (tr(J'J) + 1 + D^2 + (a.b)^2) / (2 c(D, e)),   c = (D + sqrt(e^2 + D^2)) / 2.
///
/// That is theirs with w = 1/2, and a term for orthogonality. For e = 0 it equals
/// (|a| + 1/|a|) (|b| + 1/|b|) / (2 sin(angle)), so shearing a corner does not shorten its edges.
struct CornerEnergy
{
  bool holdsLayers = true; ///< Whether the springs of GridEnergy act.
  double softness = 0.0;   ///< e. At 0, a fold has infinite energy.

  /// Of a further term that acts on badly skewed corners alone, which a sum would hardly notice.
  /// It needs an unfolded grid.
  double skewStiffness = 0.0;

  /// c(D, e)
  [[nodiscard]] double softened(double determinant) const;
};

/// The weighted sum of the corner energies of one level, and of springs that hold thin layers to
/// their height. Without those, a layer lifts off the wall beside a sharp tail to open its corners.
class GridEnergy
{
public:
  struct Value
  {
    double energy = 0.0;
    double leastDeterminant = 0.0;
  };

  explicit GridEnergy(const GridLevel& level);

  [[nodiscard]] Value evaluate(const Positions& positions, const CornerEnergy& corner) const;

  /// Returns minus the gradient, and sets `hessian` to the positive definite part of the Hessian:
  /// all but the second derivatives of D, a.b and c.
  NodeVectors linearise(const Positions& positions, const CornerEnergy& corner,
                        NodeMatrix& hessian) const;

private:
  void addCell(int cell, const Positions& positions, const CornerEnergy& corner,
               NodeVectors& forces, NodeMatrix& hessian) const;

  const GridLevel& m_level;
  std::vector<double> m_weights;
  std::vector<Eigen::Array2f> m_springs; ///< By cell: the stiffness of its edges along i and j.
  std::vector<std::vector<int>> m_batchColours;
};

} // namespace kerf
