#include "BlockGrid/Indexing/Indexing.h"

#include "BlockGrid/Indexing/Sides.h"
#include "Core/Error.h"

#include <Eigen/SparseCholesky>

#include <map>
#include <utility>

namespace kerf
{
namespace
{

struct HeadedSide
{
  OutlineSide side;
  int heading; ///< From 0 to 3.
  int ring;

  [[nodiscard]] int axis() const { return heading % 2; } ///< The index that changes along it.
  [[nodiscard]] int sign() const { return heading < 2 ? 1 : -1; }
};

std::vector<HeadedSide> sidesOf(const OutlineMesh& mesh, const CornerPlan& plan,
                                const Vec2& cellSizes)
{
  std::vector<HeadedSide> sides;
  for (int ring = 0; ring < mesh.ringCount(); ++ring)
  {
    std::vector<int> corners;
    for (int k = mesh.ringStarts[ring]; k < mesh.ringStarts[ring + 1]; ++k)
    {
      if ((plan.headings[k] - plan.headings[mesh.previous[k]]) % 4 != 0)
      {
        corners.push_back(k);
      }
    }
    for (std::size_t k = 0; k < corners.size(); ++k)
    {
      sides.push_back({{mesh, corners[k], corners[(k + 1) % corners.size()],
                        cellSizes[plan.headings[corners[k]] & 1]},
                       plan.headings[corners[k]] & 3,
                       ring});
    }
  }
  return sides;
}

/// One index, i or j, as a function on the outline.
class IndexFit
{
public:
  IndexFit(const OutlineMesh& mesh, const CornerPlan& plan, const std::vector<HeadedSide>& sides,
           int axis, double cellSize, bool hasCount)
    : m_unknowns(mesh.size(), -1)
  {
    std::vector<Vec2> gradients;
    for (const auto& [a, b, c] : mesh.triangles)
    {
      const double angle = (plan.angles[a] + plan.angles[b] + plan.angles[c]) / 3;
      gradients.emplace_back(plane::direction(angle + axis * plane::quarterTurn) / cellSize);
    }
    const int count = numberUnknowns(sides, axis);
    m_matrix = mesh.stiffness(m_unknowns, count);
    m_load.setZero(count);
    const Eigen::VectorXd byVertex = mesh.loadOf(gradients);
    for (int k = 0; k < mesh.size(); ++k)
    {
      m_load[m_unknowns[k]] += byVertex[k];
    }
    m_matrix.coeffRef(0, 0) += 1;

    requireLengths(sides, axis, hasCount);
    const Gaps lengths = m_gaps;
    requireWidths(mesh, axis, gradients);
    if (!solve())
    {
      m_gaps = lengths; // The widths went round in a circle.
      solve();
    }
  }

  [[nodiscard]] double value(int vertex) const { return m_values[m_unknowns[vertex]]; }

  /// The index of a side on which it is constant, from any of that side's vertices.
  [[nodiscard]] int index(int vertex) const { return m_indices[m_unknowns[vertex]]; }

  /// From the lowest side to the highest, before rounding.
  [[nodiscard]] double span() const
  {
    const auto sides = m_values.head(std::ssize(m_headings));
    return sides.maxCoeff() - sides.minCoeff();
  }

  /// Lets the indices run from 0 to `cells`. Throws InputError if the gaps need more.
  void fitInto(int cells, char name)
  {
    const std::vector<int> fitted = m_indices;
    std::ranges::fill(m_indices, 0);
    pushGapsOpen();
    const std::vector<int> least = m_indices;
    if (std::ranges::max(least) > cells)
    {
      throw InputError("CellCounts asks for {} cells along {}, but the outline's corners and sharp "
                       "points need {}.",
                       cells, name, std::ranges::max(least));
    }
    const auto [lowest, highest] = std::ranges::minmax(fitted);
    for (std::size_t side = 0; side < fitted.size(); ++side)
    {
      const double share = double(fitted[side] - lowest) / (highest - lowest);
      m_indices[side] = std::max(least[side], static_cast<int>(std::lround(share * cells)));
    }
    // No gap ends at the lowest side or starts at the highest, so those two stay.
    for (bool pulled = true; std::exchange(pulled, false);)
    {
      for (const auto& [sides, gap] : m_gaps)
      {
        pulled = pulled || m_indices[sides.first] > m_indices[sides.second] - gap;
        m_indices[sides.first] = std::min(m_indices[sides.first], m_indices[sides.second] - gap);
      }
    }
  }

private:
  /// For two sides, by how much the index of the second must exceed that of the first.
  using Gaps = std::map<std::pair<int, int>, int>;

