#include "Polygon/Boolean.h"

#include "Core/Parallel.h"
#include "Polygon/Crop.h"
#include "Polygon/PointOrigins.h"
#include "Polygon/Shortcuts.h"

namespace kerf::polygon
{
namespace
{

/// The steps of a Boolean in a known plane.
struct Combiner
{
  const Plane& plane;
  const BooleanOptions& options;
  Progress& progress;

  /// The outline of each group of cells. Throws for the first one that is not closed.
  [[nodiscard]] std::vector<Outline>
  outlines(const std::vector<std::span<const Cell>>& groups) const
  {
    std::vector<Outline> all(groups.size());
    forEach(groups.size(), 1, progress,
            [&](std::size_t k)
            { all[k] = outlineOf(groups[k], plane, options.fillRule, progress); });
    for (std::size_t k = 0; k < groups.size(); ++k)
    {
      requireClosed(openChainOf(all[k], groups[k], plane));
    }
    return all;
  }

  [[nodiscard]] Region regionOf(const Rings& subject, const Rings& clip,
                                const Membership& membership) const
  {
    const auto within = [&](const Rings& first, const Rings& second)
    {
      Boundary boundary = findBoundary(first, second, membership, progress);
      progress.stage(0.8, 1.0);
      return regionWithin(std::move(boundary), options.form, progress);
    };
    if (options.form == OutputForm::Filled)
    {
      return within(subject, clip); // Triangles need every vertex in the order of the sweep.
    }
    const Shortcuts shortcuts(subject, clip, progress);
    Region contours = within(shortcuts.rings(0), shortcuts.rings(1));
    shortcuts.restore(contours);
    return contours;
  }

  [[nodiscard]] std::vector<PlacedRegion> whole(std::span<const Cell> subject,
                                                std::span<const Cell> clip) const
  {
    const std::vector<Outline> both = outlines({subject, clip});
    progress.stage(0.1, 0.8);
    const Membership membership = {options.operation, both[0].rule, both[1].rule};
    std::vector<PlacedRegion> regions;
    regions.push_back(place(regionOf(both[0].rings, both[1].rings, membership), plane));
    return regions;
  }

  [[nodiscard]] std::vector<PlacedRegion> eachFeature(const Lists<Cell>& subject,
                                                      std::span<const Cell> clipCells) const
  {
    std::vector<std::span<const Cell>> groups;
    for (Index feature = 0; feature < subject.size(); ++feature)
    {
      groups.push_back(subject[feature]);
    }
    const std::vector<Outline> features = outlines(groups);
    const Outline clip = std::move(outlines({clipCells})[0]);
    const Rings clipRings = dissolve(clip.rings, clip.rule, progress);

    progress.stage(0.2, 1.0);
    std::vector<PlacedRegion> regions = cutFeatures(features, clipRings);
    if (!clipRings.empty() &&
        (options.operation == Operation::Union || options.operation == Operation::Xor))
    {
      regions.push_back(remainderOf(clipRings, features));
    }
    return regions;
  }

  /// The part of each feature that is in the result.
  [[nodiscard]] std::vector<PlacedRegion> cutFeatures(const std::vector<Outline>& features,
                                                      const Rings& clip) const
  {
    std::vector<Rectangle> windows(features.size());
    std::ranges::transform(features, windows.begin(),
                           [](const Outline& feature)
                           { return Rectangle::around(feature.rings.items); });
    const Operation operation =
      options.operation == Operation::Intersection ? options.operation : Operation::Difference;
    std::vector<PlacedRegion> regions(features.size());
    std::atomic<std::size_t> done = 0;
    const auto cut = [&](Index k, const Rings& nearby)
    {
      progress.report(static_cast<double>(done++) / static_cast<double>(features.size()));
      regions[k] =
        place(findBoundary(features[k].rings, nearby, {operation, features[k].rule}, progress),
              plane, options.form, progress);
      regions[k].feature = static_cast<int>(k);
    };
    const Rings nothing;
    forEachCrop(options.operation == Operation::Union ? nothing : clip, windows, cut);
    return regions;
  }

  [[nodiscard]] PlacedRegion remainderOf(const Rings& clip,
                                         const std::vector<Outline>& features) const
  {
    Rings covered;
    for (const Outline& feature : features)
    {
      covered.addAll(dissolve(feature.rings, feature.rule, progress));
    }
    return place(findBoundary(clip, covered, {Operation::Difference}, progress), plane,
                 options.form, progress);
  }
};

} // namespace

Polygons combine(Operand subject, Operand clip, const BooleanOptions& options, Progress& progress)
{
  progress.stage(0.0, 0.1);
  const OperandCells cells(subject, clip);
  const Plane plane = Plane::through(cells.all());
  const Combiner combiner = {plane, options, progress};
  std::vector<PlacedRegion> regions =
    options.keepFeatures ? combiner.eachFeature(byFeature(cells.subject()), cells.clip())
                         : combiner.whole(cells.subject(), cells.clip());

  std::array<Array<PointOrigin>, 2> origins;
  for (const int k : {0, 1})
  {
    if (options.findsOrigins[k])
    {
      origins[k] = findOrigins(regions, k == 0 ? cells.subject() : cells.clip(), plane,
                               options.fillRule, k == 0 && options.keepFeatures, progress);
    }
  }
  Polygons result = joinRegions(std::move(regions), options.form);
  result.origins = std::move(origins);
  return result;
}

} // namespace kerf::polygon
