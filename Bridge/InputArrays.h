#pragma once

#include "Bridge/InputParts.h"
#include "Core/Progress.h"
#include "Domain/Triangles.h"

namespace kerf
{

/// Carries the point and cell arrays of the input surfaces over to the surface of a mesh.
class InputArrays
{
public:
  /// The surface's patches are the domain's from `firstPatch` on.
  void add(const InputSurface& surface, std::int32_t firstPatch);

  /// Gives each point and face the values at the nearest place on the input that its Patch is of.
  /// Whole numbers and text are not blended. Where no input has a value it is NaN, or else 0.
  void interpolateOnto(vtkPolyData* output, std::span<const std::int32_t> patches,
                       Progress& progress);

private:
  /// A place on an input's triangle.
  struct Foot
  {
    std::int32_t surface = -1;
    std::uint32_t triangle = 0;
    Vec3 weights = Vec3::Zero();
  };

  void index();
  [[nodiscard]] Foot footOf(const Vec3& point, std::int32_t surface) const;
  [[nodiscard]] std::vector<Foot> feetOn(vtkPolyData* output, std::span<const std::int32_t> patches,
                                         int association, Progress& progress) const;
  void fill(vtkAbstractArray* to, int association, const std::vector<Foot>& feet) const;
  [[nodiscard]] std::vector<vtkSmartPointer<vtkAbstractArray>> blankArrays(int association) const;

  std::vector<InputSurface> m_surfaces; ///< Those that have arrays.
  std::vector<std::int32_t> m_surfaceOfPatch;

  /// A triangle's solid is its surface, and its patch is its index there.
  std::optional<Triangles> m_triangles;
};

} // namespace kerf
