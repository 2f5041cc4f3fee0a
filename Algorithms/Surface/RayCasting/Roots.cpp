// Regula falsi with Anderson and Bjorck's correction, on many brackets in step.
#include "Surface/RayCasting/Roots.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

namespace kerf::surface
{
namespace
{

constexpr std::size_t rootBatch = 64;

/// A root lies between `latest` and `other`, as fractions of the way out of the solid.
struct RootSearch
{
  Bracket* bracket;
  double latest;
  double other;
  double latestValue;
  double otherValue;
  double tolerance;
  double smallValue; ///< Beside those at the ends. Neither side of a jump has one.
  bool hasConverged = false;

  [[nodiscard]] Vec3 at(double fraction) const
  {
    return bracket->inside + fraction * (bracket->outside - bracket->inside);
  }

  [[nodiscard]] bool done() const
  {
    return hasConverged || latestValue == 0 || !(std::abs(other - latest) > 2 * tolerance);
  }

  [[nodiscard]] double root() const { return std::isfinite(latestValue) ? latest : other; }

  [[nodiscard]] double guess(int round) const
  {
    const double low = std::min(latest, other);
    const double high = std::max(latest, other);
    if (!std::isfinite(latestValue - otherValue) || (round >= 10 && round % 2 == 0))
    {
      return (low + high) / 2;
    }
    // Stepping at least the tolerance puts a point beyond the root, which closes the bracket.
    return std::clamp(latest + (other - latest) * (latestValue / (latestValue - otherValue)),
                      low + tolerance, high - tolerance);
  }

  void update(double fraction, double value)
  {
    // The secant through the last two points, both near the root, would move by less than rounding.
    hasConverged =
      std::abs(latestValue) < smallValue &&
      std::abs(value * (fraction - latest)) < tolerance * std::abs(value - latestValue);
    if ((value < 0) != (latestValue < 0))
    {
      other = latest;
      otherValue = latestValue;
    }
    else
    {
      const double shrink = 1 - value / latestValue;
      otherValue *= shrink > 0 ? shrink : 0.5;
    }
    latest = fraction;
    latestValue = value;
  }
};

RootSearch startSearch(Bracket& bracket)
{
  const double length = (bracket.outside - bracket.inside).lpNorm<Eigen::Infinity>();
  const double reach = length + bracket.inside.lpNorm<Eigen::Infinity>();
  return {&bracket,
          1,
          0,
          bracket.outsideValue,
          bracket.insideValue,
          std::numeric_limits<double>::epsilon() * reach / length,
          1e-4 * std::min(-bracket.insideValue, bracket.outsideValue)};
}

void polishBatch(const Tape& tape, std::span<Bracket> brackets)
{
  std::array<RootSearch, rootBatch> searches;
  std::array<Vec3, rootBatch> points;
  std::array<double, rootBatch> guesses;
  std::array<double, rootBatch> values;
  std::ranges::transform(brackets, searches.begin(), startSearch);
  std::size_t count = brackets.size();
  for (int round = 0; count > 0; ++round)
  {
    for (std::size_t index = 0; index < count;)
    {
      RootSearch& search = searches[index];
      if (search.done())
      {
        search.bracket->inside = search.at(search.root());
        search = searches[--count];
        continue;
      }
      guesses[index] = search.guess(round);
      points[index] = search.at(guesses[index]);
      ++index;
    }
    tape.evaluate({points.data(), count}, values);
    for (std::size_t index = 0; index < count; ++index)
    {
      searches[index].update(guesses[index], values[index]);
    }
  }
}

} // namespace

void polishRoots(const Tape& tape, std::span<Bracket> brackets)
{
  for (std::size_t first = 0; first < brackets.size(); first += rootBatch)
  {
    polishBatch(tape, brackets.subspan(first, std::min(rootBatch, brackets.size() - first)));
  }
}

} // namespace kerf::surface
