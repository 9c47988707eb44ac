#include "series/periods.hpp"

#include <algorithm>
#include <array>
#include <complex>
#include <optional>
#include <tuple>

#include "numerics/require.hpp"
#include "numerics/vector_math.hpp"
#include "series/checks.hpp"
#include "series/line_spectrum.hpp"
#include "series/scores.hpp"

namespace tsdep::detail {
namespace {

// Evidence is -log p of a sum of harmonics. Each bar allows for the streams and for the choice of
// how many harmonics to sum; that of the open search also grows by log n. They were set by
// judgement, so that white noise is given a period about once in a hundred times.
constexpr double kCalendarBar = 6.0;
constexpr double kCustomaryBar = 8.5;
constexpr double kOpenBar = 6.0;
// Of quarters, working days, days, months, hours, weeks and minutes.
constexpr std::array kCustomaryPeriods{4.0,   5.0,        7.0,    12.0,  24.0,   48.0,
                                       52.0,  365.25 / 7, 60.0,   96.0,  144.0,  168.0,
                                       288.0, 336.0,      365.25, 672.0, 1440.0, 2016.0};
// The open search tries every whole period up to here, and the highest line beyond.
constexpr std::size_t kLongestWholePeriod = 2048;
constexpr std::size_t kMostOpenHarmonics = 24;
constexpr std::size_t kLongestUnranked = 400;
constexpr std::size_t kWindow = 1 << 14;
constexpr std::size_t kMostCycles = 5;
// A line this many cycles into the series is the slowest that can be told from a trend.
constexpr double kFewestCycles = 3;

constexpr double kDenseLines = 12;        // cycles
constexpr double kNegligibleShare = 0.2;  // of a period's evidence
// In Fourier frequencies.
constexpr double kSidebandWidth = 2.2;
// Among finalists, a period that is not customary keeps this share of its gain.
constexpr double kOddPeriodShare = 0.9;

// -log p of a sum of `count` standard exponentials, by the saddlepoint's leading term.
double gamma_evidence(double sum, double count) {
  if (count == 1) return sum;
  const double ratio = sum / count;
  if (ratio < 1.2) return 0;
  return count * (ratio - 1 - std::log(ratio)) + std::log(2.5 * std::sqrt(count) * (ratio - 1) + 1);
}

// The best over the first 1, 2, 3, 4, 6, 9, ... harmonics, and over all of them; or `least`.
template <class Height>
double harmonic_evidence(std::size_t harmonics, const Height& height, double least = 0) {
  double sum = 0, best = least;
  for (std::size_t k = 1, next = 1; k <= harmonics; ++k) {
    sum += height(k);
    if (k < next && k < harmonics) continue;
    next = k + std::max<std::size_t>(1, k / 2);
    if (sum > best + k - 1) best = std::max(best, gamma_evidence(sum, k));
  }
  return best;
}

// x[t] - rho x[t - 1], without its mean and its gross errors, for the first autocorrelation rho.
// That leaves a spectrum flat enough for lines to be told from leakage.
Values quasi_differences(View x) {
  Values level(x.begin(), x.end());
  clip_gross_errors(level);
  rescale(level);
  Values moves(x.size(), NAN);
  for (std::size_t t = 1; t < x.size(); ++t) moves[t] = level[t] - level[t - 1];
  const Spread changes = spread_of(moves);
  // A faint autocorrelation does no harm, and taking it out would break ties.
  const double rho = 1 - changes.variance / 2;
  if (rho < 0.3 || 4 * changes.count < spread_of(level).count) return level;
  for (std::size_t t = 1; t < x.size(); ++t) moves[t] += rho < 0.9 ? (1 - rho) * level[t - 1] : 0;
  clip_gross_errors(moves);
  rescale(moves);
  return moves;
}

// One view of the series in which a season may show.
class Scores {
 public:
  // A season that changes slowly leaves lines beside its harmonics, which are no new period.
  Scores(Values values, const std::vector<Cycle>& found)
      : values_(std::move(values)), lines_(values_) {
    for (const Cycle& cycle : found) {
      for (std::size_t k = 1; 2.0 * k <= cycle.period(); ++k) {
        lines_.ignore(cycle.frequency(k), kSidebandWidth / values_.size());
      }
    }
  }

