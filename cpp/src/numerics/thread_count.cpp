// How many threads a call may use: the user's choice, OpenMP's limit and a container's quota.
#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <system_error>
#include <thread>

#include "numerics/cpu_quota.hpp"
#include "numerics/platform.hpp"
#include "numerics/require.hpp"
#include "numerics/team.hpp"
#include "tsdep/runtime.hpp"

namespace tsdep {
namespace {

constexpr int kMaxThreads = 1024;

int default_ceiling() noexcept {
  const char* asked = std::getenv("OMP_NUM_THREADS");
  if (asked != nullptr && *asked != '\0') return kMaxThreads;
  return detail::cpu_quota().value_or(kMaxThreads);
}

const int ceiling = default_ceiling();
std::atomic<int> chosen_count{0};
// threadpoolctl limits a thread by changing its OpenMP setting, so these say what is no limit.
std::atomic<int> initial_setting{0};
thread_local int raised_setting = 0;

// Otherwise a child would take its fresh setting for a limit.
[[maybe_unused]] const bool fork_handler = detail::on_fork(nullptr, nullptr, [] {
  if (detail::fork_resets_team_setting()) raised_setting = 0;
});

int unlimited_setting() { return raised_setting > 0 ? raised_setting : initial_setting.load(); }

// The calling thread may be under a limit already, which a new one does not inherit.
int setting_of_a_new_thread() {
  int setting = 0;
  try {
    std::thread([&setting] { setting = detail::team_setting(); }).join();
  } catch (const std::system_error&) {
    setting = detail::team_setting();
  }
  return setting;
}

}  // namespace

void set_num_threads(int count) {
  detail::require(count >= 1 && count <= kMaxThreads, "the number of threads is ", count,
                  "; give a number from 1 to ", kMaxThreads);
  if (initial_setting == 0) initial_setting = setting_of_a_new_thread();
  // Otherwise a later limit that equals the initial setting could not be told from none.
  if (detail::team_setting() == unlimited_setting() && count > unlimited_setting()) {
    detail::set_team_setting(count);
    raised_setting = count;
  }
  chosen_count = count;
}

int get_num_threads() {
  const int chosen = chosen_count;
  const int setting = detail::team_setting();
  if (chosen == 0) return std::min(setting, ceiling);
  return setting == unlimited_setting() ? chosen : std::min(chosen, setting);
}

}  // namespace tsdep
