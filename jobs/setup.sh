# shellcheck shell=bash
# The set-up that jobs/run.sh, tests/run.sh and .ci/run share. It prints to standard error only.

root=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")
# shellcheck source=jobs/files.sh
source "$root/jobs/files.sh"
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

has_candidate() {
  [[ $(LC_ALL=C apt-cache policy "$1") =~ Candidate:\ [0-9] ]]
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
  "${apt[@]}" update || true
  # apt refuses a whole list for one name that its release lacks.
  local package known=()
  for package in "${missing[@]%%:*}"; do
    if has_candidate "$package"; then known+=("$package"); else echo "This system has no package $package."; fi
  done
  "${apt[@]}" install -y --no-install-recommends "${known[@]}" ||
    echo "Could not install them. Building with what is there."
  find_missing "$@"
} >&2

list_missing() {
  ((${#missing[@]} > 0)) || return 0
  echo "These may be missing (by Debian's names; docs/install.md shows builds without root):"
  printf '  %s\n' "${missing[@]}"
} >&2

# configure FOLDER [CMAKE_OPTION...]
configure() {
  local folder=$1 generator=()
  shift
  if [[ ! -e $folder/CMakeCache.txt ]] && command -v ninja >/dev/null; then generator=(-G Ninja); fi
  if ! cmake -S "$root" -B "$folder" "${generator[@]}" --log-level=WARNING "$@"; then
    list_missing
    return 1
  fi
} >&2

# build FOLDER TARGET
build() {
  cmake --build "$1" --parallel "$cores" --target "$2"
} >&2

# What Debian lacks comes from conda-forge into this folder. CMake and the program look there last.
external=$root/build/external
default_set=NNPDF31_nlo_as_0118_luxqed

# from_conda_forge FOLDER ARGUMENT...: makes an environment, or leaves none and says what to install.
from_conda_forge() {
  local folder=$external/$1 conda
  shift
  [[ ! -e $folder/complete ]] || return 0
  if ! conda=$(type -P micromamba || type -P mamba || type -P conda); then
    echo "Cannot get ${*: -1} from conda-forge: install micromamba, mamba or conda, or see docs/install.md."
    return 1
  fi
  echo "Getting ${*: -1} from conda-forge into $folder"
  rm -rf "$folder"
  mkdir -p "$external"
  "$conda" create --yes --quiet --prefix "$folder" --override-channels --channel conda-forge "$@" &&
    touch "$folder/complete" && return 0
  rm -rf "$folder"
  echo "Could not get ${*: -1}."
  return 1
} >&2

has_default_set() {
  local folder folders
  IFS=: read -ra folders <<<"${LHAPDF_DATA_PATH:-}:$(lhapdf-config --datadir 2>/dev/null):$external/pdf"
  for folder in "${folders[@]}"; do
    [[ ! -e $folder/$default_set/${default_set}_0000.dat ]] || return 0
  done
  return 1
}

# Its library needs conda's C++ library, and none of its other dependencies.
fetch_pythia() {
  from_conda_forge pythia --no-deps libstdcxx libgcc pythia8=8.312
}

# conda-forge has no sets of parton densities, but Pythia's package holds this one's central grid.
get_default_set() {
  local set=$external/pdf/$default_set
  fetch_pythia || return
  mkdir -p "$set" && cp "$root/jobs/$default_set.info" "$set" &&
    write_whole "$set/${default_set}_0000.dat" cp "$external/pythia/share/Pythia8/pdfdata/${default_set}_0000.dat"
}

# After `configure` of build: gets what is missing of LHAPDF and the default set, and configures again.
# Everything but [collider] works without them.
get_lhapdf() {
  if ! grep -q '^BFKL_HAVE_LHAPDF:.*=ON' "$root/build/CMakeCache.txt"; then
    # Later versions need conda's own C++ library.
    from_conda_forge lhapdf --no-deps lhapdf=6.5.4 || return 0
    mkdir -p "$external/pdf"
    cp "$external/lhapdf/share/LHAPDF/"{lhapdf.conf,pdfsets.index} "$external/pdf"
    configure "$root/build"
  fi
  has_default_set || get_default_set || true
}

# After `configure` of build with its tests, which read exported events with HepMC3. Debian 13 lacks it.
get_hepmc3() {
  grep -q '^HEPMC3_LIBRARY:.*NOTFOUND' "$root/build/CMakeCache.txt" || return 0
  from_conda_forge hepmc3 --no-deps hepmc3=3.3.1 || return 0
  configure "$root/build"
}

# Sets `rivet_bin` to the folder of Rivet's programs. It must be first on the path while they run, and only
# then, since conda's compiler in it would hide the system's.
get_rivet() {
  # Rivet 3 writes its histograms in a format that `bfkl compare` does not read.
  if rivet_bin=$(type -P rivet) && [[ $(rivet --version 2>&1) =~ [Rr]ivet\ v?([0-9]+)\. ]] && ((BASH_REMATCH[1] >= 4)); then
    rivet_bin=$(dirname "$rivet_bin")
  else
    from_conda_forge rivet rivet=4.1.4 && rivet_bin=$external/rivet/bin
  fi
}

# Sets `shower` to the program of shower.cpp, built with the Pythia 8 on the path or else conda-forge's.
get_pythia() {
  local config flags
  config=$(type -P pythia8-config) || { fetch_pythia && config=$external/pythia/bin/pythia8-config; } || return
  read -ra flags <<<"$("$config" --cxxflags --libs)"
  PYTHIA8DATA=$("$config" --xmldoc) && export PYTHIA8DATA
  shower=$external/shower-$(cat "$root/jobs/shower.cpp" - <<<"${flags[*]} $("$config" --version)" | cksum | tr ' ' -)
  [[ ! -x $shower ]] || return 0
  echo "Building jobs/shower.cpp with $config"
  mkdir -p "$external" && write_whole "$shower" "${CXX:-c++}" "$root/jobs/shower.cpp" "${flags[@]}" -std=c++17 -O1 -o
} >&2
