#include "Readers/Horizon/NoData.h"

#include "Core/Error.h"
#include "Text/Words.h"

#include <array>
#include <cmath>

namespace kerf
{
namespace
{

/// No height is as large as this, which Irap writes. Others write 1e30, or the largest float.
constexpr double hugeMark = 9999900;
constexpr std::array sureMarks = {-999.25, -99999.0};

/// Marks that could also be heights.
constexpr std::array usualMarks = {-999.0,   -9999.0,  -999999.0, -999.99, -9999.99,
                                   -9999.25, -32767.0, -32768.0,  999.25,  9999.0,
                                   99999.0,  999999.0, 32767.0,   65535.0};

/// Text can give a mark to another precision than the data, and floats do.
bool isMark(double height, double mark)
{
  return std::abs(height - mark) <= 6e-8 * std::abs(mark);
}

void undefine(std::span<double> heights, double mark)
{
  std::ranges::replace_if(
    heights, [&](double height) { return isMark(height, mark); }, NAN);
}

void undefineUsualMarks(std::span<double> heights, const std::string& name, Progress& progress)
{
  std::array<std::size_t, usualMarks.size()> counts{};
  double lowest = INFINITY;
  double highest = -INFINITY;
  for (const double height : heights)
  {
    const auto mark = std::ranges::find_if(usualMarks, [&](double m) { return isMark(height, m); });
    if (mark != usualMarks.end())
    {
      ++counts[mark - usualMarks.begin()];
    }
    else if (!std::isnan(height))
    {
      lowest = std::min(lowest, height);
      highest = std::max(highest, height);
    }
  }
  for (std::size_t k = 0; k < counts.size() && lowest <= highest; ++k)
  {
    const double gap = std::max(lowest - usualMarks[k], usualMarks[k] - highest);
    const bool liesApart = gap > 0.1 * (highest - lowest);
    const bool isCommon = counts[k] > 1 && 100 * counts[k] > heights.size();
    if (counts[k] > 0 && liesApart)
    {
      undefine(heights, usualMarks[k]);
    }
    if (counts[k] > 0 && (liesApart ? gap <= highest - lowest : gap > 0 || isCommon))
    {
      progress.warn(fmt::format("{}: z is {} at {} nodes, which was taken for {}. Set NoData to "
                                "that value, or to \"none\", to choose.",
                                name, usualMarks[k], counts[k],
                                liesApart ? "no data" : "a height"));
    }
  }
}

} // namespace

void markUndefined(std::span<double> heights, std::optional<double> declared,
                   const std::string& choice, const std::string& name, Progress& progress)
{
  if (sameWord(trimmed(choice), "none"))
  {
    return;
  }
  const std::optional<double> chosen = parseNumber(trimmed(choice));
  if (!chosen && !trimmed(choice).empty())
  {
    throw InputError("NoData is {}. It must be a number, \"none\" or empty.", excerpt(choice));
  }
  std::ranges::replace_if(
    heights, [](double height) { return std::abs(height) >= hugeMark; }, NAN);
  for (const std::optional<double>& mark : {declared, chosen})
  {
    if (mark && std::isfinite(*mark))
    {
      undefine(heights, *mark);
    }
  }
  if (!declared && !chosen)
  {
    std::ranges::for_each(sureMarks, [&](double mark) { undefine(heights, mark); });
    undefineUsualMarks(heights, name, progress);
  }
}

} // namespace kerf
