#include "independence/design.hpp"

#include "independence/calibration/bartlett.hpp"
#include "numerics/fft.hpp"
#include "series/checks.hpp"
#include "series/signs.hpp"

namespace tsdep::detail {
namespace {

// The filter is fitted from the first value to the last, and the residuals keep their rows.
Prepared masked_residuals(const Test& test, View x, int side, const std::string& name,
                          std::optional<WhittleResult>* fit) {
  const ObservedRows rows = ObservedRows::of(x);
  Values stretch(x.begin() + rows.first, x.begin() + rows.last);
  const std::size_t length = stretch.size();
  require_length(stretch, name);
  // A test that smears lags whitens by FFT. FFTW takes longer to plan a new length than the rest
  // takes, and a ragged panel has hundreds.
  if (length < x.size() && test.smears_lags()) {
    stretch.resize(fast_length(length), NAN);
  }
  const std::size_t padded = stretch.size();
  Prepared prepared = test.residuals(bridged(std::move(stretch), false), side, name, fit);
  const std::size_t dropped = padded - prepared.n;
  Values pattern(x.begin() + dropped, x.end());
  std::fill_n(pattern.begin(), rows.first, NAN);
  Buffer placed = Buffer::zeros(pattern.size());
  std::copy_n(prepared.buffer.data(), length - dropped, placed.data() + rows.first);
  blank_gaps(placed.data(), pattern, name);
  prepared.buffer = std::move(placed);
  prepared.n = pattern.size();
  prepared.traits.edge = 0;  // the sizes of the values allow for it, wherever it now lies
  return prepared;
}

}  // namespace

Design::Design(const Test& chosen, std::size_t length)
    : LagSum(chosen.lag_sum(length)),
      test(chosen),
      calibration(chosen.common().calibration),
      white(*this) {
  require(calibration != Calibration::studentized || test.has_single_features(),
          "calibration is 'studentized', which needs one feature for each series, and a moment of "
          "0 has many; give 'bartlett' or 'auto', or moments of at least 1");
  require(calibration != Calibration::bartlett || contribution_count() <= kMostBartlettLags,
          "calibration is 'bartlett', which takes at most ", kMostBartlettLags, " lags, and here ",
          contribution_count(),
          " have weight; lower the bandwidth or max_lag, take a kernel that "
          "ends at the bandwidth, or give 'auto'");
}

Prepared treated_residuals(const Test& test, const Treatment& treatment, View x, int side,
                           const std::string& name, std::optional<WhittleResult>* fit) {
  Cleaning done;
  Values treated = treatment.apply(x, name, &done);
  Prepared prepared;
  if (!has_nan(treated)) {
    prepared = test.residuals(treated.empty() ? x : View(treated), side, name, fit);
  } else if (test.has_single_features()) {
    prepared = masked_residuals(test, treated, side, name, fit);
  } else {
    prepared = test.residuals(bridged(std::move(treated), true), side, name, fit);
  }
  prepared.cleaning = std::move(done);
  if (treatment.masks() && has_nan(x))
    prepared.rows = RowSet(x.slice(x.size() - prepared.n, prepared.n));
  if (!prepared.rows.is_whole() && !test.has_single_features()) {
    prepared.warnings.push_back(
        {WarningKind::data,
         "a moment of 0 cannot mask gaps, so those of " + name +
             " were filled with draws from its own model. The p-value holds, with less power."});
  }
  if (!treatment.cleans()) {
    // Squares of returns often rest on one value, and the calibration allows for that.
    const double share = prepared.traits.is_power ? 0.95 : 0.5;
    warn_of_extreme_value(prepared.values(), share, x, name, prepared.warnings);
  }
  return prepared;
}

void require_maskable(const Test& test, bool mask_missing) {
  const Calibration calibration = test.common().calibration;
  const bool by_sizes =
      calibration == Calibration::automatic || calibration == Calibration::studentized;
  require(!mask_missing || by_sizes,
          "missing is 'mask', but this calibration takes every lag to have all its pairs, and "
          "cannot mask gaps; set calibration to 'auto' or 'studentized'");
}

Prepared Design::prepare(const Treatment& treatment, View x, int side, const std::string& name,
                         std::optional<WhittleResult>* fit) const {
  Prepared prepared = treated_residuals(test, treatment, x, side, name, fit);
  describe_traits(*this, prepared.values(), prepared.features, prepared.traits);
  return prepared;
}

}  // namespace tsdep::detail
