#pragma once

#include "Core/Geometry.h"
#include "Scene/Interval.h"

#include <span>
#include <vector>

namespace kerf
{

/// A function of x, y and z as a list of steps. Its solid is where it is negative.
///
/// Where it is undefined its value is +infinity, so no NaN comes out. The value at a point has the
/// same bits in any lane of any batch, and on any tape pruned for a box that holds the point.
/// Any number of threads may use one tape. Scratch memory belongs to the thread and is reused.
class Tape
{
public:
  /// The empty solid.
  Tape();

  /// Each step reads earlier ones, and the last is the result. Slots are assigned here.
  explicit Tape(std::vector<Step> steps);

  [[nodiscard]] double value(const Vec3& point) const;
  void evaluate(std::span<const Vec3> points, std::span<double> values) const;

  /// On a crease, the gradient is that of one of the faces. One that is not finite is given as 0.
  void evaluate(std::span<const Vec3> points, std::span<double> values,
                std::span<Vec3> gradients) const;
  double value(const Vec3& point, Vec3& gradient) const;

  /// Bounds the values in the closed `box`: all inside if `upper < 0`, all outside if `lower >= 0`.
  [[nodiscard]] Interval interval(const Box& box) const;

  /// Returns `interval(box)`, and makes `shorter` this tape without the branches of min and max
  /// that cannot win in `box`. `shorter` is another tape, whose memory is reused.
  Interval prune(const Box& box, Tape& shorter) const;
  [[nodiscard]] Tape pruned(const Box& box) const;

  /// Bounds the derivative along an axis in `box`. Endless where the value may jump.
  [[nodiscard]] Interval slope(const Box& box, int axis) const;

  [[nodiscard]] std::size_t size() const { return m_steps.size(); }
  [[nodiscard]] std::span<const Step> steps() const { return m_steps; }
  [[nodiscard]] std::size_t slotCount() const { return m_slotCount; }

private:
  void assignSlots();

  std::vector<Step> m_steps;
  std::uint32_t m_slotCount = 0;
};

} // namespace kerf
