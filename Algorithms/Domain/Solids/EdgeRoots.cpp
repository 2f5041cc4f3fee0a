#include "Domain/Solids/EdgeRoots.h"

#include <algorithm>
#include <cmath>

namespace kerf
{
namespace
{

constexpr double rootTolerance = 1e-11; // Of the edge's length.

/// Where the tangent at one end of a bracket meets 0.
template <typename End>
double newtonStepFrom(const End& end)
{
  return end.t - end.value / end.slope;
}

} // namespace

void EdgeRoots::find(const Tape& tape, const Stencil& stencil)
{
  const auto along = [&](std::int32_t edge) -> Vec3
  { return stencil.points[stencil.edges[edge].to] - stencil.points[stencil.edges[edge].from]; };
  m_roots.clear();
  m_brackets.clear();
  m_atPoints.resize(stencil.points.size());
  m_gradients.resize(stencil.points.size());
  tape.evaluate(stencil.points, m_atPoints, m_gradients);
  for (std::int32_t edge = 0; edge < std::ssize(stencil.edges); ++edge)
  {
    const auto [from, to, axis] = stencil.edges[edge];
    open(edge, 0, {0.0, m_atPoints[from], m_gradients[from].dot(along(edge))},
         {1.0, m_atPoints[to], m_gradients[to].dot(along(edge))});
  }

  while (!m_brackets.empty())
  {
    m_current.swap(m_brackets);
    m_brackets.clear();
    m_points.clear();
    for (const Bracket& bracket : m_current)
    {
      m_points.emplace_back(stencil.points[stencil.edges[bracket.edge].from] +
                            bracket.next * along(bracket.edge));
    }
    m_values.resize(m_points.size());
    m_gradients.resize(m_points.size());
    tape.evaluate(m_points, m_values, m_gradients);
    for (std::size_t k = 0; k < m_current.size(); ++k)
    {
      const Bracket& bracket = m_current[k];
      narrow(bracket, {bracket.next, m_values[k], m_gradients[k].dot(along(bracket.edge))},
             m_gradients[k]);
    }
  }
}

void EdgeRoots::open(std::int32_t edge, int steps, const End& low, const End& high)
{
  const double width = high.t - low.t;
  if ((low.value < 0) != (high.value < 0))
  {
    // Newton's step from the nearer end, but now and then a halving, which cannot stall.
    const double newton = newtonStepFrom(std::abs(low.value) < std::abs(high.value) ? low : high);
    const bool trusted = newton >= low.t && newton <= high.t && (steps < 5 || steps % 2 == 0);
    m_brackets.push_back({edge, steps, low, high, trusted ? newton : low.t + width / 2});
    return;
  }
  // Between ends of one sign, a pair of roots shows as a tangent that reaches 0 on the way.
  const double side = low.value < 0 ? -1.0 : 1.0;
  const bool fromLow = side * (low.value + low.slope * width) < 0;
  const bool fromHigh = side * (high.value - high.slope * width) < 0;
  if ((fromLow || fromHigh) && width > 2e-3 && steps < 8)
  {
    const double meeting =
      low.t + (high.value - high.slope * width - low.value) / (low.slope - high.slope);
    const double share = (meeting - low.t) / width;
    m_brackets.push_back(
      {edge, steps, low, high,
       low.t + width * (share > 0 && share < 1 ? std::clamp(share, 0.1, 0.9) : 0.5)});
  }
}

void EdgeRoots::narrow(const Bracket& bracket, const End& middle, const Vec3& gradient)
{
  const bool enters = bracket.high.value < 0;
  if ((bracket.low.value < 0) != enters)
  {
    const bool facesRightWay = (middle.slope < 0) == enters;
    const bool converged =
      facesRightWay && std::abs(middle.value) <= rootTolerance * std::abs(middle.slope);
    if (converged || bracket.high.t - bracket.low.t < rootTolerance || bracket.steps > 90)
    {
      // At the edge of where the expression is defined, its gradient says nothing of the surface.
      const bool isJump = !std::isfinite(bracket.low.value + bracket.high.value) && !converged;
      m_roots.push_back(
        {bracket.edge, enters, middle.t, facesRightWay && !isJump ? gradient : Vec3::Zero()});
      return;
    }
  }
  open(bracket.edge, bracket.steps + 1, bracket.low, middle);
  open(bracket.edge, bracket.steps + 1, middle, bracket.high);
}

} // namespace kerf
