#pragma once

#include "CutCell/Conditioning/Cells.h"

namespace kerf::cutcell
{

/// A cell as it would be after a change.
struct TrialCell
{
  Members members;
  Joining joining = Joining::Smooth;
  Cells::Cell cell = {Vec3::Zero(), 0.0};
};

/// The cells as they are, or as they would be if some were replaced by trial cells.
class CellView
{
public:
  explicit CellView(const Cells& cells, std::span<const TrialCell> trials = {})
    : m_cells(cells)
    , m_trials(trials)
  {
    for (const TrialCell& trial : trials)
    {
      std::ranges::for_each(trial.members, [&](Index piece) { m_hints |= hintOf(piece); });
    }
  }

  [[nodiscard]] const Cells& cells() const { return m_cells; }

  [[nodiscard]] Index rootOf(Index piece) const
  {
    const TrialCell* trial = trialWith(piece);
    return trial != nullptr ? trial->members[0] : m_cells.rootOf(piece);
  }
  [[nodiscard]] Side cellAt(Side side) const
  {
    return side.isPiece() ? Side::piece(rootOf(side.index())) : side;
  }
  [[nodiscard]] const Vec3& centreOf(Index root) const
  {
    const TrialCell* trial = trialWith(root);
    return (trial != nullptr ? trial->cell : m_cells[root]).centre;
  }
  [[nodiscard]] Joining joiningOf(Index root) const
  {
    const TrialCell* trial = trialWith(root);
    return trial != nullptr ? trial->joining : m_cells.joiningOf(root);
  }

  template <typename Visit>
  void forEachMember(Index root, const Visit& visit) const
  {
    if (const TrialCell* trial = trialWith(root))
    {
      std::ranges::for_each(trial->members, visit);
    }
    else
    {
      m_cells.forEachMember(root, visit);
    }
  }

private:
  static std::uint64_t hintOf(Index piece) { return std::uint64_t{1} << piece % 61; }

  [[nodiscard]] const TrialCell* trialWith(Index piece) const
  {
    if (m_hints == 0 || (m_hints & hintOf(piece)) == 0)
    {
      return nullptr;
    }
    for (const TrialCell& trial : m_trials)
    {
      if (std::ranges::find(trial.members, piece) != trial.members.end())
      {
        return &trial;
      }
    }
    return nullptr;
  }

  const Cells& m_cells;
  std::span<const TrialCell> m_trials;
  std::uint64_t m_hints = 0; ///< Rules out most pieces without a search.
};

} // namespace kerf::cutcell
