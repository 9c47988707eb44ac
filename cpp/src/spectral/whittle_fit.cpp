#include "spectral/whittle_fit.hpp"

#include <algorithm>

#include "numerics/linear_algebra.hpp"
#include "spectral/autoregression.hpp"
#include "spectral/order_scan.hpp"

namespace tsdep::detail {
namespace {

// Scanned minima within this much deviance of the best are polished before one is chosen.
constexpr double kContenderMargin = 2.5;
// With an MA part each order needs several full fits, so fewer orders are tried.
constexpr int kMaxOrderWithMa = 5;
// The condensed periodogram resolves polynomials up to this order.
constexpr int kMaxCondensedOrder = 40;
// After this many rules that follow the fit's peaks, every ordinate is taken.
constexpr int kMostRefinements = 3;

using SharedData = std::shared_ptr<const WhittleData>;

SharedData share(const StandardizedDft& dft, bool exact) {
  return std::make_shared<const WhittleData>(dft, OrdinateRule::for_length(dft.n, exact));
}

void require_enough_data(std::size_t n, std::size_t parameters, const std::string& name) {
  require(n >= 2 * parameters + 7, name, " has ", n, " observations, too few for a model with ",
          parameters, " parameters, which needs ", 2 * parameters + 7, "; lower the order");
}

FittedShape polish(const SharedData& data, const Model& model, Objective objective,
                   const std::vector<std::vector<double>>& starts) {
  FittedShape fit{model, make_family(model), {}, {}, data};
  WhittleObjective function(*data, *fit.family, objective);
  for (const std::vector<double>& start : starts) {
    Minimum found = function.minimize_from(start);
    if (&start == &starts.front() || found.value < fit.minimum.value - 1e-13) {
      fit.minimum = std::move(found);
    }
  }
  fit.theta = fit.family->to_theta(fit.minimum.x, nullptr);
  return fit;
}

// ARFIMA and ARMA, which differ only in d.
template <class Orders>
class OrderSearch {
 public:
  static constexpr bool kFractional = std::is_same_v<Orders, ARFIMA>;

  OrderSearch(const StandardizedDft& dft, const Orders& orders, Objective objective)
      : dft_(dft), orders_(orders), objective_(objective) {}

  FittedShape run(const std::string& name) const {
    const int first = orders_.p == kAutoOrder ? 0 : orders_.p;
    const int last = last_order();
    require_enough_data(dft_.n, make_arfima_family(kFractional, last, orders_.q)->size(), name);
    const SharedData data = share(dft_, std::max(last, orders_.q) > kMaxCondensedOrder);
    const OrderScan scan(*data, objective_, kFractional, last);
    const double penalty =
        (orders_.criterion == Criterion::bic ? std::log(dft_.n) : 2.0) / data->deviance_factor();
    std::vector<ScanMinimum> minima = scan.minima(first);
    const auto score = [&](const ScanMinimum& m) { return m.value + penalty * m.order; };
    std::sort(minima.begin(), minima.end(),
              [&](const auto& a, const auto& b) { return score(a) < score(b); });

    FittedShape best;
    double best_score = HUGE_VAL;
    for (const ScanMinimum& minimum : minima) {
      const double behind = (score(minimum) - score(minima.front())) * data->deviance_factor();
      if (orders_.q == 0 && behind > kContenderMargin) break;
      Orders fixed = orders_;
      fixed.p = minimum.order;
      FittedShape fit = polish(data, fixed, objective_, starts(scan, minimum));
      const double fit_score = fit.minimum.value + penalty * minimum.order;
      if (best.family && !(fit_score < best_score)) continue;
      best = std::move(fit);
      best_score = fit_score;
    }
    for (int round = 0; round <= kMostRefinements; ++round) {
      std::vector<OrdinateRule::Peak> peaks = peaks_unless_resolved(best);
      if (peaks.empty()) break;
      const auto rule =
          std::make_shared<const OrdinateRule>(dft_.n, round == kMostRefinements, std::move(peaks));
      best = polish(std::make_shared<const WhittleData>(dft_, rule), best.model, objective_,
                    {best.minimum.x});
    }
    return best;
  }

 private:
  int last_order() const {
    if (orders_.p != kAutoOrder) return orders_.p;
    if (orders_.max_order) {
      require(*orders_.max_order >= 0 && *orders_.max_order <= kMaxOrder, "max_order is ",
              *orders_.max_order, "; give one from 0 to ", kMaxOrder);
      return *orders_.max_order;
    }
    const int room = std::max(0, default_max_order(dft_.n) - std::max(orders_.q, 0));
    return orders_.q > 0 ? std::min(room, kMaxOrderWithMa) : room;
  }

