#include "Readers/Gis/DxfText.h"

#include "Core/Error.h"
#include "Readers/Formats/Binary.h"
#include "Text/Words.h"

#include <fmt/format.h>

namespace kerf::gis
{
namespace
{

constexpr std::string_view dxfSentinel("AutoCAD Binary DXF\r\n\x1a\0", 22);

/// Takes values from the front of a binary drawing.
class DxfBytes
{
public:
  DxfBytes(std::string_view bytes, const std::string& name)
    : m_rest(bytes)
    , m_name(name)
  {
  }

  std::string_view take(std::size_t count)
  {
    if (count > m_rest.size())
    {
      throw InputError("{}: the binary drawing has no end. It may be cut short.", m_name);
    }
    const std::string_view taken = m_rest.substr(0, count);
    m_rest.remove_prefix(count);
    return taken;
  }

  template <typename T>
  T number()
  {
    return storedValue<T>(take(sizeof(T)), 0, std::endian::little);
  }

  /// The value that follows a group code, as text. The ranges are those of the DXF Reference.
  std::string valueOf(int code)
  {
    const auto isIn = [code](int first, int last) { return code >= first && code <= last; };
    if (isIn(10, 59) || isIn(110, 149) || isIn(210, 239) || isIn(460, 469) || isIn(1010, 1059))
    {
      return fmt::to_string(number<double>());
    }
    if (isIn(60, 79) || isIn(170, 179) || isIn(270, 289) || isIn(370, 389) || isIn(400, 409) ||
        isIn(1060, 1070))
    {
      return fmt::to_string(number<std::int16_t>());
    }
    if (isIn(90, 99) || isIn(420, 429) || isIn(440, 459) || code == 1071)
    {
      return fmt::to_string(number<std::int32_t>());
    }
    if (isIn(160, 169))
    {
      return fmt::to_string(number<std::int64_t>());
    }
    if (isIn(290, 299))
    {
      return fmt::to_string(int{number<std::uint8_t>()});
    }
    if (isIn(310, 319) || code == 1004) // Pictures and the like, which bear on no outline.
    {
      take(number<std::uint8_t>());
      return "00";
    }
    std::string text(take(m_rest.find('\0')));
    take(1);
    std::ranges::replace_if(
      text, [](char c) { return c == '\n' || c == '\r'; }, ' ');
    return text;
  }

private:
  std::string_view m_rest;
  const std::string& m_name;
};

} // namespace

bool isBinaryDxf(std::string_view bytes)
{
  return bytes.starts_with(dxfSentinel);
}

std::string textOfBinaryDxf(std::string_view bytes, const std::string& name)
{
  DxfBytes in(bytes, name);
  in.take(dxfSentinel.size());
  // The first code is 0. Up to release 12 a code has one byte, and 255 announces one of two.
  const bool hasShortCodes =
    bytes.size() > dxfSentinel.size() + 1 && bytes[dxfSentinel.size() + 1] != '\0';
  std::string text;
  for (bool isLast = false; !isLast;)
  {
    constexpr int longCode = 255;
    int code = hasShortCodes ? in.number<std::uint8_t>() : longCode;
    code = code == longCode ? in.number<std::uint16_t>() : code;
    const std::string value = in.valueOf(code);
    fmt::format_to(std::back_inserter(text), "{}\n{}\n", code, value);
    isLast = code == 0 && value == "EOF";
  }
  return text;
}

std::string checkedDxfText(std::string_view text, const std::string& name)
{
  std::size_t lineNumber = 0;
  const auto takeLine = [&]
  {
    const std::string_view line = text.substr(0, text.find_first_of("\r\n"));
    text.remove_prefix(line.size());
    text.remove_prefix(text.starts_with("\r\n") ? 2 : std::min<std::size_t>(text.size(), 1));
    ++lineNumber;
    return trimmed(line);
  };
  constexpr std::int64_t largestCode = 1071;
  constexpr std::int64_t commentCode = 999;
  std::string pairs;
  bool endsSection = false;
  while (!trimmed(text.substr(0, 1 << 10)).empty())
  {
    const std::string_view line = takeLine();
    const std::int64_t code = parseInteger(line).value_or(-1);
    if (line.empty())
    {
      continue;
    }
    if (code < 0 || code > largestCode)
    {
      throw InputError("{}, line {}: expected a group code of DXF, found {}.", name, lineNumber,
                       excerpt(line));
    }
    const std::string_view value = takeLine();
    if (code == 0 && value == "EOF")
    {
      endsSection = true;
      break;
    }
    if (value.find('\0') != std::string_view::npos)
    {
      throw InputError("{}, line {}: expected text, found binary data.", name, lineNumber);
    }
    fmt::format_to(std::back_inserter(pairs), "{}\n{}\n", code, value);
    endsSection = code == commentCode ? endsSection : code == 0 && value == "ENDSEC";
  }
  if (!endsSection)
  {
    throw InputError("{}: the drawing has no end. It may be cut short.", name);
  }
  return pairs + "0\nEOF\n";
}

} // namespace kerf::gis
