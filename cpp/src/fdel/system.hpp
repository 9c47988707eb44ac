// Estimating equations, bound to the ordinates of a series of one length.
#pragma once

#include <optional>

#include "fdel/sample.hpp"
#include "tsdep/fdel_equations.hpp"

namespace tsdep::fdel::internal {

struct Terms {
  Matrix g;
  Vector density;
};

struct Box {
  Vector lower;
  Vector upper;
};

struct Start {
  Vector theta;
  bool trusted = true;  // false if it comes from a fit that failed, or ended at a bound
};

class System {
 public:
  enum class Density { none, up_to_scale, absolute };

  virtual ~System() = default;

  // Writes G and, if asked, f. Where theta makes no sense, some values are not finite.
  virtual void evaluate(View theta, bool with_density, Terms& terms) const = 0;
  virtual Vector density_at(View theta) const;
  // The derivative of G[a] by theta[k] in row a * p + k, if the user gave a function for it.
  virtual std::optional<Matrix> jacobian(View /*theta*/) const { return std::nullopt; }
  // To and from the free coordinates, which differ from theta only where `curved` says.
  // jacobian(i, j) is the derivative of theta[i] by free[j].
  virtual Vector to_free(View theta) const { return {theta.begin(), theta.end()}; }
  virtual Vector to_theta(View free, Matrix& /*jacobian*/) const {
    return {free.begin(), free.end()};
  }
  virtual Start start(const Sample& sample) const = 0;
  virtual std::shared_ptr<const System> for_length(std::size_t n) const = 0;

  std::size_t size() const { return names.size(); }
  bool has_target() const;
  bool contains(View theta) const;
  bool pins_curved(const Box& pinned) const;

  std::vector<std::string> names;
  Box box;
  // The coefficients of a polynomial whose bounds depend on its other coefficients. The box leaves
  // them unbounded, and their free coordinates are partial autocorrelations.
  struct Curved {
    std::size_t index;
    double bound;  // of the free coordinate's size
  };
  std::vector<Curved> curved;
  Vector target;  // one for each equation
  Density density = Density::none;
  bool calls_user_code = false;
};

// Refuses more equations than the limits or the length of the series allow.
void require_room(std::size_t equations, std::size_t n);

// Gives `matrix` this shape, and keeps its memory if it can.
void reshape(Matrix& matrix, std::size_t rows, std::size_t cols);

// Whittle's scores with sigma2 first, and then the model's free coordinates, in which the
// parameter space is a box. The orders must be fixed.
std::shared_ptr<const System> free_scores(const Model& model, std::size_t n);

}  // namespace tsdep::fdel::internal
