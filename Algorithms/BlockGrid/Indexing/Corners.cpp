#include "BlockGrid/Indexing/Corners.h"

#include <Eigen/SparseCholesky>

#include <complex>
#include <limits>

namespace kerf
{
namespace
{

constexpr double forbiddenCost = std::numeric_limits<double>::infinity();
constexpr double turningWeight = 0.25;
constexpr double cornerAngleWeight = 0.15;
constexpr double flatCornerCost = 0.7;
constexpr double skewedCornerCost = 2;
constexpr double fairSine = 0.3;

class CornerPlanner
{
public:
  CornerPlanner(const OutlineMesh& mesh, double cellSize)
    : m_mesh(mesh)
    , m_stiffness(mesh.stiffness())
  {
    Eigen::SparseMatrix<double> matrix = turningWeight * m_stiffness;
    for (int ring = 0; ring < mesh.ringCount(); ++ring)
    {
      describeRing(mesh.ringStarts[ring], mesh.ringStarts[ring + 1], cellSize);
    }
    for (int k = 0; k < mesh.size(); ++k)
    {
      matrix.coeffRef(k, k) += m_edges[k].weight / 2;
      matrix.coeffRef(mesh.next[k], mesh.next[k]) += m_edges[k].weight / 2;
    }
    m_smoother.compute(matrix);
  }

  /// The same angle everywhere: the one that most of the outline has, up to quarter turns.
  [[nodiscard]] Eigen::VectorXd commonAngle(double offset) const
  {
    std::complex<double> sum = 0.0;
    for (const Edge& edge : m_edges)
    {
      sum += std::polar(edge.weight, 4 * edge.angle);
    }
    return Eigen::VectorXd::Constant(m_mesh.size(), std::arg(sum) / 4 + offset);
  }

  /// Angles that follow the outline around its bends: a cross field, without its singular points.
  [[nodiscard]] Eigen::VectorXd followingAngles() const
  {
    const Eigen::VectorXd cosines = smoothed([&](int k) { return std::cos(4 * m_edges[k].angle); });
    const Eigen::VectorXd sines = smoothed([&](int k) { return std::sin(4 * m_edges[k].angle); });
    const auto crossAt = [&](int k) { return std::complex(cosines[k], sines[k]); };
    std::vector<Vec2> gradients;
    for (const auto& [a, b, c] : m_mesh.triangles)
    {
      const Vec3 values(0, std::arg(crossAt(b) * std::conj(crossAt(a))),
                        std::arg(crossAt(c) * std::conj(crossAt(a))));
      gradients.push_back(m_mesh.gradient(static_cast<int>(gradients.size()), values / 4));
    }
    Eigen::SparseMatrix<double> pinned = m_stiffness;
    pinned.coeffRef(0, 0) += 1;
    const Eigen::VectorXd angles = Solver(pinned).solve(m_mesh.loadOf(gradients));
    std::complex<double> misfit = 0.0;
    for (int k = 0; k < m_mesh.size(); ++k)
    {
      misfit += std::polar(m_edges[k].weight, 4 * (m_edges[k].angle - angles[k]));
    }
    return angles.array() + std::arg(misfit) / 4;
  }

  /// The cost is infinite if the outline has too few convex points.
  [[nodiscard]] CornerPlan planFrom(Eigen::VectorXd angles, double cornerCost) const
  {
    CornerPlan plan{std::vector<int>(m_mesh.size()), std::move(angles)};
    for (int round = 0; round < 8; ++round)
    {
      const std::vector<int> before = plan.headings;
      plan.cost = turningWeight * plan.angles.dot(m_stiffness * plan.angles);
      for (int ring = 0; ring < m_mesh.ringCount(); ++ring)
      {
        plan.cost += chooseHeadings(ring, cornerCost, plan);
      }
      if (plan.cost == forbiddenCost || plan.headings == before)
      {
        break;
      }
      plan.angles =
        smoothed([&](int k) { return m_edges[k].angle - plan.headings[k] * plane::quarterTurn; });
    }
    return plan;
  }

private:
  using Solver = Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>>;

