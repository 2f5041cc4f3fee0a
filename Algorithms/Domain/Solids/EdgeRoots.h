#pragma once

#include "Domain/Domain.h"
#include "Scene/Tape.h"

namespace kerf
{

/// Finds where a tape changes sign along the edges of a stencil, for all edges at once.
class EdgeRoots
{
public:
  struct Root
  {
    std::int32_t edge;
    bool enters;
    double t;
    Vec3 gradient;
  };

  void find(const Tape& tape, const Stencil& stencil);

  [[nodiscard]] bool isInside(std::size_t point) const { return m_atPoints[point] < 0; }
  [[nodiscard]] const std::vector<Root>& all() const { return m_roots; }

private:
  struct End
  {
    double t;
    double value;
    double slope;
  };

  /// A stretch of an edge that has a root, or may have a pair of them.
  struct Bracket
  {
    std::int32_t edge;
    int steps;
    End low;
    End high;
    double next;
  };

  void open(std::int32_t edge, int steps, const End& low, const End& high);
  void narrow(const Bracket& bracket, const End& middle, const Vec3& gradient);

  std::vector<double> m_atPoints;
  std::vector<Root> m_roots;
  std::vector<Bracket> m_brackets;
  std::vector<Bracket> m_current;
  std::vector<Vec3> m_points;
  std::vector<double> m_values;
  std::vector<Vec3> m_gradients;
};

} // namespace kerf
