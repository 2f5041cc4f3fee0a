#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

// Nothing here depends on the locale.
namespace kerf
{

constexpr bool isBlank(char c)
{
  return c == ' ' || (c >= '\t' && c <= '\r');
}

constexpr bool isDigit(char c)
{
  return c >= '0' && c <= '9';
}

constexpr char lowerCase(char c)
{
  return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
}

std::string lowerCase(std::string_view text);

/// Whether two words are equal but for letter case.
constexpr bool sameWord(std::string_view a, std::string_view b)
{
  return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                    [](char x, char y) { return lowerCase(x) == lowerCase(y); });
}

std::string_view trimmed(std::string_view text);

/// `text` without the blanks, and then the pair of double quotes, around it.
std::string_view unquoted(std::string_view text);

/// `text` as a message shows it: in quotes, shortened, and without control characters.
std::string excerpt(std::string_view text);

/// The value of a whole word such as 1.5, +.5e3, 1.5D+03, 1.5-103 or 1,5. Also nan and inf.
std::optional<double> parseNumber(std::string_view word);

std::optional<std::int64_t> parseInteger(std::string_view word);

/// Whether a word stands for no value: nothing, NaN, NA, null, *, a spreadsheet's #N/A, and so on.
bool isMissingValue(std::string_view word);

} // namespace kerf
