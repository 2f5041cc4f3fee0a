#include "Text/Files.h"

#include "Core/Error.h"
#include "Text/Words.h"

#include <zlib.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <memory>

namespace kerf
{
namespace
{

std::size_t checkedFileSize(const std::string& path)
{
  if (path.empty())
  {
    throw InputError("No file is named. Set FileName.");
  }
  std::error_code error;
  const auto status = std::filesystem::status(path, error);
  if (!error && !std::filesystem::is_regular_file(status))
  {
    throw InputError("{}: this is a folder or a device, not a file.", path);
  }
  const std::size_t size = error ? 0 : std::filesystem::file_size(path, error);
  if (error)
  {
    throw InputError("{}: cannot open the file: {}.", path, error.message());
  }
  if (size > maxFileBytes)
  {
    throw InputError("{}: the file is larger than the limit of {} GiB.", path, maxFileBytes >> 30);
  }
  return size;
}

std::filesystem::path withoutGzipSuffix(const std::filesystem::path& path)
{
  return sameWord(path.extension().string(), ".gz") ? path.stem() : path;
}

/// Runs zlib once on what is left of `packed`, which it shortens, and of `bytes` after `filled`.
int inflateSome(z_stream& stream, std::string_view& packed, std::string& bytes, std::size_t& filled)
{
  constexpr std::size_t most = 1U << 30; // zlib counts in 32 bits.
  const std::size_t offered = std::min(packed.size(), most);
  const std::size_t room = std::min(bytes.size() - filled, most);
  stream.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(packed.data()));
  stream.avail_in = static_cast<uInt>(offered);
  stream.next_out = reinterpret_cast<Bytef*>(bytes.data() + filled);
  stream.avail_out = static_cast<uInt>(room);
  const int status = inflate(&stream, Z_NO_FLUSH);
  packed.remove_prefix(offered - stream.avail_in);
  filled += room - stream.avail_out;
  return status;
}

} // namespace

std::string readStoredBytes(const std::string& path)
{
  return readStoredStart(path, maxFileBytes);
}

std::string readStoredStart(const std::string& path, std::size_t count)
{
  const std::size_t size = std::min(checkedFileSize(path), count);
  const auto close = [](std::FILE* file) { std::fclose(file); };
  const std::unique_ptr<std::FILE, decltype(close)> file(std::fopen(path.c_str(), "rb"));
  if (!file)
  {
    throw InputError("{}: cannot open the file: {}.", path, std::generic_category().message(errno));
  }
  std::string bytes(size, '\0');
  if (std::fread(bytes.data(), 1, size, file.get()) != size)
  {
    throw InputError("{}: cannot read all of the file's {} bytes.", path, size);
  }
  return bytes;
}

std::string readBytes(const std::string& path)
{
  std::string bytes = readStoredBytes(path);
  return isGzip(bytes) ? unpack(bytes, path) : std::move(bytes);
}

bool isGzip(std::string_view bytes)
{
  return bytes.starts_with("\x1f\x8b\x08");
}

std::string unpack(std::string_view packed, const std::string& name, std::size_t limit)
{
  constexpr int gzipOrZlib = MAX_WBITS + 32;
  z_stream stream{};
  if (inflateInit2(&stream, gzipOrZlib) != Z_OK)
  {
    throw std::bad_alloc();
  }
  const std::unique_ptr<z_stream, int (*)(z_streamp)> cleanUp(&stream, inflateEnd);
  std::string bytes;
  for (std::size_t filled = 0;;)
  {
    if (filled == bytes.size())
    {
      bytes.resize(std::min(limit + 1, std::max(2 * filled, 4 * packed.size() + 64)));
    }
    const int status = inflateSome(stream, packed, bytes, filled);
    if (filled > limit)
    {
      throw InputError("{}: the compressed data unpack to more than {} bytes.", name, limit);
    }
    if (status == Z_STREAM_END && !packed.starts_with('\x1f'))
    {
      bytes.resize(filled);
      return bytes;
    }
    if (status == Z_STREAM_END)
    {
      inflateReset(&stream); // Another member follows, as bgzip and `cat` make them.
    }
    else if (status != Z_OK)
    {
      throw InputError("{}: the compressed data are {}.", name,
                       status == Z_BUF_ERROR ? "cut short" : "damaged");
    }
  }
}

std::string formatExtension(const std::string& path)
{
  return lowerCase(withoutGzipSuffix(path).extension().string());
}

bool hasExtension(const std::string& path, std::initializer_list<std::string_view> extensions)
{
  return std::ranges::count(extensions, formatExtension(path)) > 0;
}

std::string baseName(const std::string& path)
{
  return withoutGzipSuffix(path).stem().string();
}

} // namespace kerf
