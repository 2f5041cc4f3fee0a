#pragma once

#include "Domain/Features.h"
#include "Domain/Repair/Fabric.h"
#include "Domain/Solids/Bodies.h"

namespace kerf::shells
{

/// Gathers the sheets and the borders of a domain that is made of triangles.
class FeatureFinder
{
public:
  explicit FeatureFinder(std::size_t patchCount);

  /// Adds the edges at which two facets of different patches meet. Facets with a patch below 0
  /// have none.
  void addBorders(const Fabric& fabric, std::int32_t firstPatch);

  /// Adds a facet of a sheet.
  void addToSheets(const Triangle& triangle);

  /// A sheet that ends on `bodies`, or on another sheet, has no rim there. Gives a patch that is
  /// all sheet the type of a baffle. Returns null if there is neither a sheet nor a border.
  std::shared_ptr<Features> finish(const Bodies& bodies, Legend& legend, bool listsOpenings);

private:
  /// A border by the numbers of its ends in a fabric.
  struct Link
  {
    std::array<std::int32_t, 2> points;
    Features::Border border;
  };

  void addLines(std::vector<Link> links, bool areRims);
  void addSheets(const Bodies& bodies, bool listsOpenings);
  void listOpenings(const std::vector<Link>& rims, const std::vector<double>& areasOfSheets,
                    std::size_t pointCount);

  Features m_features;
  TriangleSoup m_sheets;
  std::vector<double> m_areas;      ///< Of each patch.
  std::vector<double> m_perimeters; ///< Likewise.
};

} // namespace kerf::shells
