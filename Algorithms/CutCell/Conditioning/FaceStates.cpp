#include "CutCell/Conditioning/FaceStates.h"

#include "Core/Parallel.h"
#include "CutCell/Octree/InOrder.h"

namespace kerf::cutcell
{

void FaceStates::reserve(std::size_t faces, std::size_t blank, Progress& progress)
{
  m_states = withRoomFor<Slot>(faces);
  growTo(blank);
  forEach(blank, 65536, progress, [&](Index face) { reset(face); });
}

FaceState& FaceStates::add(Index face, const FaceGeometry& geometry)
{
  // Chunks double up to the size of a huge page, so a small mesh stays small.
  constexpr std::size_t largestChunk = (std::size_t{2} << 20U) / sizeof(FaceState);
  auto& [chunks, used] = m_pools->local();
  if (chunks.empty() || used == chunks.back().size())
  {
    chunks.emplace_back(std::clamp<std::size_t>(2 * std::exchange(used, 0), 256, largestChunk));
  }
  FaceState* const own = &(chunks.back()[used] = {geometry});
  FaceState* other = nullptr;
  if (!std::atomic_ref(m_states[face].state).compare_exchange_strong(other, own))
  {
    return *other;
  }
  ++used;
  return *own;
}

} // namespace kerf::cutcell