  struct Edge
  {
    double angle;  ///< Continuous along the ring.
    double weight; ///< Its length over the width of the region beside it.
    double bend;   ///< At its start, as cells of the given size see it.
    int marks;     ///< The sum of the marks up to it, on a ring that has marks.
    bool isMarked;
  };

  void describeRing(int first, int end, double cellSize)
  {
    const OutlineRing ring(m_mesh.vertices.begin() + first, m_mesh.vertices.begin() + end);
    const double perimeter = plane::perimeter(positionsOf(ring));
    const bool isMarked = hasAllCorners(ring, first > 0);
    double angle = plane::heading(m_mesh.edge(end - 1));
    int marks = 0;
    for (int k = first; k < end; ++k)
    {
      const auto [a, b, c] = m_mesh.triangles[m_mesh.triangleAtEdge[k]];
      const Vec2 ab = m_mesh.at(b) - m_mesh.at(a);
      const Vec2 ac = m_mesh.at(c) - m_mesh.at(a);
      const double diameter =
        (ab - ac).norm() / std::abs(plane::cross(ab.normalized(), ac.normalized()));
      m_edges.push_back({angle += m_mesh.bend(k),
                         m_mesh.edge(k).norm() / std::min(diameter, perimeter / 4),
                         m_mesh.bendAtScale(k, std::min(cellSize, perimeter / 8)),
                         marks += static_cast<int>(m_mesh.vertices[k].turn), isMarked});
    }
  }

  /// The smooth function that is near `valueOn(edge)` along the outline.
  template <typename Value>
  [[nodiscard]] Eigen::VectorXd smoothed(const Value& valueOn) const
  {
    Eigen::VectorXd load = Eigen::VectorXd::Zero(m_mesh.size());
    for (int k = 0; k < m_mesh.size(); ++k)
    {
      load[k] += m_edges[k].weight / 2 * valueOn(k);
      load[m_mesh.next[k]] += m_edges[k].weight / 2 * valueOn(k);
    }
    return m_smoother.solve(load);
  }

  /// The real heading that edge `k` has among the plan's angles.
  [[nodiscard]] double idealHeading(int k, const CornerPlan& plan) const
  {
    return (m_edges[k].angle - (plan.angles[k] + plan.angles[m_mesh.next[k]]) / 2) /
           plane::quarterTurn;
  }

  [[nodiscard]] double edgeCost(int k, int heading, const CornerPlan& plan) const
  {
    return m_edges[k].weight * std::pow((idealHeading(k, plan) - heading) * plane::quarterTurn, 2);
  }

  [[nodiscard]] double turnCost(int k, int turn, double cornerCost) const
  {
    const double mark = m_mesh.vertices[k].turn;
    if (std::abs(turn) > 1 || (turn == 1 && m_mesh.bend(k) < 1e-4) || (mark != 0 && turn != mark))
    {
      return forbiddenCost;
    }
    // A convex corner on a smooth stretch makes a nearly flat cell, which no smoothing can mend.
    const double flatness =
      turn == 1 ? std::max(0.0, -std::log(m_edges[k].bend / plane::radians(30) + 1e-4)) : 0.0;
    // Nor can it mend a spike that several cells share, or the tip of an inlet that has only two.
    const double sine = std::sin((2 * plane::quarterTurn - m_edges[k].bend) / (2 - turn));
    const double skew = sine > fairSine ? 0.0 : -std::log(sine / fairSine + 1e-4);
    return std::abs(turn) * cornerCost + flatCornerCost * flatness + skewedCornerCost * skew +
           cornerAngleWeight * std::pow(m_edges[k].bend - turn * plane::quarterTurn, 2);
  }

