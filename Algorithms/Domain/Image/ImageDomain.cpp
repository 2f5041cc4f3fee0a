#include "Domain/Image/ImageDomain.h"

#include "Core/Error.h"
#include "Core/Parallel.h"

#include <cmath>
#include <set>

namespace kerf
{
namespace
{

constexpr std::size_t voxelsInBlock = 1 << 14;

/// Calls `body(first, values)` in parallel on blocks of voxels.
template <typename Body>
void readInBlocks(const ImageSource& image, Progress& progress, const Body& body)
{
  forEachBlock(image.size[0] * image.size[1] * image.size[2], voxelsInBlock, progress,
               [&](std::size_t begin, std::size_t end)
               {
                 Buffer<double> values(end - begin);
                 image.read(begin, values);
                 body(begin, std::span<const double>(values));
               });
}

/// The labels other than 0, in order.
std::vector<double> labelsOf(const ImageSource& image, std::size_t voxelCount, Progress& progress)
{
  const auto isLabel = [](double value)
  { return value == std::floor(value) && std::abs(value) < 0x1p31; };
  std::vector<std::set<double>> found(voxelCount / voxelsInBlock + 1);
  readInBlocks(image, progress,
               [&](std::size_t first, std::span<const double> values)
               {
                 double last = 0.0;
                 for (const double value : values)
                 {
                   if (value != last && value != 0 && !std::isnan(value))
                   {
                     found[first / voxelsInBlock].insert(last = value);
                     if (!isLabel(value))
                     {
                       break;
                     }
                   }
                 }
               });
  std::set<double> labels;
  for (std::set<double>& some : found)
  {
    labels.merge(some);
  }
  if (const auto odd = std::ranges::find_if_not(labels, isLabel); odd != labels.end())
  {
    throw InputError("The image has the value {}, which is no label: those are whole numbers of "
                     "32 bits. To mesh ranges of values, set Thresholds.",
                     *odd);
  }
  return {labels.begin(), labels.end()};
}

} // namespace

ImageDomain::ImageDomain(const ImageSource& image, std::vector<double> thresholds,
                         Progress& progress)
  : m_origin(image.origin)
  , m_toVoxels(image.steps.inverse())
{
  m_field.size = {image.size[0], image.size[1], image.size[2]};
  const double overhang = image.endsAtCentres ? 0.0 : 0.5;
  m_extent = {Vec3::Constant(-overhang), m_field.size.cast<double>() - 1 + overhang};
  if (!(m_extent.sizes().minCoeff() > 0) || !m_toVoxels.allFinite() || !m_origin.allFinite())
  {
    throw InputError("The image has no volume: it is flat, or its spacing or its axes are.");
  }
  for (int corner = 0; corner < 8; ++corner)
  {
    bounds.extend(m_origin + image.steps * m_extent.corner(static_cast<Box::CornerType>(corner)));
  }
  endsAtBounds = true;

  m_field.materials = Buffer<Material>(m_field.size.prod());
  thresholds.empty() ? readLabels(image, progress)
                     : readRanges(image, std::move(thresholds), progress);
  for (Material material = 1; material < std::ssize(legend.materials); ++material)
  {
    legend.patches.push_back({legend.materials[material].name, material});
  }
  // Only an image that is turned against the mesh's box needs its own edges to be kept.
  const bool isTurned = (image.steps.colwise().normalized().array().abs() > 1e-9).count() > 3;
  hasCreases = false;
  for (int corner = 0; isTurned && corner < 8; ++corner)
  {
    hasCreases |= m_field.materialAt(m_extent.corner(static_cast<Box::CornerType>(corner))) != 0;
  }
  findUniformBricks(progress);
  if (std::ranges::all_of(m_bricks.materials, [](Material material) { return material == 0; }))
  {
    throw InputError("The image holds no material: {}.",
                     m_field.thresholds.empty() ? "every label is 0"
                                                : "all its values are below the Thresholds");
  }
}

void ImageDomain::readLabels(const ImageSource& image, Progress& progress)
{
  const std::vector<double> labels = labelsOf(image, m_field.materials.size(), progress);
  std::set<std::string> names = {legend.materials.front().name};
  for (const double label : labels)
  {
    const auto id = static_cast<std::int32_t>(label);
    const auto given = image.labelNames.find(label);
    std::string name = given != image.labelNames.end() ? given->second : fmt::format("label{}", id);
    while (!names.insert(name).second)
    {
      name += fmt::format("_{}", id);
    }
    legend.materials.push_back({name, id});
  }
  readInBlocks(image, progress,
               [&](std::size_t index, std::span<const double> values)
               {
                 double last = 0.0;
                 Material material = 0;
                 for (const double value : values)
                 {
                   if (value != last)
                   {
                     last = value;
                     material = value == 0 || std::isnan(value)
                                  ? 0
                                  : std::ranges::upper_bound(labels, value) - labels.begin();
                   }
                   m_field.materials[index++] = material;
                 }
               });
  smoothLabels(m_field, legend.materials.size(), progress);
}

void ImageDomain::readRanges(const ImageSource& image, std::vector<double> thresholds,
                             Progress& progress)
{
  if (!std::ranges::all_of(thresholds, [](double value) { return std::isfinite(value); }))
  {
    throw InputError("Thresholds must be finite numbers.");
  }
  std::ranges::sort(thresholds);
  thresholds.erase(std::unique(thresholds.begin(), thresholds.end()), thresholds.end());
  // Measured from the first threshold, values lose little as floats.
  const auto stored = [&](double value)
  {
    return static_cast<float>(std::isnan(value) ? -1e30
                                                : std::clamp(value - thresholds[0], -1e30, 1e30));
  };
  for (const double threshold : thresholds)
  {
    m_field.thresholds.push_back(stored(threshold));
    const auto material = static_cast<Material>(legend.materials.size());
    legend.materials.push_back({fmt::format("range{}", material), material});
  }
  m_field.values = Buffer<float>(m_field.materials.size());
  readInBlocks(image, progress,
               [&](std::size_t index, std::span<const double> values)
               {
                 for (const double value : values)
                 {
                   m_field.values[index] = stored(value);
                   m_field.materials[index] = m_field.levelOf(m_field.values[index]);
                   ++index;
                 }
               });
}

void ImageDomain::findUniformBricks(Progress& progress)
{
  m_bricks.size = (m_field.size + brickSide - 1) / brickSide;
  m_bricks.materials = Buffer<Material>(m_bricks.size.prod(), -1);
  forEach(m_bricks.materials.size(), 256, progress,
          [&](std::ptrdiff_t index)
          {
            const voxels::Place& size = m_bricks.size;
            const voxels::Place low =
              brickSide * voxels::Place(index % size.x(), index / size.x() % size.y(),
                                        index / size.x() / size.y());
            const Material first = m_field.materials[m_field.indexOf(low)];
            if (visitVoxels(low, m_field.clamped(low + brickSide - 1),
                            [&](Material material) { return material == first; }))
            {
              m_bricks.materials[index] = first;
            }
          });
}

} // namespace kerf
