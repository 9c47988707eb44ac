# Finds the header-only dependencies, Eigen and Boost: the system's, or else those in the cmeel wheels.
list(TRANSFORM TSDEP_WHEEL_DIRS APPEND "/cmeel.prefix/include" OUTPUT_VARIABLE wheel_includes)

function(tsdep_find_headers variable header suffix advice)
  if(TSDEP_SYSTEM_LIBRARIES)
    find_path(${variable} ${header} PATH_SUFFIXES ${suffix})
  endif()
  find_path(${variable} ${header} PATHS ${wheel_includes} PATH_SUFFIXES ${suffix}
            NO_DEFAULT_PATH NO_CMAKE_FIND_ROOT_PATH)
  if(NOT ${variable})
    message(FATAL_ERROR "${header} was not found. Install ${advice}, or name its prefix in "
                        "CMAKE_PREFIX_PATH.")
  endif()
  message(STATUS "${header}: ${${variable}}")
endfunction()

# This header of Eigen's first came with version 3.4.
tsdep_find_headers(TSDEP_EIGEN_INCLUDE Eigen/src/Core/Reshaped.h eigen3
                   "Eigen 3.4 or later (Debian: libeigen3-dev)")
tsdep_find_headers(TSDEP_BOOST_INCLUDE boost/math/special_functions/gamma.hpp ""
                   "Boost (Debian: libboost-dev)")
