// Whittle's scores: G = -(s - centre) / f for s the gradient of log k, and 1 / f for the scale.
// Subtracting the centre is the same as scaling k so that its logarithm has a constant mean, over
// the ordinates or over (0, pi) as the objective says.
#include <algorithm>

#include "fdel/system.hpp"
#include "numerics/parallel.hpp"
#include "numerics/simd.hpp"
#include "numerics/vector_math.hpp"
#include "spectral/whittle_fit.hpp"

namespace tsdep::fdel {
namespace internal {
namespace {

constexpr std::size_t kPiece = 4096;

struct Definition : ScoreOptions {
  Model model;
  bool free_coordinates = false;
  // Any series' data: they cancel from the integral of the scores, where that is needed.
  std::shared_ptr<const WhittleData> data;
};

class ScoreSystem : public System {
 public:
  ScoreSystem(Definition definition, std::size_t n)
      : own_(std::move(definition)), family_(make_family(own_.model)), first_(own_.with_scale) {
    names = family_->names();
    box = {family_->lower, family_->upper};
    // Of a polynomial's coefficients only the last is a partial autocorrelation, with plain bounds.
    for (std::size_t k = 0; k + 1 < size() && !own_.free_coordinates; ++k) {
      if (family_->bound_name(k) != family_->bound_name(k + 1)) continue;
      curved.push_back({first_ + k, box.upper[k]});
      box.lower[k] = -HUGE_VAL;
      box.upper[k] = HUGE_VAL;
    }
    target.assign(size(), 0.0);
    if (own_.with_scale) {
      names.insert(names.begin(), "sigma2");
      box.lower.insert(box.lower.begin(), 0);
      box.upper.insert(box.upper.begin(), HUGE_VAL);
      target.insert(target.begin(), kPi);
    }
    density = own_.with_scale ? Density::absolute : Density::up_to_scale;
    calls_user_code = family_->calls_user_code;
    require(size() > 0, "the model has no parameter but its scale; set with_scale, or use ",
            "white_noise_test");
    require_room(size(), n);
    grid_.assign_fourier(n, 1, (n - 1) / 2);
  }

  void evaluate(View theta, bool with_density, Terms& terms) const override {
    const std::size_t count = grid_.size();
    reshape(terms.g, size(), count);
    terms.density.resize(count);
    const Vector shape = shape_parameters(theta);
    write_log_shape(shape, terms);
    const Vector centres = score_centres(shape, terms.g);
    const double log_scale =
        own_.with_scale ? std::log(theta[0] / (2 * kPi)) : -sum(terms.density) / count;
    if (!std::isfinite(log_scale) || std::isnan(sum(terms.density))) {
      std::fill(terms.g.values.begin(), terms.g.values.end(), NAN);
      std::fill(terms.density.begin(), terms.density.end(), NAN);
      return;
    }
    parallel_ranges(count, kPiece, [&](std::size_t first, std::size_t last) {
      vectorized([&, f = &terms.density[first], length = last - first] {
        for (std::size_t j = 0; j < length; ++j) f[j] = -(f[j] + log_scale);
        exp_each(f, f, length);
        if (own_.with_scale) std::copy_n(f, length, terms.g.row(0) + first);
        for (std::size_t k = 0; k < centres.size(); ++k) {
          double* score = terms.g.row(first_ + k) + first;
          const double centre = centres[k];
          for (std::size_t j = 0; j < length; ++j) score[j] = (centre - score[j]) * f[j];
        }
        if (!with_density) return;
        for (std::size_t j = 0; j < length; ++j) f[j] = 1 / f[j];
      });
    });
  }

  Vector to_free(View theta) const override {
    Vector free = family_->to_free(theta.slice(first_, family_->size()));
    free.insert(free.begin(), theta.begin(), theta.begin() + first_);
    return free;
  }

  Vector to_theta(View free, Matrix& jacobian) const override {
    Matrix block;
    Vector theta = family_->to_theta(free.slice(first_, family_->size()), &block);
    theta.insert(theta.begin(), free.begin(), free.begin() + first_);
    jacobian = Matrix(size(), size());
    jacobian(0, 0) = 1;
    for (std::size_t i = 0; i < block.rows; ++i) {
      std::copy_n(block.row(i), block.cols, jacobian.row(first_ + i) + first_);
    }
    return theta;
  }

