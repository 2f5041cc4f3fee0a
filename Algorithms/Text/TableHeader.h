#pragma once

#include "Text/TableLine.h"

#include <span>
#include <string>

namespace kerf
{

/// What the rows of a table tell of its header.
struct TableShape
{
  char delimiter;
  std::size_t fewestFields;
  std::size_t usualFields;
  bool startsWithRowNumbers; ///< R gives that column no name.
};

/// The names of a table's columns, from the lines before its rows; none if they give none.
///
/// The names stand in one line, which may be a comment, or one to a line, as Petrel, GSLIB and
/// EarthVision write them. Between blanks, a name such as "X (m)" or "Well name" is kept whole.
std::vector<std::string> findHeader(std::span<const std::string_view> lines,
                                    const TableShape& shape);

} // namespace kerf
