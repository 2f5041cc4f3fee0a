#pragma once

namespace kerf
{

/// Gives back to the system the memory between two addresses, as far as it is in whole huge pages.
/// What it held is lost, but it stays the caller's to write to and to free.
void releasePages(const void* begin, const void* end);

} // namespace kerf
