#pragma once

#include "Polygon/Boolean.h"

#include <numeric>

namespace kerf::polygon
{

using Path = std::vector<Vec2>;
using Paths = std::vector<Path>;

/// Cells that own their points.
class Drawing
{
public:
  static Drawing ofFaces(const Paths& rings) { return {rings, true, false}; }
  static Drawing ofLoops(const Paths& rings) { return {rings, false, true}; }
  static Drawing ofLines(const Paths& lines) { return {lines, false, false}; }

  /// Each cell is a feature.
  [[nodiscard]] Block block() const
  {
    const CellsView cells = {m_offsets, m_ids};
    return {.name = "Drawing",
            .points = points,
            .lines = m_areFaces ? CellsView() : cells,
            .faces = m_areFaces ? cells : CellsView(),
            .featureOfCell = m_features};
  }

  std::vector<Vec3> points;

private:
  Drawing(const Paths& paths, bool areFaces, bool close)
    : m_areFaces(areFaces)
    , m_features(paths.size())
  {
    for (const Path& path : paths)
    {
      for (const Vec2& point : path)
      {
        m_ids.push_back(std::ssize(points));
        points.emplace_back(point.x(), point.y(), 0);
      }
      if (close)
      {
        m_ids.push_back(std::ssize(points) - std::ssize(path));
      }
      m_offsets.push_back(std::ssize(m_ids));
    }
    std::iota(m_features.begin(), m_features.end(), 0);
  }

  bool m_areFaces;
  std::vector<Id> m_offsets = {0};
  std::vector<Id> m_ids;
  std::vector<Index> m_features;
};

inline Polygons combined(const Drawing& subject, const Drawing& clip, const BooleanOptions& options)
{
  Progress progress;
  return combine(std::array{subject.block()}, std::array{clip.block()}, options, progress);
}

inline Path rectangle(double x0, double y0, double x1, double y1)
{
  return {{x0, y0}, {x1, y0}, {x1, y1}, {x0, y1}};
}

inline Paths turned(Paths paths, double angle)
{
  for (Path& path : paths)
  {
    for (Vec2& point : path)
    {
      point = Eigen::Rotation2Dd(angle) * point;
    }
  }
  return paths;
}

/// The triangles, or the contours without their repeated points, as seen from +z.
inline Paths pathsOf(const Polygons& polygons)
{
  Paths paths(polygons.cellCount());
  for (std::size_t cell = 0; cell < paths.size(); ++cell)
  {
    for (const Id id : polygons.cell(cell).subspan(polygons.form == OutputForm::Contours ? 1 : 0))
    {
      paths[cell].push_back(polygons.points[id].head<2>());
    }
  }
  return paths;
}

/// Counter-clockwise paths count as positive.
inline double areaOf(const Paths& paths)
{
  long double twice = 0;
  for (const Path& path : paths)
  {
    for (std::size_t k = 2; k < path.size(); ++k)
    {
      const Vec2 u = path[k - 1] - path[0];
      const Vec2 v = path[k] - path[0];
      twice += static_cast<long double>(u.x()) * v.y() - static_cast<long double>(u.y()) * v.x();
    }
  }
  return static_cast<double>(twice / 2);
}

inline double areaOf(const Polygons& polygons)
{
  return areaOf(pathsOf(polygons));
}

} // namespace kerf::polygon
