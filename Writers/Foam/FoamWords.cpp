#include "Writers/Foam/FoamWords.h"

#include "Text/Words.h"

#include <fmt/core.h>

#include <unordered_map>

namespace kerf
{
namespace
{

constexpr std::size_t maxWordBytes = 200; // A zone's name may become a folder's.

bool startsFoamWord(char c)
{
  return (lowerCase(c) >= 'a' && lowerCase(c) <= 'z') || c == '_' || (c & 0x80) != 0;
}

std::string toFoamWord(std::string_view name)
{
  std::size_t size = std::min(name.size(), maxWordBytes);
  while (size > 0 && size < name.size() && (name[size] & 0xC0) == 0x80)
  {
    --size; // Not inside a UTF-8 letter.
  }
  std::string word;
  for (const char c : name.substr(0, size))
  {
    const bool legal = startsFoamWord(c) || isDigit(c) ||
                       std::string_view("-+.:%").find(c) != std::string_view::npos;
    word += legal ? c : '_';
  }
  if (word == "FoamFile") // ParaView's reader would take the entry for a header, and drop it.
  {
    return word + '_';
  }
  return !word.empty() && startsFoamWord(word.front()) ? word : '_' + word;
}

} // namespace

std::vector<std::string> toFoamWords(const std::vector<std::string>& names)
{
  std::vector<std::string> words(names.size());
  std::unordered_map<std::string, int> uses;
  for (std::size_t index = 0; index < names.size(); ++index)
  {
    if (toFoamWord(names[index]) == names[index] && uses.emplace(names[index], 1).second)
    {
      words[index] = names[index];
    }
  }
  for (std::size_t index = 0; index < names.size(); ++index)
  {
    const std::string stem = toFoamWord(names[index]);
    for (std::string word = stem; words[index].empty();)
    {
      if (uses.emplace(word, 1).second)
      {
        words[index] = word;
      }
      else
      {
        word = fmt::format("{}_{}", stem, ++uses[stem]);
      }
    }
  }
  return words;
}

} // namespace kerf
