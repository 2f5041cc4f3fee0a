#pragma once

#include "Core/Progress.h"
#include "Core/TriangleSoup.h"

#include <span>
#include <string_view>
#include <unordered_map>

namespace kerf
{

/// Collects what a surface parser finds.
class SoupBuilder
{
public:
  SoupBuilder(std::string fileName, Progress& progress);

  [[nodiscard]] std::int32_t pointCount() const;
  std::int32_t addPoint(const Vec3& point);

  /// Returns the equal point that this function added before, or adds one.
  std::int32_t weldPoint(const Vec3& point);

  /// Faces from now on belong to the patch with this name, or to the file's if it is empty.
  void usePatch(std::string_view name);

  /// The corners must exist by the time of `finish`. Fewer than three make no face.
  void addFace(std::span<const std::int32_t> corners);

  void warn(std::string_view message);

  /// Triangulates the polygons. Throws InputError if there is no face.
  TriangleSoup finish();

private:
  struct Polygon
  {
    std::size_t firstTriangle;
    std::size_t firstCorner;
    std::size_t size;
  };

  std::int32_t& slotOf(const Vec3& point);
  std::int32_t currentPatch();

  std::string m_fileName;
  Progress& m_progress;
  TriangleSoup m_soup;
  std::vector<std::int32_t> m_weldSlots; ///< A hash table of points, at most half full.
  std::vector<Polygon> m_polygons;
  std::vector<std::int32_t> m_polygonCorners;
  std::unordered_map<std::string, std::int32_t> m_patchByName;
  std::string m_patchName;
  std::int32_t m_patch = -1; ///< Found at the first face, so that no patch is empty.
};

} // namespace kerf
