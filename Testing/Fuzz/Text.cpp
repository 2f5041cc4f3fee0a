#include "Fuzz.h"
#include "Text/Files.h"
#include "Text/Table.h"

#include <cmath>

void kerf::parseFuzzed(const std::string& bytes)
{
  const Table table(isGzip(bytes) ? unpack(bytes, "fuzzed", 1 << 16) : bytes, "fuzzed",
                    {.textColumns = bytes.size() % 2 == 0});
  for (std::size_t row = 0; row < table.rowCount(); ++row)
  {
    require(std::isfinite(table.number(row, table.findColumn({"x"}).value_or(0))));
  }
}
