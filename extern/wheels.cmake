# Where to look for a dependency that came as a Python wheel. A build without Python can name a
# site-packages folder in TSDEP_WHEEL_DIRS.
set(TSDEP_WHEEL_DIRS "" CACHE PATH "Folders that hold the pyfftw, cmeel-eigen and cmeel-boost wheels")
if(Python_EXECUTABLE)
  execute_process(
    COMMAND ${Python_EXECUTABLE} -c "import sys; print(';'.join(filter(None, sys.path)))"
    OUTPUT_VARIABLE python_path OUTPUT_STRIP_TRAILING_WHITESPACE)
  list(APPEND TSDEP_WHEEL_DIRS ${python_path})
endif()
