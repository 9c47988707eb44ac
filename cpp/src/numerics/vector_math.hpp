// Sums, products and elementary functions over arrays, with the CPU's vector instructions.
#pragma once

#include "tsdep/core.hpp"

namespace tsdep::detail {

inline double square(double x) { return x * x; }

double sum(View values);
double dot(const double* a, const double* b, std::size_t size);

// Equally long rows, `stride` doubles apart.
struct Rows {
  const double* data;
  std::size_t count;
  std::size_t stride;
};

// Adds to out[i * b.count + j] the dot product of row i of `a` with row j of `b`.
void add_dot_products(Rows a, Rows b, std::size_t length, double* out);

// Adds to out[i * b.stride + j] the sum over the rows of a[i] b[j], for whole rows. The two have as
// many rows, and their strides are multiples of kPanel.
void add_outer_products(Rows a, Rows b, double* out);

// Accurate to about 2 ulp; `out` may be `in`. exp clamps its argument to [-708, 709], and log
// needs positive, normal numbers.
void exp_each(const double* in, double* out, std::size_t size);
void log_each(const double* in, double* out, std::size_t size);

}  // namespace tsdep::detail
