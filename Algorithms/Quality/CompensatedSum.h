#pragma once

#include <cmath>

namespace kerf
{

/// Neumaier's sum, whose error does not grow with the number of terms.
class CompensatedSum
{
public:
  void operator+=(double term)
  {
    const double sum = m_sum + term;
    m_lost += std::abs(m_sum) >= std::abs(term) ? (m_sum - sum) + term : (term - sum) + m_sum;
    m_sum = sum;
  }

  [[nodiscard]] double value() const { return m_sum + m_lost; }

private:
  double m_sum = 0.0;
  double m_lost = 0.0;
};

} // namespace kerf
