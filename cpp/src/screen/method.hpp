// What a screen runs on each pair: a registered test, or analyze().
#pragma once

#include "screen/blocks.hpp"

namespace tsdep::detail {

// The two kinds of task, for one set of rows.
class StageWork {
 public:
  virtual ~StageWork() = default;

  // `values` and `names` follow the order of the plan's columns.
  virtual PreparedBlock prepare(const BlockPlan& plan, const std::vector<View>& values,
                                const std::vector<std::string>& names) const = 0;
  virtual JobOutput compare(const PreparedBlock& x, const PreparedBlock& y, Job::Pairs pairs,
                            double threshold) const = 0;
};

class ScreenMethod {
 public:
  virtual ~ScreenMethod() = default;

  virtual PlanNeeds needs() const = 0;
  // Refuses options that series of this length cannot support.
  virtual void require_length(std::size_t length) const = 0;
  // `cleaning` is for the stage's rows, and is not needed to compare. The method must outlive the
  // result.
  virtual std::unique_ptr<StageWork> stage(std::size_t length, std::size_t pair_count,
                                           const CleanOptions& cleaning) const = 0;
  // The single test that it runs, if it is one.
  virtual const Test* test() const { return nullptr; }
};

std::shared_ptr<const ScreenMethod> test_method(std::unique_ptr<const Test> test);
// Only the level and max_lag are read from the options.
std::shared_ptr<const ScreenMethod> analysis_method(const AnalyzeOptions& options);

}  // namespace tsdep::detail
