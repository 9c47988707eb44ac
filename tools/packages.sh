# Sourced by ./dev: builds what users install, and tries it away from the checkout.

# Installs PACKAGE into a new venv of PYTHON, and runs tests/smoke.py with any further arguments.
try_install() (
  smoke=$PWD/tests/smoke.py clean=$(mktemp -d)
  trap 'rm -rf "$clean"' EXIT
  "$1" -m venv "$clean"
  cd "$clean"
  bin/pip install --quiet --no-compile "$2"
  bin/python "$smoke" "${@:3}"
)

build_sdist() {
  rm -rf dist/*.tar.gz
  python -m build --sdist --outdir dist
}

# Each wheel is built from the sdist, in isolation, with the libraries from their wheels.
build_wheels() {
  rm -rf dist
  build_sdist
  local interpreter scratch=$PWD/build/wheel
  for interpreter in "${@:-python}"; do
    rm -rf "$scratch"
    "$interpreter" -m venv "$scratch"
    "$scratch/bin/pip" wheel --no-deps --no-cache-dir --wheel-dir "$scratch/unrepaired" \
      --config-settings cmake.define.TSDEP_SYSTEM_LIBRARIES=OFF dist/*.tar.gz
    auditwheel repair --wheel-dir "$scratch/repaired" "$scratch"/unrepaired/*.whl
    try_install "$interpreter" "$scratch"/repaired/*.whl
    mv "$scratch"/repaired/*.whl dist/
  done
}

try_source_installs() {
  build_sdist
  try_install python "$PWD"/dist/*.tar.gz --any-fftw
  try_install python "git+file://$PWD@$(git rev-parse HEAD)" --any-fftw
}
