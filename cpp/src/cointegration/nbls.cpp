#include "tsdep/nbls.hpp"

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <limits>

#include "cointegration/band_regression.hpp"
#include "cointegration/checked_series.hpp"
#include "cointegration/modification.hpp"
#include "cointegration/nbls_data.hpp"
#include "memory/memory_band.hpp"
#include "numerics/require.hpp"
#include "numerics/vector_math.hpp"

namespace tsdep {
namespace {

using namespace detail;

constexpr double kNoValue = std::numeric_limits<double>::quiet_NaN();
constexpr double kLevel = 0.05;

// Returns the bandwidth.
std::size_t check_options(std::size_t n, std::size_t regressors, const NblsOptions& options) {
  require_power(options.power);
  regression_names(regressors, options.names);
  require(options.method != NblsMethod::instrumented || (options.power == 2 && regressors == 1),
          "the instrumented method needs power 2 and one regressor, but power is ", options.power,
          " and x has ", regressors, "; set them so, or use the nbls method");
  const bool modified = options.method == NblsMethod::modified;
  const std::size_t m = options.bandwidth.value_or(
      modified ? power_bandwidth(n, 0.4) : static_cast<std::size_t>(std::sqrt(n)));
  const std::size_t least = (regressors + 1) / 2;
  const std::size_t most = modified ? last_modifying_frequency(n) - 1 : n / 2;
  require(m >= least && m <= most, "bandwidth is ", m, "; with ", n, " observations of ",
          regressors, regressors == 1 ? " regressor" : " regressors",
          ", give a number of frequencies from ", least, " to ", most);
  return m;
}

Matrix path_of(const NblsData& data, View ratios) {
  if (data.regressors() > 1) return regression_path(data.dfts, data.n, ratios);
  const Buffer& instrument = data.instrument.size() > 0 ? data.instrument : data.dfts[1];
  Matrix path;
  path.values = ratio_path(data.dfts[0], data.dfts[1], instrument, data.n, ratios[0]);
  path.rows = path.values.size();
  path.cols = 1;
  return path;
}

double root_of(double theta, const NblsData& data, std::size_t i, Warnings& warnings) {
  const double root = std::pow(std::abs(theta), 1.0 / data.power);
  if (data.power % 2 == 1) return std::copysign(root, theta);
  if (theta >= 0) return std::copysign(root, data.level_slopes[i]);
  warnings.push_back({WarningKind::assumption,
                      text("theta for ", data.names[i + 1], " is negative (", theta,
                           "), so beta, its even root, does not exist. A common factor would make "
                           "theta positive.")});
  return kNoValue;
}

void add_residuals(const NblsData& data, View slopes, NblsFit& fit) {
  const int exponent = data.power * data.series[0].exponent;
  // No scaled value exceeds 2 + 2 sqrt(n).
  const double headroom = data.power * std::log2(2 + 2 * std::sqrt(data.n)) + 40;
  const bool representable = exponent > -980 && exponent + headroom < 1024;
  const double unit = representable ? std::ldexp(1.0, exponent) : 1;
  std::vector<double> weights{unit};
  for (std::size_t i = 0; i < slopes.size(); ++i) {
    weights.push_back(-slopes[i] * data.scaled_ratio(i) * unit);
  }
  fit.residuals = combine_powers(data.series, weights, data.power);
  if (representable) return;
  fit.residual_scale = 1 / data.series[0].unit;
  fit.warnings.push_back(
      {WarningKind::data,
       text(data.powered_name(0), " reaches the limits of double precision, so the residuals are ",
            "divided by residual_scale^", data.power, ". The estimates are not affected.")});
}

double series_memory(const NblsData& data, std::size_t i, const MemoryBand& band) {
  const std::complex<double>* bins = data.dfts[i].complex() + 1;
  require_variation_in_band(bins, band.size(), data.n, data.powered_name(i));
  return band.fit(bins);
}

// The local Whittle estimate for the residuals, whose DFT follows from those at hand.
double residual_memory(const NblsData& data, View slopes, const MemoryBand& band) {
  const std::vector<std::complex<double>> bins = data.residual_bins(slopes, band.size());
  return is_silent(bins.data(), bins.size(), data.n) ? kNoValue : band.fit(bins.data());
}

void judge_memory_gap(const NblsData& data, MultipleNblsResult& result) {
  if (std::isnan(result.memory_residuals)) {
    result.warnings.push_back(
        {WarningKind::data, data.powered_name(0) +
                                " is fitted exactly at low frequencies, so the residuals have no "
                                "memory to estimate. Check that no series was given twice."});
    return;
  }
  // y counts too: against x alone, two unrelated series often show a gap by chance.
  std::vector<double> memories = result.memory_x;
  memories.insert(memories.begin(), result.memory_y);
  for (std::size_t i = 0; i < memories.size(); ++i) {
    if (!is_at_bound(memories[i])) continue;
    result.warnings.push_back(bound_warning(memories[i], data.powered_name(i)));
  }
  if (is_at_bound(result.memory_residuals)) {
    result.warnings.push_back(bound_warning(result.memory_residuals, "the residuals"));
  }
  const auto weakest = std::min_element(memories.begin(), memories.end());
  const double error_of_difference = std::sqrt(2.0) * result.memory_standard_error;
  result.has_memory_gap = *weakest - result.memory_residuals > error_of_difference;
  if (result.test ? result.test->pvalue <= kLevel : result.has_memory_gap) return;
  const bool like_returns = data.power == 1 && *weakest < 0.25;
  std::ostringstream evidence;
  if (result.test) evidence << " (p = " << std::setprecision(2) << result.test->pvalue << ")";
  result.warnings.push_back(
      {WarningKind::assumption,
       text("the test finds no sign of a gap in memory between the series and their residuals",
            evidence.str(),
            ". Without one the series are not cointegrated, and the estimate means nothing. ",
            like_returns ? "For returns, try power 2." : "A longer sample may show a gap.")});
}

void modify(const NblsData& data, const MemoryBand& band, MultipleNblsResult& result,
            std::vector<double>& slopes) {
  const double residual = residual_memory(data, slopes, band);
  if (std::isnan(residual)) return;  // an exact fit has no bias
  std::vector<double> gaps = result.memory_x;
  for (double& gap : gaps) gap -= residual;
  const std::vector<double> bias = narrow_band_bias(data, slopes, gaps, result.bandwidth);
  for (std::size_t i = 0; i < slopes.size(); ++i) {
    slopes[i] -= bias[i];
    result.theta[i] = slopes[i] * data.theta_ratio(i);
  }
}

void judge_instrument(const NblsData& data, NblsFit& fit) {
  const std::size_t parts = 2 * fit.bandwidth;
  const double *x = data.dfts[1].data() + 2, *z = data.instrument.data() + 2;
  const double cross = dot(x, z, parts), explained = cross * cross / dot(z, z, parts);
  // The usual rule for instruments: an F statistic of 10 in the first stage.
  if (explained * (parts - 1) >= 10 * (dot(x, x, parts) - explained)) return;
  fit.warnings.push_back(
      {WarningKind::assumption,
       text("the product of the series is a weak instrument for ", data.powered_name(1),
            ", as it is when beta is near 0, so the estimate is erratic. Use the nbls method.")});
}

}  // namespace

MultipleNblsResult nbls(View y, const std::vector<View>& x, const NblsOptions& options) {
  require_length(y, options.names.empty() ? "y" : options.names[0]);
  MultipleNblsResult result;
  result.nobs = y.size();
  result.bandwidth = check_options(y.size(), x.size(), options);
  const bool modified = options.method == NblsMethod::modified;
  const MemoryBand band(y.size(), options.memory_bandwidth, "memory_bandwidth",
                        modified ? 0.6 : 0.65);
  const NblsData data(y, x, options, result.warnings);

  std::vector<double> ratios, slopes;
  for (std::size_t i = 0; i < x.size(); ++i) {
    result.memory_x.push_back(series_memory(data, i + 1, band));
    ratios.push_back(data.theta_ratio(i));
  }
  result.memory_y = series_memory(data, 0, band);
  result.path = path_of(data, ratios);
  for (std::size_t i = 0; i < x.size(); ++i) {
    const double theta = result.path(result.bandwidth - 1, i);
    require(std::isfinite(theta), "the lowest ", result.bandwidth, " frequencies do not determine ",
            "theta; raise bandwidth, or drop a regressor that the others determine");
    result.theta.push_back(theta);
    result.ols.push_back(data.ols_slopes[i] * ratios[i]);
    slopes.push_back(theta / ratios[i]);
  }
  if (modified) modify(data, band, result, slopes);
  for (std::size_t i = 0; i < x.size(); ++i) {
    result.beta.push_back(root_of(result.theta[i], data, i, result.warnings));
  }
  add_residuals(data, slopes, result);
  result.test = data.test;
  result.memory_residuals = residual_memory(data, slopes, band);
  result.memory_standard_error = band.standard_error();
  result.memory_bandwidth = band.size();
  judge_memory_gap(data, result);
  if (options.method == NblsMethod::instrumented) judge_instrument(data, result);
  return result;
}

NblsResult nbls(View y, View x, const NblsOptions& options) {
  MultipleNblsResult all = nbls(y, std::vector<View>{x}, options);
  NblsResult one;
  one.theta = all.theta[0];
  one.beta = all.beta[0];
  one.ols = all.ols[0];
  one.memory_x = all.memory_x[0];
  one.path = std::move(all.path.values);
  static_cast<NblsFit&>(one) = std::move(static_cast<NblsFit&>(all));
  return one;
}

}  // namespace tsdep
