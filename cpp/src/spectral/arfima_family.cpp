#include <algorithm>
#include <array>

#include "numerics/require.hpp"
#include "numerics/simd.hpp"
#include "numerics/vector_math.hpp"
#include "spectral/autoregression.hpp"
#include "spectral/family.hpp"

namespace tsdep::detail {
namespace {

constexpr double kMaxPartial = 1 - 1e-6;
constexpr std::size_t kPiece = 256;

// Adds sign * log |P|^2 to log_k, for P(z) = 1 + sign * (c[0] z + c[1] z^2 + ...) on the unit
// circle: sign is -1 for the AR polynomial and +1 for the MA one. Either way the derivative by
// c[k-1] is 2 Re(z^k / P), written to rows that are `stride` apart.
void add_polynomial(View c, double sign, const double* cosine, const double* sine, std::size_t size,
                    double* log_k, double* gradient, std::size_t stride) {
  vectorized([=] {
    if (size == 0) return;
    double re[kPiece], im[kPiece], power[kPiece];
    const auto rotate = [&](double then_add) {
      for (std::size_t i = 0; i < size; ++i) {
        const double turned = re[i] * cosine[i] - im[i] * sine[i];
        im[i] = re[i] * sine[i] + im[i] * cosine[i];
        re[i] = turned + then_add;
      }
    };
    std::fill_n(re, size, sign * c[c.size() - 1]);
    std::fill_n(im, size, 0.0);
    for (std::size_t k = c.size() - 1; k > 0; --k) rotate(sign * c[k - 1]);
    rotate(1);
    for (std::size_t i = 0; i < size; ++i) power[i] = re[i] * re[i] + im[i] * im[i] + 1e-300;
    if (gradient != nullptr) {
      for (std::size_t i = 0; i < size; ++i) {
        const double scale = 2 / power[i];
        re[i] *= scale;
        im[i] *= -scale;
      }
      for (std::size_t k = 0; k < c.size(); ++k) {
        rotate(0);
        std::copy_n(re, size, gradient + k * stride);
      }
    }
    log_each(power, power, size);
    for (std::size_t i = 0; i < size; ++i) log_k[i] += sign * power[i];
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
    for (std::size_t i = 0; i < at.size; i += kPiece) {
      for (const Polynomial& part : polynomials()) {
        if (part.order == 0) continue;
        add_polynomial(theta.slice(part.first, part.order), part.sign, at.cosine + i, at.sine + i,
                       std::min(kPiece, at.size - i), log_k + i,
                       gradient != nullptr ? gradient + part.first * at.size + i : nullptr,
                       at.size);
      }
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
