/// \file
/// Threads, interruption and facts about this build.
#pragma once

#include <string>

namespace tsdep {

/// Sets the number of threads that one call may use, which changes no result.
void set_num_threads(int count);

/// The threads that one call may use. By default OpenMP's, within a container's CPU quota.
int get_num_threads();

/// Facts about this build.
struct BuildInfo {
  std::string version;  ///< Of tsdep.
  /// The one in use: "avx512", "avx2" or "portable". The environment variable
  /// `TSDEP_INSTRUCTION_SET` caps it.
  std::string instruction_set;
  std::string compiler;  ///< The compiler's version.
  std::string fftw;      ///< FFTW's version.
  std::string eigen;     ///< Eigen's version.
  std::string boost;     ///< Boost's version.
  int openmp = 0;        ///< The date of the OpenMP specification, as yyyymm; 0 without OpenMP.
};

/// Describes this build.
BuildInfo build_info();

/// While this object lives, long calls on this thread run its check about every 50 ms. An exception
/// from the check stops the call and reaches its caller.
class InterruptScope {
 public:
  /// Throws to stop the call.
  using Check = void (*)();
  /// Installs the check.
  explicit InterruptScope(Check check);
  /// Puts back the one before it.
  ~InterruptScope();
  /// A scope cannot be copied.
  InterruptScope(const InterruptScope&) = delete;
  /// A scope cannot be assigned.
  InterruptScope& operator=(const InterruptScope&) = delete;

 private:
  Check outer_;
};

}  // namespace tsdep
