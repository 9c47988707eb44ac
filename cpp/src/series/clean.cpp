#include "tsdep/clean.hpp"

#include "series/streams.hpp"

namespace tsdep {

Cleaned clean(View x, const CleanOptions& options) {
  using namespace detail;
  const Drivers drivers =
      prepare_drivers(options.given, options.seasons, options.mask_missing, x.size());
  Surprises surprises =
      find_surprises(x, options.name, options.seasons, drivers, options.mask_missing);
  Cleaned cleaned{surprises.cleaning, {}};
  Streams streams = make_streams(std::move(surprises), options.name, drivers, 1);
  cleaned.shocks = std::move(streams.features[kShock].values);
  for (std::size_t t = 0; t < x.size(); ++t) {
    if (!is_observed(x[t])) cleaned.shocks[t] = NAN;
  }
  return cleaned;
}

}  // namespace tsdep
