# shellcheck shell=bash
# The set-up that jobs/run.sh, tests/run.sh and .ci/run share. It prints to standard error only.

root=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")
cores=$(env -u OMP_NUM_THREADS -u OMP_THREAD_LIMIT nproc)
missing=() # lines of "package: what it is"

# Fills `missing` with the packages of the given groups that are not known to be installed.
find_missing() {
  local installed group package what
  installed=$(dpkg-query --show --showformat '${Package} ${db:Status-Status}\n' 2>/dev/null) || true
  missing=()
  while read -r group package what; do
    if [[ " $* " == *" $group "* && $'\n'$installed$'\n' != *$'\n'"$package installed"$'\n'* ]]; then
      missing+=("$package: $what")
    fi
  done <"$root/jobs/packages.txt"
}

# Where nothing can be installed, the build goes ahead: modules or conda may provide the same libraries.
install_missing() {
  find_missing "$@"
  ((${#missing[@]} > 0)) || return 0
  command -v apt-get >/dev/null || return 0
  local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
  if ((EUID != 0)); then
    command -v sudo >/dev/null || return 0
    apt=(sudo "${apt[@]}")
  fi
  echo "Installing ${missing[*]%%:*}"
  if ! { "${apt[@]}" update && "${apt[@]}" install -y --no-install-recommends "${missing[@]%%:*}"; }; then
    echo "Could not install them. Building with what is there."
  fi
  find_missing "$@"
} >&2

list_missing() {
  ((${#missing[@]} > 0)) || return 0
  echo "These may be missing (by Debian's names; docs/cluster.md shows builds without root):"
  printf '  %s\n' "${missing[@]}"
} >&2

# configure FOLDER [CMAKE_OPTION...]
configure() {
  local folder=$1 generator=()
  shift
  if [[ ! -e $folder/CMakeCache.txt ]] && command -v ninja >/dev/null; then generator=(-G Ninja); fi
  if ! cmake -S "$root" -B "$folder" "${generator[@]}" --log-level=WARNING -DBFKL_UNITY=ON "$@"; then
    list_missing
    return 1
  fi
} >&2

# build FOLDER TARGET
build() {
  cmake --build "$1" --parallel "$cores" --target "$2"
} >&2
