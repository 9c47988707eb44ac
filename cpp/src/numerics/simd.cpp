#include "numerics/simd.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <string_view>

namespace tsdep::detail {
namespace {

constexpr std::array kNames{"portable", "avx2", "avx512"};

InstructionSet best_of_processor() {
#if defined(__x86_64__)
  __builtin_cpu_init();
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma")) {
    return InstructionSet::portable;
  }
  const bool wide = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
                    __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512bw");
  return wide ? InstructionSet::avx512 : InstructionSet::avx2;
#else
  return InstructionSet::portable;
#endif
}

std::string_view variable(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

InstructionSet best_allowed() {
  const std::string_view portable = variable("TSDEP_PORTABLE");
  if (!portable.empty() && portable != "0") return InstructionSet::portable;
  const auto named = std::find(kNames.begin(), kNames.end() - 1, variable("TSDEP_INSTRUCTION_SET"));
  return static_cast<InstructionSet>(named - kNames.begin());
}

}  // namespace

const InstructionSet instruction_set = std::min(best_of_processor(), best_allowed());

const char* instruction_set_name() { return kNames[static_cast<std::size_t>(instruction_set)]; }

}  // namespace tsdep::detail
