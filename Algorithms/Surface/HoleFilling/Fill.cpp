#include "Surface/HoleFilling/Fill.h"

#include "Surface/HoleFilling/Chords.h"

#include <limits>
#include <numeric>

namespace kerf::surface
{
namespace
{

constexpr double impossible = std::numeric_limits<double>::infinity();

/// Worse than any true bend, which is 1 - cos(angle), so that such a triangle is a last resort.
constexpr double bendOfNoArea = 3.0;

/// In a flat polygon, a triangle that faces backwards lies outside it, whatever it weighs.
constexpr double bendOfOverlap = 2.5;

bool isFlat(const Rim& rim, std::span<const int> polygon, const Vec3& facing)
{
  double height = 0.0;
  double width = 0.0;
  for (const int corner : polygon)
  {
    const Vec3 spoke = rim.corners[corner] - rim.corners[polygon[0]];
    height = std::max(height, std::abs(spoke.dot(facing)));
    width = std::max(width, spoke.squaredNorm());
  }
  return height * height < 1e-8 * width * facing.squaredNorm();
}

/// Rounded, so that the area decides between fillings that are flat but for noise.
double bendBetween(const Vec3& a, const Vec3& b)
{
  return b.isZero(0) ? 0.0 : static_cast<int>((1 - a.dot(b)) * 1e6) * 1e-6;
}

} // namespace

RimFiller::RimFiller(HoleWeight weight, int cubicLimit)
  : m_weight(weight)
  , m_cubicLimit(cubicLimit)
{
}

const std::vector<MeshTriangle>& RimFiller::fill(Rim& rim)
{
  m_rim = &rim;
  m_triangles.clear();
  m_whole.resize(rim.corners.size());
  std::iota(m_whole.begin(), m_whole.end(), 0);
  fillPolygon(m_whole);
  return m_triangles;
}

void RimFiller::fillPolygon(Polygon polygon)
{
  if (static_cast<int>(polygon.size()) <= m_cubicLimit)
  {
    if (fillOptimally(polygon))
    {
      return;
    }
  }
  else if (const auto chord = findChord(*m_rim, polygon))
  {
    const auto [from, to] = *chord;
    std::vector<int> rest(polygon.begin(), polygon.begin() + from + 1);
    rest.insert(rest.end(), polygon.begin() + to, polygon.end());
    fillPolygon(polygon.subspan(from, to - from + 1));
    fillPolygon(rest);
    return;
  }
  fillWithFan(polygon);
}

Vec3 RimFiller::normalBeyond(int from, int to) const
{
  const bool known =
    !m_rim->faceNormals.empty() && (from + 1) % static_cast<int>(m_whole.size()) == to;
  return known ? m_rim->faceNormals[from] : Vec3::Zero();
}

bool RimFiller::fillOptimally(Polygon polygon)
{
  const auto size = static_cast<int>(polygon.size());
  m_facing = facingOf(*m_rim, polygon);
  m_isFlat = isFlat(*m_rim, polygon, m_facing);
  m_table.resize(std::max(m_table.size(), polygon.size() * polygon.size()));
  for (int from = 0; from + 1 < size; ++from)
  {
    choice(polygon, from, from + 1) = {0, 0, noIndex,
                                       normalBeyond(polygon[from], polygon[from + 1])};
  }
  for (int span = 2; span < size; ++span)
  {
    for (int from = 0, to = span; to < size; ++from, ++to)
    {
      choice(polygon, from, to) = {impossible, impossible, noIndex, Vec3::Zero()};
      if (span == size - 1 || m_rim->mayJoin(polygon[from], polygon[to]))
      {
        chooseApex(polygon, from, to);
      }
    }
  }
  if (choice(polygon, 0, size - 1).apex == noIndex)
  {
    return false;
  }
  emit(polygon, 0, size - 1);
  return true;
}

void RimFiller::chooseApex(Polygon polygon, int from, int to)
{
  Choice& best = choice(polygon, from, to);
  const Vec3& start = m_rim->corners[polygon[from]];
  const Vec3 chord = m_rim->corners[polygon[to]] - start;
  const double length = chord.norm();
  for (int apex = from + 1; apex < to; ++apex)
  {
    const Choice& left = choice(polygon, from, apex);
    const Choice& right = choice(polygon, apex, to);
    Choice option = {std::max(left.bend, right.bend), left.size + right.size, apex, Vec3::Zero()};
    if (option.size == impossible || option.bend > best.bend)
    {
      continue;
    }
    const Vec3 side = m_rim->corners[polygon[apex]] - start;
    const Vec3 area = side.cross(chord);
    const double scale = side.squaredNorm() + length * length;
    const bool isBackward = area.dot(m_facing) < 0;
    option.bend = std::max(option.bend, m_isFlat && isBackward ? bendOfOverlap : 0.0);
    if (area.squaredNorm() <= 1e-14 * scale * scale)
    {
      option.bend = bendOfNoArea;
      option.size += 1e6 * (m_weight == HoleWeight::EdgeLength ? length : scale);
    }
    else if (m_weight == HoleWeight::EdgeLength)
    {
      // Each new edge is the chord of one triangle. One that faces backwards lies outside a bay.
      option.size += isBackward ? 10 * length : length;
    }
    else
    {
      option.size += area.norm() + 1e-6 * scale; // In a plane all areas tie, and short edges win.
    }
    if (m_weight == HoleWeight::Dihedral)
    {
      option.normal = area.normalized();
      option.bend =
        std::max({option.bend, bendBetween(option.normal, left.normal),
                  bendBetween(option.normal, right.normal),
                  bendBetween(option.normal, normalBeyond(polygon[to], polygon[from]))});
    }
    if (std::tie(option.bend, option.size) < std::tie(best.bend, best.size))
    {
      best = option;
    }
  }
}

void RimFiller::emit(Polygon polygon, int from, int to)
{
  if (const int apex = choice(polygon, from, to).apex; apex != noIndex)
  {
    m_triangles.push_back({polygon[from], polygon[apex], polygon[to]});
    emit(polygon, from, apex);
    emit(polygon, apex, to);
  }
}

void RimFiller::fillWithFan(Polygon polygon)
{
  const auto centre = static_cast<MeshIndex>(m_rim->corners.size());
  Vec3 sum = Vec3::Zero();
  for (std::size_t at = 0; at < polygon.size(); ++at)
  {
    sum += m_rim->corners[polygon[at]];
    m_triangles.push_back({polygon[at], polygon[(at + 1) % polygon.size()], centre});
  }
  m_rim->corners.emplace_back(sum / static_cast<double>(polygon.size()));
}

} // namespace kerf::surface
