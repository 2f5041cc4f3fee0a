#include "Fuzz.h"
#include "Text/Columns.h"
#include "Text/Files.h"

#include <cmath>

void kerf::parseFuzzed(const std::string& bytes)
{
  const Table table(isGzip(bytes) ? unpack(bytes, "fuzzed", 1 << 16) : bytes, "fuzzed",
                    {.textColumns = bytes.size() % 2 == 0});
  Progress progress;
  const Columns columns(table, std::array{ColumnRole::X, ColumnRole::Y}, {}, progress);
  require(columns[ColumnRole::X] != columns[ColumnRole::Y] && columns.report().size() == 2);
  for (std::size_t row = 0; row < table.rowCount(); ++row)
  {
    require(std::isfinite(table.number(row, columns[ColumnRole::X])));
  }
}
