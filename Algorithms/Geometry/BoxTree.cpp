#include "Geometry/BoxTree.h"

#include "Core/Morton.h"

#include <boost/sort/spreadsort/integer_sort.hpp>

#include <algorithm>
#include <bit>

namespace kerf
{

BoxTree::BoxTree(std::span<const Box> boxes)
{
  Box all;
  for (const Box& box : boxes)
  {
    all.extend(box);
  }
  // A key is the item's place on the curve, and below that its index.
  const int indexBits = std::bit_width(boxes.size());
  const int bits = std::min(16, (64 - indexBits) / 3);
  const double scale = ((1U << bits) - 1) / std::max(all.sizes().maxCoeff(), 1e-300);
  LargeVector<std::uint64_t> keys(boxes.size());
  for (std::size_t item = 0; item < boxes.size(); ++item)
  {
    const Eigen::Vector3i at = (scale * (boxes[item].center() - all.min())).cast<int>();
    keys[item] = mortonKey({static_cast<std::uint32_t>(at.x()), static_cast<std::uint32_t>(at.y()),
                            static_cast<std::uint32_t>(at.z())})
                   << indexBits |
                 item;
  }
  boost::sort::spreadsort::integer_sort(keys.begin(), keys.end());
  m_order.reserve(keys.size());
  for (std::uint64_t& key : keys)
  {
    m_order.push_back(key & ((std::uint64_t{1} << indexBits) - 1));
    key >>= indexBits;
  }
  if (!boxes.empty())
  {
    m_nodes.reserve(boxes.size() / 2 + 1);
    addNode(boxes, keys, 0, static_cast<std::uint32_t>(boxes.size()));
  }
}

Box BoxTree::addNode(std::span<const Box> boxes, std::span<const std::uint64_t> keys,
                     std::uint32_t begin, std::uint32_t end)
{
  const std::size_t index = m_nodes.size();
  m_nodes.push_back({Box(), begin, end, 0});
  Box box;
  if (m_nodes[index].isLeaf())
  {
    for (std::uint32_t place = begin; place < end; ++place)
    {
      box.extend(boxes[m_order[place]]);
    }
  }
  else
  {
    const std::uint64_t bit = std::bit_floor(keys[begin] ^ keys[end - 1]);
    const auto firstHigh =
      std::partition_point(keys.begin() + begin, keys.begin() + end,
                           [&](std::uint64_t key) { return (key & bit) == 0; });
    const auto middle =
      bit == 0 ? (begin + end) / 2 : static_cast<std::uint32_t>(firstHigh - keys.begin());
    box = addNode(boxes, keys, begin, middle);
    box.extend(addNode(boxes, keys, middle, end));
  }
  m_nodes[index].box = box;
  m_nodes[index].skip = static_cast<std::uint32_t>(m_nodes.size());
  return box;
}

} // namespace kerf
