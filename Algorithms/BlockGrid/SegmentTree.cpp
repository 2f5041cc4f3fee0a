#include "BlockGrid/SegmentTree.h"

#include "BlockGrid/Plane.h"

#include <bit>

namespace kerf
{
namespace
{

/// Nodes that were interpolated along one line miss it by rounding, and still touch it.
constexpr double touchingShare = 1e-10;

bool endTouches(const NodeSegment& segment, const NodeSegment& other)
{
  const double reach = touchingShare * (other.ends[1] - other.ends[0]).norm();
  const auto touches = [&](int end)
  {
    return segment.nodes[end] != other.nodes[0] && segment.nodes[end] != other.nodes[1] &&
           plane::distanceToSegment(segment.ends[end], other.ends[0], other.ends[1]) <= reach;
  };
  return touches(0) || touches(1);
}

bool straddles(const NodeSegment& segment, const NodeSegment& other)
{
  const Vec2 along = other.ends[1] - other.ends[0];
  const double first = plane::cross(along, segment.ends[0] - other.ends[0]);
  const double second = plane::cross(along, segment.ends[1] - other.ends[0]);
  return std::min(first, second) < 0 && std::max(first, second) > 0;
}

} // namespace

Eigen::AlignedBox2d NodeSegment::box() const
{
  const Vec2 margin = Vec2::Constant(touchingShare * (ends[1] - ends[0]).lpNorm<1>());
  return {ends[0].cwiseMin(ends[1]) - margin, ends[0].cwiseMax(ends[1]) + margin};
}

bool NodeSegment::meets(const NodeSegment& other) const
{
  return box().intersects(other.box()) && ((straddles(*this, other) && straddles(other, *this)) ||
                                           endTouches(*this, other) || endTouches(other, *this));
}

SegmentTree::SegmentTree(std::vector<NodeSegment> segments)
  : m_segments(std::move(segments))
  , m_boxes(2 * std::bit_ceil(m_segments.size()))
{
  const std::size_t firstLeaf = m_boxes.size() / 2;
  for (std::size_t k = 0; k < m_segments.size(); ++k)
  {
    m_boxes[firstLeaf + k] = m_segments[k].box();
  }
  for (std::size_t branch = firstLeaf - 1; branch > 0; --branch)
  {
    m_boxes[branch] = m_boxes[2 * branch].merged(m_boxes[2 * branch + 1]);
  }
}

std::optional<int> SegmentTree::firstMet(const NodeSegment& segment) const
{
  return search(1, segment, segment.box());
}

std::optional<std::array<int, 2>> SegmentTree::firstCrossing() const
{
  for (int k = 0; k < std::ssize(m_segments); ++k)
  {
    if (const auto other = firstMet(m_segments[k]))
    {
      return std::array{k, *other};
    }
  }
  return std::nullopt;
}

std::optional<int> SegmentTree::search(std::size_t branch, const NodeSegment& segment,
                                       const Eigen::AlignedBox2d& box) const
{
  if (!m_boxes[branch].intersects(box))
  {
    return std::nullopt;
  }
  if (const std::size_t firstLeaf = m_boxes.size() / 2; branch >= firstLeaf)
  {
    const int leaf = static_cast<int>(branch - firstLeaf);
    return m_segments[leaf].meets(segment) ? std::optional(leaf) : std::nullopt;
  }
  const auto found = search(2 * branch, segment, box);
  return found ? found : search(2 * branch + 1, segment, box);
}

} // namespace kerf
