#include "Readers/Horizon/Exports.h"

#include "Text/Scanner.h"

#include <utility>

namespace kerf
{
namespace
{

/// `part` points into `text`.
void blankOut(std::string_view part, std::string& text)
{
  std::fill_n(text.begin() + (part.data() - text.data()), part.size(), ' ');
}

/// A header is lines that start with @ or #, and free remarks among them.
std::vector<ExportSection> blankOpenWorksHeaders(std::string_view headerEnd, std::string& text)
{
  std::vector<ExportSection> sections;
  std::string name;
  bool inHeader = true;
  for (Scanner in(text, {}); in.nextLine();)
  {
    const std::string_view line = in.restOfLine();
    inHeader = inHeader || line.starts_with('@') || line.starts_with("#File_Version") ||
               line.starts_with("#Horizon_");
    if (line.starts_with("#Horizon_name") && line.find("->") != std::string_view::npos)
    {
      name = trimmed(line.substr(line.find("->") + 2));
    }
    const bool endsHeader = line.starts_with(headerEnd);
    if (inHeader)
    {
      blankOut(line, text);
    }
    if (endsHeader)
    {
      sections.push_back({in.lineNumber() + 1, std::exchange(name, {})});
      inHeader = false;
    }
  }
  return sections;
}

/// The length of "INLINE : 12 XLINE : 345" at the start of a line; 0 if it is not there.
std::size_t charismaLabelsIn(std::string_view line)
{
  std::size_t at = 0;
  for (const std::string_view label : {"inline", "xline"})
  {
    at = std::min(line.find_first_not_of(" \t", at), line.size());
    if (!sameWord(line.substr(at, label.size()), label))
    {
      return 0;
    }
    at = std::min(line.find_first_not_of(" \t:-", at + label.size()), line.size());
    if (at == line.size() || !isDigit(line[at]))
    {
      return 0;
    }
    at = std::min(line.find_first_not_of("0123456789.", at), line.size());
  }
  return at;
}

} // namespace

std::vector<ExportSection> blankExportMarkup(std::string& text)
{
  if (constexpr std::string_view end = "#End_of_Horizon_ASCII_Header";
      text.find(end) != std::string::npos)
  {
    return blankOpenWorksHeaders(end, text);
  }
  for (Scanner in(text, {}); in.nextLine();)
  {
    const std::string_view line = in.restOfLine();
    blankOut(line.substr(0, charismaLabelsIn(line)), text);
  }
  return {};
}

} // namespace kerf
