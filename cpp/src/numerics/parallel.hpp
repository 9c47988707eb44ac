// Parallel loops, and the locks that must survive a fork.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <mutex>

namespace tsdep::detail {

// Runs task(0) .. task(count - 1), on several threads if `worthwhile`. The exception of the
// lowest failing task reaches the caller. Nested calls run on the thread that makes them.
// Results stay independent of the thread count if the split into tasks is, and if their sums are
// added in order afterwards.
void parallel_for(std::size_t count, const std::function<void(std::size_t)>& task,
                  bool worthwhile = true);

// Runs task(first, last) over [0, size) in pieces of a fixed length.
template <class Task>
void parallel_ranges(std::size_t size, std::size_t piece, const Task& task) {
  if (size > 0 && size <= piece) {
    task(std::size_t{0}, size);
    return;
  }
  parallel_for((size + piece - 1) / piece,
               [&](std::size_t i) { task(i * piece, std::min(size, (i + 1) * piece)); });
}

// Throws if the user has asked to stop. Call it from any thread, in any loop that may run long.
void check_interrupt();

// Both are held across a fork, so that no child inherits one in a locked state. Never take one
// while holding the other.
std::mutex& cache_mutex();
std::mutex& planner_mutex();

}  // namespace tsdep::detail