  // The lines of a season that comes round only a few times are so dense that they raise the
  // background. One that shows against white noise is then judged against what it leaves.
  double evidence(const Cycle& cycle) const {
    const Values ordinates = cycle.ordinates(values_);
    const auto against = [&](const LineSpectrum& lines, double scale) {
      return harmonic_evidence(ordinates.size(), [&](std::size_t k) {
        return lines.height(std::min(0.5, cycle.frequency(k)), scale * ordinates[k - 1]);
      });
    };
    const double plain = against(lines_, 1), cycles = values_.size() / cycle.period();
    const auto white = [&](std::size_t k) { return ordinates[k - 1]; };
    if (!cycle.is_exact() || cycles < kFewestCycles || cycles > kDenseLines ||
        harmonic_evidence(ordinates.size(), white) < kCalendarBar) {
      return plain;
    }
    Values rest = values_;
    subtract(rest, cycle.pattern(rest, Cycle::Harmonics(ordinates.size(), true)));
    const double left = spread_of(rest).variance / spread_of(values_).variance / (1 - 1 / cycles);
    // The fit has emptied the very frequencies at which the background is wanted, hence the margin.
    return std::max(plain, against(LineSpectrum(rest), (1 - 2 / cycles) / (left + 1e-12)));
  }

  // The evidence for the harmonics of a period that its fraction 1 / parts does not have.
  double evidence_beyond(double period, std::size_t parts) const {
    const auto harmonics = static_cast<std::size_t>(period / 2);
    return harmonic_evidence(harmonics - harmonics / parts, [&](std::size_t i) {
      const std::size_t k = i + (i - 1) / (parts - 1);
      return lines_.height(k / period);
    });
  }

  double evidence(double period, std::size_t most, double least = 0) const {
    const double frequency = 1 / period;
    return harmonic_evidence(
        std::min(most, static_cast<std::size_t>(period / 2)),
        [&](std::size_t k) { return lines_.height(static_cast<std::ptrdiff_t>(k) * frequency); },
        least);
  }

  // False only where no run of first harmonics has that much evidence. It is quick to say.
  bool may_show(std::size_t period, std::size_t most, double bar) const {
    const double frequency = 1.0 / period;
    const auto harmonics = static_cast<int>(std::min(most, period / 2));
    double surplus = 1, highest = 0;
    for (int k = 1; k <= harmonics; ++k) {
      surplus += lines_.height(k * frequency) - 1;
      highest = std::max(highest, surplus);
    }
    return highest > 0.999 * bar;
  }

  // Twice the gain in log-likelihood from the harmonics that stand out, less their cost.
  double gain(const Cycle& cycle) const {
    Values rest = values_;
    const Cycle::Harmonics chosen = cycle.remove_from(rest);
    const Spread before = spread_of(values_);
    return before.count * std::log(before.variance / (spread_of(rest).variance + 1e-12)) -
           4.0 * std::count(chosen.begin(), chosen.end(), true);
  }

  // A wave that is slightly off drifts in phase from the first half to the second.
  double refined(double period) const {
    const std::size_t half = values_.size() / 2;
    std::complex<double> sums[2], turn = 1;
    const std::complex<double> step = std::polar(1.0, -2 * kPi / period);
    for (std::size_t t = 0; t < 2 * half; ++t, turn *= step) {
      if (is_observed(values_[t])) sums[t / half] += values_[t] * turn;
    }
    const double drift = std::arg(sums[1] * std::conj(sums[0])) / (2 * kPi * half);
    return std::max(2.0, 1 / (1 / period + drift));
  }

  double peak_period() const { return 1 / lines_.peak(kFewestCycles / values_.size()); }

 private:
  Values values_;
  LineSpectrum lines_;
};

// The moves of the series and their sizes, less the seasons that have been found.
class Search {
 public:
  explicit Search(View x) : rest_(x.begin(), x.end()), moves_(quasi_differences(x)) {
    clip_gross_errors(rest_);
  }

  void add(Cycle cycle) {
    found.push_back(std::move(cycle));
    remove_seasons(found, rest_);
    moves_ = quasi_differences(rest_);
    for (const Cycle& one : found) one.remove_from(moves_);
    streams_.clear();
  }

  double evidence(const Cycle& cycle) {
    double most = 0;
    for (const Scores& stream : streams()) most = std::max(most, stream.evidence(cycle));
    return most;
  }

  // Where the dates have offered their periods, the customary ones have no head start.
  std::optional<double> best_period(bool dated) {
    const double n = moves_.size(), open_bar = kOpenBar + std::log(n);
    std::vector<double> finalists;
    for (const Scores& stream : streams()) {
      double best = 0, most = 0;
      const auto consider = [&](double period, std::size_t harmonics, double bar) {
        const double beyond =
            period * kFewestCycles > n ? 0 : stream.evidence(period, harmonics, bar) - bar;
        if (beyond > most) std::tie(most, best) = std::pair(beyond, period);
        return beyond > 0;
      };
      for (const double period : kCustomaryPeriods) {
        if (!dated && consider(period, SIZE_MAX, kCustomaryBar)) finalists.push_back(period);
      }
      for (std::size_t period = 2; period <= kLongestWholePeriod && period * kFewestCycles <= n;
           ++period) {
        if (stream.may_show(period, kMostOpenHarmonics, open_bar))
          consider(period, kMostOpenHarmonics, open_bar);
      }
      const double peak = stream.peak_period();
      if (consider(peak, kMostOpenHarmonics, open_bar + 1)) {
        finalists.insert(finalists.end(), {peak, std::round(peak), stream.refined(peak)});
      }
      if (most > 0) add_relatives(best, stream, finalists);
    }
    for (const double period : kCustomaryPeriods) {
      const bool dense = period * kDenseLines >= n && period * kFewestCycles <= n;
      if (!dated && dense && evidence(Cycle(period, moves_.size())) > kCustomaryBar) {
        finalists.push_back(period);
      }
    }
    if (finalists.empty()) return std::nullopt;
    return fundamental(best_fitting(std::move(finalists)));
  }

