#include "Text/Encoding.h"

#include "Core/Error.h"
#include "Text/Files.h"

#include <utf8.h>

#include <algorithm>
#include <array>
#include <optional>

namespace kerf
{
namespace
{

using namespace std::string_view_literals;

struct WideEncoding
{
  std::size_t width;
  bool bigEndian;
};

bool isAscii(std::string_view bytes)
{
  unsigned char all = 0;
  for (const char byte : bytes)
  {
    all |= static_cast<unsigned char>(byte);
  }
  return all < 0x80;
}

char32_t codeUnitAt(std::string_view bytes, std::size_t at, WideEncoding encoding)
{
  char32_t unit = 0;
  for (std::size_t k = 0; k < encoding.width; ++k)
  {
    const std::size_t from = at + (encoding.bigEndian ? k : encoding.width - 1 - k);
    unit = unit << 8 | static_cast<unsigned char>(bytes[from]);
  }
  return unit;
}

/// Knows UTF-16 and UTF-32 by the mark, or else by a start that is mostly ASCII when read so.
std::optional<WideEncoding> wideEncodingOf(std::string_view bytes)
{
  for (const WideEncoding encoding : {WideEncoding{4, false}, {4, true}, {2, false}, {2, true}})
  {
    const std::size_t units = std::min<std::size_t>(bytes.size() / encoding.width, 256);
    std::size_t ascii = 0;
    for (std::size_t k = 0; k < units; ++k)
    {
      const char32_t unit = codeUnitAt(bytes, k * encoding.width, encoding);
      ascii += unit >= '\t' && unit < 0x80 ? 1 : 0;
    }
    if (units > 0 && (codeUnitAt(bytes, 0, encoding) == 0xFEFF || 2 * ascii > units))
    {
      return encoding;
    }
  }
  return std::nullopt;
}

std::string fromWide(std::string_view bytes, WideEncoding encoding, const std::string& name)
{
  std::u32string units;
  for (std::size_t at = 0; at + encoding.width <= bytes.size(); at += encoding.width)
  {
    units.push_back(codeUnitAt(bytes, at, encoding));
  }
  if (bytes.size() % encoding.width != 0)
  {
    throw InputError("{}: the UTF-{} text ends inside a letter. The file may be cut short.", name,
                     8 * encoding.width);
  }
  try
  {
    std::string text;
    encoding.width == 2 ? utf8::utf16to8(units.begin(), units.end(), std::back_inserter(text))
                        : utf8::utf32to8(units.begin(), units.end(), std::back_inserter(text));
    return text;
  }
  catch (const utf8::exception&)
  {
    throw InputError("{}: the UTF-{} text is damaged. Save it as UTF-8.", name, 8 * encoding.width);
  }
}

std::string fromWindows1252(std::string_view bytes)
{
  // From 0xA0 on, the code page is Unicode itself.
  constexpr std::u16string_view from0x80 = u"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";
  static_assert(from0x80.size() == 32);
  std::string text;
  for (const unsigned char byte : bytes)
  {
    utf8::append(byte >= 0x80 && byte < 0xA0 ? from0x80[byte - 0x80] : byte,
                 std::back_inserter(text));
  }
  return text;
}

/// Replaces in place, so `to` must not be the longer.
void replaceEach(std::string& text, std::string_view from, std::string_view to)
{
  std::size_t read = text.find(from);
  if (read == std::string::npos)
  {
    return;
  }
  char* write = text.data() + read;
  while (read < text.size())
  {
    read += from.size();
    const std::size_t next = std::min(text.find(from, read), text.size());
    write = std::copy(to.begin(), to.end(), write);
    std::char_traits<char>::move(write, text.data() + read, next - read);
    write += next - read;
    read = next;
  }
  text.resize(write - text.data());
}

} // namespace

bool startsLikeText(std::string_view bytes)
{
  return wideEncodingOf(bytes) || bytes.substr(0, 128).find('\0') == std::string_view::npos;
}

bool hasLegacyEncoding(std::string_view bytes)
{
  return !isAscii(bytes) && !wideEncodingOf(bytes) && !utf8::is_valid(bytes.begin(), bytes.end());
}

std::string decodeText(std::string bytes, const std::string& name)
{
  constexpr std::string_view byteOrderMark = "\xef\xbb\xbf";
  std::string text = std::move(bytes);
  if (const auto encoding = wideEncodingOf(text))
  {
    text = fromWide(text, *encoding, name);
  }
  replaceEach(text, byteOrderMark, ""); // Files that were joined have several.
  if (hasLegacyEncoding(text))
  {
    text = fromWindows1252(text);
  }
  text.resize(text.find_last_not_of("\0\x1a"sv) + 1); // Padding, and DOS's end of file.
  if (text.find('\0') != std::string::npos)
  {
    throw InputError("{}: expected text, found binary data.", name);
  }
  replaceEach(text, "\r\r\n", "\n");
  replaceEach(text, "\r\n", "\n");
  replaceEach(text, "\r", "\n");
  replaceEach(text, "\xc2\xa0", " ");
  return text;
}

std::string readText(const std::string& path)
{
  return decodeText(readBytes(path), path);
}

} // namespace kerf
