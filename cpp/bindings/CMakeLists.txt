find_package(pybind11 CONFIG REQUIRED HINTS ${TSDEP_WHEEL_DIRS})

file(GLOB binding_sources CONFIGURE_DEPENDS *.cpp)
pybind11_add_module(_core NO_EXTRAS ${binding_sources})
target_link_libraries(_core PRIVATE tsdep)
target_include_directories(_core PRIVATE ${PROJECT_SOURCE_DIR}/cpp/src)
# The bindings do no arithmetic, and compile in half the time this way.
target_compile_options(_core PRIVATE $<IF:$<BOOL:${TSDEP_SANITIZE}>,-O0,-O1>)
# pybind11 itself takes longer to compile than any file's own bindings, so they share two units.
set_target_properties(_core PROPERTIES INSTALL_RPATH ${TSDEP_ORIGIN} UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 8)
if(CMAKE_SYSTEM_NAME STREQUAL Linux)
  target_link_options(_core PRIVATE LINKER:--exclude-libs,ALL)
endif()

install(TARGETS _core LIBRARY DESTINATION tsdep COMPONENT python)
if(TSDEP_FFTW_COPY)
  install(FILES ${TSDEP_FFTW_COPY} DESTINATION tsdep COMPONENT python)
endif()