  std::vector<Cycle> found;

 private:
  // A neighbour or a multiple of the true period may have the most evidence by luck.
  void add_relatives(double period, const Scores& stream, std::vector<double>& finalists) const {
    finalists.push_back(period);
    for (const double customary : kCustomaryPeriods) {
      if (std::abs(1 / customary - 1 / period) * moves_.size() < 0.25)
        finalists.push_back(customary);
    }
    const double least = stream.evidence(period, SIZE_MAX) / 2;
    const auto add = [&](double other) {
      if (other >= 2 && stream.evidence(other, SIZE_MAX) >= least) finalists.push_back(other);
    };
    if (period != std::floor(period)) return;
    add(period - 1);
    add(period + 1);
    for (int parts = 2; parts <= 32; ++parts) {
      if (std::fmod(period, parts) == 0) add(period / parts);
    }
  }

  // The period itself, or the fraction of it whose harmonics hold all that its own do.
  double fundamental(double period) {
    double whole = 0, peak = 0;
    for (const Scores& stream : streams()) {
      const double evidence = stream.evidence(period, SIZE_MAX);
      if (evidence > whole) std::tie(whole, peak) = std::pair(evidence, stream.peak_period());
    }
    const double bar = std::min(kCustomaryBar, kNegligibleShare * whole), n = moves_.size();
    for (std::size_t parts = std::min<double>(period / 2, kMostOpenHarmonics); parts >= 2;
         --parts) {
      const auto shows = [&](const Scores& stream) {
        return stream.evidence_beyond(period, parts) >= bar;
      };
      if (std::any_of(streams().begin(), streams().end(), shows)) continue;
      const double fraction = period / parts;
      if (fraction == std::floor(fraction)) return fundamental(fraction);
      // One that is not whole is only near the truth, where the highest line may be at it.
      if (std::abs(n / peak - n / fraction) < 1) return peak;
    }
    return period;
  }

  // Heights level off where a line is so strong that its leakage is the background. Fits do not.
  double best_fitting(std::vector<double> finalists) {
    std::sort(finalists.begin(), finalists.end());
    finalists.erase(std::unique(finalists.begin(), finalists.end()), finalists.end());
    double best = finalists[0], most = -HUGE_VAL;
    std::vector<std::pair<double, double>> customary_merits;
    for (std::size_t i = 0; finalists.size() > 1 && i < finalists.size(); ++i) {
      const double period = finalists[i];
      if (2 * period > moves_.size()) break;
      const Cycle cycle(period, moves_.size());
      const bool customary =
          std::count(kCustomaryPeriods.begin(), kCustomaryPeriods.end(), period) > 0;
      const double gain = streams()[0].gain(cycle) + streams()[1].gain(cycle);
      // Longer periods have more harmonics to choose from, and a free one has been fitted.
      const double cost =
          6 * std::log(period) + (customary || cycle.is_exact() ? 0 : std::log(moves_.size()));
      const double merit = gain * (customary ? 1 : kOddPeriodShare) - cost;
      if (merit > most) std::tie(most, best) = std::pair(merit, period);
      if (customary && period >= 7) customary_merits.emplace_back(period, merit);
    }
    // A week has all the harmonics of its day. The day goes first, so that both are named.
    for (const auto& [period, merit] : customary_merits) {
      if (best >= 5 * period && std::fmod(best, period) == 0 && merit > most / 2) return period;
    }
    return best;
  }

  const std::vector<Scores>& streams() {
    if (!streams_.empty()) return streams_;
    const Values ranks = uniform_ranks(moves_);
    std::vector<Values> views{normal_scores_of_ranks(ranks), size_scores_of_ranks(ranks)};
    // Scores understate a few tall peaks, which in a short series are all the evidence there is.
    if (moves_.size() <= kLongestUnranked) {
      rescale(views.emplace_back(moves_));
      clip(views.back(), -4, 4);
    }
    for (Values& scores : views) {
      for (const Cycle& cycle : found) cycle.remove_from(scores);
      streams_.emplace_back(std::move(scores), found);
    }
    return streams_;
  }

