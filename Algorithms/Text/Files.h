#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace kerf
{

/// The most that a file may hold, once unpacked.
inline constexpr std::size_t maxFileBytes = std::size_t{8} << 30;

/// The bytes of a file as they are stored. Throws InputError if it cannot be read.
std::string readStoredBytes(const std::string& path);

/// The bytes of a file, unpacked if it is gzipped, whatever its name.
std::string readBytes(const std::string& path);

/// Up to `count` bytes from the start of a file as it is stored.
std::string readStoredStart(const std::string& path, std::size_t count);

bool isGzip(std::string_view bytes);

/// Unpacks a gzip or zlib stream. Throws InputError, starting with `name`, if the stream is
/// damaged, cut short, or holds more than `limit` bytes.
std::string unpack(std::string_view packed, const std::string& name,
                   std::size_t limit = maxFileBytes);

/// The extension that gives a file's format: ".stl" for "a/Part.STL.gz".
std::string formatExtension(const std::string& path);

/// Whether that is one of `extensions`, which are in lower case.
bool hasExtension(const std::string& path, std::initializer_list<std::string_view> extensions);

/// A file's name without its folder and extensions: "Part" for "a/Part.STL.gz".
std::string baseName(const std::string& path);

} // namespace kerf