  /// Returns how many there are. The constant sides come first.
  int numberUnknowns(const std::vector<HeadedSide>& sides, int axis)
  {
    for (const HeadedSide& side : sides)
    {
      if (side.axis() != axis)
      {
        std::ranges::for_each(side.side.vertices(),
                              [&](int k) { m_unknowns[k] = static_cast<int>(m_headings.size()); });
        m_headings.push_back(side.heading);
      }
    }
    int count = static_cast<int>(m_headings.size());
    for (int& unknown : m_unknowns)
    {
      unknown = unknown < 0 ? count++ : unknown;
    }
    return count;
  }

  void requireGap(int lowVertex, int highVertex, int cells)
  {
    int& gap = m_gaps[{m_unknowns[lowVertex], m_unknowns[highVertex]}];
    gap = std::max(gap, cells);
  }

  void requireLengths(const std::vector<HeadedSide>& sides, int axis, bool hasCount)
  {
    for (const HeadedSide& side : sides)
    {
      const std::vector<int>& vertices = side.side.vertices();
      if (side.axis() == axis)
      {
        requireGap(side.sign() > 0 ? vertices.front() : vertices.back(),
                   side.sign() > 0 ? vertices.back() : vertices.front(),
                   hasCount ? side.side.neededCells() : side.side.leastCells());
      }
    }
  }

  /// Sides that face each other across the region get two cells between them.
  void requireWidths(const OutlineMesh& mesh, int axis, const std::vector<Vec2>& gradients)
  {
    const auto has = [&](int vertex, int heading)
    {
      return m_unknowns[vertex] < std::ssize(m_headings) &&
             m_headings[m_unknowns[vertex]] == heading;
    };
    for (std::size_t triangle = 0; triangle < mesh.triangles.size(); ++triangle)
    {
      for (const int low : mesh.triangles[triangle])
      {
        for (const int high : mesh.triangles[triangle])
        {
          if (has(low, (axis + 3) % 4) && has(high, axis + 1) &&
              (mesh.at(high) - mesh.at(low)).normalized().dot(gradients[triangle].normalized()) >
                0.6)
          {
            requireGap(low, high, 2);
          }
        }
      }
    }
  }

  /// Holds each gap that is too small open by a stiff spring, and then rounds.
  bool solve()
  {
    constexpr double spring = 1e5;
    Eigen::SparseMatrix<double> matrix = m_matrix;
    Eigen::VectorXd load = m_load;
    Gaps slack = m_gaps;
    const auto holdOpen = [&](const Gaps::value_type& gap)
    {
      const auto [low, high] = gap.first;
      if (m_values[high] - m_values[low] >= gap.second - 0.5)
      {
        return false;
      }
      matrix.coeffRef(low, low) += spring;
      matrix.coeffRef(high, high) += spring;
      matrix.coeffRef(low, high) -= spring;
      matrix.coeffRef(high, low) -= spring;
      load[low] -= spring * gap.second;
      load[high] += spring * gap.second;
      return true;
    };
    for (int round = 0; round == 0 || (round < 20 && std::erase_if(slack, holdOpen) > 0); ++round)
    {
      m_values = Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>>(matrix).solve(load);
    }
    return roundIndices();
  }

  /// Returns whether all gaps are open.
  bool roundIndices()
  {
    m_indices.clear();
    const double least = m_values.head(std::ssize(m_headings)).minCoeff();
    for (std::size_t side = 0; side < m_headings.size(); ++side)
    {
      m_indices.push_back(static_cast<int>(std::lround(m_values[side] - least + 1e-3)));
    }
    return pushGapsOpen();
  }

  bool pushGapsOpen()
  {
    bool pushed = true;
    for (std::size_t pass = 0; pushed && pass <= m_indices.size(); ++pass)
    {
      pushed = false;
      for (const auto& [sides, cells] : m_gaps)
      {
        pushed = pushed || m_indices[sides.second] < m_indices[sides.first] + cells;
        m_indices[sides.second] = std::max(m_indices[sides.second], m_indices[sides.first] + cells);
      }
    }
    return !pushed;
  }

