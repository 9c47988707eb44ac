#include "independence.hpp"
#include "independence/screen/run.hpp"

namespace tsdep::bindings {
namespace {

using namespace tsdep::detail;
using Pairs = py::array_t<ScreenedPair, py::array::c_style | py::array::forcecast>;

constexpr std::array kAdjustments{"none", "fdr_bh", "fdr_by", "holm"};

// The array has a row for each series.
std::vector<View> views_of(const Array& series) {
  std::vector<View> views;
  const auto length = static_cast<std::size_t>(series.shape(1));
  views.reserve(series.shape(0));
  for (py::ssize_t i = 0; i < series.shape(0); ++i)
    views.emplace_back(series.data() + i * length, length);
  return views;
}

TestOptions test_of(const py::dict& request) {
  return to_test_options(request["test"], request["settings"].cast<py::dict>());
}

ScreenOptions to_screen_options(const py::dict& request) {
  ScreenOptions options;
  options.test = test_of(request);
  options.against = request["against"].cast<std::vector<std::size_t>>();
  options.adjust = choice<Adjustment>("adjust", request["adjust"], kAdjustments);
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
  for (const FailedColumn& column : result.failed) failed[py::int_(column.column)] = column.reason;
  return py::dict("pairs"_a = to_array(std::move(result.pairs)), "symmetric"_a = result.symmetric,
                  "tested"_a = result.tested, "failed"_a = failed,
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
        py::make_tuple(job.x_block, job.y_block, static_cast<int>(job.pairs), job.pair_count));
  }
  return py::make_tuple(stage->rows.count(), stage->pair_count, blocks, jobs);
}

PreparedBlock prepare_task(const py::dict& request, const Array& values,
                           std::vector<std::uint32_t> columns,
                           const std::vector<std::string>& names, int side) {
  const TestOptions test = test_of(request);
  const std::vector<View> views = views_of(values);
  return without_gil([&] {
    return prepare_block(test, Design(test, views[0].size()), {std::move(columns), side}, views,
                         names);
  });
}

py::tuple compare_task(const py::dict& request, std::size_t length, std::size_t stage_pairs,
                       const PreparedBlock& x, const PreparedBlock& y, int pairs) {
  const TestOptions test = test_of(request);
  const double bar = request["threshold"].cast<std::optional<double>>().value_or(1);
  const JobOutput output = without_gil([&] {
    return compare_blocks(stage_design(test, length, stage_pairs), x, y,
                          static_cast<Job::Pairs>(pairs), bar);
  });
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
             return std::make_unique<ScreenRun>(views_of(series), to_screen_options(request),
                                                largest_block);
           }),
           py::arg("series").noconvert(), py::arg("request"), py::arg("largest_block"),
           py::keep_alive<1, 2>())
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
  module.attr("CALIBRATIONS") = py::tuple(py::cast(kCalibrations));
  PYBIND11_NUMPY_DTYPE(ScreenedPair, x, y, nobs, peak_lag, statistic, pvalue, logpvalue,
                       adjusted_pvalue, calibration);
  module.def("screen",
             [](const Array& series, const py::dict& request, const py::object& progress) {
               ScreenOptions options = to_screen_options(request);
               if (!progress.is_none()) {
                 options.progress = [&progress](std::size_t done, std::size_t total) {
                   const py::gil_scoped_acquire acquire;
                   progress(done, total);
                 };
               }
               const std::vector<View> views = views_of(series);
               return result_fields(without_gil([&] { return screen(views, options); }));
             });
  module.def("pair_matrix", [](const Pairs& pairs, py::handle name, std::size_t rows,
                               const std::vector<std::size_t>& ys, bool mirror) {
    const std::array fields{&ScreenedPair::statistic, &ScreenedPair::pvalue,
                            &ScreenedPair::logpvalue, &ScreenedPair::adjusted_pvalue};
    const auto field = fields[choice<std::size_t>(
        "field", name, std::array{"statistic", "pvalue", "logpvalue", "adjusted_pvalue"})];
    return to_array(without_gil(
        [&] { return pair_matrix(pairs.data(), pairs.size(), field, rows, ys, mirror); }));
  });
  bind_tasks(module);
}

}  // namespace tsdep::bindings
