#include "numerics/parallel.hpp"

#include <atomic>
#include <chrono>
#include <exception>

#include "numerics/platform.hpp"
#include "numerics/team.hpp"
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

void before_fork() {
  cache_lock.lock();
  planner_lock.lock();
  detail::suspend_teams();
}

void after_fork() {
  detail::resume_teams();
  planner_lock.unlock();
  cache_lock.unlock();
}

[[maybe_unused]] const bool fork_handlers = detail::on_fork(before_fork, after_fork, after_fork);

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
  std::mutex error_lock;
  const auto work = [&] {
    current_team = &team;
    for (std::size_t i = next++; i < count; i = next++) {
      try {
        check_interrupt();
        task(i);
      } catch (const Abandoned&) {
        break;
      } catch (...) {
        next = count;
        const std::lock_guard<std::mutex> lock(error_lock);
        if (i < error_index) {
          error_index = i;
          error = std::current_exception();
        }
      }
    }
    current_team = nullptr;
  };
  run_team(get_num_threads(), std::cref(work));
  if (error) std::rethrow_exception(error);
}

}  // namespace detail
}  // namespace tsdep
