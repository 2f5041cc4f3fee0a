#pragma once

#include <string_view>
#include <vector>

// Single lines of a table.
namespace kerf
{

using Fields = std::vector<std::string_view>;

/// Delimiters that stand for any run of blanks, and for a run that is more than one space.
inline constexpr char anyBlanks = ' ';
inline constexpr char wideBlanks = '\v';

bool isCommentLine(std::string_view line);

/// Appends the fields of a line without their quotes, up to its last that is not empty.
void splitFields(std::string_view line, char delimiter, Fields& fields);
Fields fieldsOf(std::string_view line, char delimiter);

bool isNumberField(std::string_view field);

} // namespace kerf
