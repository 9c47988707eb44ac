// Any test, on one pair of series.
#pragma once

#include "independence/test.hpp"

namespace tsdep::detail {

// The lag fields are left empty by a test that smears lags, and the fits by any other.
struct PairResult : LagTestResult {
  std::array<std::optional<WhittleResult>, 2> fits;
};

PairResult run_test(const Test& test, View x, View y, const std::string& x_name,
                    const std::string& y_name);

inline PairResult run_test(const Test& test, View x, View y) {
  return run_test(test, x, y, test.common().x_name, test.common().y_name);
}

// The same, for a test that locates lags.
LagTestResult run_lag_test(const Test& test, View x, View y);

}  // namespace tsdep::detail
