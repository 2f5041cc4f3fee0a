#pragma once

#include "Core/Buffer.h"
#include "Core/Progress.h"
#include "CutCell/Conditioning/Judge.h"

#include <tbb/enumerable_thread_specific.h>

#include <atomic>

namespace kerf::cutcell
{

inline constexpr Index noFace = ~Index{0};

struct FaceState
{
  FaceGeometry geometry;
  Grade grade{};
  Index partner = noFace; ///< On a periodic side, the face opposite, or itself if none matches.
  std::uint8_t rungsTried = 0; ///< Without success, since it was last graded.
  bool isTouched = false;      ///< By the edit under way.
  bool resistsSteps = false;   ///< Whether a repair in steps has failed on it.
  bool isTidy = false;         ///< Whether its short edges have had their turn.
};

/// The states of those faces that have a flaw, or that a change has come near. Most faces of a mesh
/// never get one, which saves more memory than all else in it takes. Threads may add at once.
class FaceStates
{
public:
  /// Makes room for so many faces. The numbers beyond the first `blank` must be `reset` before use.
  void reserve(std::size_t faces, std::size_t blank, Progress& progress);
  void growTo(std::size_t faces) { m_states.extend(faces - std::min(faces, m_states.size())); }
  void reset(Index face) { m_states[face] = {nullptr}; }

  /// Null if the face has none.
  [[nodiscard]] FaceState* find(Index face) const
  {
    return std::atomic_ref(m_states[face].state).load(std::memory_order_acquire);
  }

  /// A face without a state reads as one that costs nothing. Its geometry is then not known.
  const FaceState& operator[](Index face) const
  {
    const FaceState* state = find(face);
    return state != nullptr ? *state : m_blank;
  }

  /// Gives a face a state, unless another thread has just done so. Returns the one that it has.
  FaceState& add(Index face, const FaceGeometry& geometry);

private:
  struct Slot
  {
    FaceState* state;
  };
  struct Pool
  {
    std::vector<Buffer<FaceState>> chunks;
    std::size_t used = 0; ///< Of the last.
  };

  mutable Buffer<Slot> m_states;
  std::unique_ptr<tbb::enumerable_thread_specific<Pool>> m_pools =
    std::make_unique<tbb::enumerable_thread_specific<Pool>>();
  FaceState m_blank = {{Vec3::Zero(), Vec3::Zero()}};
};

} // namespace kerf::cutcell
