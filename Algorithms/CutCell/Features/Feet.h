#pragma once

#include "Core/Progress.h"
#include "CutCell/Octree/Frame.h"
#include "Domain/Features.h"

namespace kerf::cutcell
{

/// Where a point lies against a panel or a line, each of which goes straight on beyond its end.
struct Foot
{
  double height;
  bool isAbreast; ///< Whether it does not lie beyond the end.
  double distance;
};

/// Finds feet, with a tree for each panel and each line, so that the others are not in the way.
class FootFinder
{
public:
  FootFinder(const Features& features, const Frame& frame, Progress& progress);

  [[nodiscard]] Foot onPanel(std::int32_t panel, const Vec3& point) const;
  [[nodiscard]] Foot onLine(std::int32_t line, const Vec3& point) const;

private:
  struct Part
  {
    std::vector<std::uint32_t> places; ///< Among all triangles or borders, in its tree's order.
    BoxTree tree;
  };

  const Features& m_features;
  double m_nudge;
  std::vector<Part> m_panels;
  std::vector<Part> m_lines;
};

} // namespace kerf::cutcell
