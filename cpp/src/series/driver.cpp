#include "series/driver.hpp"

#include <algorithm>

#include "numerics/require.hpp"
#include "series/scores.hpp"
#include "series/surprises.hpp"
#include "series/transform.hpp"

namespace tsdep::detail {
namespace {

constexpr std::size_t kMostGiven = 50;

// A series, its size, its square and the score of its size: between them they follow most curves.
void add_shapes(Values values, Driver& driver) {
  clip_gross_errors(values);
  rescale(values);
  const Values ranks = uniform_ranks(values);
  Values squares = values;
  for (double& value : squares) value *= value;
  driver.shapes.push_back(normal_scores_of_ranks(ranks));
  driver.shapes.push_back(size_scores_of_ranks(ranks));
  driver.shapes.push_back(sizes_of(values));
  driver.shapes.push_back(std::move(squares));
}

Driver prepare_driver(View x, const std::string& name, const Seasons& seasons, bool mask_missing) {
  Driver driver{name, standardized_with_gaps(x, name, mask_missing), logarithms(x, false), {}, {}};
  add_shapes(driver.level, driver);
  try {
    Surprises own = find_surprises(x, name, seasons, {}, mask_missing);
    // Where it stood still, or could not be predicted, it did not surprise.
    for (std::size_t t = 0; t < x.size(); ++t) {
      if (is_observed(x[t]) && !is_observed(own.errors[t])) own.errors[t] = own.scaled[t] = 0;
    }
    const Values sizes = sizes_of(own.errors);
    for (const double rate : {1.0 / 4, 1.0 / 16, 1.0 / 64}) {
      const double usual = mean_size(sizes);
      Values average = exponential_average(sizes, rate, usual);
      for (double& value : average) value = std::log(value + 0.1 * usual);
      driver.averages.push_back(std::move(average));
    }
    if (!own.discrete && own.unexplained < 0.9) add_shapes(own.errors, driver);
    if (own.cleaning.rescaled) add_shapes(own.scaled, driver);
  } catch (const InputError&) {  // NOLINT(bugprone-empty-catch)
    // A trend or a fixed calendar has no surprises, and is a fine thing to allow for.
  }
  return driver;
}

}  // namespace

Drivers prepare_drivers(const Given& given, const Seasons& seasons, bool mask_missing,
                        std::size_t n) {
  const std::size_t count = given.series.size();
  require(count <= kMostGiven, "given has ", count, " series, over the limit of ", kMostGiven,
          "; rows are time and columns are series, so it may need transposing");
  require(given.names.empty() || given.names.size() == count, "given has ", given.names.size(),
          " names for ", count, " series; give one for each");
  Drivers drivers;
  for (std::size_t i = 0; i < count; ++i) {
    const std::string name = given.names.empty() ? text("given ", i) : given.names[i];
    require(given.series[i].size() == n, name, " has length ", given.series[i].size(),
            " but the series to test have length ", n, "; give it for the same times");
    drivers.push_back(prepare_driver(given.series[i], name, seasons, mask_missing));
  }
  return drivers;
}

std::size_t longest_driver_lag(std::size_t n) {
  return std::max<std::size_t>(std::min<std::size_t>(5, n / 10), 3 * std::pow(n, 0.2));
}

void offer_shapes(const Drivers& drivers, Regression& regression) {
  const double penalty = regression.usual_penalty();
  for (const Driver& driver : drivers) {
    const std::size_t last = longest_driver_lag(driver.level.size());
    for (const Values& shape : driver.shapes) regression.offer(shape, 0, last, penalty);
    for (const Values& average : driver.averages) regression.offer(average, 0, 1, penalty);
  }
}

}  // namespace tsdep::detail
