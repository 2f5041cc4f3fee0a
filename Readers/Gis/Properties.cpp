#include "Readers/Gis/Properties.h"

#include "Text/Words.h"

#include <cpl_json.h>
#include <ogr_feature.h>

namespace kerf::gis
{
namespace
{

/// The length of the JSON value that starts a text.
std::size_t lengthOfValue(std::string_view text)
{
  int depth = 0;
  bool inString = false;
  for (std::size_t at = 0; at < text.size(); ++at)
  {
    const char c = text[at];
    if (inString)
    {
      at += c == '\\' ? 1 : 0;
      inString = c != '"';
    }
    else if (depth == 0 && (c == ',' || c == ':' || c == '}'))
    {
      return at;
    }
    else
    {
      inString = c == '"';
      depth += c == '{' || c == '[' ? 1 : (c == '}' || c == ']' ? -1 : 0);
    }
  }
  return text.size();
}

std::string stringIn(std::string_view quoted)
{
  CPLJSONDocument list;
  const bool hasEscapes = quoted.find('\\') != std::string_view::npos &&
                          list.LoadMemory(std::string("[").append(quoted).append("]"));
  return hasEscapes ? list.GetRoot().ToArray()[0].ToString() : std::string(unquoted(quoted));
}

/// The names and the texts of the members of an object that GDAL has parsed, without parsing them.
std::vector<std::pair<std::string, std::string_view>> membersOf(std::string_view object)
{
  const auto takeValue = [&]
  {
    object.remove_prefix(1);
    const std::string_view value = object.substr(0, lengthOfValue(object));
    object.remove_prefix(value.size());
    return trimmed(value);
  };
  std::vector<std::pair<std::string, std::string_view>> members;
  for (object = trimmed(object); object.starts_with(members.empty() ? '{' : ',');)
  {
    const std::string_view name = takeValue();
    if (!object.starts_with(':'))
    {
      break;
    }
    members.emplace_back(stringIn(name), takeValue());
  }
  return members;
}

polygon::Value valueOfJson(std::string_view text)
{
  if (text.starts_with('"'))
  {
    return stringIn(text);
  }
  if (text == "true" || text == "false")
  {
    return text == "true";
  }
  if (const auto integer = parseInteger(text))
  {
    return *integer;
  }
  if (const auto real = parseNumber(text))
  {
    return *real;
  }
  return text.find_first_of("{[") == 0 ? polygon::JsonText{std::string(text)} : polygon::Value();
}

polygon::Value fieldValue(const OGRFeature& feature, int field)
{
  if (!feature.IsFieldSetAndNotNull(field))
  {
    return {};
  }
  const OGRFieldDefn& kind = *feature.GetFieldDefnRef(field);
  if (kind.GetType() == OFTInteger || kind.GetType() == OFTInteger64)
  {
    const std::int64_t value = feature.GetFieldAsInteger64(field);
    return kind.GetSubType() == OFSTBoolean ? polygon::Value(value != 0) : value;
  }
  if (kind.GetType() == OFTReal)
  {
    return feature.GetFieldAsDouble(field);
  }
  std::string text = feature.GetFieldAsString(field);
  if (kind.GetType() == OFTDate || kind.GetType() == OFTDateTime) // As ISO 8601 has them.
  {
    std::ranges::replace(text, '/', '-');
    std::ranges::replace(text, ' ', 'T');
  }
  const bool isJson = kind.GetSubType() == OFSTJSON && text.find_first_of("{[") == 0 &&
                      CPLJSONDocument().LoadMemory(text);
  return isJson ? polygon::Value(polygon::JsonText{text}) : text;
}

} // namespace

std::vector<Property> propertiesOf(const OGRFeature& feature)
{
  std::vector<Property> properties;
  if (feature.GetNativeData() == nullptr)
  {
    for (int field = 0; field < feature.GetFieldCount(); ++field)
    {
      properties.push_back(
        {feature.GetFieldDefnRef(field)->GetNameRef(), fieldValue(feature, field)});
    }
    return properties;
  }
  for (const auto& [member, text] : membersOf(feature.GetNativeData()))
  {
    if (member == "id")
    {
      properties.push_back({member, valueOfJson(text), true});
    }
    else if (sameWord(member, "properties"))
    {
      for (const auto& [name, value] : membersOf(text))
      {
        properties.push_back({name, valueOfJson(value)});
      }
    }
  }
  return properties;
}

} // namespace kerf::gis
