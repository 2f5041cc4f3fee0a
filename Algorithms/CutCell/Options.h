#pragma once

#include "Domain/Domain.h"

#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace kerf
{

enum class Region
{
  Inside,
  Outside,
  Both
};

/// Rows of a name, which may hold * and ?, and a value. A later row wins.
template <typename Value>
using NameTable = std::vector<std::pair<std::string, Value>>;

struct RefinedZone
{
  const Zone* zone;
  int level;

  bool operator==(const RefinedZone&) const = default;
};

/// The mesher's settings. docs/mesher.md describes each under its property's name.
struct CutCellOptions
{
  double baseCellSize = 0.0; ///< 0 is a sixteenth of the geometry's longest side.
  Vec3 cellAspect = Vec3::Ones();
  std::optional<Box> bounds;
  Region region = Region::Inside;

  int boundaryLevel = 2;
  int extraLevels = 1;
  NameTable<int> patchLevels{};
  std::vector<RefinedZone> zones{};
  std::vector<std::pair<double, int>> distanceLevels{};
  int cellsBetweenLevels = 1;

  bool sharpFeatures = true;
  double featureAngle = 25.0;
  double minVolumeFraction = 0.01;
  double maxNonOrthogonality = 65.0;
  double maxSkewness = 3.5;
  bool decompose = false; ///< Whether the polyhedra are split into tetrahedra and pyramids.
  std::int64_t maxCells = 30'000'000;

  std::vector<Vec3> keepPoints{};
  std::vector<std::string> keepPointNames{};
  NameTable<std::string> patchRenames{};
  NameTable<std::string> patchTypes{};
  NameTable<std::string> patchGroups{};
  int emptyAxis = -1; ///< Or 0 to 2 for a plane mesh.
  std::array<bool, 3> periodic{};

  int layers = 0;
  NameTable<int> patchLayers{};
  double firstLayerHeight = 0.0; ///< 0 makes the stack half a wall cell thick.
  double layerGrowth = 1.2;

  /// For each material, in the place of `region`. The mesher sets it from `keepPoints`.
  std::vector<bool> keptMaterials{};

  [[nodiscard]] bool keeps(Material material) const
  {
    if (!keptMaterials.empty())
    {
      return keptMaterials[material];
    }
    return region == Region::Both || (region == Region::Outside) == (material == 0);
  }

  /// Whether the cells are made fit for a solver. If not, they are those of the published method.
  [[nodiscard]] bool conditions() const { return minVolumeFraction > 0; }

  [[nodiscard]] bool hasLayers() const
  {
    return layers > 0 ||
           std::ranges::any_of(patchLayers, [](const auto& row) { return row.second > 0; });
  }

  /// Of a wall cell: the thickness of the layers when no height is given.
  static constexpr double defaultThickness = 0.5;

  /// Of so many layers on a cell of this width.
  [[nodiscard]] double firstHeightOf(double width, int count) const
  {
    return firstLayerHeight > 0 ? firstLayerHeight : defaultThickness * width / stackOf(count);
  }

  /// The thickness of so many layers, in heights of the first.
  [[nodiscard]] double stackOf(int count) const;

  /// Surfaces whose normals have a smaller dot product meet in a crease. No two do if it is -2.
  [[nodiscard]] double creaseCosine() const;

  /// The level of the smallest cells that these settings can give.
  [[nodiscard]] int deepestLevel() const;

  /// Whether all is the same but for the names, the types and the groups of patches and materials.
  [[nodiscard]] bool differsInLabelsAlone(const CutCellOptions& other) const;

  /// Throws InputError, naming the property, if a setting makes no sense.
  void validate() const;
};

} // namespace kerf
