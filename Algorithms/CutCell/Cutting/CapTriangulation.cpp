#include "CutCell/Cutting/CapTriangulation.h"

#include "Quality/FiniteVolume.h"

#include <numeric>

namespace kerf::cutcell
{
namespace
{

/// A diagonal must be this clear, or one of its triangles could turn over by rounding.
constexpr double leastClearance = 1e-7;

bool liesInASide(const Vec3& a, const Vec3& b)
{
  return (a.array() == b.array() && (a.array() == 0 || a.array() == 1)).any();
}

bool divide(std::span<const Vec3> loop, const CapPart& part, double flatness, CapParts& parts)
{
  const std::size_t size = part.size();
  if (size <= 3)
  {
    parts.push_back(part);
    return true;
  }
  boost::container::small_vector<Vec3, 12> gathered(size);
  std::ranges::transform(part, gathered.begin(), [&](int k) { return loop[k]; });
  const std::span<const Vec3> corners(gathered.data(), size);
  const FaceGeometry face = faceGeometry(corners);
  const Vec3 normal = face.area.normalized();
  if (std::ranges::all_of(corners, [&](const Vec3& corner)
                          { return std::abs(normal.dot(corner - face.centre)) <= flatness; }))
  {
    parts.push_back(part);
    return true;
  }
  std::array<std::size_t, 2> best = {0, 0};
  double most = leastClearance;
  for (std::size_t from = 0; from + 2 < size; ++from)
  {
    for (std::size_t to = from + 2; to < size - (from == 0 ? 1 : 0); ++to)
    {
      const double clearance = clearanceOfDiagonal(corners, normal, from, to);
      if (clearance > most * 1.001 && !liesInASide(corners[from], corners[to])) // Ties stay ties.
      {
        best = {from, to};
        most = clearance;
      }
    }
  }
  if (best[1] == 0)
  {
    return false;
  }
  const auto from = part.begin() + static_cast<std::ptrdiff_t>(best[0]);
  const auto to = part.begin() + static_cast<std::ptrdiff_t>(best[1]);
  CapPart rest(to, part.end());
  rest.insert(rest.end(), part.begin(), from + 1);
  return divide(loop, CapPart(from, to + 1), flatness, parts) &&
         divide(loop, rest, flatness, parts);
}

} // namespace

double clearanceOfDiagonal(std::span<const Vec3> corners, const Vec3& normal, std::size_t from,
                           std::size_t to)
{
  const Vec3 diagonal = corners[to] - corners[from];
  const Vec3 right = diagonal.cross(normal);
  double least = HUGE_VAL;
  for (std::size_t k = 0; k < corners.size(); ++k)
  {
    const double distance = right.dot(corners[k] - corners[from]);
    least =
      k == from || k == to ? least : std::min(least, from < k && k < to ? distance : -distance);
  }
  return least / (diagonal.squaredNorm() + nearZero);
}

CapParts divideCap(std::span<const Vec3> loop, double flatness)
{
  CapPart whole(loop.size());
  std::iota(whole.begin(), whole.end(), 0);
  CapParts parts;
  return divide(loop, whole, flatness, parts) ? parts : CapParts();
}

} // namespace kerf::cutcell
