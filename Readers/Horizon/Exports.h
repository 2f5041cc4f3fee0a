#pragma once

#include <string>
#include <vector>

namespace kerf
{

/// The rows of one horizon in a file, from a line on.
struct ExportSection
{
  std::size_t firstLine;
  std::string name; ///< Empty if the file gives none.
};

/// Turns the horizon exports of OpenWorks and Charisma into plain tables, by blanking their headers
/// and the labels in their rows. Lines keep their numbers, and any other text stays as it is.
/// Returns the horizons that an OpenWorks file has headers for.
std::vector<ExportSection> blankExportMarkup(std::string& text);

} // namespace kerf
