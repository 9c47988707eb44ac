#include <algorithm>
#include <cmath>
#include <numeric>

#include "hermite/expansion.hpp"
#include "hermite/moment_bounds.hpp"
#include "numerics/correlation_matrix.hpp"
#include "numerics/require.hpp"
#include "tsdep/hermite.hpp"

namespace tsdep::hermite {
namespace {

using namespace detail;

// This many moments take milliseconds, and are worth spending to meet the paper's looser bound.
constexpr double kCheapMoments = 2e6;
// This many take a fraction of a second, so a request that fails is still refused promptly.
constexpr double kTrialMoments = 3e7;

// The functions, each divided by its norm.
struct Normalised {
  Coefficients coefficients;
  std::vector<double> errors;
};

// How far to expand: until the terms beyond cannot matter, or as far as could ever be summed.
int expansion_order(const std::vector<double>& row_sums, double tolerance, int least) {
  const int most = row_sums.size() <= 2 ? kMaxSeriesOrder : 1000;
  int order = std::max(kMaxOrder, least);
  while (order < most && far_tail(row_sums, order) > tolerance / 4)
    order = std::min(2 * order, most);
  return order;
}

Normalised normalise(const std::vector<Expansion>& expansions, int order) {
  Normalised functions;
  for (const Expansion& expansion : expansions) {
    functions.coefficients.push_back(expansion.coefficients(order));
    functions.errors.push_back(expansion.relative_error());
  }
  return functions;
}

// A variable that is correlated with no other enters only through its mean.
Coefficients without_idle_degrees(Coefficients coefficients, const std::vector<double>& row_sums) {
  for (std::size_t j = 0; j < coefficients.size(); ++j) {
    if (row_sums[j] == 0) coefficients[j].resize(1);
  }
  return coefficients;
}

class Summation {
 public:
  Summation(Coefficients coefficients, const Matrix& correlation, int reach)
      : coefficients_(std::move(coefficients)),
        correlation_(correlation),
        counts_(count_moments(coefficients_, reach)) {}

  std::vector<double> up_to(int order) const {
    require_affordable(order);
    MomentSeries series(coefficients_, correlation_, order);
    std::vector<double> terms;
    for (int q = 0; q <= order; ++q) terms.push_back(series.next_term());
    return terms;
  }

  std::vector<double> to_tolerance(const MomentBounds& bounds, double tolerance) const {
    const std::optional<int> by_paper = bounds.paper_order(tolerance);
    if (by_paper && counts_[*by_paper] <= kCheapMoments) return up_to(*by_paper);
    const std::optional<int> by_majorant = bounds.majorant_order(tolerance);
    if (by_majorant && counts_[*by_majorant] <= kMaxMoments) return up_to(*by_majorant);
    // Terms of both signs may die out long before their majorant does, which is worth a short try.
    require_affordable(bounds.first_term());
    std::vector<double> terms;
    if (dies_out(bounds.first_term(), tolerance, terms)) return terms;
    if (by_majorant) require_affordable(*by_majorant);
    refuse("the series has not died out by order ", terms.size() - 1, ", after ",
           counts_[terms.size() - 1], " terms: the correlations are too strong for these ",
           "functions. Give a larger tol, or an order to get a partial sum. Where two variables ",
           "are the same, multiply their functions into one");
  }

 private:
  int last_order_within(double moments) const {
    const auto beyond = std::upper_bound(counts_.begin(), counts_.end(), moments);
    return static_cast<int>(beyond - counts_.begin()) - 1;
  }

  void require_affordable(int order) const {
    // The count stops at the highest order that was expanded.
    const double count = counts_[std::min<std::size_t>(order, counts_.size() - 1)];
    require(count <= kMaxMoments, "summing to order ", order, " for ", coefficients_.size(),
            " functions takes ", count, " terms, over the limit of ", kMaxMoments,
            "; use fewer functions, a larger tol, or an order of at most ",
            last_order_within(kMaxMoments));
  }