  Start start(const Sample& sample) const override {
    Warnings doubts;
    const FittedShape fit = fit_shape(sample.dft, own_.model, own_.objective, "x", doubts);
    Vector theta = own_.free_coordinates ? fit.minimum.x : fit.theta;
    if (!own_.with_scale) return {theta, doubts.empty()};
    const WhittleTerms terms =
        WhittleObjective(*fit.data, *family_, Objective::whittle).evaluate(fit.theta, false);
    theta.insert(theta.begin(), 2 * kPi * terms.mean_ratio * sample.variance());
    return {theta, doubts.empty()};
  }

  std::shared_ptr<const System> for_length(std::size_t n) const override {
    return std::make_shared<ScoreSystem>(own_, n);
  }

 private:
  Vector shape_parameters(View theta) const {
    const View shape = theta.slice(first_, family_->size());
    if (own_.free_coordinates) return family_->to_theta(shape, nullptr);
    return {shape.begin(), shape.end()};
  }

  // Puts log k in terms.density, and its gradient in terms.g.
  void write_log_shape(const Vector& shape, Terms& terms) const {
    const std::size_t piece = calls_user_code ? grid_.size() : kPiece;
    parallel_ranges(grid_.size(), piece, [&](std::size_t first, std::size_t last) {
      const std::size_t length = last - first;
      Buffer scores(shape.size() * length + 1);
      family_->log_shape(shape, grid_.slice(first, length), &terms.density[first], scores.data());
      for (std::size_t k = 0; k < shape.size(); ++k) {
        std::copy_n(&scores[k * length], length, terms.g.row(first_ + k) + first);
      }
    });
  }

  Vector score_centres(const Vector& shape, const Matrix& g) const {
    Vector centres(shape.size());
    if (own_.objective == Objective::whittle) {
      for (std::size_t k = 0; k < shape.size(); ++k) {
        centres[k] = sum({g.row(first_ + k), g.cols}) / g.cols;
      }
    } else if (!family_->log_integrates_to_zero) {
      // The two objectives differ by the integral of log k, less its mean.
      const auto terms = [&](Objective objective) {
        return WhittleObjective(*own_.data, *family_, objective).evaluate(shape, false);
      };
      const WhittleTerms mean = terms(Objective::whittle), integral = terms(Objective::kolmogorov);
      for (std::size_t k = 0; k < shape.size(); ++k) {
        centres[k] = mean.mean_score[k] + integral.gradient[k] - mean.gradient[k];
      }
    }
    return centres;
  }

  Definition own_;
  std::unique_ptr<Family> family_;
  std::size_t first_;  // the index in theta of the first parameter of the shape
  FrequencyGrid grid_;
};

bool chooses_order(const Model& model) {
  if (const auto* arfima = std::get_if<ARFIMA>(&model)) return arfima->p == kAutoOrder;
  if (const auto* arma = std::get_if<ARMA>(&model)) return arma->p == kAutoOrder;
  return false;
}

}  // namespace

std::shared_ptr<const System> free_scores(const Model& model, std::size_t n) {
  return std::make_shared<ScoreSystem>(Definition{{true}, model, true, nullptr}, n);
}

}  // namespace internal

Equations whittle_score(Model model, ScoreOptions options) {
  using namespace internal;
  return Equations([model = std::move(model), options](const Sample& sample) {
    Definition definition{options, model, false, nullptr};
    if (chooses_order(model)) {
      Warnings repeated;
      definition.model = fit_shape(sample.dft, model, options.objective, "x", repeated).model;
    }
    if (options.objective == Objective::kolmogorov) {
      definition.data = std::make_shared<const WhittleData>(
          sample.dft, OrdinateRule::for_length(sample.dft.n, false));
    }
    return std::make_shared<ScoreSystem>(std::move(definition), sample.dft.n);
  });
}

}  // namespace tsdep::fdel
