#include "Writers/Named/LegalNames.h"

#include "Text/Words.h"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>

namespace kerf
{
namespace
{

bool countsAsLetter(char c)
{
  return (lowerCase(c) >= 'a' && lowerCase(c) <= 'z') || c == '_' || (c & 0x80) != 0;
}

std::string shortened(const std::string& name, std::size_t maxBytes)
{
  std::size_t size = std::min(name.size(), maxBytes);
  while (size > 0 && size < name.size() && (name[size] & 0xC0) == 0x80)
  {
    --size; // Not inside a UTF-8 letter.
  }
  return name.substr(0, size > 0 ? size : maxBytes); // Unless it is no UTF-8.
}

std::string legalName(std::string name, const NameRules& rules)
{
  for (char& c : name)
  {
    c = countsAsLetter(c) || isDigit(c) || rules.marks.find(c) != std::string_view::npos ? c : '_';
  }
  if (name.empty() || (rules.startsWithLetter && !countsAsLetter(name.front())))
  {
    name = '_' + name;
  }
  if (std::ranges::find(rules.reserved, name) != rules.reserved.end())
  {
    name += '_';
  }
  name = shortened(name, rules.maxBytes);
  for (char* end : {&name.front(), &name.back()}) // Readers trim blanks.
  {
    *end = *end == ' ' ? '_' : *end;
  }
  return name;
}

} // namespace

std::vector<std::string> legalNames(const std::vector<std::string>& names, const NameRules& rules)
{
  std::vector<std::string> words(names.size());
  std::unordered_map<std::string, int> uses;
  for (std::size_t index = 0; index < names.size(); ++index)
  {
    if (legalName(names[index], rules) == names[index] && uses.emplace(names[index], 1).second)
    {
      words[index] = names[index];
    }
  }
  for (std::size_t index = 0; index < names.size(); ++index)
  {
    const std::string stem = legalName(names[index], rules);
    for (std::string word = stem; words[index].empty();)
    {
      if (uses.emplace(word, 1).second)
      {
        words[index] = word;
      }
      else
      {
        const std::string number = fmt::format("_{}", ++uses[stem]);
        word = shortened(stem, rules.maxBytes - number.size()) + number;
      }
    }
  }
  return words;
}

} // namespace kerf
