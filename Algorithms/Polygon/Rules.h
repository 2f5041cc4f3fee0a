#pragma once

#include <cstdint>

namespace kerf::polygon
{

enum class Operation
{
  Union,
  Intersection,
  Difference,
  Xor
};

/// Which winding numbers are inside.
enum class FillRule
{
  Auto, ///< Faces are united whatever their direction, and loops of lines are even-odd.
  NonZero,
  EvenOdd,
  Positive,
  Negative
};

/// How often the rings of each operand wind around a place, or the step in that across an edge.
struct Winding
{
  std::int32_t subject = 0;
  std::int32_t clip = 0;

  friend bool operator==(Winding, Winding) = default;
  friend Winding operator+(Winding a, Winding b)
  {
    return {a.subject + b.subject, a.clip + b.clip};
  }
  friend Winding operator-(Winding a) { return {-a.subject, -a.clip}; }
};

/// Tells from its winding numbers whether a place belongs to the result.
struct Membership
{
  Operation operation = Operation::Union;
  FillRule subjectRule = FillRule::NonZero;
  FillRule clipRule = FillRule::NonZero;

  [[nodiscard]] bool contains(Winding winding) const
  {
    const int a = fills(subjectRule, winding.subject);
    const int b = fills(clipRule, winding.clip);
    switch (operation)
    {
    case Operation::Union:
      return a + b > 0;
    case Operation::Intersection:
      return a + b == 2;
    case Operation::Difference:
      return a > b;
    default:
      return a != b;
    }
  }

private:
  static bool fills(FillRule rule, std::int32_t winding)
  {
    switch (rule)
    {
    case FillRule::EvenOdd:
      return winding % 2 != 0;
    case FillRule::Positive:
      return winding > 0;
    case FillRule::Negative:
      return winding < 0;
    default:
      return winding != 0;
    }
  }
};

} // namespace kerf::polygon
