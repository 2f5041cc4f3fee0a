#include "CutCell/Features/Feet.h"

#include "Core/Parallel.h"

namespace kerf::cutcell
{

FootFinder::FootFinder(const Features& features, const Frame& frame, Progress& progress)
  : m_features(features)
  , m_nudge(frame.nudge.norm())
  , m_panels(features.panelAreas.size())
  , m_lines(features.lines.size())
{
  const auto index =
    [&](std::vector<Part>& parts, const auto& items, const auto& partOf, const auto& boxOf)
  {
    for (std::uint32_t place = 0; place < items.size(); ++place)
    {
      parts[std::invoke(partOf, items[place])].places.push_back(place);
    }
    forEach(parts.size(), 4, progress,
            [&](std::size_t k)
            {
              const std::vector<std::uint32_t> given = parts[k].places;
              std::vector<Box> boxes(given.size());
              std::ranges::transform(given, boxes.begin(),
                                     [&](std::uint32_t place)
                                     { return std::invoke(boxOf, items[place]); });
              parts[k].tree = BoxTree(boxes);
              std::ranges::transform(parts[k].tree.order(), parts[k].places.begin(),
                                     [&](std::uint32_t item) { return given[item]; });
            });
  };
  index(m_panels, features.sheets.all, &Triangle::solid, &Triangle::box);
  index(m_lines, features.borders, &Features::Border::line,
        [](const Features::Border& border)
        { return Box(Box(border.ends[0]).extend(border.ends[1])); });
}

Foot FootFinder::onPanel(std::int32_t panel, const Vec3& point) const
{
  const Triangles& sheets = m_features.sheets;
  const Part& part = m_panels[panel];
  double least = HUGE_VAL;
  const auto distanceTo = [&](std::uint32_t k)
  {
    const std::uint32_t place = part.places[k];
    least = sheets.boxes[place].squaredExteriorDistance(point) < least
              ? std::min(least, (sheets.all[place].pointNear(point) - point).squaredNorm())
              : least;
    return least; // Only one that lowers it is taken.
  };
  const std::uint32_t place =
    part.places[part.tree.nearest(point, HUGE_VAL, distanceTo).value_or(0)];
  const Vec3 offset = point - sheets.all[place].pointNear(point);
  const double height = sheets.normals[place].dot(offset);
  return {height,
          (offset - height * sheets.normals[place]).norm() <= std::abs(height) / 2 + m_nudge,
          offset.norm()};
}

Foot FootFinder::onLine(std::int32_t line, const Vec3& point) const
{
  const Part& part = m_lines[line];
  const auto borderAt = [&](std::uint32_t k) -> auto&
  {
    return m_features.borders[part.places[k]];
  };
  const auto distanceTo = [&](std::uint32_t k)
  { return (borderAt(k).pointNear(point) - point).squaredNorm(); };
  const Features::Border& border =
    borderAt(part.tree.nearest(point, HUGE_VAL, distanceTo).value_or(0));
  const double share = border.shareAt(point);
  const Vec3 offset = point - border.pointNear(point);
  return {border.across.dot(offset),
          !(share < 0 && border.endsLine[0]) && !(share > 1 && border.endsLine[1]), offset.norm()};
}

} // namespace kerf::cutcell
