// The segmentations of 3D Slicer: NRRD files whose header lists named segments.
#include "Readers/Image/ImageParsers.h"

#include <numeric>
#include <set>

namespace kerf
{
namespace
{

struct Segment
{
  std::string name;
  std::int64_t layer;
  std::optional<std::int64_t> value; ///< Without one, the segment is all that is set in its layer.
};

std::vector<Segment> segmentsIn(const ImageHeader& header, std::int64_t layers)
{
  std::vector<Segment> segments;
  for (std::int64_t index = 0;; ++index)
  {
    const auto key = [&](const char* field) { return fmt::format("Segment{}_{}:=", index, field); };
    const std::string_view name = header.text({key("Name").c_str(), key("ID").c_str()});
    if (name.empty() && header.text({key("ID").c_str(), key("Layer").c_str()}).empty())
    {
      return segments;
    }
    // Before Slicer 4.11 each segment had a layer of its own.
    const std::int64_t layer =
      header.integer(key("Layer").c_str(), layers > 1 ? index : 0, 0, layers - 1);
    constexpr std::int64_t most = std::numeric_limits<std::int32_t>::max();
    const std::int64_t value = header.integer(key("LabelValue").c_str(), 0, -most, most);
    segments.push_back(
      {std::string(name), layer, value != 0 ? std::optional(value) : std::nullopt});
  }
}

/// Calls `visit(voxel, segment)` for each voxel of each segment.
template <typename Visit>
void forEachSegmentVoxel(const Voxels& voxels, std::size_t layers,
                         std::span<const Segment> segments, const std::string& name,
                         const Visit& visit)
{
  std::map<std::pair<std::size_t, double>, std::size_t> segmentOfValue;
  for (std::size_t index = 0; index < segments.size(); ++index)
  {
    segmentOfValue.try_emplace({segments[index].layer, segments[index].value.value_or(0)}, index);
  }
  const std::function<void(std::size_t, double)> visitValue = [&](std::size_t at, double value)
  {
    auto found = segmentOfValue.find({at % layers, value});
    found = found != segmentOfValue.end() ? found : segmentOfValue.find({at % layers, 0});
    if (found == segmentOfValue.end())
    {
      throw InputError("{}: layer {} has the value {}, which the header gives to no segment.", name,
                       at % layers, value);
    }
    visit(at / layers, found->second);
  };
  std::visit(
    [&](const auto& values)
    {
      for (std::size_t at = 0; at < values.size(); ++at)
      {
        if (const auto value = static_cast<double>(values[at]); value > 0 || value < 0)
        {
          visitValue(at, value);
        }
      }
    },
    voxels);
}

/// Their own values if no two are equal, and otherwise their places in the list, from 1.
std::vector<std::int32_t> labelsFor(std::span<const Segment> segments)
{
  std::vector<std::int32_t> labels(segments.size());
  std::ranges::transform(segments, labels.begin(),
                         [](const Segment& segment)
                         { return static_cast<std::int32_t>(segment.value.value_or(1)); });
  if (std::set(labels.begin(), labels.end()).size() < labels.size())
  {
    std::iota(labels.begin(), labels.end(), 1);
  }
  return labels;
}

/// The smaller segment gets a voxel that is in two, so one that lies inside another is kept.
void mergeLayers(std::size_t layers, std::span<const Segment> segments,
                 std::span<const std::int32_t> labels, const std::string& name, Image& image)
{
  std::vector<std::size_t> sizes(segments.size());
  forEachSegmentVoxel(image.voxels, layers, segments, name,
                      [&](std::size_t, std::size_t segment) { ++sizes[segment]; });
  Buffer<std::int32_t> owners(image.size[0] * image.size[1] * image.size[2], -1);
  std::map<std::pair<std::size_t, std::size_t>, std::size_t> overlaps; // By winner and loser.
  const auto claim = [&](std::size_t voxel, std::size_t segment)
  {
    if (owners[voxel] >= 0)
    {
      std::size_t loser = owners[voxel];
      if (sizes[loser] < sizes[segment])
      {
        std::swap(loser, segment);
      }
      ++overlaps[{segment, loser}];
    }
    owners[voxel] = static_cast<std::int32_t>(segment);
  };
  forEachSegmentVoxel(image.voxels, layers, segments, name, claim);
  std::ranges::transform(owners, owners.begin(),
                         [&](std::int32_t owner) { return owner < 0 ? 0 : labels[owner]; });
  image.voxels = std::move(owners);
  std::string list;
  for (const auto& [pair, count] : overlaps)
  {
    constexpr std::size_t longestList = 500;
    if (list.size() < longestList)
    {
      list += fmt::format(" {} takes {} voxels from {}.", excerpt(segments[pair.first].name), count,
                          excerpt(segments[pair.second].name));
    }
  }
  if (!overlaps.empty())
  {
    image.warnings.push_back(
      fmt::format("{}: segments overlap, and the smaller one wins.{}", name, list));
  }
}

} // namespace

void readSegments(const ImageHeader& header, std::int64_t layers, const std::string& name,
                  Image& image)
{
  const std::vector<Segment> segments = segmentsIn(header, layers);
  const std::vector<std::int32_t> labels = labelsFor(segments);
  if (layers > 1 && segments.empty())
  {
    throw InputError("{}: the image has {} values for each voxel, and is no segmentation. Save one "
                     "of them.",
                     name, layers);
  }
  if (layers > 1)
  {
    mergeLayers(layers, segments, labels, name, image);
  }
  for (std::size_t index = 0; index < segments.size(); ++index)
  {
    // In one layer the voxels stay as they are.
    const std::int32_t label =
      layers > 1 ? labels[index] : static_cast<std::int32_t>(segments[index].value.value_or(1));
    if (!segments[index].name.empty())
    {
      image.labelNames.try_emplace(label, segments[index].name);
    }
  }
}

} // namespace kerf
