#include "spectral/order_scan.hpp"

#include <algorithm>

#include "numerics/pack_math.hpp"
#include "numerics/vector_math.hpp"

namespace tsdep::detail {
namespace {

constexpr std::size_t kPiece = 128;

// A parabola through three points errs by the cube of their spacing, and the deviance multiplies
// that by n. This many points keep the error under about one unit.
std::size_t grid_points(std::size_t n) {
  return 4 * static_cast<std::size_t>(std::max(3.0, std::ceil(3 * std::cbrt(n / 1024.0))));
}

}  // namespace

OrderScan::OrderScan(const WhittleData& data, Objective objective, bool fractional, int last_order)
    : count_(fractional ? grid_points(data.n) : 1),
      first_d_(fractional ? -kMaxMemory : 0),
      step_(fractional ? 2 * kMaxMemory / (count_ - 1) : 0),
      values_(last_order + 1, round_up(count_, kPanel)),
      partials_(last_order + 1, values_.cols) {
  Matrix autocovariances(count_, last_order + 1);
  add_autocovariances(data, autocovariances);
  const bool with_mean = objective == Objective::whittle;
  for (std::size_t first = 0; first < values_.cols; first += kPanel) {
    recurse(autocovariances, first, with_mean ? 2 / data.deviance_factor() : 0);
  }
  if (!with_mean) return;
  const OrdinateRule& rule = *data.rule;
  const double mean_gain = dot(rule.uniform.data(), rule.nodes.all().log_gain, rule.nodes.size());
  for (std::size_t order = 0; order < values_.rows; ++order) {
    for (std::size_t i = 0; i < count_; ++i) {
      values_(order, i) -= 2 * (first_d_ + step_ * i) * mean_gain;
    }
  }
}

void OrderScan::add_autocovariances(const WhittleData& data, Matrix& out) const {
  const OrdinateRule& rule = *data.rule;
  const std::size_t nodes = rule.nodes.size();
  const bool tabulated = rule.cosines.rows >= out.cols;
  const std::size_t stride = round_up(std::min(kPiece, nodes), kPanel);
  Buffer powers(out.rows * stride);
  for (std::size_t first = 0; first < nodes; first += kPiece) {
    const Frequencies at = rule.nodes.slice(first, std::min(kPiece, nodes - first));
    // Row i is I * gain^(2 d_i): each row is the one before times a fixed factor.
    vectorized([=, rows = out.rows, row = powers.data(), weights = &data.weights[first],
                first_power = 2 * first_d_, step_power = 2 * step_] {
      double factor[kPiece];
      for (std::size_t j = 0; j < at.size; ++j) row[j] = first_power * at.log_gain[j];
      for (std::size_t j = 0; j < at.size; ++j) factor[j] = step_power * at.log_gain[j];
      exp_each(row, row, at.size);
      exp_each(factor, factor, at.size);
      for (std::size_t j = 0; j < at.size; ++j) row[j] *= weights[j];
      for (std::size_t i = 1; i < rows; ++i) {
        double* next = row + i * stride;
        const double* before = next - stride;
        for (std::size_t j = 0; j < at.size; ++j) next[j] = before[j] * factor[j];
      }
    });
    const CosineTable fresh = tabulated ? CosineTable() : CosineTable(at, out.cols - 1);
    const CosineTable& table = tabulated ? rule.cosines : fresh;
    add_dot_products({powers.data(), out.rows, stride},
                     {table.values.data() + (tabulated ? first : 0), out.cols, table.stride},
                     at.size, out.row(0));
  }
}

// Levinson's recursion for a panel of values of d. The mean of log k over the Fourier frequencies
// is about log(phi(1) phi(-1)) / m rather than zero, and the recursion yields that too.
void OrderScan::recurse(const Matrix& autocovariances, std::size_t first, double ordinate_share) {
  const std::size_t orders = values_.rows;
  const std::size_t wanted = std::min(kPanel, count_ - first);
  Buffer work(2 * kPanel * orders);
  for (std::size_t k = 0; k < orders; ++k) {
    for (std::size_t lane = 0; lane < kPanel; ++lane) {
      work[kPanel * k + lane] = autocovariances(first + std::min(lane, wanted - 1), k);
    }
  }
  vectorized([&, stride = values_.cols](auto simd) {
    using Pack = PackOf<decltype(simd)>;
    const Pack most = simd.broadcast(1 - 1e-6), tiny = simd.broadcast(1e-300);
    for (std::size_t lane = 0; lane < wanted; lane += simd.kLanes) {
      double *gamma = work.data() + lane, *ar = gamma + kPanel * orders;
      double *values = values_.row(0) + first + lane, *partials = partials_.row(0) + first + lane;
      Pack variance = pack_max(simd.load(gamma), tiny), ends = simd.broadcast(1);
      store(values, pack_log(variance));
      for (std::size_t k = 1; k < orders; ++k) {
        Pack partial = simd.load(gamma + kPanel * k);
        for (std::size_t i = 1; i < k; ++i) {
          partial -= simd.load(ar + kPanel * i) * simd.load(gamma + kPanel * (k - i));
        }
        partial = pack_max(pack_min(partial / variance, most), -most);
        for (std::size_t i = 1; 2 * i <= k; ++i) {
          const Pack front = simd.load(ar + kPanel * i), back = simd.load(ar + kPanel * (k - i));
          store(ar + kPanel * i, front - partial * back);
          store(ar + kPanel * (k - i), back - partial * front);
        }
        store(ar + kPanel * k, partial);
        store(partials + k * stride, partial);
        variance = variance * (1.0 - partial * partial) + tiny;
        ends = ends * (1.0 - partial) * (k % 2 == 0 ? 1.0 - partial : 1.0 + partial) + tiny;
        store(values + k * stride, pack_log(variance) + ordinate_share * pack_log(ends));
      }
    }
  });
}

std::vector<ScanMinimum> OrderScan::minima(int first_order) const {
  std::vector<ScanMinimum> found;
  found.reserve(2 * values_.rows);
  for (int order = first_order; order < static_cast<int>(values_.rows); ++order) {
    const double* value = values_.row(order);
    for (std::size_t i = 0; i < count_; ++i) {
      if (i > 0 && value[i - 1] <= value[i]) continue;
      if (i + 1 < count_ && value[i + 1] < value[i]) continue;
      ScanMinimum minimum{order, value[i], first_d_ + step_ * i};
      if (count_ >= 3) {
        const std::size_t middle = std::clamp<std::size_t>(i, 1, count_ - 2);
        const double slope = (value[middle + 1] - value[middle - 1]) / 2;
        const double bend = value[middle + 1] - 2 * value[middle] + value[middle - 1];
        if (bend > std::abs(slope)) {
          minimum.value = value[middle] - slope * slope / (2 * bend);
          minimum.d = first_d_ + step_ * (middle - slope / bend);
        }
      }
      found.push_back(minimum);
    }
  }
  return found;
}

std::vector<double> OrderScan::partials(int order, double d) const {
  const double position = count_ > 1 ? (d - first_d_) / step_ : 0;
  const std::size_t left =
      std::min<std::size_t>(std::max(position, 0.0), std::max<std::size_t>(count_, 2) - 2);
  const double share = position - left;
  std::vector<double> result(order);
  for (int k = 1; k <= order; ++k) {
    result[k - 1] = (1 - share) * partials_(k, left) + share * partials_(k, left + 1);
  }
  return result;
}

}  // namespace tsdep::detail
