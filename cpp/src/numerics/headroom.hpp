// Room for a library that cannot survive a failed allocation.
#pragma once

#include <cstddef>

namespace tsdep::detail {

// Throws std::bad_alloc unless `bytes` could be allocated beside what other threads were promised.
// The promise lasts as long as the object, and binds other Headrooms and Buffers.
class Headroom {
 public:
  explicit Headroom(std::size_t bytes);
  ~Headroom();
  Headroom(const Headroom&) = delete;
  Headroom& operator=(const Headroom&) = delete;

 private:
  std::size_t bytes_;
};

// As malloc, but throws std::bad_alloc where it fails or would take promised room.
void* allocate_beside_headroom(std::size_t bytes);

}  // namespace tsdep::detail
