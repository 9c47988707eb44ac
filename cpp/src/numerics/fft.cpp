#include "numerics/fft.hpp"

#include <algorithm>
#include <utility>

#include "numerics/cache.hpp"
#include "numerics/headroom.hpp"
#include "numerics/quarters.hpp"
#include "numerics/require.hpp"

// The pyfftw wheel has the library but no header.
extern "C" {
struct fftw_plan_s;
fftw_plan_s* fftw_plan_dft_r2c_1d(int, double*, double*, unsigned);
fftw_plan_s* fftw_plan_dft_c2r_1d(int, double*, double*, unsigned);
void fftw_execute_dft_r2c(fftw_plan_s*, double*, double*);
void fftw_execute_dft_c2r(fftw_plan_s*, double*, double*);
void fftw_destroy_plan(fftw_plan_s*);
extern const char fftw_version[];
}

namespace tsdep::detail {
namespace {

// Measured plans take seconds to make, and would differ from run to run.
constexpr unsigned kEstimate = 1U << 6;
constexpr std::size_t kMaxFftLength = 2'147'483'647;
constexpr std::size_t kLongestWhole = 1 << 19;

// FFTW aborts when an allocation fails, so the room for it is checked first. These bounds are
// about a quarter above the most that FFTW 3.3.10 took at 500 lengths.
struct Appetite {
  std::size_t planning;
  std::size_t running;
};

Appetite appetite_at(std::size_t length) {
  // Thousands of small pieces, each of which takes a page on a thread that has no arena.
  constexpr std::size_t kPlannerTables = 16 << 20;
  std::size_t rough = length;
  for (const std::size_t prime : {2, 3, 5, 7, 11, 13}) {
    while (rough > 1 && rough % prime == 0) rough /= prime;
  }
  // A large prime factor takes a convolution of about twice its length.
  if (rough > 1) return {kPlannerTables + 60 * length, 52 * length};
  const bool is_short = length < 8192;
  return {kPlannerTables + 16 * length, (is_short ? 21 : 10) * length};
}

class Plan {
 public:
  Plan(std::size_t length, bool forward, double* data) : appetite_(appetite_at(length)) {
    require(length <= kMaxFftLength, "this needs an FFT of length ", length, ", over the limit of ",
            kMaxFftLength, "; use a shorter series");
    const std::lock_guard<std::mutex> lock(planner_mutex());
    const Headroom room(appetite_.planning);
    const auto make = forward ? fftw_plan_dft_r2c_1d : fftw_plan_dft_c2r_1d;
    plan_ = make(static_cast<int>(length), data, data, kEstimate);
    if (plan_ == nullptr) throw std::bad_alloc();
  }
  ~Plan() {
    const std::lock_guard<std::mutex> lock(planner_mutex());
    fftw_destroy_plan(plan_);
  }
  Plan(const Plan&) = delete;
  Plan& operator=(const Plan&) = delete;

  void run(decltype(fftw_execute_dft_r2c) execute, double* data) const {
    const Headroom room(appetite_.running);
    execute(plan_, data, data);
  }

 private:
  Appetite appetite_;
  fftw_plan_s* plan_;
};

// A plan's tables grow with its length, so the cache bounds the sum of the lengths too. It is
// never destroyed, because other threads may still be computing while the process exits.
auto& plans = *new Cache<std::pair<std::size_t, bool>, Plan>(48, std::size_t{1} << 25);

std::shared_ptr<const Plan> plan_for(std::size_t length, bool forward, double* data) {
  return plans.get(
      {length, forward}, [&] { return std::make_shared<const Plan>(length, forward, data); },
      length);
}

// FFTW's estimated plans slow down severalfold outside the cache. Quarters stay inside it, and
// can be shared among threads.
bool is_worth_quartering(std::size_t length) { return length > kLongestWhole && length % 8 == 0; }

void forward_in_place(std::size_t length, double* data) {
  if (!is_worth_quartering(length)) {
    plan_for(length, true, data)->run(fftw_execute_dft_r2c, data);
    return;
  }
  Quarters parts(length);
  parts.split_values(data);
  parallel_for(Quarters::kCount,
               [&](std::size_t r) { forward_in_place(parts.length(), parts[r]); });
  parts.join_bins(data);
}

void backward_in_place(std::size_t length, double* data) {
  if (!is_worth_quartering(length)) {
    plan_for(length, false, data)->run(fftw_execute_dft_c2r, data);
    return;
  }
  Quarters parts(length);
  parts.split_bins(data);
  parallel_for(Quarters::kCount,
               [&](std::size_t r) { backward_in_place(parts.length(), parts[r]); });
  parts.join_values(data);
}

}  // namespace

bool RealFft::is_parallel() const { return is_worth_quartering(length_); }

void RealFft::forward(Buffer& data) const { forward_in_place(length_, data.data()); }

void RealFft::backward(Buffer& data) const { backward_in_place(length_, data.data()); }

Buffer RealFft::transform(View values) const {
  Buffer data = buffer();
  std::copy(values.begin(), values.end(), data.data());
  std::fill(data.data() + values.size(), data.data() + data.size(), 0.0);
  forward(data);
  return data;
}

std::size_t fast_length(std::size_t least) {
  std::size_t best = 2;
  while (best < least) best *= 2;
  for (std::size_t fives = 2; fives < best; fives *= 5) {
    for (std::size_t threes = fives; threes < best; threes *= 3) {
      std::size_t length = threes;
      while (length < least) length *= 2;
      best = std::min(best, length);
    }
  }
  return best;
}

std::string fftw_version_text() { return fftw_version; }

}  // namespace tsdep::detail
