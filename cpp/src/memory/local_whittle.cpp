#include "tsdep/local_whittle.hpp"

#include <algorithm>
#include <cmath>

#include "memory/bootstrap_bandwidth.hpp"
#include "memory/diagnosis.hpp"
#include "memory/exact_fit.hpp"
#include "memory/fixed_part.hpp"
#include "memory/robust_fit.hpp"
#include "memory/tapered_band.hpp"
#include "numerics/parallel.hpp"
#include "series/differences.hpp"
#include "spectral/dft.hpp"
#include "spectral/low_dft.hpp"

namespace tsdep {
namespace {

using namespace detail;
using Options = LocalWhittleOptions;

constexpr double kPlainExponent = 0.65;
constexpr double kRobustExponent = 0.8;

bool is_robust(const Options& options) { return options.noise || options.shifts; }
bool is_plain(const Options& options) {
  return !is_robust(options) && !options.exact && options.taper == Taper::none;
}

void check_options(const Options& options) {
  require(options.detrend >= 0 && options.detrend <= kMaxTrendDegree, "detrend is ",
          options.detrend, "; give a degree from 0 to ", kMaxTrendDegree);
  require(!options.bootstrap_bandwidth || !options.bandwidth,
          "bandwidth is given, and also to be chosen by the bootstrap; leave one out");
  require(!is_robust(options) || (!options.exact && options.taper == Taper::none),
          "noise and shifts are terms of the plain periodogram, so they go with neither the exact ",
          "form nor a taper; leave those out");
  require(!is_robust(options) || !options.bootstrap_bandwidth,
          "the bootstrap chooses a band too narrow to tell noise or shifts from memory; give ",
          "bandwidth as a number, or leave it out");
}

// The least and the most frequencies that a form can use.
std::pair<std::size_t, std::size_t> band_limits(std::size_t n, const Options& options) {
  if (is_robust(options)) return {2 * MemoryBand::kFewest, n / 2};
  if (options.taper == Taper::none) return {MemoryBand::kFewest, n / 2};
  return {MemoryBand::kFewest * taper_step(options.taper), last_tapered_frequency(n)};
}

// The periodogram at j = 1..count, of which the first m must hold something.
Buffer low_ordinates(View series, std::size_t m, std::size_t count, const std::string& name) {
  const Buffer bins = low_dft(series, count);
  require_variation_in_band(bins.complex() + 1, m, series.size(), name);
  return powers_of(bins.complex() + 1, count);
}

// What each form leaves for the diagnosis.
struct Evidence {
  std::optional<double> cycle;  // its period
  Buffer ordinates = {};        // of the untapered series, if it took them
};

Evidence estimate_robust(View series, const Options& options, LocalWhittleResult& result) {
  const std::size_t n = series.size(), m = result.bandwidth;
  const Buffer ordinates = low_ordinates(series, m, m, options.name);
  RobustFit fit = fit_robust(ordinates, n, {options.noise, options.shifts},
                             share_of_band_left(result.periods, n, m));
  result.d = fit.d;
  result.at_bound = fit.at_bound;
  result.noise_ratio = fit.noise_ratio;
  result.shift_ratio = fit.shift_ratio;
  result.profile = std::move(fit.profile);
  const Interval interval = result.conf_int();
  result.standard_error = (interval.upper - interval.lower) / (2 * normal_interval(0, 1).upper);
  result.asymptotic_standard_error = (options.noise ? 0.5 + 0.25 / fit.d : 0.5) / std::sqrt(m);
  if (!fit.shows_memory) {
    const char* others = !options.shifts ? "noise" : options.noise ? "noise and shifts" : "shifts";
    result.warnings.push_back(
        {WarningKind::convergence,
         text(others, " alone can explain the spectrum of ", options.name,
              ", so the data do not determine d, which is set to ", fit.d,
              ". Use a longer series, or allow for less.",
              options.shifts ? " A random walk has the spectrum of shifts." : "")});
  } else if (fit.at_bound) {
    result.warnings.push_back(bound_warning(std::round(fit.d), options.name));
  }
  if (!options.diagnose) return {};
  const MemoryBand band(m);
  return {towering_period(band, ordinates, band.fit(ordinates), n)};
}

// Overwrites the series, unless the exact form needs it for a second step.
Evidence estimate_tapered(Buffer& series, const Options& options, LocalWhittleResult& result) {
  const std::size_t n = series.size(), m = result.bandwidth;
  Buffer copy = options.exact ? Buffer::copy_of(series) : Buffer();
  const TaperedBand tapered =
      tapered_band((options.exact ? copy : series).data(), n, options.taper, m, options.name);
  const double d = tapered.band.fit(tapered.ordinates);
  result.d = options.exact ? refine_exact(series, m, d, tapered.standard_error) : d;
  result.standard_error = options.exact ? MemoryBand(m).standard_error() : tapered.standard_error;
  if (!options.exact) result.asymptotic_standard_error = tapered.asymptotic_standard_error;
  if (!options.diagnose) return {};
  return {towering_period(tapered.band, tapered.ordinates, d, n)};
}

// `ordinates` may be at hand, up to n / 2.
Evidence estimate_untapered(View series, Buffer ordinates, const Options& options,
                            LocalWhittleResult& result) {
  const std::size_t n = series.size(), m = result.bandwidth;
  if (ordinates.size() == 0) {
    const std::size_t wide = options.diagnose ? power_bandwidth(n, kRobustExponent) : m;
    ordinates = low_ordinates(series, m, std::max(m, wide), options.name);
  }
  const MemoryBand band(m);
  const double plain = band.fit(ordinates);
  result.d = options.exact ? fit_exact(series, m) : plain;
  result.standard_error = band.standard_error();
  if (!options.diagnose) return {};
  return {towering_period(band, ordinates, plain, n), std::move(ordinates)};
}

// At result.bandwidth. May overwrite the series.
Evidence estimate(Buffer& series, Buffer ordinates, const Options& options,
                  LocalWhittleResult& result) {
  if (is_robust(options)) return estimate_robust(series, options, result);
  result.asymptotic_standard_error = 0.5 / std::sqrt(result.bandwidth);
  Evidence evidence = options.taper == Taper::none
                          ? estimate_untapered(series, std::move(ordinates), options, result)
                          : estimate_tapered(series, options, result);
  result.at_bound = is_at_bound(result.d);
  result.standard_error /=
      std::sqrt(share_of_band_left(result.periods, series.size(), result.bandwidth));
  return evidence;
}

// The whole periodogram, after as many differences as the plain estimate needs to agree with this
// form at result.bandwidth.
Buffer stationary_ordinates(View series, Options options, LocalWhittleResult result) {
  const std::size_t n = series.size();
  if (is_plain(options)) return low_ordinates(series, result.bandwidth, n / 2, options.name);
  options.diagnose = false;
  Buffer copy = Buffer::copy_of(series);
  estimate(copy, {}, options, result);
  copy = Buffer::copy_of(series);
  const int whole = static_cast<int>(std::clamp(std::lround(result.d), 0L, 2L));
  difference_in_place(copy.data(), n, whole);
  std::fill_n(copy.data(), whole, copy[whole]);
  return low_ordinates(copy, result.bandwidth, n / 2, options.name);
}

void add_warnings(const Evidence& evidence, const Options& options, LocalWhittleResult& result) {
  const std::string& name = options.name;
  Warnings& warnings = result.warnings;
  if (result.at_bound && !is_robust(options)) warnings.push_back(bound_warning(result.d, name));
  if (evidence.cycle) {
    warnings.push_back(cycle_warning(
        *evidence.cycle, name, "distorts d. Give its period as seasons, or try seasons='auto'."));
    return;  // any other reading of d would mislead
  }
  // Outside this range, leakage has the spectrum of shifts.
  if (evidence.ordinates.size() > 0 && result.d > -0.5 && result.d < 1) {
    const View wide = evidence.ordinates.first(power_bandwidth(result.nobs, kRobustExponent));
    const auto found =
        contamination_warning(wide, result.nobs, result.d, result.standard_error, name);
    if (found) warnings.push_back(*found);
  }
  if (!options.exact && options.taper == Taper::none && result.d >= kLastNormalMemory) {
    warnings.push_back(
        {WarningKind::nonstationarity,
         name + " looks nonstationary, and the plain estimate of d is unreliable above 0.75. Use "
                "the exact form, or difference the series (for prices, take log returns)."});
  }
  if (options.taper == Taper::hurvich_chen && !options.exact && result.d >= 2) {
    warnings.push_back({WarningKind::nonstationarity,
                        name + " is too persistent for this taper. Use the exact form."});
  }
  if (result.d + 2 * result.standard_error < -0.5) {
    warnings.push_back(
        {WarningKind::assumption,
         name + " looks overdifferenced, and the estimate of d is unreliable below -0.5. Estimate "
                "d from its cumulative sums, and subtract 1."});
  }
}

}  // namespace

Interval LocalWhittleResult::conf_int(double level) const {
  return profile.rows == 0 ? normal_interval(d, standard_error, level)
                           : profile_interval(profile, level);
}

LocalWhittleResult local_whittle(View x, const LocalWhittleOptions& options) {
  require_length(x, options.name);
  check_options(options);
  LocalWhittleResult result;
  const std::size_t n = result.nobs = x.size();
  const auto [least, most] = band_limits(n, options);
  const std::size_t usual =
      power_bandwidth(n, is_robust(options) ? kRobustExponent : kPlainExponent);
  result.bandwidth = checked_bandwidth(options.bandwidth, usual, n, "bandwidth", least, most);
  Buffer series = without_fixed_part(x, options, result.periods);
  warn_if_nearly_all_zeros(x, options.name, result.warnings);

  Buffer ordinates;
  double pilot_error = 0;
  if (options.bootstrap_bandwidth) {
    ordinates = stationary_ordinates(series, options, result);
    const ChosenBandwidth chosen = bootstrap_bandwidth(ordinates);
    result.bandwidth = std::clamp(chosen.bandwidth, least, most);
    pilot_error = chosen.pilot_error;
    if (!is_plain(options)) ordinates = {};
  }
  const Evidence evidence = estimate(series, std::move(ordinates), options, result);
  // The chosen band admits a bias, which is known only as well as the pilot knows d.
  if (pilot_error > 0) result.standard_error = std::hypot(result.standard_error, pilot_error);
  add_warnings(evidence, options, result);
  return result;
}

Matrix local_whittle_path(View x, const LocalWhittleOptions& options) {
  constexpr int kBelow = 24, kAbove = 12;  // steps of a sixth of an octave
  const std::size_t centre = local_whittle(x, options).bandwidth;
  const auto [least, most] = band_limits(x.size(), options);
  std::vector<std::size_t> bandwidths{centre};
  for (int step = -kBelow; step <= kAbove; ++step) {
    const auto m = static_cast<std::size_t>(centre * std::exp2(step / 6.0));
    bandwidths.push_back(std::clamp(m, std::min(2 * least, centre), most));
  }
  std::sort(bandwidths.begin(), bandwidths.end());
  bandwidths.erase(std::unique(bandwidths.begin(), bandwidths.end()), bandwidths.end());

  Options quiet = options;
  quiet.diagnose = false;
  std::vector<double> periods;
  const Buffer series = without_fixed_part(x, options, periods);
  Matrix path(0, 4);
  for (const std::size_t m : bandwidths) {
    check_interrupt();
    LocalWhittleResult fit;
    fit.bandwidth = m;
    fit.periods = periods;
    Buffer copy = Buffer::copy_of(series);
    try {
      estimate(copy, {}, quiet, fit);
    } catch (const InputError&) {
      continue;  // so narrow a band is silent
    }
    const Interval interval = fit.conf_int();
    path.values.insert(path.values.end(), {1.0 * m, fit.d, interval.lower, interval.upper});
    ++path.rows;
  }
  return path;
}

}  // namespace tsdep
