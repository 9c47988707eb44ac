#include "analysis/side.hpp"

#include "numerics/linear_algebra.hpp"
#include "numerics/vector_math.hpp"
#include "series/checks.hpp"
#include "series/transform.hpp"

namespace tsdep::detail {
namespace {

std::vector<double> variances_of(const Streams& streams) {
  Matrix covariance(kFeatureCount, kFeatureCount);
  for (std::size_t a = 0; a < kFeatureCount; ++a) {
    for (std::size_t b = 0; b <= a; ++b) {
      const Values &u = streams.features[a].values, &v = streams.features[b].values;
      if (u.empty() || v.empty()) continue;
      const double correlation = a == b ? 1 : dot(u.data(), v.data(), u.size()) / streams.count;
      covariance(a, b) = covariance(b, a) =
          std::sqrt(kFeatureWeights[a] * kFeatureWeights[b]) * correlation;
    }
  }
  std::vector<double> variances = symmetric_eigenvalues(covariance);
  while (variances.back() < 1e-6) variances.pop_back();
  return variances;
}

}  // namespace

CleanedSide::CleanedSide(View x, const std::string& name, const CleanOptions& options,
                         const Drivers& drivers) {
  Surprises surprises = find_surprises(x, name, options.seasons, drivers, options.mask_missing);
  cleaning = surprises.cleaning;
  series = std::move(surprises.adjusted);
  side.name = name;
  if (cleaning.differenced) {
    side.name = text(cleaning.logarithm ? "log " : "", "change in ", name);
    warnings.push_back(
        {WarningKind::nonstationarity,
         text(name, " looks nonstationary: it wanders or trends, as prices and levels do. Its ",
              cleaning.logarithm ? "log differences (returns)" : "differences",
              " were tested instead, so the result is about changes, not about a long-run link ",
              "between levels.")});
  }
  Values there = has_nan(series) ? observed_values(series) : Values();
  const View counted = there.empty() ? series : there;
  LocalWhittleOptions plain{std::nullopt, false, side.name};
  plain.diagnose = false;
  memory = local_whittle(counted, plain);

  side.rows = RowSet(x);
  side.differenced = cleaning.differenced;
  side.follows_calendar = cleaning.detrended || !cleaning.periods.empty() ||
                          !cleaning.level_breaks.empty() || !cleaning.variance_breaks.empty();
  const bool whole = counted.size() + (cleaning.differenced ? 1 : 0) == x.size();
  side.suits_spectral_test =
      whole && drivers.empty() && memory.d < 0.5 && roughness_share(counted) >= 1;
  if (!there.empty()) series = zero_filled(series);
  there = Values();

  side.streams = make_streams(std::move(surprises), name, drivers, kFeatureCount);
  side.feature_variances = variances_of(side.streams);
}

void require_valid_level(double level) {
  require(level > 0 && level < 1, "level is ", level,
          "; give a number between 0 and 1, such as 0.05");
}

std::size_t first_tested_row(const Side& x, const Side& y) {
  return x.differenced || y.differenced ? 1 : 0;
}

std::size_t tested_count(const Side& x, const Side& y) {
  return std::max<std::size_t>(
             1, x.rows.shared_count(y.rows, x.streams.features[kShock].values.size())) -
         first_tested_row(x, y);
}

Transform CleanedSide::transform() const {
  if (cleaning.differenced) return cleaning.logarithm ? Transform::logdiff : Transform::diff;
  return cleaning.detrended ? Transform::detrend : Transform::none;
}

}  // namespace tsdep::detail
