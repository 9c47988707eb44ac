#include "numerics/buffer.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <new>

namespace tsdep::detail {

namespace {

constexpr std::size_t kHugePage = std::size_t{2} << 20;

}  // namespace

void prefer_huge_pages([[maybe_unused]] void* memory, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  if (bytes >= 2 * kHugePage && std::align(kHugePage, kHugePage, memory, bytes) != nullptr) {
    madvise(memory, bytes, MADV_HUGEPAGE);
  }
#endif
}

Buffer::Buffer(std::size_t size) : size_(size) {
  const std::size_t bytes = std::max<std::size_t>(size, 1) * sizeof(double);
  void* memory = nullptr;
  if (posix_memalign(&memory, bytes >= 2 * kHugePage ? kHugePage : 64, bytes) != 0) {
    throw std::bad_alloc();
  }
  prefer_huge_pages(memory, bytes);
  data_.reset(static_cast<double*>(memory));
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
