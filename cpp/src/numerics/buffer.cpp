#include "numerics/buffer.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <new>

namespace tsdep::detail {

Buffer::Buffer(std::size_t size) : size_(size) {
  const std::size_t bytes = std::max<std::size_t>(size, 1) * sizeof(double);
  constexpr std::size_t kHugePage = std::size_t{2} << 20;
  const bool huge = bytes >= 2 * kHugePage;
  void* memory = nullptr;
  if (posix_memalign(&memory, huge ? kHugePage : 64, bytes) != 0) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
  if (huge) madvise(memory, bytes, MADV_HUGEPAGE);
#endif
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
