# Defines the target tsdep_fftw: the system's FFTW, or else the library inside the pyfftw wheel.
# In the second case TSDEP_FFTW_COPY is the file to install beside whatever links it.
if(TSDEP_SYSTEM_LIBRARIES)
  find_library(TSDEP_FFTW_LIBRARY fftw3)
endif()
add_library(tsdep_fftw UNKNOWN IMPORTED GLOBAL)

if(TSDEP_FFTW_LIBRARY)
  message(STATUS "FFTW: ${TSDEP_FFTW_LIBRARY}")
  set_target_properties(tsdep_fftw PROPERTIES IMPORTED_LOCATION ${TSDEP_FFTW_LIBRARY})
  return()
endif()

list(TRANSFORM TSDEP_WHEEL_DIRS APPEND "/pyfftw.libs/libfftw3-*.so*" OUTPUT_VARIABLE patterns)
if(patterns)
  foreach(pattern IN LISTS patterns)
    file(GLOB matches ${pattern})
    list(APPEND wheel_fftw ${matches})
  endforeach()
endif()
list(TRANSFORM TSDEP_WHEEL_DIRS APPEND "/../../../bin" OUTPUT_VARIABLE wheel_programs)
find_program(TSDEP_PATCHELF patchelf HINTS ${wheel_programs})
if(NOT wheel_fftw OR NOT TSDEP_PATCHELF)
  message(FATAL_ERROR "FFTW was not found. Install it (Debian: libfftw3-dev; Homebrew: fftw), or "
                      "name its prefix in CMAKE_PREFIX_PATH.")
endif()
list(GET wheel_fftw 0 wheel_fftw)
message(STATUS "FFTW: ${wheel_fftw}")

# Under its own name the copy is a separate instance from a user's pyfftw, whose planner calls our
# lock could not guard, and whose thread count and wisdom would change our plans.
set(TSDEP_FFTW_COPY ${PROJECT_BINARY_DIR}/libfftw3-tsdep.so.3)
if(NOT EXISTS ${TSDEP_FFTW_COPY})
  execute_process(
    COMMAND ${TSDEP_PATCHELF} --set-soname libfftw3-tsdep.so.3 --output ${TSDEP_FFTW_COPY} ${wheel_fftw}
    RESULT_VARIABLE failed)
  if(failed)
    message(FATAL_ERROR "patchelf could not copy ${wheel_fftw}")
  endif()
endif()
set_target_properties(tsdep_fftw PROPERTIES IMPORTED_LOCATION ${TSDEP_FFTW_COPY})
