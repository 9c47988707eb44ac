file(GLOB test_sources CONFIGURE_DEPENDS *.cpp)
add_executable(tsdep_tests ${test_sources})
target_include_directories(tsdep_tests PRIVATE ${PROJECT_SOURCE_DIR}/cpp/src)
target_link_libraries(tsdep_tests PRIVATE tsdep Threads::Threads)

add_test(NAME cpp COMMAND tsdep_tests)
add_test(NAME cpp_portable COMMAND tsdep_tests)
set_tests_properties(cpp_portable PROPERTIES ENVIRONMENT TSDEP_PORTABLE=1)
