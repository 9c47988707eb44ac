// Threads, interruption and facts about this build.
#pragma once

#include <string>

namespace tsdep {

// The number of threads that one call may use. It starts as OpenMP's default, and changes no
// result.
void set_num_threads(int count);
int get_num_threads();

struct BuildInfo {
  std::string version;
  std::string instruction_set;  // "avx2" or "portable"
  std::string compiler;
  std::string fftw;
  std::string eigen;
  std::string boost;
  int openmp = 0;  // the date of the OpenMP specification, as yyyymm
};

BuildInfo build_info();

// While this object lives, long calls on this thread run `check` about every 50 ms. An exception
// from `check` stops the call and reaches its caller.
class InterruptScope {
 public:
  using Check = void (*)();
  explicit InterruptScope(Check check);
  ~InterruptScope();
  InterruptScope(const InterruptScope&) = delete;
  InterruptScope& operator=(const InterruptScope&) = delete;

 private:
  Check outer_;
};

}  // namespace tsdep
