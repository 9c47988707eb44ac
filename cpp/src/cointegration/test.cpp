#include "cointegration/checked_series.hpp"
#include "cointegration/memory_contrast.hpp"
#include "memory/memory_band.hpp"
#include "numerics/require.hpp"

namespace tsdep::cointegration {

using namespace detail;

TestResult test(View y, const std::vector<View>& x, const Options& options) {
  require_power(options.power);
  const std::vector<std::string> names = regression_names(x.size(), options.names);
  require_length(y, names[0]);
  const std::size_t n = y.size();
  const std::size_t m = checked_bandwidth(options.bandwidth, power_bandwidth(n, kContrastExponent),
                                          n, "bandwidth", fewest_to_contrast(x.size()), n / 2);
  std::vector<View> all{y};
  all.insert(all.end(), x.begin(), x.end());
  Warnings warnings;
  const CheckedSeries checked(all, names, options.power, warnings);
  std::optional<TestResult> result =
      contrast_memories(checked.standardized(), options.power > 1, m);
  if (!result) {
    refuse("at the lowest ", m, " frequencies one of the series is a copy of the others or does ",
           "not vary, so there is nothing to test; drop a series that was given twice, or that is ",
           "a pure cycle or a straight line");
  }
  result->warnings.insert(result->warnings.begin(), warnings.begin(), warnings.end());
  return std::move(*result);
}

TestResult test(View y, View x, const Options& options) {
  return test(y, std::vector<View>{x}, options);
}

}  // namespace tsdep::cointegration
