#include "numerics/buffer.hpp"

#include <algorithm>
#include <cstdint>
#include <new>

#include "numerics/headroom.hpp"
#include "numerics/platform.hpp"

namespace tsdep::detail {

namespace {

constexpr std::size_t kHugePage = std::size_t{2} << 20;

}  // namespace

void prefer_huge_pages(void* memory, std::size_t bytes) {
  if (bytes >= kHugePage && std::align(kHugePage, kHugePage, memory, bytes) != nullptr) {
    advise_huge_pages(memory, bytes);
  }
}

// Aligned by hand: posix_memalign passes by the allocator's fast lists, which short series feel.
Buffer::Buffer(std::size_t size) : size_(size) {
  if (size > SIZE_MAX / (2 * sizeof(double))) throw std::bad_alloc();
  const std::size_t bytes = size * sizeof(double);
  const std::size_t alignment = bytes >= kHugePage ? kHugePage : 64;
  std::size_t room = bytes + alignment;
  void* memory = allocate_beside_headroom(room);
  std::align(alignment, bytes, memory, room);
  prefer_huge_pages(memory, bytes);
  data_ = {static_cast<double*>(memory), Free{bytes + alignment - room}};
}

Buffer Buffer::zeros(std::size_t size) {
  Buffer buffer(size);
  std::fill_n(buffer.data(), size, 0.0);
  return buffer;
}

Buffer Buffer::copy_of(View values) {
  Buffer buffer(values.size());
  std::copy(values.begin(), values.end(), buffer.data());
  return buffer;
}

}  // namespace tsdep::detail
