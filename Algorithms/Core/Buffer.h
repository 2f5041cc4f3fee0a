#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdlib>
#include <memory>
#include <span>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

namespace kerf
{

/// Like malloc, but throws std::bad_alloc, and asks for huge pages for a large block.
void* allocateBytes(std::size_t bytes);

/// Like realloc, in the same way. If it throws, `memory` is still the caller's.
void* reallocateBytes(void* memory, std::size_t bytes);

/// An array whose memory is not initialised, and can be given to VTK without a copy.
template <typename T>
class Buffer
{
  static_assert(std::is_trivially_destructible_v<T>);

public:
  Buffer() = default;
  explicit Buffer(std::size_t size)
    : m_data(static_cast<T*>(allocateBytes(size * sizeof(T))))
    , m_size(size)
    , m_capacity(size)
  {
  }
  Buffer(std::size_t size, const T& value)
    : Buffer(size)
  {
    std::fill(begin(), end(), value);
  }
  explicit Buffer(std::span<const T> values)
    : Buffer(values.size())
  {
    std::copy(values.begin(), values.end(), begin());
  }
  Buffer(Buffer&& other) noexcept
    : m_data(std::move(other.m_data))
    , m_size(std::exchange(other.m_size, 0))
    , m_capacity(std::exchange(other.m_capacity, 0))
  {
  }
  Buffer& operator=(Buffer&& other) noexcept
  {
    m_data = std::move(other.m_data);
    m_size = std::exchange(other.m_size, 0);
    m_capacity = std::exchange(other.m_capacity, 0);
    return *this;
  }

  /// One that uses another's memory, which must outlive it. It is to be read alone.
  static Buffer borrowing(std::span<T> values)
  {
    Buffer buffer;
    buffer.m_data = {values.data(), Free{false}};
    buffer.m_size = values.size();
    return buffer;
  }

  [[nodiscard]] std::size_t size() const { return m_size; }
  [[nodiscard]] bool empty() const { return m_size == 0; }
  [[nodiscard]] T* data() { return m_data.get(); }
  [[nodiscard]] const T* data() const { return m_data.get(); }
  [[nodiscard]] T* begin() { return data(); }
  [[nodiscard]] T* end() { return data() + m_size; }
  [[nodiscard]] const T* begin() const { return data(); }
  [[nodiscard]] const T* end() const { return data() + m_size; }
  T& operator[](std::size_t index) { return data()[index]; }
  const T& operator[](std::size_t index) const { return data()[index]; }

  /// Keeps the first `size` items, for an array that was allocated by an upper bound.
  void truncate(std::size_t size) { m_size = std::min(m_size, size); }

  /// Adds `count` items that are not initialised, and returns the index of the first.
  std::size_t extend(std::size_t count)
  {
    if (m_size + count > m_capacity)
    {
      const std::size_t capacity = std::max(m_size + count, 2 * m_capacity);
      void* memory = reallocateBytes(data(), capacity * sizeof(T));
      std::ignore = m_data.release();
      m_data.reset(static_cast<T*>(memory));
      m_capacity = capacity;
    }
    return std::exchange(m_size, m_size + count);
  }

  /// Gives up the memory, which the caller must `free`.
  [[nodiscard]] T* release()
  {
    m_size = m_capacity = 0;
    return m_data.release();
  }

private:
  struct Free
  {
    bool isOwner;
    Free(bool owns = true)
      : isOwner(owns)
    {
    }
    void operator()(T* memory) const { std::free(isOwner ? memory : nullptr); }
  };
  std::unique_ptr<T, Free> m_data;
  std::size_t m_size = 0;
  std::size_t m_capacity = 0;
};

/// Takes memory from `allocateBytes`, and leaves items without a given value uninitialised.
template <typename T>
struct LargeAllocator
{
  using value_type = T;

  T* allocate(std::size_t count) { return static_cast<T*>(allocateBytes(count * sizeof(T))); }
  void deallocate(T* memory, std::size_t /*count*/) { std::free(memory); }

  template <typename... Args>
  void construct(T* place, Args&&... args)
  {
    if constexpr (sizeof...(Args) == 0)
    {
      new (place) T;
    }
    else
    {
      new (place) T(std::forward<Args>(args)...);
    }
  }
  bool operator==(const LargeAllocator&) const = default;
};

/// For where a Buffer's speed is needed with a vector's operations.
template <typename T>
using LargeVector = std::vector<T, LargeAllocator<T>>;

} // namespace kerf
