#!/bin/bash
# Installs what is missing, builds, and runs every test. BFKL_WERROR=ON makes warnings errors, and
# BFKL_LINT=ON runs the linters beside the tests.
set -euo pipefail
# shellcheck source=jobs/setup.sh
source "$(dirname "$(readlink -f "$0")")/../jobs/setup.sh"
cd "$root"

options=(-DBFKL_TESTS=ON "-DBFKL_WERROR=${BFKL_WERROR:-OFF}")
python=/usr/bin/python3 # Debian's packages belong to this one, which may not be the first on the path
"$python" -c 'import sys' 2>/dev/null || python=python3

unit_tests() {
  ctest --test-dir "$1" --parallel "$cores" --output-on-failure --no-tests=error --timeout 900
}

sanitized_tests() {
  configure build/sanitize "${options[@]}" -DBFKL_SANITIZE=ON -DCMAKE_BUILD_TYPE=Sanitize &&
    build build/sanitize unit_tests && unit_tests build/sanitize
}

if [[ ${BFKL_LINT:-} == ON ]]; then install_missing lint; fi # apart, since the linters can do without it
install_missing program tests
configure build "${options[@]}"
get_lhapdf
get_hepmc3

# The linters take whatever time the rest leaves.
if [[ ${BFKL_LINT:-} == ON ]]; then nice -n 19 .ci/lint; fi >build/lint.log 2>&1 &
linters=$!

get_rivet || true # the tests that need these say so
get_pythia || true
build build all

failed=()
unit_tests build || failed+=("unit tests")

# Many system tests mostly wait, so several files run at once, and the sanitizers take what they leave.
{ renice 19 "$BASHPID" || true; sanitized_tests; } >build/sanitize.log 2>&1 &
sanitizers=$!
"$python" -m pytest tests -ra --durations=10 --numprocesses $((cores < 4 ? 4 : 6)) --dist loadfile ||
  failed+=("system tests")
wait "$sanitizers" || failed+=("unit tests under the sanitizers")
wait "$linters" || failed+=(linters)
cat build/lint.log build/sanitize.log

if ((${#failed[@]} > 0)); then
  list_missing
  printf 'FAILED: %s\n' "${failed[@]}" >&2
  exit 1
fi
echo "All tests passed in $SECONDS s."
