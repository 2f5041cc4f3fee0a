#pragma once

#include "Text/Table.h"

// What the values of a column tell of it, where no header does. Long tables are sampled.
namespace kerf
{

/// Whether a column has numbers, and more of them than text.
bool holdsNumbers(const Table& table, std::size_t column);

/// Removes from `columns` those that only count, as long as `needed` remain: a running number,
/// and the inline and crossline numbers of which x and y are a turned and scaled copy.
void dropCounters(const Table& table, std::size_t needed, std::vector<std::size_t>& columns);

} // namespace kerf
