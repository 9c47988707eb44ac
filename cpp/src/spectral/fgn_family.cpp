#include <cmath>

#include "numerics/require.hpp"
#include "numerics/special.hpp"
#include "spectral/family.hpp"

namespace tsdep::detail {
namespace {

// A sum of terms c(s) x^-s, and its derivative by s.
struct PowerSum {
  double value = 0;
  double slope = 0;
};

// Adds the sum over j >= 0 of (x + 2 pi j)^-s: some terms, then Euler and Maclaurin's tail.
void add_aliases(double x, double s, PowerSum& total) {
  constexpr int kExplicit = 6;
  constexpr double kStep = 2 * kPi;
  // Bernoulli numbers B_2k / (2k)!
  constexpr double kCorrections[] = {1.0 / 12, -1.0 / 720, 1.0 / 30240, -1.0 / 1209600,
                                     1.0 / 47900160};
  for (int j = 0; j < kExplicit; ++j, x += kStep) {
    const double log_x = std::log(x), term = std::exp(-s * log_x);
    total.value += term;
    total.slope -= log_x * term;
  }
  const double log_x = std::log(x), term = std::exp(-s * log_x), ratio = kStep / x;
  double factor = 0.5 + 1 / (ratio * (s - 1));
  double factor_slope = -1 / (ratio * (s - 1) * (s - 1));
  double rising = s * ratio, log_slope = 1 / s, next = s + 1;
  for (const double correction : kCorrections) {
    factor += correction * rising;
    factor_slope += correction * rising * log_slope;
    rising *= next * (next + 1) * ratio * ratio;
    log_slope += 1 / next + 1 / (next + 1);
    next += 2;
  }
  total.value += term * factor;
  total.slope += term * (factor_slope - log_x * factor);
}

// k = 2 pi * sin(pi H) Gamma(2H + 1) / (2 pi) * |1 - exp(il)|^2 * sum_j |l + 2 pi j|^-(2H + 1)
class FgnFamily : public Family {
 public:
  FgnFamily() {
    lower = {0.5 - kMaxMemory};
    upper = {0.5 + kMaxMemory};
    start = {0.5};
  }

  std::vector<std::string> names() const override { return {"hurst"}; }

  void log_shape(View theta, Frequencies at, double* log_k, double* gradient) const override {
    const double hurst = theta[0], s = 2 * hurst + 1;
    require(hurst > 0 && hurst < 1, "hurst is ", hurst, "; give a value between 0 and 1");
    const double constant = std::log(std::sin(kPi * hurst)) + log_gamma(s);
    const double constant_slope = kPi / std::tan(kPi * hurst) + 2 * digamma(s);
    for (std::size_t i = 0; i < at.size; ++i) {
      PowerSum aliases;
      add_aliases(2 * kPi + at.angle[i], s, aliases);
      add_aliases(2 * kPi - at.angle[i], s, aliases);
      // The term j = 0 is factored out, since it overflows near zero.
      const double log_angle = std::log(at.angle[i]), relative = std::exp(s * log_angle);
      const double total = 1 + relative * aliases.value;
      log_k[i] = constant + 2 * at.log_gain[i] - s * log_angle + std::log(total);
      if (gradient == nullptr) continue;
      gradient[i] = constant_slope + 2 * (relative * aliases.slope - log_angle) / total;
    }
  }
};

}  // namespace

std::unique_ptr<Family> make_fgn_family() { return std::make_unique<FgnFamily>(); }

}  // namespace tsdep::detail
