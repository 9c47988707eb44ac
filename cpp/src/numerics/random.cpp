#include "numerics/random.hpp"

#include <boost/random/exponential_distribution.hpp>
#include <boost/random/normal_distribution.hpp>

namespace tsdep::detail {
namespace {

constexpr std::uint64_t kGoldenStep = 0x9e3779b97f4a7c15;

// SplitMix64's output function, which turns neighbouring seeds into unrelated states.
std::uint64_t scramble(std::uint64_t bits) {
  bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
  bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
  return bits ^ (bits >> 31);
}

std::uint64_t rotate_left(std::uint64_t bits, unsigned by) {
  return (bits << by) | (bits >> (64U - by));
}

}  // namespace

Random::Random(std::uint64_t seed, std::uint64_t stream) : state_() {
  std::uint64_t counter = scramble(scramble(seed + kGoldenStep) + stream);
  for (std::uint64_t& word : state_) word = scramble(counter += kGoldenStep);
}

Random::result_type Random::operator()() {
  const std::uint64_t result = rotate_left(state_[0] + state_[3], 23) + state_[0];
  const std::uint64_t shifted = state_[1] << 17;
  state_[2] ^= state_[0];
  state_[3] ^= state_[1];
  state_[1] ^= state_[2];
  state_[0] ^= state_[3];
  state_[2] ^= shifted;
  state_[3] = rotate_left(state_[3], 45);
  return result;
}

void Random::fill_normal(double* out, std::size_t size) {
  boost::random::normal_distribution<double> normal;
  for (std::size_t i = 0; i < size; ++i) out[i] = normal(*this);
}

void Random::fill_exponential(double* out, std::size_t size) {
  boost::random::exponential_distribution<double> exponential;
  for (std::size_t i = 0; i < size; ++i) out[i] = exponential(*this);
}

}  // namespace tsdep::detail
