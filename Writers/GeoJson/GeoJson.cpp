#include "Writers/GeoJson/GeoJson.h"

#include "Text/AtomicFile.h"
#include "Text/Encoding.h"

namespace kerf
{
namespace
{

std::string jsonString(const std::string& text)
{
  std::string quoted = "\"";
  for (const char c : hasLegacyEncoding(text) ? decodeText(text, "A cell array") : text)
  {
    if (static_cast<unsigned char>(c) < ' ')
    {
      quoted += fmt::format("\\u{:04x}", static_cast<int>(c));
    }
    else
    {
      quoted.append(c == '"' || c == '\\' ? 1 : 0, '\\').push_back(c);
    }
  }
  return quoted + '"';
}

std::string jsonValue(const polygon::Value& value)
{
  if (const auto* text = std::get_if<std::string>(&value))
  {
    return jsonString(*text);
  }
  if (const auto* json = std::get_if<polygon::JsonText>(&value))
  {
    return json->text;
  }
  if (const auto* truth = std::get_if<bool>(&value))
  {
    return fmt::to_string(*truth);
  }
  if (const auto* integer = std::get_if<std::int64_t>(&value))
  {
    return fmt::to_string(*integer);
  }
  if (const auto* real = std::get_if<double>(&value); real != nullptr && std::isfinite(*real))
  {
    const std::string digits = fmt::to_string(*real);
    return digits.find_first_of(".e") == std::string::npos ? digits + ".0" : digits;
  }
  return "null";
}

/// RFC 7946 knows only longitude and latitude. Any other system is named as in the older format,
/// or if it has no code, by its WKT, which GDAL reads there too.
void writeCoordinateSystem(AtomicFile& file, const std::string& system)
{
  const bool isWkt = system.find('[') != std::string::npos;
  if (const std::size_t colon = system.find(':');
      isWkt || (colon != std::string::npos && system != "EPSG:4326" && system != "EPSG:4979"))
  {
    file.print(R"("crs":{{"type":"name","properties":{{"name":{}}}}},)",
               jsonString(isWkt ? system
                                : fmt::format("urn:ogc:def:crs:{}:{}", system.substr(0, colon),
                                              system.substr(colon))));
  }
}

void writeIdAndProperties(AtomicFile& file, const polygon::Attributes& attributes, int feature)
{
  const auto id = std::ranges::find_if(attributes.columns, &polygon::Attribute::isId);
  if (id != attributes.columns.end() && jsonValue(id->values[feature]) != "null")
  {
    file.print(R"("id":{},)", jsonValue(id->values[feature]));
  }
  file.write(R"("properties":{)");
  const char* separator = "";
  for (const polygon::Attribute& column : attributes.columns)
  {
    if (!column.isId && !std::holds_alternative<polygon::Absent>(column.values[feature]))
    {
      file.print("{}{}:{}", std::exchange(separator, ","), jsonString(column.name),
                 jsonValue(column.values[feature]));
    }
  }
}

void writeRing(AtomicFile& file, const polygon::Polygons& contours, std::size_t cell, bool withZ)
{
  char separator = '[';
  for (const Id id : contours.cell(cell))
  {
    const Vec3& point = contours.points[id];
    file.print("{}[{}]", std::exchange(separator, ','),
               fmt::join(point.data(), point.data() + (withZ ? 3 : 2), ","));
  }
  file.write("]");
}

void writeGeometry(AtomicFile& file, const polygon::Polygons& contours, std::size_t begin,
                   std::size_t end, bool withZ)
{
  const bool isMulti = contours.polygonIds[begin] != contours.polygonIds[end - 1];
  file.write(isMulti ? R"("type":"MultiPolygon","coordinates":[[)"
                     : R"("type":"Polygon","coordinates":[)");
  for (std::size_t cell = begin; cell < end; ++cell)
  {
    file.write(cell == begin ? "" : (contours.isHole[cell] != 0 ? "," : "],["));
    writeRing(file, contours, cell, withZ);
  }
  file.write(isMulti ? "]]" : "]");
}

} // namespace

void writeGeoJson(const std::string& path, const polygon::Polygons& contours,
                  const polygon::Attributes& attributes)
{
  const bool withZ =
    std::ranges::any_of(contours.points, [](const Vec3& point) { return point.z() != 0; });
  AtomicFile file(path);
  file.write(R"({"type":"FeatureCollection",)");
  writeCoordinateSystem(file, attributes.coordinateSystem);
  file.write(R"("features":[)");
  for (std::size_t begin = 0, end = 0; begin < contours.cellCount(); begin = end)
  {
    const int feature = contours.featureIds[begin];
    while (end < contours.cellCount() && contours.featureIds[end] == feature)
    {
      ++end;
    }
    file.write(begin == 0 ? "\n" : ",\n");
    file.write(R"({"type":"Feature",)");
    writeIdAndProperties(file, attributes, feature);
    file.write(R"(},"geometry":{)");
    writeGeometry(file, contours, begin, end, withZ);
    file.write("}}");
  }
  file.write("\n]}\n");
  file.commit();
}

} // namespace kerf
