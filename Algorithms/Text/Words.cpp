#include "Text/Words.h"

#include <array>
#include <charconv>
#include <cmath>

namespace kerf
{
namespace
{

template <typename Number>
std::errc parseWhole(std::string_view word, Number& value)
{
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value);
  return end == word.data() + word.size() ? error : std::errc::invalid_argument;
}

std::string_view withoutPlus(std::string_view word)
{
  return word.starts_with('+') && !word.starts_with("+-") ? word.substr(1) : word;
}

/// Fortran leaves out the letter before an exponent of three digits.
bool hasBareExponent(std::string_view word)
{
  const std::size_t sign = word.find_last_of("+-");
  return sign != std::string_view::npos && sign > 0 && sign + 4 == word.size() &&
         isDigit(word[sign - 1]) && word.find('.') < sign;
}

/// A number in the spelling that std::from_chars takes.
std::string respelled(std::string_view word)
{
  constexpr std::string_view minusSign = "\xe2\x88\x92";
  std::string plain(withoutPlus(word));
  for (int count = 0; count < 2 && plain.find(minusSign) != std::string::npos; ++count)
  {
    plain.replace(plain.find(minusSign), minusSign.size(), 1, '-');
  }
  for (std::size_t at = 0; at + 1 < plain.size(); ++at)
  {
    if (plain[at] == ',' && isDigit(plain[at + 1]))
    {
      plain[at] = '.';
    }
    else if (lowerCase(plain[at]) == 'd')
    {
      plain[at] = 'e';
    }
  }
  if (hasBareExponent(plain))
  {
    plain.insert(plain.size() - 4, 1, 'e');
  }
  return plain;
}

} // namespace

std::string lowerCase(std::string_view text)
{
  std::string lower(text);
  std::ranges::transform(lower, lower.begin(), [](char c) { return lowerCase(c); });
  return lower;
}

std::string_view trimmed(std::string_view text)
{
  while (!text.empty() && isBlank(text.front()))
  {
    text.remove_prefix(1);
  }
  while (!text.empty() && isBlank(text.back()))
  {
    text.remove_suffix(1);
  }
  return text;
}

std::string_view unquoted(std::string_view text)
{
  text = trimmed(text);
  const bool quoted = text.size() >= 2 && text.front() == '"' && text.back() == '"';
  return quoted ? text.substr(1, text.size() - 2) : text;
}

std::string excerpt(std::string_view text)
{
  std::size_t size = std::min<std::size_t>(text.size(), 40);
  while (size > 0 && size < text.size() && (text[size] & 0xC0) == 0x80)
  {
    --size; // Not inside a UTF-8 letter.
  }
  std::string shown(text.substr(0, size));
  std::ranges::replace_if(
    shown, [](unsigned char c) { return c < ' '; }, ' ');
  return '"' + shown + (size < text.size() ? "...\"" : "\"");
}

std::optional<double> parseNumber(std::string_view word)
{
  double value = 0.0;
  if (parseWhole(word, value) == std::errc() || parseWhole(respelled(word), value) == std::errc())
  {
    return value;
  }
  return std::nullopt;
}

bool isMissingValue(std::string_view word)
{
  constexpr std::array<std::string_view, 23> marks = {
    "nan",    "nan(ind)", "na",    "n/a",    "n.a.",    "<na>",     "null",    "none",
    "nodata", "missing",  "undef", "?",      "#n/a",    "#div/0!",  "#name?",  "#num!",
    "#ref!",  "#value!",  "#nv",   "1.#ind", "1.#qnan", "1.#ind00", "1.#qnan0"};
  if (word.find_first_not_of("-.*") == std::string_view::npos)
  {
    return true;
  }
  word.remove_prefix(word.starts_with('-') ? 1 : 0);
  return std::ranges::any_of(marks, [&](std::string_view mark) { return sameWord(word, mark); });
}

std::optional<std::int64_t> parseInteger(std::string_view word)
{
  std::int64_t value = 0;
  return parseWhole(withoutPlus(word), value) == std::errc() ? std::optional(value) : std::nullopt;
}

} // namespace kerf
