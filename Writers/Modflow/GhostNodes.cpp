#include "Writers/Modflow/GhostNodes.h"

#include "Core/Parallel.h"
#include "Writers/Named/ParallelText.h"

#include <Eigen/Eigenvalues>

namespace kerf
{
namespace
{

/// All rows are equally long. MODFLOW adds up those of one connection, so more nodes take more.
constexpr std::size_t nodesPerRow = 6;

/// A smaller weight corrects nothing but rounding.
constexpr double leastWeight = 1e-6;

/// The gradient along a direction counts as unknown, and as 0, unless the squared cosines of the
/// ways to the neighbours add up to this. So it is across a layer that is one cell thick.
constexpr double leastSpread = 0.02;

struct GhostRow
{
  std::int32_t node;
  std::int32_t other;
  std::array<std::int32_t, nodesPerRow> sources = {}; ///< Counted from 1, so that 0 is none.
  std::array<double, nodesPerRow> weights = {};
};

/// The gradient at a node is the sum of these columns, each times the rise in head along that
/// connection. The fit is made in a space in which the node is a cube, as it may be very flat.
Eigen::Matrix3Xd gradientAt(const FlowGrid& grid, const MeshZones& zones, std::size_t index)
{
  const FlowNode& node = grid.nodes[index];
  const auto links = grid.connectionsOf(index);
  const Vec3 size(std::sqrt(node.area), std::sqrt(node.area), node.thickness);
  Eigen::Matrix3Xd stencil = Eigen::Matrix3Xd::Zero(3, std::ssize(links));
  Eigen::Matrix3d spread = Eigen::Matrix3d::Zero();
  for (int k = 0; k < stencil.cols(); ++k)
  {
    const FlowNode& other = grid.nodes[links[k].other];
    if (zones.ofCell.empty() || zones.ofCell[other.cell] == zones.ofCell[node.cell])
    {
      const Vec3 way = (other.centre - node.centre).cwiseQuotient(size);
      stencil.col(k) = way / way.squaredNorm();
      spread += stencil.col(k) * way.transpose();
    }
  }
  const auto axes = Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d>().computeDirect(spread);
  const Vec3 inverses =
    axes.eigenvalues().unaryExpr([](double value) { return value > leastSpread ? 1 / value : 0; });
  for (auto column : stencil.colwise())
  {
    const Vec3 along = inverses.cwiseProduct(axes.eigenvectors().transpose() * column);
    column = (axes.eigenvectors() * along).cwiseQuotient(size);
  }
  return stencil;
}

/// The part of its correction that a node may have. It may undo at most the node's half of the work
/// that the two-point flows do, whatever the heads. Then the whole system keeps one stable
/// solution, where otherwise MODFLOW diverges. Only flat and slanted cells get less than 1.
double stableShare(std::span<const FlowConnection> links, const Eigen::Matrix3Xd& stencil)
{
  // The correction's work as a quadratic form, over that half. Another material, which has no part
  // in the stencil, may conduct without resistance.
  const auto work = [&](Eigen::Index row, Eigen::Index column)
  {
    const FlowConnection& link = links[row];
    const double most = stencil.col(row).isZero(0) ? link.area / link.distance : link.conductance;
    return 2 * link.toGhost.dot(stencil.col(column)) * std::sqrt(most / links[column].conductance);
  };
  const Eigen::MatrixXd form = Eigen::MatrixXd::NullaryExpr(
    stencil.cols(), stencil.cols(),
    [&](Eigen::Index a, Eigen::Index b) { return (work(a, b) + work(b, a)) / 2; });
  if (form.norm() <= 1)
  {
    return 1;
  }
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(form, Eigen::EigenvaluesOnly);
  return 1 / std::max(1.0, solver.eigenvalues().maxCoeff());
}

void addGhostRows(std::span<const FlowConnection> links, const Eigen::Matrix3Xd& stencil,
                  std::vector<GhostRow>& rows)
{
  const double share = stableShare(links, stencil);
  for (const FlowConnection& link : links)
  {
    std::size_t count = 0;
    for (int k = 0; k < stencil.cols(); ++k)
    {
      const double weight = share * link.toGhost.dot(stencil.col(k));
      if (std::abs(weight) > leastWeight)
      {
        const std::size_t column = count++ % nodesPerRow;
        GhostRow& row =
          column == 0 ? rows.emplace_back(GhostRow{link.node, link.other}) : rows.back();
        row.sources[column] = links[k].other + 1;
        row.weights[column] = weight;
      }
    }
  }
}

} // namespace

void writeGhostNodes(AtomicFile& file, const FlowGrid& grid, const MeshZones& zones,
                     Progress& progress)
{
  const auto addRowsOf = [&](std::size_t node, std::vector<GhostRow>& rows)
  { addGhostRows(grid.connectionsOf(node), gradientAt(grid, zones, node), rows); };
  const std::vector<GhostRow> rows = gather<GhostRow>(grid.nodes.size(), progress, addRowsOf);
  file.print("BEGIN OPTIONS\nEND OPTIONS\n\nBEGIN DIMENSIONS\n  NUMGNC {}\n  NUMALPHAJ {}\n"
             "END DIMENSIONS\n\nBEGIN GNCDATA\n",
             rows.size(), nodesPerRow);
  printInParallel(file, rows.size(), progress,
                  [&](std::size_t index, TextBlock& text)
                  {
                    const GhostRow& row = rows[index];
                    fmt::format_to(fmt::appender(text), "{} {} {} {:.7g}\n", row.node + 1,
                                   row.other + 1, fmt::join(row.sources, " "),
                                   fmt::join(row.weights, " "));
                  });
  file.write("END GNCDATA\n");
}

} // namespace kerf
