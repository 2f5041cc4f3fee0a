#include "Text/TableHeader.h"

#include "Text/ColumnNames.h"
#include "Text/Words.h"

#include <array>

namespace kerf
{
namespace
{

using Names = std::vector<std::string>;

/// Units stand in brackets, or else repeat, which names do not.
bool givesUnits(Names names)
{
  std::erase_if(names, [](const std::string& name) { return name.find_first_of("([") == 0; });
  std::erase(names, "");
  std::ranges::sort(names);
  return names.empty() || std::ranges::adjacent_find(names) != names.end();
}

/// Joins brackets, and if asked words such as "name" and "ft", to the word before them.
Names joinedWords(const Fields& words, bool joinsQualifiers)
{
  Names names;
  bool inBrackets = false;
  for (const std::string_view word : words)
  {
    const bool follows =
      inBrackets || word.find_first_of("([") == 0 || (joinsQualifiers && onlyQualifiesName(word));
    if (follows && !names.empty() && names.back().find_first_of("([") != 0)
    {
      names.back().append(" ").append(word);
    }
    else
    {
      names.emplace_back(word);
    }
    const std::size_t bracket = word.find_last_of("([)]");
    inBrackets =
      bracket == std::string_view::npos ? inBrackets : word[bracket] == '(' || word[bracket] == '[';
  }
  return names;
}

/// The ways to take a line as names, the likeliest first.
std::vector<Names> readingsOf(std::string_view line, char delimiter, bool isComment)
{
  std::vector<Names> readings;
  const auto add = [&](char by)
  {
    const Fields fields = fieldsOf(line, by);
    readings.emplace_back(fields.begin(), fields.end());
  };
  const bool byBlanks = delimiter == anyBlanks || delimiter == wideBlanks;
  if (!byBlanks)
  {
    add(delimiter);
  }
  if (byBlanks || isComment)
  {
    const Fields words = fieldsOf(line, anyBlanks);
    readings.push_back(joinedWords(words, false));
    std::ranges::for_each(std::array{wideBlanks, '\t', ',', ';'}, add);
    readings.push_back(joinedWords(words, true));
  }
  return readings;
}

/// The names in a line, if it has one for every column.
Names namesIn(std::string_view line, bool isComment, const TableShape& shape)
{
  const std::vector<Names> readings = readingsOf(line, shape.delimiter, isComment);
  if (const auto exact = std::ranges::find(readings, shape.usualFields, &Names::size);
      exact != readings.end() && exact->size() > 1)
  {
    return *exact;
  }
  Names names = readings.front();
  if (isComment || names.size() < 2)
  {
    return {};
  }
  const bool byBlanks = shape.delimiter == anyBlanks || shape.delimiter == wideBlanks;
  const std::size_t places =
    byBlanks ? names.size() : std::ranges::count(line, shape.delimiter) + 1;
  if (shape.startsWithRowNumbers && places + 1 == shape.usualFields &&
      meaningOfColumn(names.front()).role != ColumnRole::Label)
  {
    names.emplace(names.begin());
    return names;
  }
  return places >= shape.fewestFields ? names : Names();
}

/// The text of a comment, without a lead such as "Columns:".
std::string_view commentText(std::string_view line)
{
  line = trimmed(line.substr(std::min(line.find_first_not_of("#%!/ \t"), line.size())));
  const std::string_view lead = line.substr(0, line.find_first_of(" \t"));
  return lead.ends_with(':') ? trimmed(line.substr(lead.size())) : line;
}

Names petrelNames(std::span<const std::string_view> lines)
{
  const auto is = [](std::string_view text)
  { return [text](std::string_view line) { return sameWord(trimmed(line), text); }; };
  const auto begin = std::ranges::find_if(lines, is("BEGIN HEADER"));
  const auto end = std::find_if(begin, lines.end(), is("END HEADER"));
  Names names;
  for (auto line = begin; end != lines.end() && ++line != end;)
  {
    if (!trimmed(*line).empty() && !isCommentLine(*line))
    {
      names.emplace_back(trimmed(line->substr(line->find(',') + 1))); // After a type, if any.
    }
  }
  return names;
}

/// The number of columns comes first, and their names end the header.
Names gslibNames(std::span<const std::string_view> lines, std::size_t count)
{
  Names names;
  for (auto line = lines.rbegin(); line != lines.rend() && names.size() <= count; ++line)
  {
    if (!trimmed(*line).empty())
    {
      names.emplace(names.begin(), trimmed(*line));
    }
  }
  const bool fits = names.size() == count + 1 && parseInteger(names[0]) == std::ssize(names) - 1;
  return fits ? Names(names.begin() + 1, names.end()) : Names();
}

/// Comments such as "# Field: 3 z meters".
Names earthVisionNames(std::span<const std::string_view> lines)
{
  Names names;
  for (const std::string_view line : lines)
  {
    const Fields words = fieldsOf(line, anyBlanks);
    if (words.size() >= 4 && words[0] == "#" && sameWord(words[1], "field:") &&
        parseInteger(words[2]) == std::ssize(names) + 1)
    {
      names.emplace_back(words[3]);
    }
  }
  return names;
}

} // namespace

std::vector<std::string> findHeader(std::span<const std::string_view> lines,
                                    const TableShape& shape)
{
  for (const Names& listed :
       {petrelNames(lines), gslibNames(lines, shape.usualFields), earthVisionNames(lines)})
  {
    if (listed.size() > 1)
    {
      return listed;
    }
  }
  // The last line that names every column wins, unless it gives units or is a remark below them.
  Names header;
  const auto knownNames = [](const Names& names)
  {
    return std::ranges::count_if(names, [](const std::string& name)
                                 { return meaningOfColumn(name).role != ColumnRole::Unknown; });
  };
  for (const std::string_view line : lines)
  {
    const bool isComment = isCommentLine(line);
    Names names = namesIn(isComment ? commentText(line) : line, isComment, shape);
    const bool isRemark = knownNames(names) < std::min<std::ptrdiff_t>(knownNames(header), 2) ||
                          (isComment && knownNames(names) < 2);
    if (!names.empty() && (header.empty() || !(givesUnits(names) || isRemark)))
    {
      header = std::move(names);
    }
  }
  return header;
}

} // namespace kerf
