#include "Readers/Image/ImageParsers.h"

namespace kerf
{
namespace
{

std::string plainKey(std::string_view key)
{
  std::string plain = lowerCase(key);
  std::erase_if(plain, isBlank);
  return plain;
}

} // namespace

ImageHeader::ImageHeader(std::string_view bytes, std::string name, char separator,
                         bool (*isLast)(std::string_view, std::string_view))
  : m_name(std::move(name))
  , m_rest(bytes)
{
  for (bool last = false; !last && !m_rest.empty();)
  {
    const std::string_view line = m_rest.substr(0, m_rest.find('\n'));
    m_rest.remove_prefix(std::min(line.size() + 1, m_rest.size()));
    if (bytes.size() - m_rest.size() > maxImageHeaderBytes)
    {
      throw InputError("{}: the header does not end within {} MiB.", m_name,
                       maxImageHeaderBytes >> 20);
    }
    const std::size_t split = line.find(separator);
    const bool isField = split != std::string_view::npos && !line.substr(split).starts_with(":=");
    const std::string key = isField ? plainKey(line.substr(0, split)) : std::string();
    if (isField)
    {
      m_values[key] = trimmed(line.substr(split + 1));
    }
    else if (split != std::string_view::npos)
    {
      m_values[plainKey(line.substr(0, split + 2))] = trimmed(line.substr(split + 2));
    }
    last = isLast(key, trimmed(line));
  }
}

std::string_view ImageHeader::text(std::initializer_list<const char*> keys) const
{
  for (const char* key : keys)
  {
    if (const auto found = m_values.find(plainKey(key)); found != m_values.end())
    {
      return found->second;
    }
  }
  return {};
}

std::vector<double> ImageHeader::numbers(std::initializer_list<const char*> keys,
                                         std::size_t count) const
{
  std::string_view value = text(keys);
  const char* separators = value.find('(') == std::string_view::npos ? " \t" : " \t(),";
  std::vector<double> found;
  while (!value.empty())
  {
    const std::string_view word = value.substr(0, value.find_first_of(separators));
    value.remove_prefix(std::min(word.size() + 1, value.size()));
    if (const auto parsed = parseNumber(word))
    {
      found.push_back(*parsed);
    }
    else if (!word.empty() && word != "none")
    {
      reject(*keys.begin());
    }
  }
  if (!found.empty() && found.size() != count)
  {
    throw InputError("{}: \"{}\" has {} numbers, and needs {}.", m_name, *keys.begin(),
                     found.size(), count);
  }
  return found;
}

double ImageHeader::number(const char* key, double fallback) const
{
  const std::vector<double> found = numbers({key}, 1);
  return found.empty() ? fallback : found.front();
}

std::int64_t ImageHeader::integer(const char* key, std::int64_t fallback, std::int64_t least,
                                  std::int64_t most) const
{
  const std::string_view value = text({key});
  const auto parsed = value.empty() ? fallback : parseInteger(value);
  if (!parsed || *parsed < least || *parsed > most)
  {
    reject(key);
  }
  return *parsed;
}

void ImageHeader::reject(const char* key) const
{
  if (text({key}).empty())
  {
    throw InputError("{}: the header gives no \"{}\". The file may be cut short.", m_name, key);
  }
  throw InputError("{}: cannot read an image whose \"{}\" is {}.", m_name, key,
                   excerpt(text({key})));
}

} // namespace kerf