  Values rest_, moves_;
  std::vector<Scores> streams_;
};

// A period of a half, a third or a quarter of another is one of that one's harmonics.
void drop_harmonics(std::vector<Cycle>& cycles, std::size_t first_searched) {
  for (std::size_t i = cycles.size(); i-- > first_searched;) {
    const auto covers = [&](const Cycle& other) {
      if (other.is_exact() != cycles[i].is_exact()) return false;
      const double ratio = other.period() / cycles[i].period(), whole = std::round(ratio);
      return whole >= 2 && whole <= 4 && std::abs(ratio - whole) < 0.01;
    };
    if (std::any_of(cycles.begin(), cycles.end(), covers)) cycles.erase(cycles.begin() + i);
  }
}

std::vector<Cycle> search_whole(View x, const Seasons& seasons) {
  if (seasons.known.empty() && seasons.candidates.empty() && !seasons.search) return {};
  Search search(x);
  for (const Season& season : seasons.known) search.add(Cycle(season, x.size()));
  for (const Season& season : seasons.candidates) {
    if (!Cycle::fits(season, x.size())) continue;
    Cycle cycle(season, x.size());
    if (search.evidence(cycle) > kCalendarBar) search.add(std::move(cycle));
  }
  const std::size_t first_searched = search.found.size();
  while (seasons.search && search.found.size() < kMostCycles) {
    const std::optional<double> period = search.best_period(!seasons.candidates.empty());
    const auto same = [&](const Cycle& cycle) { return cycle.period() == period; };
    if (!period || std::any_of(search.found.begin(), search.found.end(), same)) break;
    search.add(Cycle(*period, x.size()));
  }
  std::vector<Cycle> cycles = std::move(search.found);
  drop_harmonics(cycles, first_searched);
  std::sort(cycles.begin(), cycles.end(),
            [](const Cycle& a, const Cycle& b) { return a.period() < b.period(); });
  return cycles;
}

// A long series is searched in its last rows, and in means over blocks. Empty where that leaves a
// period that is slow or not whole, which only all the rows can settle. A season too faint for
// these parts is left to the cleaning of the streams.
std::optional<std::vector<Cycle>> search_in_parts(View x, const Seasons& seasons) {
  Seasons recent = seasons;
  for (Season& season : recent.candidates) {
    if (season.phases.size() == x.size())
      season.phases.erase(season.phases.begin(), season.phases.end() - kWindow);
  }
  const View window = x.slice(x.size() - kWindow, kWindow);
  if (spread_of(window).count < kWindow / 2) return std::nullopt;
  std::vector<Cycle> cycles;
  std::size_t longest = 1;
  for (const Cycle& found : search_whole(window, recent)) {
    if (!found.is_exact()) return std::nullopt;
    const auto same = [&](const Season& season) { return season.period == found.period(); };
    const auto dated = std::find_if(seasons.candidates.begin(), seasons.candidates.end(), same);
    cycles.emplace_back(dated == seasons.candidates.end() ? Season(found.period()) : *dated,
                        x.size());
    longest = static_cast<std::size_t>(found.period());
  }
  // Whole cycles in each block, so that those that were found do not show again.
  const std::size_t block = (x.size() / (kWindow / 8) + longest - 1) / longest * longest;
  const Values means = block_means(x, block);
  if (spread_of(means).count < kShortestCleaned || !search_whole(means, {}).empty())
    return std::nullopt;
  return cycles;
}

}  // namespace

// A strong season raises the first autocorrelation, and the moves then hide slower harmonics. So
// they are taken again from what each round leaves.
std::vector<Cycle::Harmonics> remove_seasons(const std::vector<Cycle>& cycles, Values& x) {
  std::vector<Cycle::Harmonics> chosen(cycles.size());
  for (int round = 0; round < 4 && !cycles.empty(); ++round) {
    Values moves = quasi_differences(x);
    const double before = spread_of(x).variance;
    for (std::size_t i = 0; i < cycles.size(); ++i) {
      const Cycle::Harmonics more = cycles[i].remove_from(moves);
      if (more.empty()) continue;
      chosen[i].resize(more.size());
      for (std::size_t k = 0; k < more.size(); ++k) chosen[i][k] = chosen[i][k] || more[k];
      subtract(x, cycles[i].pattern(x, chosen[i]));
    }
    if (spread_of(x).variance > 0.8 * before) break;
  }
  return chosen;
}

std::vector<Cycle> find_cycles(View x, const Seasons& seasons) {
  if (x.size() > 4 * kWindow && seasons.search && seasons.known.empty()) {
    if (std::optional<std::vector<Cycle>> cycles = search_in_parts(x, seasons))
      return std::move(*cycles);
  }
  return search_whole(x, seasons);
}

}  // namespace tsdep::detail
