#include "independence.hpp"
#include "screen/run.hpp"

namespace tsdep::bindings {
namespace {

using namespace tsdep::detail;
using Pairs = py::array_t<ScreenedPair, py::array::c_style | py::array::forcecast>;

constexpr Named<Adjustment> kAdjustments[] = {{"none", Adjustment::none},
                                              {"fdr_bh", Adjustment::fdr_bh},
                                              {"fdr_by", Adjustment::fdr_by},
                                              {"holm", Adjustment::holm}};

constexpr Named<Job::Pairs> kJobPairs[] = {{"distinct", Job::Pairs::distinct},
                                           {"ascending", Job::Pairs::ascending}};

// The names of the codes that a screen's pairs hold.
template <class Enum, std::size_t kCount>
py::dict by_code(const Named<Enum> (&table)[kCount]) {
  py::dict names;
  for (const auto& [name, value] : table) names[py::int_(static_cast<int>(value))] = name;
  return names;
}

// The array has a row for each series.
std::vector<View> views_of(const Array& series) {
  std::vector<View> views;
  const auto length = static_cast<std::size_t>(series.shape(1));
  views.reserve(series.shape(0));
  for (py::ssize_t i = 0; i < series.shape(0); ++i)
    views.emplace_back(series.data() + i * length, length);
  return views;
}

std::shared_ptr<const ScreenMethod> method_of(const py::dict& request) {
  const auto name = request["test"].cast<std::string>();
  const auto settings = request["settings"].cast<py::dict>();
  if (name != "analyze") return test_method(to_test(name, settings));
  AnalyzeOptions options;
  options.level = settings["level"].cast<double>();
  options.max_lag = settings["max_lag"].cast<std::optional<int>>();
  return analysis_method(options);
}

CleanOptions cleaning_of(py::handle request) {
  CleanOptions options;
  read_cleaning(request, options);
  return options;
}

ScreenOptions to_screen_options(const py::dict& request) {
  ScreenOptions options;
  options.against = request["against"].cast<std::vector<std::size_t>>();
  options.within_against = request["within_against"].cast<bool>();
  options.adjust = choice("adjust", request["adjust"], kAdjustments);
  options.threshold = request["threshold"].cast<std::optional<double>>();
  options.drop_missing = request["drop_missing"].cast<bool>();
  options.names = request["names"].cast<std::vector<std::string>>();
  for (const auto& [column, reason] : request["excluded"].cast<py::dict>()) {
    options.excluded.push_back({column.cast<std::size_t>(), reason.cast<std::string>()});
  }
  return options;
}

py::dict result_fields(ScreenResult result) {
  py::dict failed;
  py::list with_gaps;
  for (const FailedColumn& column : result.failed) {
    failed[py::int_(column.column)] = column.reason;
    if (column.cause == FailureCause::gaps) with_gaps.append(column.column);
  }
  return py::dict("pairs"_a = to_array(std::move(result.pairs)), "symmetric"_a = result.symmetric,
                  "tested"_a = result.tested, "failed"_a = failed, "with_gaps"_a = with_gaps,
                  "warnings"_a = to_python(result.warnings));
}

// What follows lets an executor do the work: every argument and result of a task pickles.

py::object next_stage(ScreenRun& run) {
  const std::optional<Stage> stage = run.next_stage();
  if (!stage) return py::none();
  py::list blocks, jobs;
  std::vector<std::vector<double>> scratch;
  for (const BlockPlan& block : stage->blocks) {
    Matrix values(0, stage->rows.count());
    for (const View column : run.values(*stage, block, scratch)) {
      values.values.insert(values.values.end(), column.begin(), column.end());
      ++values.rows;
    }
    blocks.append(
        py::make_tuple(to_array(std::move(values)), block.columns, run.names(block), block.side));
  }
  for (const Job& job : stage->jobs) {
    jobs.append(
        py::make_tuple(job.x_block, job.y_block, name_of(job.pairs, kJobPairs), job.pair_count));
  }
  return py::make_tuple(stage->rows.count(), stage->pair_count,
                        to_python(run.cleaning(stage->rows, scratch)), blocks, jobs);
}

PreparedBlock prepare_task(const py::dict& request, const py::dict& cleaning, const Array& values,
                           std::vector<std::uint32_t> columns,
                           const std::vector<std::string>& names, int side) {
  const auto method = method_of(request);
  const CleanOptions options = cleaning_of(cleaning);
  const std::vector<View> views = views_of(values);
  return without_gil([&] {
    return method->stage(views[0].size(), 0, options)
        ->prepare({std::move(columns), side}, views, names);
  });
}

py::tuple compare_task(const py::dict& request, std::size_t length, std::size_t stage_pairs,
                       const PreparedBlock& x, const PreparedBlock& y, py::handle which) {
  const Job::Pairs pairs = choice("pairs", which, kJobPairs);
  const auto method = method_of(request);
  const double threshold = request["threshold"].cast<std::optional<double>>().value_or(1);
  const JobOutput output = without_gil(
      [&] { return method->stage(length, stage_pairs, {})->compare(x, y, pairs, threshold); });
  std::vector<ScreenedPair> joined;
  for (const auto& piece : output.pairs) joined.insert(joined.end(), piece.begin(), piece.end());
  return py::make_tuple(to_array(std::move(joined)), output.tested, output.shifted);
}

void bind_tasks(py::module_& module) {
  py::class_<PreparedBlock>(module, "PreparedBlock")
      .def("outcomes", [](const PreparedBlock& block) { return PreparedBlock(block.outcomes); })
      .def("__sizeof__", byte_size)
      .def(py::pickle([](const PreparedBlock& block) { return py::bytes(to_bytes(block)); },
                      [](const py::bytes& bytes) { return block_from_bytes(bytes); }));
  module.def("prepare_block", prepare_task);
  module.def("compare_blocks", compare_task);
  py::class_<ScreenRun>(module, "ScreenRun")
      .def(py::init([](const Array& series, const py::dict& request, std::size_t largest_block) {
             return std::make_unique<ScreenRun>(views_of(series), method_of(request),
                                                cleaning_of(request["cleaning"]),
                                                to_screen_options(request), largest_block);
           }),
           py::arg("series").noconvert(), py::arg("request"), py::arg("largest_block"),
           py::keep_alive<1, 2>(), py::keep_alive<1, 3>())
      .def("pair_count", &ScreenRun::pair_count)
      .def("next_stage", next_stage)
      .def("add_outcomes",
           [](ScreenRun& run, const PreparedBlock& block) { run.add(block.outcomes); })
      .def("add_pairs",
           [](ScreenRun& run, const Pairs& pairs, std::size_t tested, std::size_t shifted) {
             run.add(JobOutput{{{pairs.data(), pairs.data() + pairs.size()}}, tested, shifted});
           })
      .def("finish",
           [](ScreenRun& run) { return result_fields(without_gil([&] { return run.finish(); })); });
}

}  // namespace

void bind_screen(py::module_& module) {
  module.attr("MAX_SCREENED_SERIES") = kMaxScreenedSeries;
  module.attr("MAX_KEPT_PAIRS") = kMaxKeptPairs;
  module.attr("NO_LAG") = ScreenedPair::kNoLag;
  module.attr("CALIBRATIONS") = by_code(kCalibrations);
  PYBIND11_NUMPY_DTYPE(ScreenedPair, x, y, nobs, peak_lag, statistic, pvalue, logpvalue,
                       adjusted_pvalue, calibration, has_finding, finding, main_leader, effect);
  module.attr("PAIR_DTYPE") = py::dtype::of<ScreenedPair>();
  module.attr("FINDINGS") = by_code(kKinds);
  module.attr("LEADERS") = by_code(kLeaders);
  module.def("screen", [](const Array& series, const py::dict& request,
                          const py::object& progress) {
    ScreenOptions options = to_screen_options(request);
    if (!progress.is_none()) {
      options.progress = [&progress](std::size_t done, std::size_t total) {
        const HeldGil gil;
        call_python(progress, py::make_tuple(done, total));
      };
    }
    const CleanOptions cleaning = cleaning_of(request["cleaning"]);
    const std::vector<View> views = views_of(series);
    const auto method = method_of(request);
    return result_fields(without_gil([&] { return run_screen(views, method, cleaning, options); }));
  });
  module.def("pair_matrix", [](const Pairs& pairs, py::handle name, std::size_t rows,
                               const std::vector<std::size_t>& ys, bool mirror) {
    static constexpr Named<double ScreenedPair::*> kFields[] = {
        {"statistic", &ScreenedPair::statistic},
        {"pvalue", &ScreenedPair::pvalue},
        {"logpvalue", &ScreenedPair::logpvalue},
        {"adjusted_pvalue", &ScreenedPair::adjusted_pvalue},
        {"effect", &ScreenedPair::effect}};
    const auto field = choice("field", name, kFields);
    return to_array(without_gil(
        [&] { return pair_matrix(pairs.data(), pairs.size(), field, rows, ys, mirror); }));
  });
  bind_tasks(module);
}

}  // namespace tsdep::bindings
