#include "Readers/Gis/Wkt.h"

#include "Core/Error.h"
#include "Text/Words.h"

#include <ogr_geometry.h>

namespace kerf::gis
{
namespace
{

std::string_view withoutSeparators(std::string_view text)
{
  for (;;)
  {
    text.remove_prefix(std::min(text.find_first_not_of(" \t\n,;\""), text.size()));
    if (!text.starts_with('#'))
    {
      return text;
    }
    text.remove_prefix(std::min(text.find('\n'), text.size()));
  }
}

/// The first geometry: up to the bracket that matches its first, or up to the word EMPTY.
std::string_view firstGeometry(std::string_view text)
{
  std::size_t depth = 0;
  for (std::size_t k = 0; k < text.size(); ++k)
  {
    if (depth == 0 && sameWord(text.substr(k, 5), "empty"))
    {
      return text.substr(0, k + 5);
    }
    depth += text[k] == '(' ? 1 : 0;
    if (text[k] == ')' && (depth == 0 || --depth == 0))
    {
      return text.substr(0, k + 1);
    }
  }
  return text;
}

/// GDAL takes as much of a word as is a number, and drops the rest. So it is given plain numbers
/// alone. Returns an empty text if a word that starts like a number is none.
std::string withPlainNumbers(std::string_view geometry)
{
  std::string plain;
  while (!geometry.empty())
  {
    const std::size_t length = std::max<std::size_t>(geometry.find_first_of(" \t\n(),"), 1);
    const std::string_view word = geometry.substr(0, length);
    geometry.remove_prefix(word.size());
    if (const std::optional<double> number = parseNumber(word))
    {
      plain += fmt::format("{}", *number);
    }
    else if (word.find_first_of("0123456789+-.") == std::string_view::npos)
    {
      plain += word;
    }
    else
    {
      return {};
    }
  }
  return plain;
}

} // namespace

std::string forEachWkt(const std::string& text, const std::string& name,
                       const std::function<void(const OGRGeometry&)>& visit)
{
  std::string coordinateSystem;
  for (std::string_view rest = withoutSeparators(text); !rest.empty();
       rest = withoutSeparators(rest))
  {
    const std::string_view prefix = rest.substr(0, rest.substr(0, 32).find(';'));
    if (sameWord(prefix.substr(0, 5), "srid=") && parseInteger(prefix.substr(5)))
    {
      coordinateSystem = fmt::format("EPSG:{}", prefix.substr(5));
      rest.remove_prefix(prefix.size());
      continue;
    }
    const std::string_view source = firstGeometry(rest);
    const std::string plain = withPlainNumbers(source);
    const char* cursor = plain.c_str();
    OGRGeometry* parsed = nullptr;
    const OGRErr status = OGRGeometryFactory::createFromWkt(&cursor, nullptr, &parsed);
    const OGRGeometryUniquePtr geometry(parsed);
    if (status != OGRERR_NONE || !trimmed(cursor).empty())
    {
      throw InputError("{}, line {}: expected a whole geometry such as POLYGON ((0 0, 1 0, 0 1, "
                       "0 0)), found {}.",
                       name, 1 + std::count(text.data(), rest.data(), '\n'), excerpt(source));
    }
    visit(*geometry);
    rest.remove_prefix(source.size());
  }
  return coordinateSystem;
}

} // namespace kerf::gis
