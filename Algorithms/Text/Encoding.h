#pragma once

#include <string>
#include <string_view>

namespace kerf
{

/// Turns text as people save it into UTF-8 with "\n" line ends and plain spaces.
///
/// Takes UTF-8, UTF-16 and UTF-32, with or without a byte-order mark. Anything else is read as
/// Windows-1252, which can misspell a name but not a number. Throws InputError, starting with
/// `name`, if the bytes are not text.
std::string decodeText(std::string bytes, const std::string& name);

/// Whether the bytes start like text, not like binary data.
bool startsLikeText(std::string_view bytes);

/// Whether decodeText has to guess the code page of these bytes.
bool hasLegacyEncoding(std::string_view bytes);

/// The decoded text of a file, which may be gzipped.
std::string readText(const std::string& path);

} // namespace kerf
