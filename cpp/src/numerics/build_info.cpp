#include "numerics/fft.hpp"
#include "numerics/linear_algebra.hpp"
#include "numerics/simd.hpp"
#include "numerics/special.hpp"
#include "numerics/team.hpp"
#include "tsdep/runtime.hpp"

namespace tsdep {

BuildInfo build_info() {
  BuildInfo info;
  info.version = TSDEP_VERSION;
  info.instruction_set = detail::instruction_set_name();
  info.compiler = __VERSION__;
  info.fftw = detail::fftw_version_text();
  info.eigen = detail::eigen_version_text();
  info.boost = detail::boost_version_text();
  info.openmp = detail::openmp_version();
  return info;
}

}  // namespace tsdep
