// What a test of independence says about itself. Each file in tests/ defines and registers one.
#pragma once

#include <map>
#include <memory>

#include "independence/lag_sum.hpp"
#include "independence/prepared.hpp"

namespace tsdep::detail {

// One of a test's options: its name in Python and on the command line, and where its value lives.
struct Setting {
  struct Models {
    SpectrumModel* x;
    std::optional<SpectrumModel>* y;
  };

  const char* name;
  std::variant<bool*, int*, double*, std::optional<int>*, std::optional<double>*,
               std::array<int, 2>*, Calibration*, Direction*, Kernel*, Objective*, Weight*,
               Prewhitening*, Models>
      place;
};

// A test together with its options.
class Test {
 public:
  virtual ~Test() = default;

  // Every option, in the order of the manual. A new test holds the defaults.
  virtual std::vector<Setting> settings() = 0;
  virtual const PairOptions& common() const = 0;
  virtual PairOptions& common() = 0;

  // The lags and their weights, for series of this length. Refuses impossible options.
  virtual LagSum lag_sum(std::size_t length) const = 0;
  // The residuals of one series, and their features. `side` is 0 for x and 1 for y. A test that
  // fits a spectrum reports it in `fit`, if that is given.
  virtual Prepared residuals(View x, int side, const std::string& name,
                             std::optional<WhittleResult>* fit) const = 0;
  // The logarithm of the upper tail of the statistic's limit law.
  virtual double limit_log_tail(const LagSum& lags, double statistic) const = 0;

  // Whether x and y are prepared alike, and whether lags of both signs weigh the same. With both,
  // the test of (y, x) mirrors that of (x, y).
  virtual bool treats_sides_alike() const = 0;
  virtual bool is_two_sided() const = 0;

  // False if either series may have several features.
  virtual bool has_single_features() const { return true; }
  // Whether preparing runs the user's code, which must stay on the calling thread.
  virtual bool calls_user_code() const { return false; }
  // Whether its whitening smears lags, and if so, a test that locates them at this length.
  virtual bool smears_lags() const { return false; }
  virtual std::unique_ptr<Test> lag_locator(std::size_t) const { return nullptr; }
};

// A test whose options are a struct that derives from PairOptions.
template <class OptionsType>
class TestWith : public Test {
 public:
  using Options = OptionsType;

  explicit TestWith(Options options = {}) : options_(std::move(options)) {}
  const PairOptions& common() const final { return options_; }
  PairOptions& common() final { return options_; }

 protected:
  Options options_;
};

struct TestEntry {
  std::string purpose;  // one line, for the command line's help
  std::unique_ptr<Test> (*with_defaults)();
  std::unique_ptr<Test> (*from_options)(const TestOptions&);  // null for another test's options
};

// Every test, by name.
std::map<std::string, TestEntry>& registered_tests();

std::unique_ptr<Test> make_test(const std::string& name);
std::unique_ptr<Test> make_test(const TestOptions& options);

// Initialise one constant with this, in the test's own file.
template <class Kind>
bool register_test(const char* name, const char* purpose) {
  const auto with_defaults = []() -> std::unique_ptr<Test> { return std::make_unique<Kind>(); };
  const auto from_options = [](const TestOptions& options) {
    return std::visit(
        [](const auto& held) -> std::unique_ptr<Test> {
          if constexpr (std::is_same_v<decltype(held), const typename Kind::Options&>) {
            return std::make_unique<Kind>(held);
          }
          return nullptr;
        },
        options);
  };
  return registered_tests().emplace(name, TestEntry{purpose, with_defaults, from_options}).second;
}

}  // namespace tsdep::detail
