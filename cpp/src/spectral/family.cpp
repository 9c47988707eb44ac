#include "spectral/family.hpp"

#include <cmath>

#include "numerics/require.hpp"

namespace tsdep {
namespace detail {

std::vector<double> Family::to_theta(View free, Matrix* jacobian) const {
  if (jacobian != nullptr) {
    *jacobian = Matrix(size(), size());
    for (std::size_t i = 0; i < size(); ++i) (*jacobian)(i, i) = 1;
  }
  return {free.begin(), free.end()};
}

std::unique_ptr<Family> make_family(const Model& model) {
  if (const auto* m = std::get_if<ARFIMA>(&model)) return make_arfima_family(true, m->p, m->q);
  if (const auto* m = std::get_if<ARMA>(&model)) return make_arfima_family(false, m->p, m->q);
  if (const auto* m = std::get_if<CustomModel>(&model)) return make_custom_family(*m);
  return make_fgn_family();
}

std::vector<double> evaluate_known_spectrum(const KnownSpectrum& spectrum, View frequencies) {
  require(static_cast<bool>(spectrum), "the known spectrum is an empty function; give one");
  std::vector<double> values = spectrum(frequencies);
  require(values.size() == frequencies.size(), "the model's spectrum returned ", values.size(),
          " values for ", frequencies.size(), " frequencies; return one for each");
  for (std::size_t i = 0; i < values.size(); ++i) {
    require(values[i] > 0 && std::isfinite(values[i]), "the model's spectrum is ", values[i],
            " at frequency ", frequencies[i], "; it must be positive and finite on (0, pi]");
  }
  return values;
}

}  // namespace detail

std::vector<double> model_spectrum(const Model& model, View params, View frequencies) {
  using namespace detail;
  const auto family = make_family(model);
  const std::size_t size = family->size();
  require(params.size() == size + 1, "params has ", params.size(), " values; this model needs ",
          size + 1, ", with sigma2 last");
  for (const double value : params.slice(0, size)) {
    require(std::isfinite(value), "params holds ", value, "; give finite values");
  }
  require(params[size] > 0 && std::isfinite(params[size]), "sigma2 is ", params[size],
          "; it must be positive and finite, so rescale the series");
  // A spectrum is even and periodic. At zero it takes its limit, which may be infinite.
  constexpr double kNearZero = 1e-300;
  std::vector<double> values(frequencies.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    require(std::isfinite(frequencies[i]), "frequencies holds ", frequencies[i],
            "; give finite angular frequencies");
    values[i] = std::max(kNearZero, std::abs(std::remainder(frequencies[i], 2 * kPi)));
  }
  const FrequencyGrid grid(values);
  family->log_shape(params.slice(0, size), grid.all(), values.data(), nullptr);
  const bool has_memory =
      std::holds_alternative<ARFIMA>(model) || std::holds_alternative<FGN>(model);
  const double memory =
      !has_memory ? 0 : params[0] - (std::holds_alternative<FGN>(model) ? 0.5 : 0);
  for (std::size_t i = 0; i < values.size(); ++i) {
    require(!std::isnan(values[i]), "the model's density is not positive and finite at frequency ",
            frequencies[i], "; leave that frequency out, or mend the density");
    if (grid.all().angle[i] == kNearZero && memory != 0) values[i] = memory * HUGE_VAL;
    values[i] = params[size] / (2 * kPi) * std::exp(values[i]);
  }
  return values;
}

}  // namespace tsdep
