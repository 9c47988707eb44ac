#include "numerics/headroom.hpp"

#include <atomic>
#include <cstdlib>
#include <new>

#include "numerics/platform.hpp"

namespace tsdep::detail {
namespace {

// Smaller amounts are spared the system calls and the shared count, which short transforms feel.
constexpr std::size_t kLeastCounted = 1 << 20;

std::atomic<std::size_t> promised{0};

// A child has none of the threads that were promised room.
[[maybe_unused]] const bool fork_handler = on_fork(nullptr, nullptr, [] { promised = 0; });

// The pages are never touched, so this costs the same at any size.
bool can_allocate(std::size_t bytes) {
  // What malloc has to spare may lie in an arena that the next call does not get.
  if (bytes >= kLeastCounted) return can_map(bytes);
  void* volatile trial = std::malloc(bytes);  // volatile, or the compiler drops the trial
  const bool granted = trial != nullptr;
  std::free(trial);
  return granted;
}

}  // namespace

Headroom::Headroom(std::size_t bytes) : bytes_(bytes < kLeastCounted ? 0 : bytes) {
  // The sum is loaded again, since GCC 12 miscompiles the value of this +=.
  if (bytes_ > 0) promised += bytes_;
  if (can_allocate(bytes_ == 0 ? bytes : promised.load())) return;
  promised -= bytes_;
  throw std::bad_alloc();
}

Headroom::~Headroom() {
  if (bytes_ > 0) promised -= bytes_;
}

void* allocate_beside_headroom(std::size_t bytes) {
  const std::size_t others = bytes < kLeastCounted ? 0 : promised.load();
  void* memory = others == 0 || can_allocate(bytes + others) ? std::malloc(bytes) : nullptr;
  if (memory == nullptr) throw std::bad_alloc();
  return memory;
}

}  // namespace tsdep::detail
