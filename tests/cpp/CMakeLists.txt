find_package(doctest 2.4.9 CONFIG)
if(NOT doctest_FOUND)
  message(FATAL_ERROR "The C++ tests need doctest 2.4.9 or later (Debian: doctest-dev; Homebrew: doctest).")
endif()

file(GLOB test_sources CONFIGURE_DEPENDS *.cpp)
add_executable(tsdep_tests ${test_sources})
target_include_directories(tsdep_tests PRIVATE ${PROJECT_SOURCE_DIR}/cpp/src)
target_link_libraries(tsdep_tests PRIVATE tsdep doctest::doctest Threads::Threads)
# The tests do little arithmetic of their own, and compile in half the time this way.
target_compile_options(tsdep_tests PRIVATE -O0)
target_compile_definitions(tsdep_tests PRIVATE DOCTEST_CONFIG_SUPER_FAST_ASSERTS)

if(WIN32)
  # Windows has no run path, and looks for a library beside the program.
  set_target_properties(tsdep_tests PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endif()

add_test(NAME cpp COMMAND tsdep_tests)
# Other processors have only the portable kernels, which that has run.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64|amd64")
  add_test(NAME cpp_avx2 COMMAND tsdep_tests)
  set_tests_properties(cpp_avx2 PROPERTIES ENVIRONMENT TSDEP_INSTRUCTION_SET=avx2)
  add_test(NAME cpp_portable COMMAND tsdep_tests)
  set_tests_properties(cpp_portable PROPERTIES ENVIRONMENT TSDEP_PORTABLE=1)
endif()
