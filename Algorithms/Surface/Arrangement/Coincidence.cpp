// Newton's method takes a few fixed points to each face. Two analytic faces that receive them all
// at the same places are the same surface, however their expressions are written.
#include "Surface/Arrangement/Coincidence.h"

#include "Surface/Rounding.h"

#include <cmath>
#include <map>

namespace kerf::surface
{
namespace
{

constexpr std::size_t footprintSize = 8;
constexpr int footprintRounds = 30;
constexpr double coincidence = 1e-12; ///< These two are fractions of the scene's size.
constexpr double faceBias = 1e-10;

struct Footprint
{
  std::array<Vec3, footprintSize> feet;
  unsigned insides = 0; ///< A bit for each point that started inside.
  double slope = 0.0;
  bool hasArrived = false;
};

/// A sequence that fills the range from 0 to 1 evenly, and avoids round numbers.
double scattered(std::size_t index)
{
  return std::fmod(0.6180339887498949 * static_cast<double>(index + 1), 1.0);
}

Footprint footprintOf(const Tape& tape, const Box& bounds, double tolerance)
{
  Footprint print;
  for (std::size_t point = 0; point < footprintSize; ++point)
  {
    for (int axis = 0; axis < 3; ++axis) // One in each octant.
    {
      const double share =
        ((point >> axis & 1U) != 0 ? 0.65 : 0.05) + 0.3 * scattered(3 * point + axis);
      print.feet[point][axis] = std::lerp(bounds.min()[axis], bounds.max()[axis], share);
    }
  }
  std::array<double, footprintSize> values;
  std::array<Vec3, footprintSize> gradients;
  for (int round = 0; round < footprintRounds && !print.hasArrived; ++round)
  {
    tape.evaluate(print.feet, values, gradients);
    print.hasArrived = true;
    for (std::size_t point = 0; point < footprintSize; ++point)
    {
      const double slope = gradients[point].norm();
      print.insides |= round == 0 && values[point] < 0 ? 1U << point : 0;
      print.hasArrived = print.hasArrived && std::abs(values[point]) < tolerance * slope;
      if (slope > 0)
      {
        print.feet[point] -= values[point] / slope * (gradients[point] / slope);
        print.slope = round == 0 || print.slope == 0 ? slope : std::min(print.slope, slope);
      }
    }
  }
  return print;
}

bool areAlike(const Footprint& a, const Footprint& b, double tolerance)
{
  constexpr unsigned all = (1U << footprintSize) - 1;
  return (a.insides == b.insides || a.insides == (b.insides ^ all)) &&
         std::ranges::equal(a.feet, b.feet,
                            [&](const Vec3& p, const Vec3& q)
                            { return (p - q).norm() <= tolerance; });
}

} // namespace

std::vector<std::uint32_t> mergeCoincidentFaces(std::vector<Face>& faces, const Box& bounds)
{
  const double size = bounds.sizes().maxCoeff();
  const double rounding = 4 * std::max(roundingAt(bounds.min()), roundingAt(bounds.max()));
  const double tolerance = coincidence * size + rounding;
  std::vector<std::uint32_t> stands;
  std::multimap<double, std::pair<std::uint32_t, Footprint>> known;
  for (Face& face : faces)
  {
    const auto index = static_cast<std::uint32_t>(stands.size());
    const Footprint print = footprintOf(face.tape, bounds, tolerance);
    face.slope = print.slope > 0 ? print.slope : 1.0;
    face.bias =
      -(faceBias * size + 16 * rounding) * (1 + scattered(index * std::size_t{index})) * face.slope;
    stands.push_back(2 * index);
    if (!print.hasArrived || face.hasKinks || face.mayJump || face.mayHideBumps)
    {
      continue;
    }
    const double key = print.feet[0].dot(Vec3(0.31, 0.47, 0.59));
    const auto end = known.upper_bound(key + tolerance);
    const auto same = std::find_if(known.lower_bound(key - tolerance), end,
                                   [&](const auto& entry)
                                   { return areAlike(entry.second.second, print, tolerance); });
    if (same == end)
    {
      known.emplace(key, std::pair(index, print));
    }
    else
    {
      stands.back() =
        2 * same->second.first + (same->second.second.insides == print.insides ? 0 : 1);
    }
  }
  return stands;
}

} // namespace kerf::surface
