#include "Readers/Gis/Drawing.h"

#include "Core/Error.h"
#include "Readers/Gis/LayerHoles.h"
#include "Text/Words.h"

#include <ogr_geometry.h>

#include <set>

namespace kerf::gis
{
namespace
{

/// Swaps an axis with z, so that the drawing lies in the xy plane. Doing it again undoes it.
Vec3 swappedWithZ(Vec3 point, int axis)
{
  std::swap(point[axis], point.z());
  return point;
}

/// Joins strokes into loops, and remembers what deserves a warning.
struct LoopFinder
{
  std::vector<Loop> loops;
  std::vector<Stroke> inner;
  double gap = 0.0;
  Vec3 gapPlace = Vec3::Zero();

  /// Returns the strokes that stay open.
  std::vector<Stroke> close(const std::vector<Stroke>& strokes, Joints joints)
  {
    const StrokeGraph graph = joinStrokes(strokes, joints);
    TracedLoops traced = traceLoops(graph, strokes);
    std::ranges::move(traced.loops, std::back_inserter(loops));
    std::ranges::copy(traced.inner, std::back_inserter(inner));
    if (graph.gap > gap)
    {
      gap = graph.gap;
      gapPlace = graph.gapPlace;
    }
    return std::move(traced.open);
  }
};

} // namespace

Drawing::Drawing(std::string name)
  : m_name(std::move(name))
{
}

std::size_t Drawing::add(const OGRGeometry& geometry, const std::string& layer)
{
  const std::size_t number = m_layerOfName.try_emplace(layer, m_layerNames.size()).first->second;
  m_layerNames.resize(m_layerOfName.size(), layer);
  addLines(geometry, number);
  return number;
}

void Drawing::addLines(const OGRGeometry& geometry, std::size_t layer)
{
  const OGRwkbGeometryType type = wkbFlatten(geometry.getGeometryType());
  if (type == wkbLineString && geometry.toLineString()->getNumPoints() > 1)
  {
    Line& line = m_lines.emplace_back(Line{{}, layer});
    for (const OGRPoint& point : *geometry.toLineString())
    {
      constexpr double largest = 1e100; // Its square must be finite too.
      if (!(line.points.emplace_back(point.getX(), point.getY(), point.getZ()).array().abs() <
            largest)
             .all())
      {
        throw InputError("{}: a line on the layer {} has a coordinate that is huge or not finite.",
                         m_name, excerpt(m_layerNames[layer]));
      }
    }
  }
  else if (OGR_GT_IsSubClassOf(type, wkbGeometryCollection) != 0)
  {
    for (const OGRGeometry* part : *geometry.toGeometryCollection())
    {
      addLines(*part, layer);
    }
  }
  else if (geometry.hasCurveGeometry() != 0)
  {
    if (const OGRGeometryUniquePtr linear{geometry.getLinearGeometry(4)})
    {
      addLines(*linear, layer);
    }
  }
}

/// z, unless the drawing stands upright: then its lines all run one way, as seen from above.
int Drawing::droppedAxis() const
{
  Eigen::Matrix3d spread = Eigen::Matrix3d::Zero();
  for (const Line& line : m_lines)
  {
    for (std::size_t k = 1; k < line.points.size(); ++k)
    {
      const Vec3 step = line.points[k] - line.points[k - 1];
      spread += step * step.transpose();
    }
  }
  const Eigen::Matrix2d plan = spread.topLeftCorner<2, 2>();
  const bool isUpright =
    spread(2, 2) > 0 && plan.determinant() <= 1e-10 * plan.trace() * plan.trace();
  return !isUpright ? 2 : (plan(0, 0) < plan(1, 1) ? 0 : 1);
}

std::vector<Loop> Drawing::loops(const std::string& holeLayers, Progress& progress) const
{
  const int axis = droppedAxis();
  LoopFinder finder;
  std::vector<std::vector<Stroke>> strokesOfLayer(m_layerNames.size());
  for (std::size_t index = 0; index < m_lines.size(); ++index)
  {
    std::vector<Vec3> points = m_lines[index].points;
    const std::size_t layer = m_lines[index].layer;
    double length = 0.0;
    for (std::size_t k = 0; k < points.size(); ++k)
    {
      points[k] = swappedWithZ(points[k], axis);
      length += k > 0 ? (points[k] - points[k - 1]).head<2>().norm() : 0.0;
    }
    // A line that closes by itself is a loop, whatever ends on it.
    if ((points.back() - points.front()).head<2>().norm() < 1e-9 * length)
    {
      points.pop_back();
      finder.loops.push_back({std::move(points), layer});
      continue;
    }
    for (std::size_t k = 1; k < points.size(); ++k)
    {
      strokesOfLayer[layer].push_back({{points[k - 1], points[k]}, index, layer, length});
    }
  }
  // Ends first: a centre line that ends on a rim and on a hole must not tie them together.
  std::vector<Stroke> open;
  for (const std::vector<Stroke>& strokes : strokesOfLayer)
  {
    progress.check();
    std::ranges::copy(finder.close(finder.close(strokes, Joints::EndToEnd), Joints::EndToSide),
                      std::back_inserter(open));
  }
  open = finder.close(open, Joints::EndToEnd);

  const auto placeOf = [&](const Vec3& point)
  {
    const Vec3 place = swappedWithZ(point, axis);
    return fmt::format("({:.9g}, {:.9g}, {:.9g})", place.x(), place.y(), place.z());
  };
  const auto warnOf = [&](const std::vector<Stroke>& strokes, const char* fault, const char* result)
  {
    std::set<std::size_t> lines;
    std::ranges::transform(strokes, std::inserter(lines, lines.end()), &Stroke::line);
    if (!strokes.empty())
    {
      progress.warn(fmt::format("{}: lines {}: {} in all, one on the layer {} at {}. {}", m_name,
                                fault, lines.size(), excerpt(m_layerNames[strokes[0].layer]),
                                placeOf(strokes[0].ends[0]), result));
    }
  };
  warnOf(open, "do not close", "Open lines are left out.");
  warnOf(finder.inner, "divide a region", "They are left out, and its outer rim is kept.");
  if (finder.gap > 0)
  {
    progress.warn(fmt::format("{}: gaps between lines were closed. The widest is {:.3g}, at {}.",
                              m_name, finder.gap, placeOf(finder.gapPlace)));
  }

  std::vector<Loop> loops = std::move(finder.loops);
  dropRepeatedLoops(loops, m_name, progress);
  moveHolesToTheirLayers(loops, m_layerNames, holeLayers, m_name, progress);
  dropRepeatedLoops(loops, m_name, progress);
  for (Loop& loop : loops)
  {
    std::ranges::transform(loop.points, loop.points.begin(),
                           [&](const Vec3& point) { return swappedWithZ(point, axis); });
  }
  return loops;
}

} // namespace kerf::gis
