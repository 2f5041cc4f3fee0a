#pragma once

#include <cstddef>
#include <cstring>
#include <span>
#include <type_traits>
#include <vector>

namespace kerf
{

/// The ranks that work together. This class is the team of one; MPI's derives from it.
class Team
{
public:
  virtual ~Team() = default;

  [[nodiscard]] virtual int rank() const { return 0; }
  [[nodiscard]] virtual int size() const { return 1; }

  /// Every rank's items, in the order of the ranks. All must call it. It throws if one has failed.
  template <typename T>
  std::vector<T> gather(const std::vector<T>& items)
  {
    static_assert(std::is_trivially_destructible_v<T>);
    const std::vector<std::byte> bytes = gatherBytes(std::as_bytes(std::span(items)));
    std::vector<T> all(bytes.size() / sizeof(T));
    std::copy(bytes.begin(), bytes.end(), reinterpret_cast<std::byte*>(all.data()));
    return all;
  }

  /// The sums over the ranks of lists of equal length.
  template <typename T>
  std::vector<T> sum(const std::vector<T>& items)
  {
    const std::vector<T> all = gather(items);
    std::vector<T> sums(items.size());
    for (std::size_t k = 0; k < all.size(); ++k)
    {
      sums[k % items.size()] += all[k];
    }
    return sums;
  }

protected:
  virtual std::vector<std::byte> gatherBytes(std::span<const std::byte> bytes)
  {
    return {bytes.begin(), bytes.end()};
  }
};

} // namespace kerf
