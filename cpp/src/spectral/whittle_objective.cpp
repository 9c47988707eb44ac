#include "spectral/whittle_objective.hpp"

#include <algorithm>

#include "numerics/parallel.hpp"
#include "numerics/simd.hpp"
#include "numerics/special.hpp"
#include "numerics/vector_math.hpp"

namespace tsdep::detail {
namespace {

constexpr std::size_t kPiece = 256;

// The mean over (0, pi), on panels that halve towards a possible logarithmic singularity at 0.
struct LogIntegralRule {
  FrequencyGrid nodes;
  std::vector<double> weights;

  LogIntegralRule() {
    const QuadratureRule gauss = gauss_legendre(12);
    std::vector<double> angles;
    double upper = kPi;
    while (upper > 3e-6) {
      const double width = std::min(upper / 2, kPi / 128);
      for (std::size_t i = 0; i < gauss.nodes.size(); ++i) {
        angles.push_back(upper - width * (1 + gauss.nodes[i]) / 2);
        weights.push_back(gauss.weights[i] * width / (2 * kPi));
      }
      upper -= width;
    }
    // The rest is exact for a + b log(l) with one node. A density that is written with 1 - cos(l)
    // could not be asked about much lower frequencies.
    angles.push_back(upper / std::exp(1.0));
    weights.push_back(upper / kPi);
    nodes = FrequencyGrid(angles);
  }
};

// A parameter that only rescales the density has no information but rounding, by which a Newton
// step must not be divided.
void clear_pure_scales(WhittleTerms& terms) {
  Matrix& information = terms.information;
  for (std::size_t k = 0; k < information.rows; ++k) {
    if (information(k, k) > 1e-12 * terms.mean_score[k] * terms.mean_score[k]) continue;
    for (std::size_t j = 0; j < information.rows; ++j) information(k, j) = information(j, k) = 0;
  }
}

// a' m a
Matrix congruent(const Matrix& m, const Matrix& a) {
  const std::size_t size = m.rows;
  Matrix half(size, size), result(size, size);
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t k = 0; k < size; ++k) {
      for (std::size_t j = 0; j < size; ++j) half(i, j) += m(i, k) * a(k, j);
    }
  }
  for (std::size_t k = 0; k < size; ++k) {
    for (std::size_t i = 0; i < size; ++i) {
      for (std::size_t j = 0; j < size; ++j) result(i, j) += a(k, i) * half(k, j);
    }
  }
  return result;
}

}  // namespace

WhittleTerms WhittleObjective::evaluate(View theta, bool with_information) {
  const OrdinateRule& rule = *data_.rule;
  const std::size_t size = family_.size(), count = rule.nodes.size();
  const std::size_t piece = family_.calls_user_code ? count : std::min(count, kPiece);
  if (scratch_.size() == 0) scratch_ = Buffer((2 * size + 3) * piece);

  // sums[0] holds the sums of log k and of its gradient, weighted by I / k; sums[1] their means.
  Matrix sums(2, size + 1);
  WhittleTerms terms;
  if (with_information) terms.information = Matrix(size, size);
  for (std::size_t first = 0; first < count; first += piece) {
    if (first % (64 * kPiece) == 63 * kPiece) check_interrupt();
    const std::size_t length = std::min(piece, count - first);
    double* ratio = scratch_.data();
    double* uniform = ratio + length;
    double* log_k = uniform + length;
    double* scores = log_k + length;
    family_.log_shape(theta, rule.nodes.slice(first, length), log_k, scores);
    std::copy_n(&rule.uniform[first], length, uniform);
    vectorized([=, weights = &data_.weights[first]] {
      for (std::size_t i = 0; i < length; ++i) ratio[i] = -log_k[i];
      exp_each(ratio, ratio, length);
      for (std::size_t i = 0; i < length; ++i) ratio[i] *= weights[i];
    });
    terms.mean_ratio += sum({ratio, length});
    add_dot_products({ratio, 2, length}, {log_k, size + 1, length}, length, sums.row(0));
    if (!with_information) continue;
    double* weighted = scores + size * length;
    vectorized([=] {
      for (std::size_t k = 0; k < size; ++k) {
        for (std::size_t i = 0; i < length; ++i) {
          weighted[k * length + i] = scores[k * length + i] * uniform[i];
        }
      }
    });
    add_dot_products({weighted, size, length}, {scores, size, length}, length,
                     terms.information.values.data());
  }

  terms.value = std::log(terms.mean_ratio);
  terms.mean_score.assign(sums.row(1) + 1, sums.row(1) + 1 + size);
  terms.gradient.resize(size);
  const bool with_mean = objective_ == Objective::whittle;
  for (std::size_t k = 0; k < size; ++k) {
    terms.gradient[k] = (with_mean ? terms.mean_score[k] : 0) - sums(0, k + 1) / terms.mean_ratio;
    if (!std::isfinite(terms.gradient[k])) terms.value = NAN;
    for (std::size_t j = 0; with_information && j < size; ++j) {
      terms.information(k, j) -= terms.mean_score[k] * terms.mean_score[j];
    }
  }
  if (with_information) clear_pure_scales(terms);
  if (with_mean) {
    terms.value += sums(1, 0);
  } else if (!family_.log_integrates_to_zero) {
    add_log_integral(theta, terms);
  }
  return terms;
}

void WhittleObjective::add_log_integral(View theta, WhittleTerms& terms) const {
  static const LogIntegralRule rule;
  const std::size_t count = rule.weights.size();
  Matrix values(family_.size() + 1, count);
  family_.log_shape(theta, rule.nodes.all(), values.row(0), values.row(0) + count);
  terms.value += dot(values.row(0), rule.weights.data(), count);
  for (std::size_t k = 0; k < family_.size(); ++k) {
    terms.gradient[k] += dot(values.row(k + 1), rule.weights.data(), count);
  }
}

Minimum WhittleObjective::minimize_from(std::vector<double> start) {
  BoundedProblem problem;
  problem.lower = family_.lower;
  problem.upper = family_.upper;
  problem.tolerance = 1e-13;
  problem.evaluate = [&](const std::vector<double>& free, std::vector<double>& gradient,
                         Matrix* curvature) {
    Matrix jacobian;
    const WhittleTerms terms = evaluate(family_.to_theta(free, &jacobian), curvature != nullptr);
    for (std::size_t j = 0; j < free.size(); ++j) {
      gradient[j] = 0;
      for (std::size_t i = 0; i < free.size(); ++i)
        gradient[j] += terms.gradient[i] * jacobian(i, j);
    }
    if (curvature != nullptr) *curvature = congruent(terms.information, jacobian);
    return terms.value;
  };
  return minimize(problem, std::move(start));
}

}  // namespace tsdep::detail
