#include "independence/prepared.hpp"

#include "spectral/prewhiten.hpp"
#include "spectral/whiten.hpp"
#include "spectral/whittle_fit.hpp"

namespace tsdep::detail {
namespace {

// Beyond the filter's own length, most of the disturbance where the ends meet lies in two values.
constexpr std::size_t kEdgeMargin = 2;
constexpr std::size_t kWidestEdge = 64;

const SpectrumModel& model_of(const SpectralTestOptions& options, int side) {
  return side == 1 && options.y_model ? *options.y_model : options.model;
}

// Returns the number of disturbed values at each end.
std::size_t whiten_spectrally(const SpectralTestOptions& options, View x, int side,
                              const std::string& name, Prepared& prepared,
                              std::optional<WhittleResult>* report) {
  StandardizedDft dft = standardized_dft(x, name, &prepared.warnings);
  const SpectrumModel& model = model_of(options, side);
  std::size_t filter_length = 2;
  if (const auto* known = std::get_if<KnownSpectrum>(&model)) {
    prepared.buffer = whiten(std::move(dft), *known);
  } else {
    const FittedShape fit =
        fit_shape(dft, std::get<Model>(model), options.objective, name, prepared.warnings);
    if (report != nullptr) {
      *report = summarize_fit(dft, fit, options.objective, name, prepared.warnings);
    }
    filter_length = fit.theta.size();
    prepared.buffer = whiten(std::move(dft), *fit.family, fit.theta);
  }
  return std::min({filter_length + kEdgeMargin, x.size() / 6, kWidestEdge});
}

void raise_to_power(Prepared& prepared, int power, const std::string& name) {
  double* values = prepared.buffer.data();
  for (std::size_t t = 0; t < prepared.n; ++t) {
    const double base = values[t];
    for (int k = 1; k < power; ++k) values[t] *= base;
  }
  standardize(prepared.values(), text("power ", power, " of the residuals of ", name), values);
}

const Prewhitening* prewhitening_of(const TestOptions& options) {
  return std::visit(
      [](const auto& chosen) -> const Prewhitening* {
        if constexpr (std::is_same_v<decltype(chosen), const SpectralTestOptions&>) {
          return nullptr;
        } else {
          return &chosen.prewhiten;
        }
      },
      options);
}

}  // namespace

Prepared prepare(const TestOptions& options, const Design& design, View x, int side,
                 const std::string& name, std::optional<WhittleResult>* fit) {
  Prepared prepared;
  prepared.n = design.n;
  prepared.features = FeatureMap::identity();
  std::size_t edge = 0;
  if (const Prewhitening* prewhitening = prewhitening_of(options)) {
    Residuals residuals = prewhiten(x, *prewhitening, side, name, prepared.warnings);
    prepared.buffer = std::move(residuals.values);
    prepared.filter = residuals.filter;
  } else {
    edge = whiten_spectrally(std::get<SpectralTestOptions>(options), x, side, name, prepared, fit);
  }
  if (const auto* ecf = std::get_if<EcfTestOptions>(&options)) {
    if (ecf->moments[side] == 0) {
      prepared.features = characteristic_features(prepared.values(), ecf->weight, ecf->scale, name);
    } else if (ecf->moments[side] > 1) {
      raise_to_power(prepared, ecf->moments[side], name);
    }
  }
  prepared.traits = find_traits(design, prepared.values(), prepared.features, edge);
  return prepared;
}

bool calls_user_code(const TestOptions& options) {
  const auto* spectral = std::get_if<SpectralTestOptions>(&options);
  const auto is_users = [&](int side) {
    const auto* model = std::get_if<Model>(&model_of(*spectral, side));
    return model == nullptr || std::holds_alternative<CustomModel>(*model);
  };
  return spectral != nullptr && (is_users(0) || is_users(1));
}

bool treats_sides_alike(const TestOptions& options) {
  const Prewhitening* prewhitening = prewhitening_of(options);
  if (prewhitening == nullptr) return !std::get<SpectralTestOptions>(options).y_model;
  const auto* ecf = std::get_if<EcfTestOptions>(&options);
  return prewhitening->x_order == prewhitening->y_order &&
         (ecf == nullptr || ecf->moments[0] == ecf->moments[1]);
}

}  // namespace tsdep::detail
