cmake_minimum_required(VERSION 3.18...4.0)
project(tsdep VERSION 0.2.0 LANGUAGES CXX)

if(SKBUILD)
  set(TSDEP_PYTHON ON CACHE BOOL "")
endif()
option(TSDEP_PYTHON "Build the Python module instead of an installable C++ library" OFF)
include(CMakeDependentOption)
cmake_dependent_option(TSDEP_LIBRARY "Build the library too, and link the module to it" OFF TSDEP_PYTHON ON)
option(TSDEP_TESTS "Build the C++ tests" OFF)
option(TSDEP_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(TSDEP_SYSTEM_LIBRARIES "Prefer the system's FFTW, Eigen and Boost to those in wheels" ON)
option(TSDEP_OPENMP "Take threads from OpenMP where the compiler has it" ON)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release)
endif()
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

include(cmake/compiler.cmake)

if(TSDEP_PYTHON)
  find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
endif()
find_package(Threads REQUIRED)
include(extern/wheels.cmake)
include(extern/fftw.cmake)
include(extern/headers.cmake)

file(GLOB_RECURSE tsdep_sources CONFIGURE_DEPENDS cpp/src/*.cpp)
if(TSDEP_LIBRARY)
  # Shared, so that a program that links tsdep need not find its dependencies.
  add_library(tsdep SHARED ${tsdep_sources})
  set_target_properties(tsdep PROPERTIES DEFINE_SYMBOL "" VERSION ${PROJECT_VERSION}
                        SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
else()
  # A static library would lose the tests that only register themselves.
  add_library(tsdep OBJECT ${tsdep_sources})
endif()
add_library(tsdep::tsdep ALIAS tsdep)
target_compile_features(tsdep PUBLIC cxx_std_17)
target_compile_definitions(tsdep PRIVATE TSDEP_VERSION="${PROJECT_VERSION}" EIGEN_DONT_PARALLELIZE)
target_include_directories(tsdep PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/cpp/include>
                           PRIVATE cpp/src)
target_include_directories(tsdep SYSTEM PRIVATE ${TSDEP_EIGEN_INCLUDE} ${TSDEP_BOOST_INCLUDE})
target_link_libraries(tsdep PRIVATE tsdep_fftw Threads::Threads)
include(extern/openmp.cmake)
# Reading these would take half of each file's compile time.
target_precompile_headers(tsdep PRIVATE <algorithm> <array> <cmath> <complex> <functional> <map>
                          <memory> <mutex> <numeric> <optional> <sstream> <variant> <vector>)

if(TSDEP_PYTHON)
  add_subdirectory(cpp/bindings)
endif()
if(TSDEP_LIBRARY)
  include(cmake/install.cmake)
endif()

if(TSDEP_TESTS)
  enable_testing()
  add_subdirectory(tests/cpp)
endif()
