#pragma once

#include "RandomScenes.h"

#include "CutCell/Options.h"
#include "Domain/Image/ImageDomain.h"
#include "Domain/Solids/SceneDomain.h"

namespace kerf
{

/// Geometry in the cube from -1 to 1, and settings that mesh it far too coarsely.
struct RandomCase
{
  std::unique_ptr<Domain> domain;
  CutCellOptions options;
  std::string description;
};

/// Labels that are noise, or grains about random seeds.
inline std::unique_ptr<Domain> randomLabels(std::mt19937& random, std::string& description)
{
  const auto side = static_cast<int>(4 + random() % 9);
  const auto labels = static_cast<unsigned>(2 + random() % 6);
  const bool isNoise = side < 8 && random() % 2 == 0;
  std::vector<Vec3> seeds(3 + random() % 20);
  for (Vec3& seed : seeds)
  {
    std::ranges::generate(seed, [&] { return side * static_cast<double>(random() % 1000) / 1000; });
  }
  std::vector<double> values;
  for (int voxel = 0; voxel < side * side * side; ++voxel)
  {
    const Vec3 at =
      Eigen::Vector3i(voxel % side, voxel / side % side, voxel / side / side).cast<double>();
    const auto nearest = std::ranges::min_element(
      seeds, {}, [&](const Vec3& seed) { return (seed - at).squaredNorm(); });
    values.push_back(static_cast<double>((isNoise ? random() : nearest - seeds.begin()) % labels));
  }
  values[0] = 1;
  ImageSource image;
  image.size = {side, side, side};
  image.steps *= 2.0 / side;
  image.origin = Vec3::Constant(-1 + 1.0 / side);
  image.read = [&](std::size_t first, std::span<double> to)
  { std::copy_n(&values[first], to.size(), to.begin()); };
  description =
    fmt::format("{} labels as {} in {}^3 voxels", labels, isNoise ? "noise" : "grains", side);
  Progress progress;
  return std::make_unique<ImageDomain>(image, std::vector<double>(), progress);
}

/// In turn: piles of solids off the grid and on it, thin plates, sharp wedges and label images.
inline RandomCase randomCase(unsigned seed)
{
  std::mt19937 random(seed);
  RandomCase result;
  CutCellOptions& options = result.options;
  options.baseCellSize = 0.5;
  options.bounds = Box(Vec3::Constant(-1), Vec3::Constant(1));
  options.region =
    std::array{Region::Both, Region::Both, Region::Inside, Region::Outside}[random() % 4];
  options.boundaryLevel = std::array{0, 1, 1, 1, 1, 1, 1, 2}[random() % 8];
  options.extraLevels = options.boundaryLevel < 2 && random() % 3 == 0 ? 1 : 0;
  options.sharpFeatures = random() % 8 != 0;
  options.minVolumeFraction = random() % 6 == 0 ? 0.3 : options.minVolumeFraction;
  options.cellAspect = random() % 10 == 0 ? Vec3(2, 2, 0.25) : Vec3(1, 1, 1);
  if (seed % 5 == 4)
  {
    result.domain = randomLabels(random, result.description);
    return result;
  }
  RandomScene scene(seed, seed % 5 == 1 || (seed % 5 > 1 && random() % 4 == 0));
  result.description = seed % 5 < 2    ? scene.text()
                       : seed % 5 == 2 ? scene.plates()
                                       : scene.wedges();
  result.domain = std::make_unique<SceneDomain>(parseScene(result.description, 0), options.bounds);
  return result;
}

} // namespace kerf
