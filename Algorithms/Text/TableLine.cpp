#include "Text/TableLine.h"

#include "Text/Words.h"

namespace kerf
{
namespace
{

bool isDelimiterAt(std::string_view line, std::size_t at, char delimiter)
{
  if (delimiter != wideBlanks)
  {
    return delimiter == anyBlanks ? isBlank(line[at]) : line[at] == delimiter;
  }
  const bool isAlone = line[at] == ' ' && at > 0 && at + 1 < line.size() &&
                       !isBlank(line[at - 1]) && !isBlank(line[at + 1]);
  return isBlank(line[at]) && !isAlone;
}

} // namespace

bool isCommentLine(std::string_view line)
{
  line = trimmed(line);
  line.remove_prefix(line.starts_with('"') ? 1 : 0);
  return (line.find_first_of("#%!") == 0 || line.starts_with("//")) &&
         !isMissingValue(line.substr(0, line.find_first_of(",;|\t \"")));
}

void splitFields(std::string_view line, char delimiter, Fields& fields)
{
  const bool keepsEmpty = delimiter != anyBlanks && delimiter != wideBlanks;
  const auto startsRemark = [&](std::size_t at)
  {
    return line[at] == '#' && at > 0 && isBlank(line[at - 1]) &&
           !isMissingValue(line.substr(at, line.find_first_of(",;|\t ", at) - at));
  };
  std::size_t kept = fields.size();
  std::size_t start = 0;
  bool inQuotes = false;
  for (std::size_t at = 0; at <= line.size(); ++at)
  {
    const bool last = at == line.size() || (!inQuotes && startsRemark(at));
    if (last || (!inQuotes && isDelimiterAt(line, at, delimiter)))
    {
      if (keepsEmpty || at > start)
      {
        fields.push_back(trimmed(unquoted(line.substr(start, at - start))));
        kept = fields.back().empty() ? kept : fields.size();
      }
      start = at + 1;
    }
    if (last)
    {
      break;
    }
    inQuotes = inQuotes != (line[at] == '"');
  }
  fields.resize(kept);
}

Fields fieldsOf(std::string_view line, char delimiter)
{
  Fields fields;
  splitFields(line, delimiter, fields);
  return fields;
}

bool isNumberField(std::string_view field)
{
  return parseNumber(field).has_value();
}

} // namespace kerf
