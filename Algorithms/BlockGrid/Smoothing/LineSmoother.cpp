#include "BlockGrid/Smoothing/LineSmoother.h"

namespace kerf
{

LineSmoother::LineSmoother(const GridLevel& level, const NodeMatrix& matrix)
{
  traceLines(level, matrix);
  TaskColours colours(level.nodeCount());
  std::vector<int> touched;
  for (int line = 0; line < m_lines.size(); ++line)
  {
    touched.clear();
    for (const int node : m_lines[line])
    {
      touched.insert(touched.end(), matrix.columns[node].begin(), matrix.columns[node].end());
    }
    colours.add(touched, m_lines[line]);
  }
  m_colours = colours.groups();
  m_factors.resize(m_lines.items.size());
}

void LineSmoother::traceLines(const GridLevel& level, const NodeMatrix& matrix)
{
  std::vector<char> walked(level.tails.size(), 0);
  std::vector<int> lastLine(level.nodeCount(), -1);
  const auto endLine = [&]
  {
    if (std::ssize(m_lines.items) > m_lines.starts.back())
    {
      m_lines.endList();
    }
  };
  const auto append = [&](int node)
  {
    // A line that comes back beside itself is broken there, which keeps its matrix tridiagonal.
    const auto isEarlier = [&](int other)
    { return lastLine[other] == m_lines.size() && other != m_lines.items.back(); };
    if (std::ranges::any_of(matrix.columns[node], isEarlier))
    {
      endLine();
    }
    lastLine[node] = m_lines.size();
    m_lines.items.push_back(node);
  };
  const auto walk = [&](int edge)
  {
    for (; level.twins[edge] >= 0 && walked[edge] == 0; edge = level.ahead(edge))
    {
      walked[edge] = walked[level.twins[edge]] = 1;
      if (level.roles[level.head(edge)] == NodeRole::Fixed)
      {
        break;
      }
      append(level.head(edge));
    }
    endLine();
  };
  for (const bool fromWallsAlone : {true, false})
  {
    for (int axis = 0; axis < 2; ++axis)
    {
      for (int edge = axis; edge < std::ssize(level.tails); edge += 2)
      {
        if (walked[edge] == 0 &&
            (!fromWallsAlone || level.roles[level.tails[edge]] == NodeRole::Fixed))
        {
          walk(edge);
        }
      }
    }
  }
}

void LineSmoother::factor(const NodeMatrix& matrix)
{
  inParallel(m_lines.size(), 64,
             [&](int line)
             {
               const std::span<const int> nodes = m_lines[line];
               Factor* factors = &m_factors[m_lines.starts[line]];
               for (std::size_t k = 0; k < nodes.size(); ++k)
               {
                 Eigen::Matrix2d pivot = matrix.entries[matrix.find(nodes[k], nodes[k])];
                 if (k > 0)
                 {
                   const Eigen::Matrix2d& link =
                     matrix.entries[matrix.find(nodes[k], nodes[k - 1])];
                   factors[k].multiplier = link * factors[k - 1].inversePivot;
                   pivot -= factors[k].multiplier * link.transpose();
                 }
                 factors[k].inversePivot = pivot.inverse();
               }
             });
}

void LineSmoother::relax(const NodeMatrix& matrix, int line, const NodeVectors& b,
                         NodeVectors& x) const
{
  thread_local NodeVectors scratch;
  const std::span<const int> nodes = m_lines[line];
  const Factor* factors = &m_factors[m_lines.starts[line]];
  scratch.resize(std::max(scratch.size(), nodes.size()));
  Vec2* residuals = scratch.data();
  for (std::size_t k = 0; k < nodes.size(); ++k)
  {
    residuals[k] = b[nodes[k]] - matrix.rowTimes(nodes[k], x);
  }
  for (std::size_t k = 1; k < nodes.size(); ++k)
  {
    residuals[k] -= factors[k].multiplier * residuals[k - 1];
  }
  Vec2 step = Vec2::Zero();
  for (std::size_t k = nodes.size(); k-- > 0;)
  {
    const Vec2 own = factors[k].inversePivot * residuals[k];
    step = k + 1 < nodes.size() ? Vec2(own - factors[k + 1].multiplier.transpose() * step) : own;
    x[nodes[k]] += step;
  }
}

void LineSmoother::sweep(const NodeMatrix& matrix, const NodeVectors& b, NodeVectors& x,
                         bool backward) const
{
  for (std::size_t k = 0; k < m_colours.size(); ++k)
  {
    const std::vector<int>& lines = m_colours[backward ? m_colours.size() - 1 - k : k];
    inParallel(static_cast<int>(lines.size()), 32,
               [&](int which) { relax(matrix, lines[which], b, x); });
  }
}

} // namespace kerf
