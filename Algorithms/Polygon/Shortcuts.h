// Most of a long smooth ring is near nothing else, and only the sweep's bookkeeping is spent on it.
#pragma once

#include "Polygon/Region.h"

namespace kerf::polygon
{

/// Stands in a chord for each run of edges that is monotone and clear of all other edges. The run
/// can be bent into its chord without touching anything, so the two get the same label, and no
/// rounding reaches either. Putting the runs back gives the contours of the whole rings, but for a
/// needless vertex that rounding may put on an edge in the same column as one of the run's points.
class Shortcuts
{
public:
  /// The rings must outlive it.
  Shortcuts(const Rings& subject, const Rings& clip, Progress& progress);

  /// The rings with their chords: those of the subject for 0, and of the clip for 1.
  [[nodiscard]] const Rings& rings(int operand) const
  {
    return m_chords.empty() ? *m_whole[operand] : m_short[operand];
  }

  /// Puts the runs back into a region's contours. Their vertices come last.
  void restore(Region& contours) const;

private:
  struct Chord
  {
    Point from;
    Point to;
    const Point* inner; ///< The points between the two.
  };

  std::array<const Rings*, 2> m_whole;
  std::array<Rings, 2> m_short;
  Array<Chord> m_chords; ///< Sorted by `from`.
};

} // namespace kerf::polygon
