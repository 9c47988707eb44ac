#include "screen/compare.hpp"
#include "screen/method.hpp"

namespace tsdep::detail {
namespace {

constexpr std::size_t kFewestToTabulate = 5000;

std::vector<std::uint32_t> columns_of(const PreparedBlock& block) {
  std::vector<std::uint32_t> columns;
  columns.reserve(block.outcomes.size());
  for (const ColumnOutcome& outcome : block.outcomes) columns.push_back(outcome.column);
  return columns;
}

class TestStage final : public StageWork {
 public:
  TestStage(const Test& test, std::size_t length, std::size_t pair_count,
            const CleanOptions& cleaning)
      : design_(test, length), treatment_(test.common().clean, cleaning, length) {
    require_maskable(test, cleaning.mask_missing);
    if (pair_count >= kFewestToTabulate && test.has_single_features())
      design_.white.mixture.tabulate();
  }

  PreparedBlock prepare(const BlockPlan& plan, const std::vector<View>& values,
                        const std::vector<std::string>& names) const override {
    PreparedBlock block;
    block.series.resize(plan.columns.size());
    const auto prepare_one = [&](std::size_t i) {
      block.series[i] = design_.prepare(treatment_, values[i], plan.side, names[i]);
      return std::move(block.series[i].warnings);
    };
    block.outcomes = prepare_each(plan, prepare_one, !design_.test.calls_user_code());
    return block;
  }

  JobOutput compare(const PreparedBlock& x, const PreparedBlock& y, Job::Pairs pairs,
                    double threshold) const override {
    const auto wanted = [&](std::size_t i, std::size_t j) {
      return is_wanted(pairs, x.outcomes[i], y.outcomes[j]);
    };
    return compare_series(
        {design_, x.series, y.series, wanted, columns_of(x), columns_of(y), threshold});
  }

 private:
  Design design_;
  Treatment treatment_;
};

class TestMethod final : public ScreenMethod {
 public:
  explicit TestMethod(std::unique_ptr<const Test> test) : test_(std::move(test)) {}

  PlanNeeds needs() const override {
    return {test_->treats_sides_alike(), test_->is_two_sided(),
            test_->has_single_features() ? 20U : 400U};
  }

  void require_length(std::size_t length) const override {
    static_cast<void>(Design(*test_, length));
  }

  std::unique_ptr<StageWork> stage(std::size_t length, std::size_t pair_count,
                                   const CleanOptions& cleaning) const override {
    return std::make_unique<TestStage>(*test_, length, pair_count, cleaning);
  }

  const Test* test() const override { return test_.get(); }

 private:
  std::unique_ptr<const Test> test_;
};

}  // namespace

std::shared_ptr<const ScreenMethod> test_method(std::unique_ptr<const Test> test) {
  return std::make_shared<TestMethod>(std::move(test));
}

}  // namespace tsdep::detail