  std::vector<int> m_unknowns; ///< By vertex.
  std::vector<int> m_headings; ///< By constant side.
  Eigen::SparseMatrix<double> m_matrix;
  Eigen::VectorXd m_load;
  Gaps m_gaps;
  Eigen::VectorXd m_values;
  std::vector<int> m_indices;
};

/// The relative number of cells on each edge of a side: the fit's, but bounded and smoothed.
std::vector<double> cellShares(const OutlineMesh& mesh, const HeadedSide& side, const IndexFit& fit,
                               double cellSize)
{
  const std::vector<int>& vertices = side.side.vertices();
  std::vector<double> lengths;
  std::vector<double> shares;
  for (std::size_t k = 0; k + 1 < vertices.size(); ++k)
  {
    const double even = lengths.emplace_back(mesh.edge(vertices[k]).norm() / cellSize);
    shares.push_back(std::clamp(side.sign() * (fit.value(vertices[k + 1]) - fit.value(vertices[k])),
                                0.3 * even, 4 * even));
  }
  for (int pass = 0; pass < 20; ++pass)
  {
    for (std::size_t k = pass % 2; k + 1 < shares.size(); k += 2)
    {
      const double density = (shares[k] + shares[k + 1]) / (lengths[k] + lengths[k + 1]);
      shares[k] = density * lengths[k];
      shares[k + 1] = density * lengths[k + 1];
    }
  }
  return shares;
}

void turnToFirstSide(const OutlineMesh& mesh, CornerPlan& plan)
{
  const auto leader = std::ranges::find_if(mesh.vertices, &OutlineVertex::leadsAlongI);
  const int turns =
    leader == mesh.vertices.end() ? 0 : plan.headings[leader - mesh.vertices.begin()];
  std::ranges::for_each(plan.headings, [&](int& heading) { heading -= turns; });
  plan.angles.array() += turns * plane::quarterTurn;
}

/// The sizes along i and j with which the fit spans about the given counts.
Vec2 sizesForCounts(const OutlineMesh& mesh, const CornerPlan& plan, double cellSize,
                    const GridIndex& cellCounts)
{
  Vec2 sizes(cellSize, cellSize);
  const std::vector<HeadedSide> sides = sidesOf(mesh, plan, sizes);
  for (const int axis : {0, 1})
  {
    if (cellCounts[axis] > 0)
    {
      sizes[axis] *= IndexFit(mesh, plan, sides, axis, cellSize, true).span() / cellCounts[axis];
    }
  }
  return sizes;
}

} // namespace

std::vector<BoundaryCurve> indexOutline(const OutlineMesh& mesh, CornerPlan plan, double cellSize,
                                        const GridIndex& cellCounts)
{
  Vec2 sizes(cellSize, cellSize);
  if (cellCounts != GridIndex{})
  {
    turnToFirstSide(mesh, plan);
    sizes = sizesForCounts(mesh, plan, cellSize, cellCounts);
  }
  const std::vector<HeadedSide> sides = sidesOf(mesh, plan, sizes);
  const auto fitAlong = [&](int axis)
  {
    IndexFit fit(mesh, plan, sides, axis, sizes[axis], cellCounts[axis] > 0);
    if (cellCounts[axis] > 0)
    {
      fit.fitInto(cellCounts[axis], "ij"[axis]);
    }
    return fit;
  };
  const std::array fits{fitAlong(0), fitAlong(1)};
  std::vector<BoundaryCurve> curves(mesh.ringCount());
  for (const HeadedSide& side : sides)
  {
    const int start = side.side.vertices().front();
    const IndexFit& along = fits[side.axis()];
    const int cells = std::abs(along.index(side.side.vertices().back()) - along.index(start));
    GridIndex index{fits[0].index(start), fits[1].index(start)};
    BoundaryCurve& curve = curves[side.ring];
    curve.resize(std::max<std::size_t>(curve.size(), 1) -
                 1); // This side starts with the same corner.
    for (BoundaryRow row :
         side.side.nodes(cellShares(mesh, side, along, sizes[side.axis()]), cells))
    {
      row.index = index;
      curve.push_back(row);
      index[side.axis()] += side.sign();
    }
  }
  return curves;
}

} // namespace kerf
