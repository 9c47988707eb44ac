// The user's own equations.
#include <algorithm>
#include <set>

#include "fdel/system.hpp"

namespace tsdep::fdel {

using namespace internal;

namespace {

struct Definition : EquationOptions {
  EquationFunction function;
  Vector start;
};

class UserSystem : public System {
 public:
  UserSystem(std::shared_ptr<const Definition> definition, std::size_t n)
      : user_(std::move(definition)), frequencies_(ordinate_frequencies(n)) {
    names = user_->names;
    box = {user_->lower, user_->upper};
    density = user_->density ? Density::absolute : Density::none;
    calls_user_code = true;
    const std::size_t count = call(user_->start).cols;
    require(count >= std::max<std::size_t>(size(), 1), "function gives ", count,
            " equations for the ", size(), " parameters in start; give at least one for each");
    require_room(count, n);
    const Vector& given = user_->target;
    require(given.size() <= 1 || given.size() == count, "target has ", given.size(),
            " values, but function gives ", count, " equations; give one for each, or one for all");
    target = given.size() == count ? given : Vector(count, given.empty() ? 0 : given[0]);
  }

  void evaluate(View theta, bool with_density, Terms& terms) const override {
    terms.g = transposed(call(theta));
    require(terms.g.rows == target.size(), "function gave ", target.size(),
            " equations at first and now gives ", terms.g.rows, "; keep their number fixed");
    if (with_density) terms.density = density_at(theta);
  }

  Vector density_at(View theta) const override {
    Vector values = user_->density(theta, frequencies_);
    require(values.size() == frequencies_.size(), "density returned ", values.size(),
            " values for ", frequencies_.size(), " frequencies; return one for each");
    std::replace_if(values.begin(), values.end(), [](double value) { return value <= 0; }, NAN);
    return values;
  }

  std::optional<Matrix> jacobian(View theta) const override {
    if (!user_->jacobian) return std::nullopt;
    const Matrix slopes = user_->jacobian(theta, frequencies_);
    require(slopes.rows == frequencies_.size() && slopes.cols == target.size() * size(),
            "jacobian returned ", slopes.rows, " rows of ", slopes.cols, " values; return shape (",
            frequencies_.size(), ", ", target.size(), ", ", size(),
            "): frequencies, equations, parameters");
    return transposed(slopes);
  }

  Start start(const Sample& /*sample*/) const override { return {user_->start}; }

  std::shared_ptr<const System> for_length(std::size_t n) const override {
    return std::make_shared<UserSystem>(user_, n);
  }

 private:
  Matrix call(View theta) const {
    Matrix values = user_->function(theta, frequencies_);
    require(values.rows == frequencies_.size() && values.values.size() == values.rows * values.cols,
            "function returned shape (", values.rows, ", ", values.cols, "); return ",
            frequencies_.size(), " rows, one for each frequency, and a column for each equation");
    return values;
  }

  std::shared_ptr<const Definition> user_;
  Vector frequencies_;
};

Definition checked(Definition user) {
  const std::size_t count = user.start.size();
  require(static_cast<bool>(user.function), "function is empty; give one");
  require(count <= kMaxEquations, "start has ", count, " values, over the limit of ", kMaxEquations,
          "; use fewer parameters");
  require(!std::isnan(unit_scale(user.target)), "target is not finite; give finite values");
  if (user.lower.empty()) user.lower.assign(count, -HUGE_VAL);
  if (user.upper.empty()) user.upper.assign(count, HUGE_VAL);
  require(user.lower.size() == count && user.upper.size() == count,
          "bounds must hold one pair for each of the ", count, " values of start");
  const bool unnamed = user.names.empty();
  for (std::size_t k = 0; k < count; ++k) {
    const double value = user.start[k], lower = user.lower[k], upper = user.upper[k];
    require(lower < upper && std::isfinite(value) && value >= lower && value <= upper, "start[", k,
            "] is ", value, " and its bounds are (", lower, ", ", upper,
            "); give a finite value between a lower and a higher bound");
    if (unnamed) user.names.push_back(text("theta", k + 1));
  }
  require(user.names.size() == count &&
              std::set<std::string>(user.names.begin(), user.names.end()).size() == count,
          "names must give each of the ", count, " parameters its own name");
  return user;
}

}  // namespace

Equations::Equations(EquationFunction function, std::vector<double> start, EquationOptions options)
    : binder_(
          [user = std::make_shared<const Definition>(
               checked({std::move(options), std::move(function), std::move(start)}))](
              const Sample& sample) { return std::make_shared<UserSystem>(user, sample.dft.n); }) {}

}  // namespace tsdep::fdel