  bool dies_out(int first_term, double tolerance, std::vector<double>& terms) const {
    constexpr int kFewestQuiet = 8, kMostQuiet = 64;
    constexpr double kDiverging = 1e12;
    const int last = last_order_within(kTrialMoments);
    MomentSeries series(coefficients_, correlation_, last);
    for (int q = 0; q <= last && (q == 0 || std::abs(terms.back()) < kDiverging); ++q) {
      terms.push_back(series.next_term());
      // Terms that have taken q steps to fall this far need a fraction of q more to fade.
      const auto small = [&](double term) { return std::abs(term) * (1 + q / 8.0) <= tolerance; };
      const int quiet = std::clamp(q / 4, kFewestQuiet, kMostQuiet);
      if (q >= first_term + quiet && std::all_of(terms.end() - quiet, terms.end(), small)) {
        return true;
      }
    }
    return false;
  }

  Coefficients coefficients_;
  const Matrix& correlation_;
  std::vector<double> counts_;
};

void check_arguments(std::size_t count, const Matrix& correlation,
                     const CrossMomentOptions& options) {
  require(count >= 1 && count <= kMaxFunctions, "functions has ", count,
          " entries; give from 1 to ", kMaxFunctions);
  require_correlation_matrix(correlation, count, "correlation");
  require(options.tol >= 1e-15 && options.tol < 1, "tol is ", options.tol,
          "; give a number from 1e-15 up to 1");
  const int order = options.order.value_or(0);
  require(order >= 0 && order <= kMaxSeriesOrder, "order is ", order,
          "; give a whole number from 0 to ", kMaxSeriesOrder);
}

double product_of_norms(const std::vector<Expansion>& expansions) {
  double fraction = 1;
  int exponent = 0;
  for (const Expansion& expansion : expansions) {
    int more = 0;
    fraction *= std::frexp(expansion.norm(), &more);
    exponent += more;
  }
  const double sigma = std::ldexp(fraction, exponent);
  require(fraction == 0 || (sigma > 1e-290 && sigma < 1e290),
          "the product of the functions is beyond double precision; rescale them");
  return sigma;
}

}  // namespace

CrossMomentResult cross_moment(const std::vector<RealFunction>& functions,
                               const Matrix& correlation, const CrossMomentOptions& options) {
  check_arguments(functions.size(), correlation, options);
  std::vector<Expansion> expansions;
  expansions.reserve(functions.size());
  for (std::size_t j = 0; j < functions.size(); ++j) {
    expansions.emplace_back(functions[j], text("functions[", j, "]"), options.breakpoints);
  }
  CrossMomentResult result;
  const double sigma = result.sigma = product_of_norms(expansions);
  // Below rounding, more terms change nothing.
  const double tolerance = std::max(options.tol / std::max(sigma, 1.0), 1e-16);
  const std::vector<double> row_sums = off_diagonal_sums(correlation);
  const int reach = expansion_order(row_sums, tolerance, options.order.value_or(0));
  const Normalised normalised = normalise(expansions, reach);
  const MomentBounds bounds(normalised.coefficients, normalised.errors, row_sums);
  const Summation summation(without_idle_degrees(normalised.coefficients, row_sums), correlation,
                            reach);

  result.terms =
      options.order ? summation.up_to(*options.order) : summation.to_tolerance(bounds, tolerance);
  result.order = static_cast<int>(result.terms.size()) - 1;
  const auto scaled = [&](double fraction) { return sigma == 0 ? 0 : sigma * fraction; };
  for (int q = 0; q <= result.order; ++q) {
    result.terms[q] = scaled(result.terms[q]);
    result.term_bounds.push_back(scaled(bounds.paper_term(q)));
  }
  result.value = std::accumulate(result.terms.rbegin(), result.terms.rend(), 0.0);
  require(std::isfinite(result.value), "the terms up to order ", result.order,
          " overflow, as the series diverges; give a lower order");
  const double paper_tail = bounds.paper_tail(result.order);
  result.error_bound = scaled(paper_tail + bounds.quadrature_error());
  result.tight_bound =
      scaled(std::min(paper_tail, bounds.tight_tail(result.order)) + bounds.quadrature_error());
  result.tau = bounds.tau();
  result.ranks = bounds.ranks();
  return result;
}

}  // namespace tsdep::hermite
