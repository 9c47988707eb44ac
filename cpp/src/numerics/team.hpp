// Where threads come from: OpenMP if the build has it, and otherwise a ThreadPool.
#pragma once

#include <functional>

namespace tsdep::detail {

// Runs `work`, which must not throw, on this thread and on up to size - 1 others.
void run_team(int size, const std::function<void()>& work);

// The calling thread's setting of the team size. It starts as OMP_NUM_THREADS, or every core.
int team_setting();
void set_team_setting(int size);
bool fork_resets_team_setting();

// These go around a fork. A child would wait for ever on idle threads, which it does not inherit.
void suspend_teams();
void resume_teams();

// The date of the OpenMP specification as yyyymm, or 0 without OpenMP.
int openmp_version();

}  // namespace tsdep::detail
