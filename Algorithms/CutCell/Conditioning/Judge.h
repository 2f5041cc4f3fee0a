#pragma once

#include "CutCell/Octree/Frame.h"
#include "Quality/FiniteVolume.h"

namespace kerf::cutcell
{

/// What a solver holds against a face.
struct Grade
{
  float cosine; ///< Of its non-orthogonality; 1 on the boundary.
  float skewness;
  float weight; ///< The lesser share of its cells in what is interpolated to it.
  float penalty;

  /// A grade of all zeros says only that the face costs nothing.
  [[nodiscard]] bool isMeasured() const { return cosine != 0 || penalty != 0; }
};

/// What a face is to a solver.
enum class Role
{
  Boundary,
  Inner,
  Periodic,  ///< An inner face to a solver, and a boundary to programs that do not pair it.
  Interface, ///< An inner face too, but a thin layer of another material is no sliver.
  Divider,   ///< A boundary of each of its two cells, as a baffle is.
};

/// How the excesses of a face's measures are made one.
enum class Excess
{
  Sum,
  Worst,
};

/// Turns OpenFOAM's measures into penalties that a change can lower. Each measure has an aim, up to
/// which it costs nothing, and a limit, where it costs 1. Beyond that it costs `failure` or more.
class Judge
{
public:
  /// More than a few faces at their limits cost together, so no gain elsewhere buys a failure.
  static constexpr double failure = 16.0;

  /// Of a cell that ParaView cannot slice. It outweighs any aim, but no limit.
  static constexpr double unsliceable = failure / 4;

  /// It is more where several pairs of faces clash, so that to cure one of them is a gain.
  static double ofClashes(std::size_t count)
  {
    return count == 0 ? 0.0 : unsliceable * (2 - 1 / static_cast<double>(count));
  }

  /// An eighth of the way from an aim to its limit. Less is not worth a search.
  static constexpr double notable = 0.015;

  /// Below this, a cell's aspect ratio is not worth a cube root.
  static constexpr double notableAspectRatio = 2.0;

  Judge(const CutCellOptions& options, const Frame& frame);

  /// What lies beyond a face, which points away from its owner.
  struct Beyond
  {
    const Vec3* centre = nullptr; ///< Null on the boundary.
    Role role = Role::Boundary;

    /// Where the face is to bear layers, on its first side or its second: the width of a leaf.
    std::array<double, 2> wallWidths{};

    /// By this factor its interpolation weight, or a wall's distance, may be below the limit.
    double thinness = 1.0;
  };

  [[nodiscard]] Grade ofFace(const FaceGeometry& face, std::span<const Vec3> corners,
                             const Vec3& owner, Beyond beyond) const;

  /// By how many times their ranges a face's measures are past their aims. Unlike the penalty, it
  /// has a useful slope everywhere.
  [[nodiscard]] double excessOf(const FaceGeometry& face, std::span<const Vec3> corners,
                                const Vec3& owner, Beyond beyond, Excess kind) const;

  [[nodiscard]] double ofAspectRatio(double ratio) const { return m_aspectRatio.penaltyOf(ratio); }

  /// Whether a face's tetrahedra are the main cause of its penalty.
  [[nodiscard]] bool blamesTetrahedra(const Grade& grade) const
  {
    return 2 * (m_cosine.penaltyOf(grade.cosine) + m_skewness.penaltyOf(grade.skewness) +
                m_weight.penaltyOf(grade.weight)) <
           grade.penalty;
  }

private:
  struct Scale
  {
    double aim = 0.0;
    double perRange = 0.0;

    Scale() = default;
    Scale(double aimed, double limit)
      : aim(aimed)
      , perRange(1 / (limit - aimed))
    {
    }
    [[nodiscard]] double excessOf(double value) const { return (value - aim) * perRange; }
    [[nodiscard]] double penaltyOf(double value) const;
  };
  struct Measures
  {
    double cosine;
    double skewness;
    double weight;
    double tetrahedron;
  };

  [[nodiscard]] Measures measure(const FaceGeometry& face, std::span<const Vec3> corners,
                                 const Vec3& owner, Beyond beyond) const;

  [[nodiscard]] Measures measureBoundary(const FaceGeometry& face, std::span<const Vec3> corners,
                                         Vec3 owner, double outward) const;

  /// By how many times their ranges its measures as the base of a prism are past their aims.
  [[nodiscard]] std::array<double, 3> excessesOfWall(const FaceGeometry& face,
                                                     std::span<const Vec3> corners,
                                                     const Vec3& owner, Beyond beyond) const;

  int m_emptyAxis;
  double m_weightOfWall; ///< Turns a wall's distance into a measure on the scale of the weight.
  Scale m_cosine;
  Scale m_skewness;
  Scale m_weight;
  Scale m_tetrahedra;
  Scale m_aspectRatio;
};

/// Whether the cells are so far from cubes that MaxNonOrthogonality is an aim, and no limit.
bool areStretched(const Frame& frame);

} // namespace kerf::cutcell
