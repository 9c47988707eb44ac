#include <algorithm>
#include <cmath>
#include <set>

#include "numerics/require.hpp"
#include "spectral/family.hpp"

namespace tsdep::detail {
namespace {

class CustomFamily : public Family {
 public:
  explicit CustomFamily(const CustomModel& model) : model_(model) {
    const std::size_t count = model.start.size();
    require(static_cast<bool>(model.density), "the custom model has no density; give one");
    require(count <= kMaxOrder, "start has ", count, " values, over the limit of ", kMaxOrder);
    start = model.start;
    lower = model.lower.empty() ? std::vector<double>(count, -HUGE_VAL) : model.lower;
    upper = model.upper.empty() ? std::vector<double>(count, HUGE_VAL) : model.upper;
    require(lower.size() == count && upper.size() == count, "start has ", count,
            " values but bounds has ", lower.size() == count ? upper.size() : lower.size(),
            "; give one pair of bounds for each parameter");
    for (std::size_t i = 0; i < count; ++i) {
      require(lower[i] < upper[i], "bounds[", i, "] is (", lower[i], ", ", upper[i],
              "); the lower bound must be below the upper one");
      require(std::isfinite(start[i]) && start[i] >= lower[i] && start[i] <= upper[i], "start[", i,
              "] is ", start[i], "; give a value within its bounds (", lower[i], ", ", upper[i],
              ")");
      if (model.names.empty()) model_.names.push_back("theta" + std::to_string(i + 1));
    }
    const std::set<std::string> distinct(model_.names.begin(), model_.names.end());
    require(
        model_.names.size() == count && distinct.size() == count && distinct.count("sigma2") == 0,
        "names must give each of the ", count, " parameters its own name, other than sigma2");
    calls_user_code = true;
  }

  std::vector<std::string> names() const override { return model_.names; }

  void log_shape(View theta, Frequencies at, double* log_k, double* gradient) const override {
    const View angles(at.angle, at.size);
    const std::vector<double> centre = log_density(theta, angles);
    std::copy(centre.begin(), centre.end(), log_k);
    if (gradient == nullptr) return;
    if (!model_.jacobian) {
      for (std::size_t i = 0; i < size(); ++i) {
        differentiate(theta, i, angles, centre, gradient + i * at.size);
      }
      return;
    }
    const Matrix slopes = model_.jacobian(theta, angles);
    require(slopes.rows == at.size && slopes.cols == size(), "the model's jacobian has shape (",
            slopes.rows, ", ", slopes.cols, "); return (", at.size, ", ", size(),
            "), a row for each frequency");
    for (std::size_t j = 0; j < at.size; ++j) {
      const double inverse = std::exp(-centre[j]);
      for (std::size_t i = 0; i < size(); ++i) gradient[i * at.size + j] = slopes(j, i) * inverse;
    }
  }

 private:
  std::vector<double> log_density(View theta, View angles) const {
    std::vector<double> values = model_.density(theta, angles);
    require(values.size() == angles.size(), "the model's density returned ", values.size(),
            " values for ", angles.size(), " frequencies; return one for each");
    for (double& value : values) value = value > 0 && std::isfinite(value) ? std::log(value) : NAN;
    return values;
  }

  // A second-order difference that never steps outside the bounds.
  void differentiate(View theta, std::size_t i, View angles, const std::vector<double>& centre,
                     double* out) const {
    const double width = upper[i] - lower[i];
    const double step = 6e-6 * std::min(width, std::max(std::abs(theta[i]), std::min(width, 1.0)));
    const auto moved_by = [&](double distance) {
      std::vector<double> moved(theta.begin(), theta.end());
      moved[i] += distance;
      return log_density(moved, angles);
    };
    const bool central = theta[i] - step >= lower[i] && theta[i] + step <= upper[i];
    const double h = theta[i] + 2 * step <= upper[i] ? step : -step;
    const std::vector<double> near = moved_by(h), other = moved_by(central ? -h : 2 * h);
    for (std::size_t j = 0; j < angles.size(); ++j) {
      out[j] = (central ? near[j] - other[j] : 4 * near[j] - other[j] - 3 * centre[j]) / (2 * h);
    }
  }

  CustomModel model_;
};

}  // namespace

std::unique_ptr<Family> make_custom_family(const CustomModel& model) {
  return std::make_unique<CustomFamily>(model);
}

}  // namespace tsdep::detail
