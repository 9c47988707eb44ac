#include "independence/test.hpp"

namespace tsdep::detail {

std::map<std::string, TestEntry>& registered_tests() {
  static auto& tests = *new std::map<std::string, TestEntry>();
  return tests;
}

std::unique_ptr<Test> make_test(const std::string& name) {
  const auto found = registered_tests().find(name);
  if (found != registered_tests().end()) return found->second.with_defaults();
  std::string names;
  for (const auto& entry : registered_tests()) {
    names.append(names.empty() ? "'" : ", '").append(entry.first).append("'");
  }
  refuse("test is '", name, "'; choose one of ", names);
}

std::unique_ptr<Test> make_test(const TestOptions& options) {
  for (const auto& entry : registered_tests()) {
    if (std::unique_ptr<Test> test = entry.second.from_options(options)) return test;
  }
  throw std::logic_error("no registered test takes these options");
}

}  // namespace tsdep::detail
