#include "Surface/HoleFilling/Chords.h"

#include <limits>

namespace kerf::surface
{
namespace
{

class ChordSearch
{
public:
  ChordSearch(const Rim& rim, std::span<const int> polygon)
    : m_rim(rim)
    , m_polygon(polygon)
    , m_size(static_cast<int>(polygon.size()))
    , m_facing(facingOf(rim, polygon))
  {
  }

  std::optional<std::pair<int, int>> run()
  {
    // Ever finer fractions of the way round, and then chords that cut off less.
    for (int attempt = 0; attempt < 64 && !(attempt >= 16 && m_inside); ++attempt)
    {
      const double fraction = std::fmod(0.25 + 0.381966 * attempt, 1.0);
      const int from = static_cast<int>(fraction * m_size);
      tryFrom(from, std::max(2, m_size / (attempt < 32 ? 4 : 32)));
      if (m_inside && m_squaredLength < 4 * (at(from + 1) - at(from)).squaredNorm())
      {
        break;
      }
    }
    return m_best;
  }

private:
  [[nodiscard]] int wrapped(int position) const
  {
    return position >= m_size ? position - m_size : position;
  }

  [[nodiscard]] const Vec3& at(int position) const
  {
    return m_rim.corners[m_polygon[wrapped(position)]];
  }

  void tryFrom(int from, int margin)
  {
    int to = noIndex;
    double nearest = std::numeric_limits<double>::infinity();
    for (int other = from + margin; other <= from + m_size - margin; ++other)
    {
      const double distance = (at(other) - at(from)).squaredNorm();
      if (distance < nearest && distance > 0 &&
          m_rim.mayJoin(m_polygon[from], m_polygon[wrapped(other)]))
      {
        nearest = distance;
        to = wrapped(other);
      }
    }
    if (to == noIndex || (m_inside && nearest >= m_squaredLength))
    {
      return;
    }
    const bool inside = leadsInward(from, to) && leadsInward(to, from) && !crossesRim(from, to);
    if (inside || nearest < m_squaredLength)
    {
      if (inside || !m_inside)
      {
        m_best = {std::min(from, to), std::max(from, to)};
        m_squaredLength = nearest;
        m_inside = inside;
      }
    }
  }

  /// Positive if `c` is to the left of the line from `a` to `b`, as the polygon faces.
  [[nodiscard]] double side(int a, int b, int c) const
  {
    return (at(b) - at(a)).cross(at(c) - at(a)).dot(m_facing);
  }

  [[nodiscard]] bool leadsInward(int from, int to) const
  {
    const int before = wrapped(from + m_size - 1);
    const bool leftOfNext = side(from, from + 1, to) > 0;
    const bool leftOfLast = side(before, from, to) > 0;
    return side(before, from, from + 1) > 0 ? leftOfNext && leftOfLast : leftOfNext || leftOfLast;
  }

  [[nodiscard]] bool crossesRim(int from, int to) const
  {
    const Vec3 left = m_facing.cross(at(to) - at(from));
    double before = left.dot(at(0) - at(from));
    for (int edge = 0; edge < m_size; ++edge)
    {
      const int next = wrapped(edge + 1);
      const double after = left.dot(at(next) - at(from));
      if (before * after <= 0 && edge != from && edge != to && next != from && next != to &&
          side(edge, next, from) * side(edge, next, to) < 0)
      {
        return true;
      }
      before = after;
    }
    return false;
  }

  const Rim& m_rim;
  std::span<const int> m_polygon;
  int m_size;
  Vec3 m_facing;
  std::optional<std::pair<int, int>> m_best;
  double m_squaredLength = std::numeric_limits<double>::infinity();
  bool m_inside = false;
};

} // namespace

Vec3 facingOf(const Rim& rim, std::span<const int> polygon)
{
  const Vec3& origin = rim.corners[polygon[0]];
  Vec3 facing = Vec3::Zero();
  for (std::size_t at = 2; at < polygon.size(); ++at)
  {
    facing += (rim.corners[polygon[at - 1]] - origin).cross(rim.corners[polygon[at]] - origin);
  }
  return facing;
}

std::optional<std::pair<int, int>> findChord(const Rim& rim, std::span<const int> polygon)
{
  return ChordSearch(rim, polygon).run();
}

} // namespace kerf::surface
