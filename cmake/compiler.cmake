# The flags of every target, by compiler and system.
if(MSVC)
  message(FATAL_ERROR "tsdep needs GCC or Clang with GCC's options, for their vector types.")
endif()

add_compile_options(-Wall -Wextra -Wno-psabi)
# Neither changes a value. They let loops with a root or a choice in them be vectorised.
add_compile_options(-fno-math-errno -fno-trapping-math)
if(CMAKE_SYSTEM_NAME STREQUAL Linux)
  add_compile_options(-fno-semantic-interposition)
endif()

if(WIN32 AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  # GCC spills AVX registers with aligned moves, yet cannot align Windows's stack beyond 16 bytes.
  include(CheckCXXCompilerFlag)
  check_cxx_compiler_flag(-Wa,-muse-unaligned-vector-move TSDEP_UNALIGNED_MOVES)
  if(NOT TSDEP_UNALIGNED_MOVES)
    message(FATAL_ERROR "GCC on Windows needs binutils 2.38 or later.")
  endif()
  add_compile_options(-Wa,-muse-unaligned-vector-move)
endif()

if(TSDEP_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
endif()

# How a run path names the folder of the binary that holds it.
if(APPLE)
  set(TSDEP_ORIGIN "@loader_path")
else()
  set(TSDEP_ORIGIN "$ORIGIN")
endif()
