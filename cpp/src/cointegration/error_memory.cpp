#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

#include "hermite/expansion.hpp"
#include "numerics/correlation_matrix.hpp"
#include "numerics/require.hpp"
#include "tsdep/cointegration.hpp"
#include "tsdep/nbls.hpp"

namespace tsdep::cointegration {
namespace {

using namespace detail;

constexpr double kAbsent = -std::numeric_limits<double>::infinity();
constexpr double kRounding = 1e-11;

// The powers of one volatility function, each expanded when it is first needed.
class Powers {
 public:
  Powers(const StochasticVolatility& model, const std::string& prefix)
      : model_(model), name_(prefix + "volatility") {}

  double d() const { return model_.d; }
  double mean(int power) { return expand(power).mean; }
  bool has_rank_one(int power) { return expand(power).rank == 1; }

  // 1/2 - rank (1/2 - d); absent for a constant.
  double memory(int power) {
    const std::optional<int> rank = expand(power).rank;
    return rank ? memory_at_rank(model_.d, *rank) : kAbsent;
  }

 private:
  struct Facts {
    double mean;
    std::optional<int> rank;
  };

  const Facts& expand(int power) {
    if (const auto found = known_.find(power); found != known_.end()) return found->second;
    const auto raised = RealFunction::vectorized([&](View points) {
      std::vector<double> values = model_.volatility.at(points);
      for (double& value : values) value = std::pow(value, power);
      return values;
    });
    const Expansion expansion(raised, power == 1 ? name_ : text(name_, "^", power));
    const double mean = expansion.rank(false) == 0 ? expansion.coefficients(0)[0] : 0;
    return known_[power] = {mean * expansion.norm(), expansion.rank(true)};
  }

  const StochasticVolatility& model_;
  std::string name_;
  std::map<int, Facts> known_;
};

// E a^i b^j for standard normal a and b, by Gaussian integration by parts.
double gaussian_moment(int i, int j, double correlation) {
  if (i < 0 || j < 0) return 0;
  if (i == 0) return j == 0 ? 1 : (j - 1) * gaussian_moment(0, j - 2, correlation);
  return (i - 1) * gaussian_moment(i - 2, j, correlation) +
         j * correlation * gaussian_moment(i - 1, j - 1, correlation);
}

enum class Side { x, y };

class Theory {
 public:
  Theory(const FactorModel& model, const ErrorMemoryOptions& options)
      : model_(model),
        options_(options),
        factor_(model.factor, ""),
        x_(model.x_error, "x_"),
        y_(model.y_error, "y_") {}

  // Why the power is not valid; empty if it is.
  std::string violation(int p) {
    if (moment(p, 0, Side::x) == 0) {
      return text("the factor's shock has E e^", p, " = 0, against condition (3.7)");
    }
    if (!factor_.has_rank_one(p)) {
      return text("volatility^", p, " does not have Hermite rank 1, against condition (3.7)");
    }
    for (int j = 1; j < p; ++j) {
      const bool linked = moment(j, p - j, Side::x) != 0 || moment(j, p - j, Side::y) != 0;
      if (linked && factor_.has_rank_one(j)) {
        return text("E e^", j, " e_error^", p - j, " is not 0 and volatility^", j,
                    " has Hermite rank 1, against condition (3.8)");
      }
    }
    return "";
  }

  ErrorSources sources(int p) {
    ErrorSources found{kAbsent, kAbsent, kAbsent, kAbsent, kAbsent};
    for (int j = 0; j < p; ++j) {
      // The weights of the terms in factor^j error^(p - j), up to a binomial coefficient.
      const double on_x = std::pow(model_.beta, p) * moment(j, p - j, Side::x);
      const double on_y = std::pow(model_.beta, j) * moment(j, p - j, Side::y);
      if (on_x != 0) add_error(x_, j, p, found.x_error, found.factor_and_x_error);
      if (on_y != 0) add_error(y_, j, p, found.y_error, found.factor_and_y_error);
      const double from_x = on_x == 0 ? 0 : on_x * x_.mean(p - j);
      const double from_y = on_y == 0 ? 0 : on_y * y_.mean(p - j);
      if (j > 0 && std::abs(from_x - from_y) > kRounding * std::abs(from_x)) {
        found.factor = std::max(found.factor, factor_.memory(j));
      }
    }
    return found;
  }

