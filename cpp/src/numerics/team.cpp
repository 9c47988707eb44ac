// The only file that is compiled with OpenMP.
#include "numerics/team.hpp"

#ifdef _OPENMP

#include <omp.h>

#include <exception>
#include <mutex>
#include <thread>
#include <vector>

#include "numerics/platform.hpp"

namespace tsdep::detail {
namespace {

thread_local int pooled_threads = 1;  // the size of this thread's last team, which OpenMP keeps

// How many threads, up to `wanted`, the system lets run at once beside those that there are.
int startable_threads(int wanted) {
  std::mutex gate;
  std::vector<std::thread> started;
  started.reserve(wanted);
  std::unique_lock<std::mutex> closed(gate);
  for (int i = 0; i < wanted; ++i) {
    try {
      started.emplace_back([&gate] { const std::lock_guard<std::mutex> passed(gate); });
    } catch (const std::exception&) {
      break;
    }
  }
  closed.unlock();
  for (std::thread& thread : started) thread.join();
  std::size_t count = started.size();
#ifdef KMP_VERSION_MAJOR
  // LLVM's stacks are a little larger than these, which the C library keeps and cannot reuse.
  const std::size_t stack = kmp_get_stacksize_s() + (1 << 20);
  while (count > 0 && !can_map(count * stack)) --count;
#endif
  return static_cast<int>(count);
}

}  // namespace

void run_team(int size, const std::function<void()>& work) {
  // OpenMP ends the process if it cannot start a thread, so a team grows only after a trial.
  if (size > pooled_threads) size = pooled_threads + startable_threads(size - pooled_threads);
  pooled_threads = size;
#pragma omp parallel num_threads(size)
  work();
}

int team_setting() { return omp_get_max_threads(); }
void set_team_setting(int size) { omp_set_num_threads(size); }

#ifdef KMP_VERSION_MAJOR
// LLVM's runtime has fork handlers of its own, and starts afresh in the child.
bool fork_resets_team_setting() { return true; }
void suspend_teams() { pooled_threads = 1; }
#else
bool fork_resets_team_setting() { return false; }
void suspend_teams() {
  omp_pause_resource_all(omp_pause_soft);
  pooled_threads = 1;
}
#endif
void resume_teams() {}

int openmp_version() { return _OPENMP; }

}  // namespace tsdep::detail

#else

#include <algorithm>
#include <climits>
#include <cstdlib>

#include "numerics/platform.hpp"
#include "numerics/thread_pool.hpp"

namespace tsdep::detail {
namespace {

// Schedulers and process pools limit their jobs through this variable, so it holds here too.
int default_setting() noexcept {
  const char* text = std::getenv("OMP_NUM_THREADS");
  const long asked = text == nullptr ? 0 : std::strtol(text, nullptr, 10);
  return asked > 0 ? static_cast<int>(std::min<long>(asked, INT_MAX)) : usable_cores();
}

const int initial_setting = default_setting();
thread_local int own_setting = 0;
// Never destroyed, because other threads may still be computing while the process exits.
ThreadPool& pool = *new ThreadPool;

}  // namespace

void run_team(int size, const std::function<void()>& work) { pool.run(size - 1, work); }

int team_setting() { return own_setting > 0 ? own_setting : initial_setting; }
void set_team_setting(int size) { own_setting = size; }
bool fork_resets_team_setting() { return false; }

void suspend_teams() { pool.suspend(); }
void resume_teams() { pool.resume(); }

int openmp_version() { return 0; }

}  // namespace tsdep::detail

#endif
