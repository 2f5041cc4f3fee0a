#include "Writers/Foam/FoamWords.h"

#include "Writers/Named/LegalNames.h"

namespace kerf
{

std::vector<std::string> toFoamWords(const std::vector<std::string>& names)
{
  constexpr std::size_t maxBytes = 200; // A zone's name may become a folder's.
  // ParaView's reader would take an entry FoamFile for a header, and drop it.
  return legalNames(names, {"-+.:%", maxBytes, true, {"FoamFile"}});
}

} // namespace kerf
