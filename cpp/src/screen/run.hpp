// The coordinator of a screen: it hands out stages, and gathers what their blocks and jobs found.
#pragma once

#include "screen/method.hpp"

namespace tsdep::detail {

class ScreenRun {
 public:
  // The method and `cleaning` stand in for the test in the options. Refuses impossible options. The
  // columns must outlive this object.
  ScreenRun(std::vector<View> columns, std::shared_ptr<const ScreenMethod> method,
            CleanOptions cleaning, ScreenOptions options, std::size_t largest_block);

  std::size_t pair_count() const { return plan_.pair_count(); }
  // Pairs with a larger p-value need not be reported.
  double threshold() const { return options_.threshold.value_or(1); }

  // Stages with too few rows for the test come with no blocks and no jobs.
  std::optional<Stage> next_stage();

  // `scratch` holds the values of the columns with gaps.
  std::vector<View> values(const Stage& stage, const BlockPlan& block,
                           std::vector<std::vector<double>>& scratch) const;
  std::vector<std::string> names(const BlockPlan& block) const;
  // The seasons and the given series at these rows.
  CleanOptions cleaning(const ObservedRows& rows, std::vector<std::vector<double>>& scratch) const;

  // In any order, with the same result.
  void add(const std::vector<ColumnOutcome>& outcomes);
  void add(JobOutput output);

  ScreenResult finish();

 private:
  struct Column {
    bool prepared = false;  // on at least one set of rows
    std::string failure;
    FailureCause cause = FailureCause::other;
    Warnings warnings;  // one of each kind
  };

  std::vector<std::uint32_t> check_columns();
  ObservedRows given_rows() const;
  void warn_of_seasons(ScreenResult& result) const;
  void summarize_columns(ScreenResult& result) const;
  void summarize_pairs(ScreenResult& result) const;
  void find_lags(ScreenResult& result) const;
  void rank_at_floors(ScreenResult& result) const;
  double level() const { return options_.threshold.value_or(0.05); }

  std::vector<View> columns_;
  std::shared_ptr<const ScreenMethod> method_;
  CleanOptions cleaning_;
  ScreenOptions options_;
  std::vector<ObservedRows> rows_;
  std::vector<Column> reports_;
  std::size_t longest_ = 0;
  std::vector<std::size_t> closed_up_;  // the columns whose gaps were dropped
  ScreenPlan plan_;
  JobOutput found_;
  std::size_t kept_ = 0;
};

// The whole screen in this process.
ScreenResult run_screen(const std::vector<View>& columns,
                        const std::shared_ptr<const ScreenMethod>& method,
                        const CleanOptions& cleaning, const ScreenOptions& options);

}  // namespace tsdep::detail
