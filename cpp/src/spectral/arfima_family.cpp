#include <algorithm>
#include <array>

#include "numerics/pack_math.hpp"
#include "numerics/require.hpp"
#include "numerics/vector_math.hpp"
#include "spectral/autoregression.hpp"
#include "spectral/family.hpp"

namespace tsdep::detail {
namespace {

constexpr double kMaxPartial = 1 - 1e-6;

// Adds sign * log |P|^2 to log_k, for P(z) = 1 + sign * (c[0] z + c[1] z^2 + ...) on the unit
// circle: sign is -1 for the AR polynomial and +1 for the MA one. Either way the derivative by
// c[k-1] is 2 Re(z^k / P), written to rows that are `stride` apart.
void add_polynomial(View c, double sign, const double* cosine, const double* sine, std::size_t size,
                    double* log_k, double* gradient, std::size_t stride) {
  vectorized([=](auto simd) {
    using Pack = PackOf<decltype(simd)>;
    // Each step waits for the last, so three packs of frequencies go together.
    constexpr std::size_t kPacks = 3, kRun = kPacks * decltype(simd)::kLanes;
    for (std::size_t first = 0; first < size; first += kRun) {
      const std::size_t count = std::min(kRun, size - first);
      double spare[kRun] = {};
      const auto read = [&](const double* from, Pack* to) TSDEP_INLINED {
        if (count < kRun) from = std::copy_n(from, count, spare) - count;
        for (std::size_t p = 0; p < kPacks; ++p) to[p] = simd.load(from + p * simd.kLanes);
      };
      const auto write = [&](const Pack* from, double* to) TSDEP_INLINED {
        for (std::size_t p = 0; p < kPacks; ++p)
          store((count < kRun ? spare : to) + p * simd.kLanes, from[p]);
        if (count < kRun) std::copy_n(spare, count, to);
      };
      Pack z_re[kPacks], z_im[kPacks], re[kPacks] = {}, im[kPacks] = {}, logs[kPacks];
      read(cosine + first, z_re);
      read(sine + first, z_im);
      read(log_k + first, logs);
      const auto rotate = [&](double then_add) TSDEP_INLINED {
        for (std::size_t p = 0; p < kPacks; ++p) {
          const Pack turned = re[p] * z_re[p] + (then_add - im[p] * z_im[p]);
          im[p] = re[p] * z_im[p] + im[p] * z_re[p];
          re[p] = turned;
        }
      };
      for (Pack& highest : re) highest += sign * c[c.size() - 1];
      for (std::size_t k = c.size() - 1; k > 0; --k) rotate(sign * c[k - 1]);
      rotate(1);
      for (std::size_t p = 0; p < kPacks; ++p) {
        const Pack power = re[p] * re[p] + im[p] * im[p] + 1e-300;
        logs[p] += sign * pack_log(power);
        if (gradient == nullptr) continue;
        re[p] *= 2.0 / power;
        im[p] *= -(2.0 / power);
      }
      write(logs, log_k + first);
      for (std::size_t k = 0; gradient != nullptr && k < c.size(); ++k) {
        rotate(0);
        write(re, gradient + k * stride + first);
      }
    }
  });
}

class ArfimaFamily : public Family {
 public:
  ArfimaFamily(bool fractional, std::size_t p, std::size_t q)
      : first_ar_(fractional ? 1 : 0), p_(p), q_(q) {
    upper.assign(first_ar_ + p + q, kMaxPartial);
    if (fractional) upper[0] = kMaxMemory;
    lower.resize(upper.size());
    std::transform(upper.begin(), upper.end(), lower.begin(), std::negate<>());
    start.assign(upper.size(), 0.0);
    log_integrates_to_zero = true;
  }

  std::vector<std::string> names() const override {
    std::vector<std::string> all(first_ar_, "d");
    for (std::size_t k = 1; k <= p_; ++k) all.push_back("ar" + std::to_string(k));
    for (std::size_t k = 1; k <= q_; ++k) all.push_back("ma" + std::to_string(k));
    return all;
  }

  std::string bound_name(std::size_t i) const override {
    if (i < first_ar_) return "d";
    return i < first_ma() ? "ar" : "ma";
  }

  void log_shape(View theta, Frequencies at, double* log_k, double* gradient) const override {
    const double d = first_ar_ > 0 ? theta[0] : 0;
    vectorized([=, with_slope = first_ar_ > 0 && gradient != nullptr] {
      for (std::size_t i = 0; i < at.size; ++i) log_k[i] = -2 * d * at.log_gain[i];
      if (!with_slope) return;
      for (std::size_t i = 0; i < at.size; ++i) gradient[i] = -2 * at.log_gain[i];
    });
    for (const Polynomial& part : polynomials()) {
      if (part.order == 0) continue;
      add_polynomial(theta.slice(part.first, part.order), part.sign, at.cosine, at.sine, at.size,
                     log_k, gradient != nullptr ? gradient + part.first * at.size : nullptr,
                     at.size);
    }
  }

  std::vector<double> to_theta(View free, Matrix* jacobian) const override {
    std::vector<double> theta = Family::to_theta(free, jacobian);
    for (const Polynomial& part : polynomials()) {
      Matrix block;
      const std::vector<double> ar = ar_from_partials(free.slice(part.first, part.order),
                                                      jacobian != nullptr ? &block : nullptr);
      for (std::size_t i = 0; i < part.order; ++i) {
        theta[part.first + i] = -part.sign * ar[i];
        for (std::size_t j = 0; j < block.cols; ++j) {
          (*jacobian)(part.first + i, part.first + j) = -part.sign * block(i, j);
        }
      }
    }
    return theta;
  }

  std::vector<double> to_free(View theta) const override {
    std::vector<double> free(theta.begin(), theta.end());
    for (const Polynomial& part : polynomials()) {
      double* values = free.data() + part.first;
      for (std::size_t i = 0; i < part.order; ++i) values[i] *= -part.sign;
      const std::vector<double> partials = partials_from_ar({values, part.order});
      std::copy(partials.begin(), partials.end(), values);
    }
    return free;
  }

 private:
  struct Polynomial {
    std::size_t first;
    std::size_t order;
    double sign;
  };

  std::size_t first_ma() const { return first_ar_ + p_; }
  std::array<Polynomial, 2> polynomials() const {
    return {{{first_ar_, p_, -1}, {first_ma(), q_, 1}}};
  }

  std::size_t first_ar_, p_, q_;
};

}  // namespace

std::unique_ptr<Family> make_arfima_family(bool fractional, int p, int q) {
  require(p != kAutoOrder, "the model's order p is automatic, but this needs a fixed one; ",
          "give p as a number");
  require(p >= 0 && p <= kMaxOrder, "the order p is ", p, "; give one from 0 to ", kMaxOrder);
  require(q >= 0 && q <= kMaxOrder, "the order q is ", q, "; give one from 0 to ", kMaxOrder);
  return std::make_unique<ArfimaFamily>(fractional, p, q);
}

}  // namespace tsdep::detail
