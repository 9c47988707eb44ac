#include "tsdep/local_whittle.hpp"

#include "convert.hpp"
#include "tsdep/spurious_memory.hpp"

namespace tsdep::bindings {
namespace {

constexpr Named<Taper> kTapers[] = {{"hc", Taper::hurvich_chen},
                                    {"bartlett", Taper::bartlett},
                                    {"cosine", Taper::cosine},
                                    {"kolmogorov", Taper::kolmogorov}};

// From the tuple (search, known, candidates), which holds a pair (period, phases) for each season.
Seasons to_seasons(const py::tuple& choice) {
  const auto list = [](py::handle items) {
    std::vector<Season> seasons;
    for (const py::handle item : items) {
      const auto [period, phases] =
          item.cast<std::pair<double, py::array_t<int, py::array::c_style>>>();
      seasons.emplace_back(period, std::vector<int>(phases.data(), phases.data() + phases.size()));
    }
    return seasons;
  };
  return {choice[0].cast<bool>(), list(choice[1]), list(choice[2])};
}

// From the tuple tsdep._memory.settings.Settings.
LocalWhittleOptions to_local_whittle_options(const py::tuple& settings) {
  return {settings[0].cast<std::optional<std::size_t>>(),
          settings[1].cast<bool>(),
          settings[2].cast<std::string>(),
          settings[3].cast<bool>(),
          settings[4].cast<bool>(),
          settings[5].cast<int>(),
          settings[6].is_none() ? Taper::none : choice("taper", settings[6], kTapers),
          settings[7].cast<bool>(),
          to_seasons(settings[8].cast<py::tuple>())};
}

py::dict fit_local_whittle(const Array& x, const py::tuple& settings) {
  const LocalWhittleOptions options = to_local_whittle_options(settings);
  LocalWhittleResult fit = without_gil([&] { return local_whittle(view(x), options); });
  const py::object profile =
      fit.profile.rows == 0 ? py::object(py::none()) : to_array(std::move(fit.profile));
  return py::dict("d"_a = fit.d, "stderr"_a = fit.standard_error,
                  "asymptotic_stderr"_a = fit.asymptotic_standard_error,
                  "bandwidth"_a = fit.bandwidth, "at_bound"_a = fit.at_bound, "nobs"_a = fit.nobs,
                  "warnings"_a = to_python(fit.warnings), "noise_ratio"_a = fit.noise_ratio,
                  "shift_ratio"_a = fit.shift_ratio, "profile"_a = profile,
                  "periods"_a = py::tuple(py::cast(fit.periods)));
}

py::dict test_spurious_memory(const Array& x, std::optional<std::size_t> bandwidth, double trim,
                              bool prewhiten, std::string name) {
  const SpuriousMemoryOptions options{bandwidth, trim, prewhiten, std::move(name)};
  const auto test = without_gil([&] { return spurious_memory_test(view(x), options); });
  return py::dict("statistic"_a = test.statistic, "pvalue"_a = test.pvalue,
                  "logpvalue"_a = test.logpvalue, "d"_a = test.d, "ar"_a = test.ar,
                  "ma"_a = test.ma, "noise_ratio"_a = test.noise_ratio,
                  "bandwidth"_a = test.bandwidth, "nobs"_a = test.nobs,
                  "warnings"_a = to_python(test.warnings));
}

}  // namespace

void bind_local_whittle(py::module_& module) {
  module.def("local_whittle", fit_local_whittle);
  module.def("local_whittle_path", [](const Array& x, const py::tuple& settings) {
    const LocalWhittleOptions options = to_local_whittle_options(settings);
    return to_array(without_gil([&] { return local_whittle_path(view(x), options); }));
  });
  module.def("profile_interval", [](const Array& rows, double level) {
    Matrix profile(rows.size() / 2, 2);
    std::copy_n(rows.data(), profile.values.size(), profile.values.begin());
    const Interval interval = profile_interval(profile, level);
    return py::make_tuple(interval.lower, interval.upper);
  });
  module.def("spurious_memory_test", test_spurious_memory);
}

}  // namespace tsdep::bindings
