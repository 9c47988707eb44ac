# Sourced by ./dev: the virtual environments and the builds that its commands share.

# Several test processes share the cores, so their idle threads must not spin.
quiet_threads=(OMP_WAIT_POLICY=passive OPENBLAS_NUM_THREADS=1)

# Installs what pyproject.toml lists under the build system, the dependencies and these extras, and
# a wheel for each library that the system lacks.
requirements() {
  if [ ! -x .venv/bin/pip ]; then
    "${PYTHON:-python3}" -c 'import sys; sys.exit(sys.version_info < (3, 11))' ||
      { echo "tsdep needs Python 3.11 or later; set PYTHON to one." >&2 && exit 1; }
    "${PYTHON:-python3}" -m venv .venv
  fi
  export PATH="$PWD/.venv/bin:$PATH"
  local stamp=".venv/requirements-$*.txt"
  python extern/fallbacks.py >"$stamp.new"
  python - "$@" >>"$stamp.new" <<'PYTHON'
import sys, tomllib

with open("pyproject.toml", "rb") as file:
    config = tomllib.load(file)
wanted = config["build-system"]["requires"] + config["project"]["dependencies"] + ["cmake", "ninja"]
for extra in sys.argv[1:]:
    wanted += config["project"]["optional-dependencies"][extra]
print("\n".join(item for item in wanted if not item.startswith("tsdep[")))
PYTHON
  if ! cmp -s "$stamp.new" "$stamp"; then
    echo "Installing dependencies into .venv ..." >&2
    pip install --quiet --no-compile --requirement "$stamp.new"
  fi
  mv "$stamp.new" "$stamp"
}

# An editable install: a change to Python needs nothing, and one to C++ rebuilds what it touches.
install() {
  requirements "$@"
  local stamp=.venv/built.txt sources=(cpp cmake extern/*.cmake CMakeLists.txt pyproject.toml)
  if [ -f "$stamp" ] && [ "$(cat "$stamp")" = "${CMAKE_ARGS:-}" ] &&
    [ -z "$(find "${sources[@]}" -newer "$stamp" -print -quit)" ]; then
    return
  fi
  echo "Building tsdep (a few minutes the first time) ..." >&2
  echo "${CMAKE_ARGS:-}" >"$stamp.new"
  pip install --quiet --no-deps --no-build-isolation --config-settings build-dir=build/python \
    --editable .
  mv "$stamp.new" "$stamp"
}

# A second venv, in build/lowest, with each declared lower bound as the exact version.
lowest_requirements() {
  local stamp=build/lowest/requirements.txt
  [ "$stamp" -nt pyproject.toml ] && return
  python -m venv --without-pip build/lowest
  python - >"$stamp.new" <<'PYTHON'
import tomllib

with open("pyproject.toml", "rb") as file:
    project = tomllib.load(file)["project"]
wanted = project["dependencies"] + project["optional-dependencies"]["files"]
print("\n".join(wanted + ["hypothesis", "pytest", "pytest-xdist"]).replace(">=", "=="))
PYTHON
  pip --python build/lowest/bin/python install --quiet --no-compile --requirement "$stamp.new"
  mv "$stamp.new" "$stamp"
}

site_packages() { "$1" -c 'import sysconfig; print(sysconfig.get_path("platlib"))'; }

cores() { echo "${CMAKE_BUILD_PARALLEL_LEVEL:-$(getconf _NPROCESSORS_ONLN)}"; }

# Builds a preset into build/PRESET. The wheels in .venv stand in for libraries that the system lacks.
build_library() {
  cmake --preset "$1" -DTSDEP_WHEEL_DIRS="$(site_packages python)" "${@:2}"
  cmake --build "build/$1" --parallel "$(cores)"
}

# The same with the Python module, which build/PRESET/venv/bin/python then imports. That venv
# borrows the packages of .venv, but not its editable install.
build_library_and_module() {
  build_library "$@" -DTSDEP_PYTHON=ON -DTSDEP_LIBRARY=ON -DPython_EXECUTABLE="$(command -v python)"
  local venv=build/$1/venv site
  python -m venv --clear --without-pip "$venv"
  site=$(site_packages "$venv/bin/python")
  site_packages python >"$site/borrowed.pth"
  cp -r python/tsdep "$site/"
  cp "build/$1"/cpp/bindings/_core.*.so "$site/tsdep/"
}

# Installs build/PRESET, and builds and runs an outside program against it, with these flags.
try_consumer() {
  local prefix=$PWD/build/$1/prefix consumer=build/$1/consumer
  cmake --install "build/$1" --prefix "$prefix" >/dev/null
  cmake -S tests/consumer -B "$consumer" -G Ninja -DCMAKE_PREFIX_PATH="$prefix" -DCMAKE_CXX_FLAGS="${2:-}"
  cmake --build "$consumer"
  ctest --test-dir "$consumer" --output-on-failure
}
