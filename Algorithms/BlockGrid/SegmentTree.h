#pragma once

#include "Core/Geometry.h"

#include <array>
#include <optional>
#include <vector>

namespace kerf
{

/// A straight line between two numbered nodes.
struct NodeSegment
{
  std::array<int, 2> nodes;
  std::array<Vec2, 2> ends;

  [[nodiscard]] Eigen::AlignedBox2d box() const;

  /// Whether the two cross, touch or overlap, other than at nodes that they share.
  [[nodiscard]] bool meets(const NodeSegment& other) const;
};

/// Finds crossings among segments. It is quickest if they come in order along curves.
class SegmentTree
{
public:
  explicit SegmentTree(std::vector<NodeSegment> segments);

  /// The first segment that meets `segment`.
  [[nodiscard]] std::optional<int> firstMet(const NodeSegment& segment) const;

  /// The first two segments that meet each other.
  [[nodiscard]] std::optional<std::array<int, 2>> firstCrossing() const;

private:
  [[nodiscard]] std::optional<int> search(std::size_t branch, const NodeSegment& segment,
                                          const Eigen::AlignedBox2d& box) const;

  std::vector<NodeSegment> m_segments;
  std::vector<Eigen::AlignedBox2d> m_boxes; ///< A complete binary tree, with its root at 1.
};

} // namespace kerf
