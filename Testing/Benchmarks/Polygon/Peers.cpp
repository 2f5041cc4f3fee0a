// BenchPolygon WORKLOAD SIZE save|geos|clipper
// "save" writes the operands to standard output as doubles. The others print seconds and an area.
#include "Geos.h"
#include "Workloads.h"

#include <fmt/core.h>
#include <polyclipping/clipper.hpp>
#include <unsupported/Eigen/FFT>

#include <chrono>
#include <map>

namespace kerf::polygon
{
namespace
{

struct Workload
{
  Operation operation;
  Paths subject;
  Paths clip = {};
};

/// A star-shaped ring. Its radius has a spectrum of 1 / k^1.4, and strays from 1 by up to 30 %.
Path starCoast(int count, unsigned seed, const Vec2& centre)
{
  std::mt19937 random(seed);
  std::uniform_real_distribution<double> phase(0, 2 * std::numbers::pi);
  std::vector<std::complex<double>> spectrum(count);
  for (int k = 1; k < count / 2; ++k)
  {
    spectrum[k] = std::polar(std::pow(k, -1.4), phase(random));
  }
  std::vector<std::complex<double>> waves;
  Eigen::FFT<double>().fwd(waves, spectrum);
  const auto height = [](std::complex<double> wave) { return std::abs(wave.real()); };
  const double highest = height(std::ranges::max(waves, {}, height));
  Path ring;
  for (int k = 0; k < count; ++k)
  {
    ring.push_back(centre +
                   polar(1 + 0.3 * waves[k].real() / highest, 2 * std::numbers::pi * k / count));
  }
  return ring;
}

Workload makeWorkload(const std::string& name, int size)
{
  const auto side = static_cast<int>(std::lround(std::sqrt(size)));
  const auto coasts = [&](double roughness) -> Workload {
    return {Operation::Intersection, {coast(size, 1, roughness)}, {coast(size, 2, roughness)}};
  };
  const std::map<std::string, std::function<Workload()>> makers = {
    {"coasts", [&] { return coasts(10); }},
    {"gentle-coasts", [&] { return coasts(1); }},
    {"star-coasts",
     [&]
     {
       return Workload{
         Operation::Intersection, {starCoast(size, 1, {0, 0})}, {starCoast(size, 2, {0.1, 0})}};
     }},
    {"squares",
     [&] {
       return Workload{Operation::Xor, fieldOfSquares(side, 0), fieldOfSquares(side, 0.375)};
     }},
    {"discs",
     [&] {
       return Workload{Operation::Union, discs(size, 2)};
     }},
    {"dense-discs",
     [&] {
       return Workload{Operation::Union, discs(size, 8)};
     }},
    {"spirals",
     [&] {
       return Workload{Operation::Intersection, {spiral(size, {0, 0})}, {spiral(size, {0.6, 0})}};
     }},
    {"nested",
     [&] {
       return Workload{Operation::Xor, nestedSquares(size, 0), nestedSquares(size, 0.25)};
     }},
    {"holes",
     [&]
     {
       return Workload{Operation::Xor,
                       {rectangle(-1, -1, side, side), rectangle(-3, -3, -2, -2)},
                       fieldOfSquares(side, 0)};
     }},
    {"diagonals", [&]
     {
       return Workload{Operation::Union, turned(stripes(size, 0), 0.7),
                       turned(stripes(size, 0.25), 0.7)};
     }}};
  return makers.at(name)();
}

/// The operation, and for each operand: the number of rings, their sizes, and their points.
void save(const Workload& workload)
{
  std::vector<double> numbers = {static_cast<double>(workload.operation)};
  for (const Paths* rings : {&workload.subject, &workload.clip})
  {
    numbers.push_back(static_cast<double>(rings->size()));
    for (const Path& ring : *rings)
    {
      numbers.push_back(static_cast<double>(ring.size()));
    }
    for (const Path& ring : *rings)
    {
      numbers.insert(numbers.end(), ring[0].data(), ring[0].data() + 2 * ring.size());
    }
  }
  std::fwrite(numbers.data(), sizeof(double), numbers.size(), stdout);
}

double secondsFor(const std::function<void()>& work)
{
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

void runGeos(const Workload& workload)
{
  const GeosGeometry a = toGeos(workload.subject);
  const GeosGeometry b = toGeos(workload.clip);
  const std::array operations = {GEOSUnion_r, GEOSIntersection_r, GEOSDifference_r,
                                 GEOSSymDifference_r};
  const auto operation = operations[static_cast<int>(workload.operation)];
  GeosGeometry result;
  const double seconds = secondsFor(
    [&]
    {
      result.reset(workload.clip.empty() ? GEOSUnaryUnion_r(geos(), a.get())
                                         : operation(geos(), a.get(), b.get()));
    });
  fmt::print("{} {}\n", seconds, areaOf(result));
}

/// Clipper neither nests its contours nor makes them valid here, which would take it longer.
void runClipper(const Workload& workload)
{
  constexpr double scale = 0x1p40;
  const auto convert = [&](const Paths& rings)
  {
    ClipperLib::Paths paths;
    for (const Path& ring : rings)
    {
      paths.emplace_back();
      for (const Vec2& point : ring)
      {
        paths.back().emplace_back(std::llround(point.x() * scale), std::llround(point.y() * scale));
      }
    }
    return paths;
  };
  const ClipperLib::Paths a = convert(workload.subject);
  const ClipperLib::Paths b = convert(workload.clip);
  const std::array types = {ClipperLib::ctUnion, ClipperLib::ctIntersection,
                            ClipperLib::ctDifference, ClipperLib::ctXor};
  ClipperLib::Paths result;
  const double seconds = secondsFor(
    [&]
    {
      ClipperLib::Clipper clipper;
      clipper.AddPaths(a, ClipperLib::ptSubject, true);
      clipper.AddPaths(b, ClipperLib::ptClip, true);
      clipper.Execute(types[static_cast<int>(workload.operation)], result, ClipperLib::pftNonZero);
    });
  double area = 0;
  for (const ClipperLib::Path& path : result)
  {
    area += ClipperLib::Area(path) / (scale * scale);
  }
  fmt::print("{} {}\n", seconds, area);
}

} // namespace
} // namespace kerf::polygon

int main(int count, char** arguments)
try
{
  using namespace kerf::polygon;
  const std::vector<std::string> words(arguments + 1, arguments + count);
  const std::map<std::string, void (*)(const Workload&)> actions = {
    {"save", save}, {"geos", runGeos}, {"clipper", runClipper}};
  actions.at(words.at(2))(makeWorkload(words.at(0), std::stoi(words.at(1))));
  return 0;
}
catch (const std::exception&)
{
  std::fputs("usage: BenchPolygon WORKLOAD SIZE save|geos|clipper\n", stderr);
  return 2;
}