 private:
  void add_error(Powers& error, int j, int p, double& alone, double& with_factor) {
    const double memory = error.memory(p - j);
    if (j == 0 || factor_.mean(j) != 0) alone = std::max(alone, memory - (error.d() == 0 ? 1 : 0));
    if (j > 0) with_factor = std::max(with_factor, factor_.memory(j) + memory - 0.5);
  }

  // E e^i e_side^j.
  double moment(int i, int j, Side side) const {
    const bool is_x = side == Side::x;
    if (options_.shock_moments) {
      const int on_x = is_x ? j : 0, on_y = is_x ? 0 : j;
      const double value = options_.shock_moments(i, on_x, on_y);
      require(std::isfinite(value), "shock_moments(", i, ", ", on_x, ", ", on_y, ") is ", value,
              "; the theory needs finite moments");
      return value;
    }
    const Matrix& correlation = model_.shock_correlation;
    return gaussian_moment(i, j, correlation.values.empty() ? 0 : correlation(0, is_x ? 1 : 2));
  }

  const FactorModel& model_;
  const ErrorMemoryOptions& options_;
  Powers factor_;
  Powers x_;
  Powers y_;
};

void check_model(const FactorModel& model, const ErrorMemoryOptions& options) {
  const double d = model.factor.d;
  require(d > 0 && d < 0.5, "d is ", d, "; the factor needs long memory, between 0 and 0.5");
  for (const auto& [name, own] : {std::pair("x_d", model.x_error.d), {"y_d", model.y_error.d}}) {
    require(own >= 0 && own < d, name, " is ", own, "; an error needs a memory of at least 0 and ",
            "under the factor's d = ", d, ", or the series are not cointegrated");
  }
  const double size = std::abs(model.beta);
  require(size == 0 || (size >= 1e-12 && size <= 1e12), "beta is ", model.beta,
          "; give 0, or a size from 1e-12 to 1e12");
  const int power = options.power.value_or(2);
  require(power >= 2 && power <= kMaxPower, "power is ", power, "; give a whole number from 2 to ",
          kMaxPower);
  if (model.shock_correlation.values.empty()) return;
  require(!options.shock_moments, "give shock_correlation or shock_moments, but not both");
  require_correlation_matrix(model.shock_correlation, 3, "shock_correlation");
}

}  // namespace

ErrorMemoryResult error_memory(const FactorModel& model, const ErrorMemoryOptions& options) {
  check_model(model, options);
  Theory theory(model, options);
  const int last = std::max(kMaxSearchedPower, options.power.value_or(0));
  int least = 2;
  while (least <= last && !theory.violation(least).empty()) ++least;
  ErrorMemoryResult result;
  result.power = options.power.value_or(least > last ? 2 : least);
  const std::string violation = theory.violation(result.power);
  require(least <= last, "no power up to ", last, " is valid for this model. At power ",
          result.power, ", ", violation);
  require(violation.empty(), "power is ", result.power, ", but ", violation,
          "; the least valid power is ", least);
  result.least_power = least;

  const ErrorSources& from = result.sources = theory.sources(result.power);
  result.d_star = std::max(
      {from.factor, from.x_error, from.y_error, from.factor_and_x_error, from.factor_and_y_error});
  if (std::abs(result.d_star) < 1e-14) result.d_star = 0;
  result.d_u = std::max(result.d_star, 0.0);
  result.rate = model.factor.d - result.d_u;
  result.rate_attained = result.d_star != 0;
  return result;
}

}  // namespace tsdep::cointegration
