#pragma once

#include "Core/Progress.h"
#include "Readers/Gis/LineLoops.h"

#include <map>

class OGRGeometry;

namespace kerf::gis
{

/// The lines of a drawing, which has its holes, and even the sides of one outline, as entities of
/// their own, and may have any of them twice.
class Drawing
{
public:
  explicit Drawing(std::string name);

  /// Adds the lines of an entity. Returns the number of its layer, counted as layers first occur.
  std::size_t add(const OGRGeometry& geometry, const std::string& layer);

  /// The loops that bound each layer's region under the even-odd rule. Lines are joined within
  /// their layer, and those that stay open then across layers. Warns of what is left out.
  /// For `holeLayers`, see `moveHolesToTheirLayers`.
  [[nodiscard]] std::vector<Loop> loops(const std::string& holeLayers, Progress& progress) const;

private:
  struct Line
  {
    std::vector<Vec3> points;
    std::size_t layer;
  };

  void addLines(const OGRGeometry& geometry, std::size_t layer);
  [[nodiscard]] int droppedAxis() const;

  std::string m_name;
  std::vector<Line> m_lines;
  std::vector<std::string> m_layerNames;
  std::map<std::string, std::size_t> m_layerOfName;
};

} // namespace kerf::gis
