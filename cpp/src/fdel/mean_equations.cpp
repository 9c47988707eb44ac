// Normalised spectral means: G = h(l) - theta.
#include "fdel/mean_equations.hpp"

#include <algorithm>
#include <set>

#include "fdel/system.hpp"
#include "numerics/parallel.hpp"
#include "numerics/vector_math.hpp"

namespace tsdep::fdel {
namespace internal {
namespace {

// h at the ordinates of a series of length n, with a row for each parameter.
using Table = std::function<Matrix(std::size_t n)>;

class MeanSystem : public System {
 public:
  MeanSystem(Table table, std::size_t n, std::vector<std::string> labels, Range range)
      : table_(std::move(table)), values_(table_(n)), range_(range) {
    names = std::move(labels);
    while (size() < values_.rows) names.push_back(text("mean", size() + 1));
    box = {Vector(size(), range.min), Vector(size(), range.max)};
    target.assign(size(), 0.0);
  }

  void evaluate(View theta, bool /*with_density*/, Terms& terms) const override {
    reshape(terms.g, values_.rows, values_.cols);
    for (std::size_t a = 0; a < size(); ++a) {
      std::transform(values_.row(a), values_.row(a) + values_.cols, terms.g.row(a),
                     [mean = theta[a]](double value) { return value - mean; });
    }
  }

  Start start(const Sample& sample) const override {
    Vector means = times(values_, sample.periodogram);
    const double total = sum(sample.periodogram);
    for (double& mean : means) mean /= total;
    return {means};
  }

  std::shared_ptr<const System> for_length(std::size_t n) const override {
    return std::make_shared<MeanSystem>(table_, n, names, range_);
  }

 private:
  Table table_;
  Matrix values_;
  Range range_;
};

Equations mean_equations(Table table, std::vector<std::string> names, Range range) {
  return Equations([table = std::move(table), names = std::move(names), range](const Sample& x) {
    require_room(names.size(), x.dft.n);
    return std::make_shared<MeanSystem>(table, x.dft.n, names, range);
  });
}

template <class Value>
void require_distinct(const std::vector<Value>& values, const char* name) {
  require(!values.empty(), name, " is empty; give at least one");
  require(values.size() <= kMaxEquations, name, " has ", values.size(),
          " values, over the limit of ", kMaxEquations, "; give fewer");
  std::set<Value> seen;
  for (const Value value : values) {
    require(seen.insert(value).second, name, " holds ", value, " twice; give each once");
  }
}

Matrix indicators(const Vector& cutoffs, std::size_t n) {
  const Vector frequencies = ordinate_frequencies(n);
  Matrix table(cutoffs.size(), frequencies.size());
  std::set<std::size_t> counts{0, frequencies.size()};
  for (std::size_t a = 0; a < cutoffs.size(); ++a) {
    // A cutoff such as pi / 2 takes in its own ordinate, whichever way the two were rounded.
    const std::size_t below =
        std::upper_bound(frequencies.begin(), frequencies.end(), cutoffs[a] * (1 + 1e-14)) -
        frequencies.begin();
    require(counts.insert(below).second, "frequencies holds ", cutoffs[a], ", which a series of ",
            n, " observations cannot tell from 0, pi or another of them; keep them more than ",
            frequencies[0], " apart");
    std::fill_n(table.row(a), below, 1.0);
  }
  return table;
}

}  // namespace

Matrix lag_cosines(const std::vector<int>& lags, std::size_t n) {
  Vector circle(n);
  for (std::size_t i = 0; i <= n / 2; ++i) {
    circle[i] = circle[(n - i) % n] = std::cos(fourier_frequency(i, n));
  }
  Matrix table(lags.size(), (n - 1) / 2);
  for (std::size_t a = 0; a < table.rows; ++a) {
    check_interrupt();
    const std::size_t lag = lags[a];
    require(2 * lag < n, "lags holds ", lag, ", but the series has ", n,
            " observations; give lags below half of that");
    for (std::size_t j = 0, phase = 0; j < table.cols; ++j) {
      phase += lag;
      if (phase >= n) phase -= n;
      table(a, j) = circle[phase];
    }
  }
  return table;
}

}  // namespace internal

using namespace internal;

Equations autocorrelation(std::vector<int> lags) {
  require_distinct(lags, "lags");
  std::vector<std::string> names;
  for (const int lag : lags) {
    require(lag >= 1, "lags holds ", lag, "; give lags of 1 or more");
    names.push_back(text("rho", lag));
  }
  return mean_equations([lags = std::move(lags)](std::size_t n) { return lag_cosines(lags, n); },
                        names, {-1, 1});
}

Equations spectral_distribution(std::vector<double> frequencies) {
  std::vector<std::string> names;
  for (const double cutoff : frequencies) {
    require(cutoff > 0 && cutoff < kPi, "frequencies holds ", cutoff,
            "; give angular frequencies between 0 and pi");
    names.push_back(text("F(", cutoff, ")"));
  }
  require_distinct(frequencies, "frequencies");
  return mean_equations(
      [cutoffs = std::move(frequencies)](std::size_t n) { return indicators(cutoffs, n); }, names,
      {0, 1});
}

Equations spectral_mean(std::function<Matrix(View frequencies)> function) {
  require(static_cast<bool>(function), "function is empty; give one");
  const auto table = [function = std::move(function)](std::size_t n) {
    const Vector frequencies = ordinate_frequencies(n);
    const Matrix values = function(frequencies);
    require(values.rows == frequencies.size() && values.cols >= 1, "function returned shape (",
            values.rows, ", ", values.cols, "); return ", frequencies.size(),
            " rows, one for each frequency");
    require_room(values.cols, n);
    require(!std::isnan(unit_scale(values.values)),
            "function returned a value that is not finite; it must be finite on (0, pi)");
    return transposed(values);
  };
  return mean_equations(table, {}, {-HUGE_VAL, HUGE_VAL});
}

}  // namespace tsdep::fdel
