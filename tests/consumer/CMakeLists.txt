# An outside project that knows only the installed package. Its program is the example in the manual.
cmake_minimum_required(VERSION 3.18...4.0)
project(consumer LANGUAGES CXX)

find_package(tsdep 0.1 REQUIRED)

set(page ${PROJECT_SOURCE_DIR}/../../docs/cpp.md)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${page})
file(READ ${page} manual)
if(NOT manual MATCHES "```cpp\n([^`]*)```\n\n```text\n([^`]*)```")
  message(FATAL_ERROR "${page} has no C++ example with its output")
endif()
set(expected "${CMAKE_MATCH_2}")
file(WRITE ${PROJECT_BINARY_DIR}/example.cpp "${CMAKE_MATCH_1}")

add_executable(example ${PROJECT_BINARY_DIR}/example.cpp)
target_link_libraries(example PRIVATE tsdep::tsdep)

enable_testing()
add_test(NAME example COMMAND example)
set_tests_properties(example PROPERTIES PASS_REGULAR_EXPRESSION "^${expected}$")