  double chooseHeadings(int ring, double cornerCost, CornerPlan& plan) const
  {
    const int first = m_mesh.ringStarts[ring];
    const int end = m_mesh.ringStarts[ring + 1];
    return m_edges[first].isMarked
             ? alignMarks(first, end, plan)
             : cheapestHeadings(first, end, ring == 0 ? 4 : -4, cornerCost, plan);
  }

  /// Marks fix the headings of a ring but for a common number of quarter turns.
  double alignMarks(int first, int end, CornerPlan& plan) const
  {
    double sum = 0.0;
    double weight = 0.0;
    for (int k = first; k < end; ++k)
    {
      sum += m_edges[k].weight * (idealHeading(k, plan) - m_edges[k].marks);
      weight += m_edges[k].weight;
    }
    double cost = 0.0;
    for (int k = first; k < end; ++k)
    {
      plan.headings[k] = m_edges[k].marks + static_cast<int>(std::lround(sum / weight));
      cost += edgeCost(k, plan.headings[k], plan);
    }
    return cost;
  }

  /// Dynamic programming around a ring, over the headings within two of the nearest.
  double cheapestHeadings(int first, int end, int totalTurn, double cornerCost,
                          CornerPlan& plan) const
  {
    constexpr int states = 5;
    const auto heading = [&](int k, int state)
    { return static_cast<int>(std::lround(idealHeading(k, plan))) + state - states / 2; };
    double best = forbiddenCost;
    std::vector<std::array<int, states>> cameFrom(end - first);
    for (int closing = 0; closing < states; ++closing)
    {
      std::array<double, states> costs{};
      costs.fill(forbiddenCost);
      costs[closing] = 0.0;
      for (int k = first; k < end; ++k)
      {
        const int shift =
          heading(k, 0) - heading(m_mesh.previous[k], 0) + (k == first ? totalTurn : 0);
        const std::array<double, states> before = costs;
        for (int state = 0; state < states; ++state)
        {
          const auto via = [&](int from)
          { return before[from] + turnCost(k, shift + state - from, cornerCost); };
          const int from = cameFrom[k - first][state] =
            std::ranges::min(std::array{0, 1, 2, 3, 4}, {}, via);
          costs[state] = via(from) + edgeCost(k, heading(k, state), plan);
        }
      }
      if (costs[closing] < best)
      {
        best = costs[closing];
        for (int k = end - 1, state = closing; k >= first; state = cameFrom[k-- - first][state])
        {
          plan.headings[k] = heading(k, state);
        }
      }
    }
    return best;
  }

  const OutlineMesh& m_mesh;
  Eigen::SparseMatrix<double> m_stiffness;
  std::vector<Edge> m_edges;
  Solver m_smoother;
};

bool haveSameCorners(const CornerPlan& a, const CornerPlan& b)
{
  return std::ranges::equal(a.headings, b.headings,
                            [offset = a.headings[0] - b.headings[0]](int x, int y)
                            { return x - y == offset; });
}

} // namespace

std::vector<CornerPlan> planCorners(const OutlineMesh& mesh, double cellSize)
{
  const CornerPlanner planner(mesh, cellSize);
  const std::array starts{planner.commonAngle(0), planner.followingAngles(),
                          planner.commonAngle(plane::quarterTurn / 2)};
  std::vector<CornerPlan> plans;
  for (const double cornerCost : {0.05, 0.5, 5.0})
  {
    const auto firstNew = std::ssize(plans);
    for (const Eigen::VectorXd& angles : starts)
    {
      CornerPlan plan = planner.planFrom(angles, cornerCost);
      if (plan.cost < forbiddenCost &&
          std::ranges::none_of(plans, [&](const CornerPlan& other)
                               { return haveSameCorners(plan, other); }))
      {
        plans.push_back(std::move(plan));
      }
    }
    std::ranges::stable_sort(plans.begin() + firstNew, plans.end(), {}, &CornerPlan::cost);
  }
  return plans;
}

} // namespace kerf
