#include "numerics/parallel.hpp"

#include <omp.h>
#include <pthread.h>

#include <atomic>
#include <chrono>
#include <exception>
#include <thread>
#include <vector>

#include "tsdep/runtime.hpp"

namespace tsdep {
namespace {

using Clock = std::chrono::steady_clock;
constexpr auto kPollInterval = std::chrono::milliseconds(50);

// Shared by the threads of one parallel_for.
struct Team {
  std::atomic<bool> interrupted{false};
};

// Unwinds a worker after the calling thread was interrupted; never leaves parallel_for.
struct Abandoned : std::exception {};

std::mutex cache_lock;
std::mutex planner_lock;
thread_local InterruptScope::Check interrupt_check = nullptr;
thread_local Clock::time_point last_poll;
thread_local Team* current_team = nullptr;
thread_local int pooled_threads = 1;  // the size of this thread's last team, which OpenMP keeps

void before_fork() {
  cache_lock.lock();
  planner_lock.lock();
  // A child would wait for ever on the pool's threads, which it does not inherit.
  omp_pause_resource_all(omp_pause_soft);
  pooled_threads = 1;
}

void after_fork() {
  planner_lock.unlock();
  cache_lock.unlock();
}

[[maybe_unused]] const int fork_handlers = pthread_atfork(before_fork, after_fork, after_fork);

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
  return static_cast<int>(started.size());
}

// OpenMP ends the process if it cannot start a thread, so a team grows only after a trial.
int team_size() {
  const int wanted = get_num_threads();
  if (wanted <= pooled_threads) return pooled_threads = wanted;
  return pooled_threads += startable_threads(wanted - pooled_threads);
}

}  // namespace

InterruptScope::InterruptScope(Check check) : outer_(interrupt_check) {
  interrupt_check = check;
  if (outer_ == nullptr) last_poll = Clock::now();
}

InterruptScope::~InterruptScope() { interrupt_check = outer_; }

namespace detail {

std::mutex& cache_mutex() { return cache_lock; }
std::mutex& planner_mutex() { return planner_lock; }

void check_interrupt() {
  if (current_team != nullptr && current_team->interrupted) throw Abandoned();
  if (interrupt_check == nullptr || Clock::now() - last_poll < kPollInterval) return;
  try {
    interrupt_check();
  } catch (...) {
    if (current_team != nullptr) current_team->interrupted = true;
    throw;
  }
  last_poll = Clock::now();
}

void parallel_for(std::size_t count, const std::function<void(std::size_t)>& task,
                  bool worthwhile) {
  if (!worthwhile || count < 2 || current_team != nullptr || get_num_threads() == 1) {
    for (std::size_t i = 0; i < count; ++i) {
      check_interrupt();
      task(i);
    }
    return;
  }
  Team team;
  std::atomic<std::size_t> next{0};
  std::exception_ptr error;
  std::size_t error_index = count;
#pragma omp parallel num_threads(team_size())
  {
    current_team = &team;
    for (std::size_t i = next++; i < count; i = next++) {
      try {
        check_interrupt();
        task(i);
      } catch (const Abandoned&) {
        break;
      } catch (...) {
        next = count;
#pragma omp critical(tsdep_error)
        if (i < error_index) {
          error_index = i;
          error = std::current_exception();
        }
      }
    }
    current_team = nullptr;
  }
  if (error) std::rethrow_exception(error);
}

}  // namespace detail
}  // namespace tsdep
