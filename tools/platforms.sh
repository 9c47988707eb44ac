# Sourced by ./dev: other compilers, sources of threads, processors and systems.

# Builds a preset with OpenMP and then without it, tests both, and compares their bits. Further
# arguments go to pytest, in place of the tests that threads bear on.
with_and_without_openmp() {
  local preset=$1 python=build/$1/venv/bin/python openmp
  shift
  [ $# -gt 0 ] || set -- tests/python/test_{runtime,threads,awkward_processes,cointegration_interrupts}.py
  for openmp in ON OFF; do
    build_library_and_module "$preset" -DTSDEP_OPENMP=$openmp
    [ "$("$python" -c 'import tsdep; print("ON" if tsdep.build_info()["openmp"] else "OFF")')" = $openmp ] ||
      { echo "This compiler has no OpenMP." >&2 && exit 1; }
    env "${quiet_threads[@]}" ctest --preset "$preset"
    env "${quiet_threads[@]}" "$python" -m pytest --quiet "$@"
    env "${quiet_threads[@]}" "$python" tests/python/fingerprint.py >"build/$preset/bits-$openmp.txt"
  done
  diff "build/$preset"/bits-{ON,OFF}.txt
  echo "The results are the same with and without OpenMP."
}

# Puts into build/PRESET/target what the cross compiler may see: FFTW, from the wheel for this
# platform, and doctest without the rest of this machine's headers.
cross_requirements() {
  CMAKE_ARGS=-DTSDEP_SYSTEM_LIBRARIES=OFF requirements
  local target=build/$1/target
  [ -d "$target/pyfftw" ] || pip install --quiet --no-deps --no-compile --only-binary :all: \
    --platform "$2" --target "$target" "$(pip freeze | grep -i '^pyfftw==')"
  mkdir -p "$target/include" "$target/lib/cmake"
  cp -rp /usr/include/doctest "$target/include/"
  cp -rp /usr/lib/cmake/doctest "$target/lib/cmake/"
  sed -i "s|\"/usr\"|\"$PWD/$target\"|" "$target/lib/cmake/doctest/doctestTargets.cmake"
}

test_aarch64() {
  cross_requirements aarch64 manylinux_2_28_aarch64
  build_library aarch64 -DTSDEP_WHEEL_DIRS="$PWD/build/aarch64/target;$(site_packages python)" "$@"
  ctest --preset aarch64
}

test_mingw() {
  cross_requirements mingw win_amd64
  build_library mingw "$@"
  local dll
  for dll in libstdc++-6 libgcc_s_seh-1 libgomp-1 libwinpthread-1; do
    cp "$(x86_64-w64-mingw32-g++-posix -print-file-name=$dll.dll)" build/mingw/
  done
  cp build/mingw/target/pyfftw/libfftw3-3.dll build/mingw/
  WINEPREFIX=$PWD/build/mingw/wine WINEDEBUG=-all ctest --preset mingw --parallel 1
}
