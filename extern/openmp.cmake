# Gives OpenMP, where there is one, to the one file that uses it.
if(TSDEP_OPENMP)
  find_package(OpenMP QUIET COMPONENTS CXX)
endif()
if(NOT TSDEP_OPENMP OR NOT OpenMP_CXX_FOUND)
  message(STATUS "Threads: std::thread")
  return()
endif()

message(STATUS "Threads: OpenMP")
separate_arguments(openmp_flags NATIVE_COMMAND "${OpenMP_CXX_FLAGS}")
set_source_files_properties(cpp/src/numerics/team.cpp PROPERTIES
  COMPILE_OPTIONS "${openmp_flags}" INCLUDE_DIRECTORIES "${OpenMP_CXX_INCLUDE_DIRS}"
  SKIP_PRECOMPILE_HEADERS ON SKIP_UNITY_BUILD_INCLUSION ON)
target_link_libraries(tsdep PRIVATE ${OpenMP_CXX_LIBRARIES})
