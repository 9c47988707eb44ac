#include <iostream>
#include <utility>
#include <vector>

#include "check.hpp"
#include "tsdep/runtime.hpp"

namespace {

std::vector<std::pair<const char*, void (*)()>>& tests() {
  static std::vector<std::pair<const char*, void (*)()>> all;
  return all;
}

}  // namespace

bool check::add(const char* name, void (*body)()) {
  tests().emplace_back(name, body);
  return true;
}

int main() {
  std::cout << "instruction set: " << tsdep::build_info().instruction_set << '\n';
  std::size_t failed = 0;
  for (const auto& [name, body] : tests()) {
    try {
      body();
    } catch (const std::exception& error) {
      ++failed;
      std::cout << "FAILED " << name << ": " << error.what() << '\n';
    }
  }
  std::cout << tests().size() - failed << " passed, " << failed << " failed\n";
  return failed == 0 ? 0 : 1;
}