  std::vector<std::vector<double>> starts(const OrderScan& scan, const ScanMinimum& minimum) const {
    const auto start_at = [&](double d) {
      std::vector<double> start = scan.partials(minimum.order, d);
      if (kFractional) start.insert(start.begin(), d);
      start.resize(start.size() + orders_.q);
      return start;
    };
    std::vector<std::vector<double>> all{start_at(minimum.d)};
    if (orders_.q == 0) return all;
    // An MA part trades off against d and against a nearly cancelling AR root, which makes several
    // minima. A partial autocorrelation of k in both polynomials is such a pair of roots.
    for (const double k : {-0.7, 0.7, 0.95}) {
      std::vector<double> start = start_at(kFractional && k > 0 ? k / 2 - 0.1 : 0);
      start[start.size() - orders_.q] = k;
      all.push_back(start);
      if (minimum.order == 0) continue;
      std::fill(start.begin(), start.end() - orders_.q, 0.0);
      start[kFractional ? 1 : 0] = k;
      all.push_back(start);
    }
    return all;
  }

  // A root nearer to the unit circle than a panel is wide makes a peak that the panel blurs.
  std::vector<OrdinateRule::Peak> peaks_unless_resolved(const FittedShape& fit) const {
    const OrdinateRule& rule = *fit.data->rule;
    if (rule.is_exact()) return {};
    std::vector<OrdinateRule::Peak> peaks;
    bool resolved = true;
    const double* end = fit.theta.data() + fit.theta.size();
    const std::vector<double> ar(fit.theta.data() + (kFractional ? 1 : 0), end - orders_.q);
    std::vector<double> ma(end - orders_.q, end);
    for (double& coefficient : ma) coefficient = -coefficient;
    for (const View polynomial : {View(ar), View(ma)}) {
      for (const std::complex<double>& root : characteristic_roots(polynomial)) {
        peaks.push_back({std::abs(std::arg(root)), 1 - std::abs(root)});
        resolved = resolved && !(peaks.back().width < rule.resolution(peaks.back().angle));
      }
    }
    if (resolved) peaks.clear();
    return peaks;
  }

  const StandardizedDft& dft_;
  Orders orders_;
  Objective objective_;
};

FittedShape fit_from_start(const StandardizedDft& dft, const Model& model, Objective objective,
                           const std::string& name) {
  const auto family = make_family(model);
  require_enough_data(dft.n, family->size(), name);
  // Nothing is known of how smooth the user's density is.
  const SharedData data = share(dft, family->calls_user_code);
  FittedShape fit = polish(data, model, objective, {family->start});
  require(std::isfinite(fit.minimum.value),
          "the model's density is not positive and finite at every frequency in (0, pi] for its "
          "start values; mend the density or the start");
  return fit;
}

std::string bound_advice(const FittedShape& fit, const std::string& parameter) {
  if (fit.family->calls_user_code) return "Widen its bounds, or try another model.";
  if (parameter == "ar") return "The series may have a unit root or a fixed cycle: remove it.";
  if (parameter != "ma" && fit.minimum.x[0] >= fit.family->upper[0]) {
    return "The series may be nonstationary (difference it), or too short to tell its memory.";
  }
  return "The series may have been differenced once too often, or be too short to tell.";
}

}  // namespace

std::vector<std::string> names_at_bound(const FittedShape& fit) {
  std::vector<std::string> names;
  const Family& family = *fit.family;
  for (std::size_t i = 0; i < family.size(); ++i) {
    // An MA root approaches the circle along a flat ridge, and stops just short of its bound.
    const double x = fit.minimum.x[i];
    const double slack = family.log_integrates_to_zero && family.bound_name(i) == "ma" ? 1e-4 : 0;
    if (x > family.lower[i] + slack && x < family.upper[i] - slack) continue;
    std::string name = family.bound_name(i);
    if (names.empty() || names.back() != name) names.push_back(std::move(name));
  }
  return names;
}

FittedShape fit_shape(const StandardizedDft& dft, const Model& model, Objective objective,
                      const std::string& name, Warnings& warnings) {
  const double nyquist = dft.n % 2 == 0 ? std::abs(dft.bins.complex()[dft.n / 2]) / dft.n : 0;
  require(nyquist < 1 - 1e-12, name,
          " only alternates between two values, which leaves no spectrum to fit; use a series "
          "with some noise in it");
  FittedShape fit;
  if (const auto* arfima = std::get_if<ARFIMA>(&model)) {
    fit = OrderSearch(dft, *arfima, objective).run(name);
  } else if (const auto* arma = std::get_if<ARMA>(&model)) {
    fit = OrderSearch(dft, *arma, objective).run(name);
  } else {
    fit = fit_from_start(dft, model, objective, name);
  }
  for (const std::string& parameter : names_at_bound(fit)) {
    warnings.push_back(
        {WarningKind::convergence,
         text("the fit to ", name, " ended at the bound of ", parameter,
              ", so its standard errors do not hold. ", bound_advice(fit, parameter))});
  }
  if (!fit.minimum.converged) {
    warnings.push_back({WarningKind::convergence,
                        "the fit to " + name + " did not converge. Try a simpler model."});
  }
  return fit;
}

}  // namespace tsdep::detail
