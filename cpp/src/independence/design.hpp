// What a test computes, given its options and the length of the series but not their values.
#pragma once

#include "numerics/chi_square_mixture.hpp"
#include "numerics/cross_products.hpp"
#include "tsdep/independence.hpp"

namespace tsdep::detail {

// Every statistic is built on a weighted sum of energies, one for each lag. For two single features
// the energy is n times a squared correlation.
struct Design {
  enum class Test { spectral, ecf, hong, haugh, koch_yang };

  // Refuses impossible options. `length` is that of the series before prewhitening.
  Design(const TestOptions& options, std::size_t length);

  int lag(std::size_t index) const { return first_lag + static_cast<int>(index); }
  std::size_t overlap(std::size_t index) const { return n - std::abs(lag(index)); }

  // The sum of the squares of the triangle 1 - |k| / (span + 1).
  double window_power() const { return 1 + span * (2.0 * span + 1) / (3.0 * (span + 1)); }

  // Turns the cross-products at the lags -reach..reach into the energy at each of this design's.
  // For the characteristic-function test they must have been centred on their overlaps.
  void to_energies(const double* products, double* energies) const;

  // The paper's statistic. `trace` and `square_trace` are the sum of the products of the two
  // series' feature variances, and of their squares: the paper's C and D.
  double statistic(double sum, double trace, double square_trace) const;
  double asymptotic_log_pvalue(double statistic) const;

  // Writes each lag's share of the statistic, from first_lag on, and returns the lag with the
  // largest. `products` is needed only with a span.
  int contributions(const double* energies, const double* products, double trace,
                    double square_trace, double* out) const;
  std::size_t contribution_count() const { return weights.size() + span; }

  Test test = Test::spectral;
  Calibration calibration = Calibration::automatic;
  bool single_features = true;  // false where a series has characteristic-function features
  bool powers = false;          // whether both series are raised to a power of 2 or more
  std::size_t n = 0;            // residuals in each series
  double bandwidth = 0;
  Ends ends = Ends::zero;
  std::size_t reach = 0;  // the largest lag in size
  std::size_t span = 0;   // Koch and Yang's energy at lag j covers the lags j .. j + span
  int first_lag = 0;
  std::vector<double> weights;
  // The sum's law for Gaussian white noise, with single features.
  ChiSquareMixture null;
  // The lags in a few groups of like weight, for outliers that meet at one of them.
  std::vector<ChiSquareMixture::Term> jump_weights;
  // The weights' autocorrelation at profile_lags(): how far a series' own autocorrelation there
  // ties neighbouring energies together.
  std::vector<double> weight_overlap;

 private:
  void configure(const SpectralTestOptions& options);
  void configure(const HongTestOptions& options);
  void configure(const EcfTestOptions& options);
  void configure(const HaughTestOptions& options);
  void configure(const KochYangTestOptions& options);
  void set_lags(std::size_t last, Direction direction);
  void set_kernel_weights(const HongTestOptions& options);
  void set_null();
  double null_share(std::size_t index) const;

  // The statistic is (sum - centre * C) / (spread * sqrt(D)).
  double centre_ = 0;
  double spread_ = 1;
};

// The given max_lag, checked, or else floor(3 n^0.2).
std::size_t choose_max_lag(std::optional<int> given, std::size_t n);

const PairOptions& pair_options(const TestOptions& options);

}  // namespace tsdep::detail
