#include "series/treatment.hpp"

#include <algorithm>

#include "numerics/random.hpp"
#include "series/checks.hpp"
#include "series/streams.hpp"
#include "series/transform.hpp"
#include "spectral/autoregression.hpp"

namespace tsdep::detail {

Treatment::Treatment(bool clean, const CleanOptions& options, std::size_t n)
    : cleans_(clean || !options.given.series.empty()), masks_(options.mask_missing) {
  if (!cleans_) return;
  seasons_ = clean ? options.seasons : Seasons::none();
  drivers_ = prepare_drivers(options.given, seasons_, masks_, n);
}

Values Treatment::apply(View x, const std::string& name, Cleaning* done) const {
  if (!cleans_) return masks_ && has_nan(x) ? standardized_with_gaps(x, name, true) : Values();
  Surprises surprises = find_surprises(x, name, seasons_, drivers_, masks_);
  if (done != nullptr) *done = surprises.cleaning;
  Streams streams = make_streams(std::move(surprises), name, drivers_, 1);
  Values& shocks = streams.features[kShock].values;
  for (std::size_t t = 0; t < streams.activity.size(); ++t) {
    if (streams.activity[t] == 0) shocks[t] = NAN;
  }
  return std::move(shocks);
}

Values bridged(Values x, bool noise) {
  if (!has_nan(x)) return x;
  Regression regression(std::move(x));
  regression.offer_own_lags(std::clamp(default_max_order(regression.target_spread().count), 1, 8));
  regression.fit(false);
  const Values errors = noise ? observed_values(regression.errors()) : Values();
  if (errors.empty()) return regression.filled({});
  std::uint64_t seed = 0;
  for (const double error : errors) seed = seed * 0x100000001b3 + (error > 0 ? 2 : 1);
  Random random(seed, 0);
  Values all = regression.errors();
  for (double& error : all) error = is_observed(error) ? error : errors[random() % errors.size()];
  return regression.filled(all);
}

void blank_gaps(double* values, View pattern, const std::string& name) {
  const std::size_t n = pattern.size();
  // The values close up, are standardised, and move back.
  std::size_t count = 0;
  for (std::size_t t = 0; t < n; ++t) {
    values[count] = values[t];
    count += is_observed(pattern[t]) ? 1 : 0;
  }
  require_length({values, count}, name, 4);
  standardize({values, count}, "the residuals of " + name, values);
  const double scale = std::sqrt(static_cast<double>(n) / count);
  for (std::size_t t = n; t-- > 0;)
    values[t] = is_observed(pattern[t]) ? scale * values[--count] : 0;
}

}  // namespace tsdep::detail
