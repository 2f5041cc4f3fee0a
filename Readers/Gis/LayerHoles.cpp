#include "Readers/Gis/LayerHoles.h"

#include "Core/Error.h"
#include "Geometry/BoxTree.h"
#include "Text/TableLine.h"
#include "Text/Words.h"

#include <map>
#include <numeric>
#include <optional>

namespace kerf::gis
{
namespace
{

/// What tells loops apart, wherever they start and however they run. All is seen from above.
struct LoopMeasures
{
  Box box;
  double area = 0.0;
  double length = 0.0;
  Vec2 middle = Vec2::Zero(); ///< Of the line.
};

std::vector<LoopMeasures> measure(const std::vector<Loop>& loops)
{
  std::vector<LoopMeasures> all;
  for (const Loop& loop : loops)
  {
    LoopMeasures& own = all.emplace_back();
    const Vec2 origin = loop.points.front().head<2>();
    Vec2 from = loop.points.back().head<2>() - origin;
    for (const Vec3& point : loop.points)
    {
      const Vec2 to = point.head<2>() - origin;
      own.box.extend(Vec3(point.x(), point.y(), 0));
      own.area += (from.x() * to.y() - from.y() * to.x()) / 2;
      own.length += (to - from).norm();
      own.middle += (to - from).norm() * (from + to) / 2;
      from = to;
    }
    own.area = std::abs(own.area);
    own.middle = origin + own.middle / own.length;
  }
  return all;
}

BoxTree treeOf(const std::vector<LoopMeasures>& measures)
{
  std::vector<Box> boxes(measures.size());
  std::ranges::transform(measures, boxes.begin(), &LoopMeasures::box);
  return BoxTree(boxes);
}

bool surrounds(const Loop& loop, const Vec3& point)
{
  bool isInside = false;
  const Vec3* from = &loop.points.back();
  for (const Vec3& to : loop.points)
  {
    if ((from->y() > point.y()) != (to.y() > point.y()))
    {
      const double along = (point.y() - from->y()) / (to.y() - from->y());
      isInside = isInside != (point.x() < from->x() + along * (to.x() - from->x()));
    }
    from = &to;
  }
  return isInside;
}

/// By most of a few of its points, since a hole may touch the rim.
bool liesIn(const Loop& inner, const Loop& outer)
{
  constexpr std::size_t samples = 5;
  std::size_t inside = 0;
  for (std::size_t k = 0; k < samples; ++k)
  {
    inside += surrounds(outer, inner.points[k * inner.points.size() / samples]) ? 1 : 0;
  }
  return 2 * inside > samples;
}

std::vector<bool> chosenLayers(const std::vector<std::string>& layerNames,
                               const std::string& holeLayers, const std::string& name)
{
  const Fields chosen = fieldsOf(holeLayers, ',');
  const auto isChosen = [&](const std::string& layer)
  {
    const std::string lower = lowerCase(layer);
    const auto isPart = [&](std::string_view word)
    {
      // Not "borehole" or "manhole".
      const std::size_t at = lower.find(word);
      return at == 0 || (at != std::string::npos && (lower[at - 1] < 'a' || lower[at - 1] > 'z'));
    };
    return chosen.empty()
             ? std::ranges::any_of(
                 std::array{"hole", "drill", "cutout", "interior_profiles", "bohrung"}, isPart)
             : std::ranges::any_of(chosen, [&](std::string_view each)
                                   { return each == "*" || sameWord(each, layer); });
  };
  for (const std::string_view layer : chosen)
  {
    if (layer != "*" && !sameWord(layer, "none") &&
        std::ranges::none_of(layerNames,
                             [&](const std::string& each) { return sameWord(each, layer); }))
    {
      throw InputError("{} has no lines on a layer {}. Check HoleLayers.", name, excerpt(layer));
    }
  }
  std::vector<bool> isHoleLayer(layerNames.size());
  std::transform(layerNames.begin(), layerNames.end(), isHoleLayer.begin(), isChosen);
  return isHoleLayer;
}

} // namespace

void dropRepeatedLoops(std::vector<Loop>& loops, const std::string& name, Progress& progress)
{
  // As parts of a loop's area over its length.
  constexpr double sameWithin = 1e-3;
  constexpr double equalWithin = 1e-6;
  const std::vector<LoopMeasures> measures = measure(loops);
  const BoxTree tree = treeOf(measures);
  std::vector<Loop> kept;
  double widest = 0.0;
  for (std::size_t index = 0; index < loops.size(); ++index)
  {
    progress.check();
    const LoopMeasures& own = measures[index];
    double least = INFINITY;
    const auto compare = [&](std::uint32_t place)
    {
      const std::size_t earlier = tree.order()[place];
      const LoopMeasures& other = measures[earlier];
      if (earlier < index && loops[earlier].layer == loops[index].layer)
      {
        least = std::min(least, std::max({(own.box.min() - other.box.min()).norm(),
                                          (own.box.max() - other.box.max()).norm(),
                                          (own.middle - other.middle).norm(),
                                          std::abs(own.area - other.area) / own.length}));
      }
    };
    tree.search([&](const Box& box) { return least > 0 && box.contains(own.box.center()); },
                compare);
    const double width = own.area / own.length;
    if (least > sameWithin * width)
    {
      kept.push_back(loops[index]);
    }
    else if (least > equalWithin * width)
    {
      widest = std::max(widest, least);
    }
  }
  if (widest > 0)
  {
    progress.warn(fmt::format("{}: loops that differ by up to {:.3g} were taken for one loop that "
                              "is drawn twice.",
                              name, widest));
  }
  loops = std::move(kept);
}

void moveHolesToTheirLayers(std::vector<Loop>& loops, const std::vector<std::string>& layerNames,
                            const std::string& holeLayers, const std::string& name,
                            Progress& progress)
{
  const std::vector<bool> isHoleLayer = chosenLayers(layerNames, holeLayers, name);
  const std::vector<LoopMeasures> measures = measure(loops);
  const BoxTree tree = treeOf(measures);
  // The smallest loop around one, on another layer. `isFilled` says whether that layer covers it.
  const auto hostOf = [&](std::size_t index, bool& isFilled)
  {
    std::optional<std::size_t> host;
    std::map<std::size_t, int> loopsAround;
    const auto visit = [&](std::uint32_t place)
    {
      const std::size_t other = tree.order()[place];
      if (loops[other].layer != loops[index].layer && measures[other].area > measures[index].area &&
          measures[other].box.contains(measures[index].box) && liesIn(loops[index], loops[other]))
      {
        ++loopsAround[loops[other].layer];
        host = host && measures[*host].area <= measures[other].area ? host : other;
      }
    };
    tree.search([&](const Box& box) { return box.contains(measures[index].box); }, visit);
    isFilled = host && loopsAround[loops[*host].layer] % 2 == 1;
    return host;
  };
  // From the outside in, so that a loop's host already has its final layer.
  std::vector<std::size_t> order(loops.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(),
                           [&](std::size_t index) { return measures[index].area; });
  bool mayWarn = trimmed(holeLayers).empty();
  for (const std::size_t index : order)
  {
    progress.check();
    std::size_t& layer = loops[index].layer;
    bool isFilled = false;
    const auto host = isHoleLayer[layer] || mayWarn ? hostOf(index, isFilled) : std::nullopt;
    if (host && isHoleLayer[layer])
    {
      layer = loops[*host].layer;
    }
    else if (host && isFilled)
    {
      mayWarn = false;
      progress.warn(fmt::format(
        "{}: a loop on the layer {} lies inside one on {}, and was read as a region of its own. If "
        "it is a hole, put its layer in HoleLayers. If not, set that to \"none\".",
        name, excerpt(layerNames[layer]), excerpt(layerNames[loops[*host].layer])));
    }
  }
}

} // namespace kerf::gis
