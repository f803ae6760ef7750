# shellcheck shell=bash disable=SC2034,SC2154
# The flags and the steps of lhc.sh, which its SLURM twin shares. `jobs` and `program` come from the caller.

# shellcheck source=jobs/setup.sh
source "$jobs/setup.sh"
# shellcheck source=jobs/analyses.sh
source "$jobs/analyses.sh"

lhc_usage="INPUT... [FLAGS] [FLAGS OF bfklmpi]
  INPUT             an input file, a result file (.h5), or one of these or its analysis's name:
                    ${shipped_inputs[*]}
  --analysis NAME   Rivet's analysis, with any options, as in MC_JETS:PTJMIN=35; a shipped input has its own
  --only HISTOGRAM  draw only this one, such as d08-x01-y01; may be repeated
  --from DY         draw the bins of the rapidity between the jets from here on (default: 3)
  --shower          pass the events through Pythia 8
  --pythia SETTING  the same, with a further setting, such as 'PartonLevel:MPI = off'; may be repeated
  --soft K          leave out the gluons below K GeV, where a shower then starts (default with a shower: 3)
  --parts N         share the events among N copies of Rivet (default: one a core)
  --output FOLDER   for the results and figures (default: lhc)"

# read_flags ARGUMENT...: what is not ours, after the inputs, is left in `run_flags` for bfklmpi.
read_flags() {
  inputs=() run_flags=() only=() settings=()
  chosen_analysis='' least_rapidity=3 showered='' soft='' parts='' output=lhc
  while (($#)) && [[ $1 != -* ]]; do
    inputs+=("$1")
    shift
  done
  while (($#)); do
    case ${1%%=*} in
      -h | --help) echo "usage: $usage" && exit ;;
      --shower) showered=yes ;;
      --analysis | --only | --from | --pythia | --soft | --parts | --output | -o)
        [[ $1 != *=* ]] || set -- "${1%%=*}" "${1#*=}" "${@:2}"
        [[ ${2:-} ]] || refuse "$1 needs a value."
        read_value "$1" "$2"
        shift
        ;;
      *) run_flags+=("$1") ;;
    esac
    shift
  done
}

read_value() {
  local number='^([0-9]+\.?[0-9]*|\.[0-9]+)$'
  case $1 in
    --analysis)
      [[ ! $chosen_analysis && $2 != *,* ]] || refuse "--analysis takes one analysis. Call again for another."
      chosen_analysis=$2
      ;;
    --only) only+=("$2") ;;
    --from) least_rapidity=$2 ;;
    --pythia) showered=yes settings+=("$2") ;;
    --soft) soft=$2 ;;
    --parts) parts=$2 ;;
    *) output=$(expand_home "$2") ;;
  esac
  [[ $least_rapidity =~ $number ]] || refuse "--from: '$2' is not a rapidity, such as 3."
  [[ ${soft:-3} =~ $number ]] || refuse "--soft: '$2' is not a momentum in GeV, such as 3."
  [[ ${parts:-1} =~ ^[1-9][0-9]{0,4}$ ]] || refuse "--parts: '$2' is not a number of parts."
}

with_rivet() { PATH=$rivet_bin:$PATH "$@"; }

# Unless its search paths end in "::", Rivet works them out anew for each of its analyses, which takes seconds.
fix_rivets_paths() {
  local paths
  mapfile -t paths < <(with_rivet python3 -c 'import rivet
for folders in rivet.getAnalysisLibPaths(), rivet.getAnalysisDataPaths(): print(":".join(folders))')
  ((${#paths[@]} == 2)) || refuse "The python3 beside $rivet_bin/rivet, or on the path, cannot import Rivet."
  export RIVET_ANALYSIS_PATH=${paths[0]}:: RIVET_DATA_PATH=${paths[1]}::
}

# Sets what Rivet knows of `analysis`: its `proper_name`, whether it `can_merge`, and the folder of its `measurements`.
look_up_analysis() {
  local facts
  mapfile -t facts < <(with_rivet python3 -c 'import os, sys, rivet
rivet.setLogLevel("Rivet", 40)
if found := rivet.AnalysisLoader.getAnalysis(sys.argv[1]):
    print(found.name(), found.reentrant(), os.path.dirname(found.refFile()), sep="\n")' "${analysis%%:*}")
  ((${#facts[@]} == 3)) || refuse "Rivet has no analysis ${analysis%%:*}. \`rivet --list-analyses\` names them."
  proper_name=${facts[0]} can_merge=${facts[1]} measurements=${facts[2]:-$("$rivet_bin/rivet-config" --datadir)}
  analysis=$proper_name${analysis#"${analysis%%:*}"}
}

# choose INPUT: sets its `analysis`, the `input` to run if any, its `results`, and the `folder` and `name` of the rest.
choose() {
  local shipped
  for shipped in "${shipped_inputs[@]}"; do
    [[ $1 != "${analysis_of[$shipped]}" ]] || set -- "$shipped"
  done
  input=$(expand_home "$1") name=$(input_stem "${1%.h5}") analysis=$chosen_analysis
  folder=$output/$name
  if [[ $1 && ${analysis_of[$1]:-} ]]; then
    input=$jobs/$1.toml folder=$output analysis=${analysis:-${analysis_of[$1]}}
  fi
  [[ -f $input ]] || refuse "$1 is no file, and none of: ${shipped_inputs[*]}"
  [[ $analysis ]] || refuse "Name Rivet's analysis for $1 with --analysis."
  folder+=${showered:+/showered}
  results=$folder/$name.h5
  if [[ $input == *.h5 ]]; then
    ((${#run_flags[@]} == 0)) || refuse "$1 is a finished run, which takes no ${run_flags[0]}."
    [[ ! $showered ]] || echo "A shower lifts some jets, so the thresholds of $1 should be a fifth below the analysis's." >&2
    results=$input input=''
  fi
  look_up_analysis
  local histogram
  for histogram in "${only[@]}"; do
    [[ ! $proper_name/$histogram =~ $unweighted_histograms ]] ||
      refuse "Rivet's $histogram ignores the events' weights, so it would be wrong."
  done
}

# Sets `margin` to the flags that lower the jets' thresholds by a fifth at the same resolution, since a shower also
# lifts jets over an analysis's cuts. It refuses bad input.
find_margin() {
  local resolved
  margin=()
  resolved=$("$program" check "$input" "${run_flags[@]}" 2>&1) || refuse "$resolved"
  [[ $showered ]] || return 0
  mapfile -t margin < <(LC_ALL=C awk -F ' = ' '
    function set(key, value) { print "--set=process." key "=" value }
    $2 ~ /^[0-9.]+$/ { given[$1] = $2 }
    END {
      if (!("resolution" in given && "k_min" in given)) exit
      set("resolution", given["resolution"])
      lowered = 0.8 * given["k_min"] > given["resolution"] ? 0.8 * given["k_min"] : given["resolution"]
      set("k_min", lowered)
      if ("k_lead" in given) set("k_lead", 0.8 * given["k_lead"] > lowered ? 0.8 * given["k_lead"] : lowered)
    }' <<<"$resolved")
  ((${#margin[@]} == 0)) || echo "For the shower, the run takes ${margin[*]#--set=process.}" >&2
}

# Gets Rivet and Pythia, and tries the latter's settings, so that no run is made in vain.
get_tools() {
  get_rivet
  fix_rivets_paths
  [[ $showered ]] || return 0
  get_pythia
  "$shower" --check "$jobs/shower.cmnd" "${settings[@]}" || exit 2
}

export_alone() (
  unset "${!SLURM_@}"
  "$program" export "$results" --output - "$@"
)

# Sets `count` to the number of parts, each of which needs an event of every bin.
count_parts() {
  count=$parts
  if [[ $can_merge != True && ! $(histograms_of "$proper_name") ]] && ((count > 1)); then
    echo "Rivet cannot merge the results of $proper_name, so one core takes all events." >&2
    count=1
  fi
  while ((count > 1)) && [[ $({ export_alone --part "$count/$count" | true; } 2>&1) == *"cannot fill"* ]]; do
    echo "A bin has too few events for $count parts." >&2
    count=$((count / 2))
  done
}

# fill_histograms FILE.yoda: the caller's `for_each_part COUNT COMMAND...` adds each part's number to the command.
fill_histograms() {
  local work count merge=(rivet-merge -l Rivet=ERROR --quiet --equiv --assume-reentrant)
  work=$(dirname "$1")/parts
  count_parts
  mkdir "$work" || return
  for_each_part "$count" "$jobs/lhc_part.sh" "$program" "$results" "$analysis" "$rivet_bin" "$work" "$count" \
    "$soft" "$showered" "${settings[@]}" || return
  ((count > 1)) || { mv "$work/1.yoda" "$1"; return; }
  # shellcheck disable=SC2046
  (cd "$work" && with_rivet "${merge[@]}" --output-file merged.yoda $(seq -f %g.yoda "$count")) &&
    mv "$work/merged.yoda" "$1"
}

analyse_and_draw() {
  local histogram histograms=("${only[@]}") flags=(--unmeasured)
  mkdir -p -- "$folder"
  write_whole "$folder/$name.yoda" fill_histograms
  ((${#histograms[@]} > 0)) || read -ra histograms <<<"$(histograms_of "$proper_name" "$least_rapidity")"
  for histogram in "${histograms[@]}"; do flags+=(--only "$histogram"); done
  "$(find_tools)" compare "$folder/$name.yoda" --measurements "$measurements" --run "$results" "${flags[@]}" \
    --from-dy "$least_rapidity" --label "bfklmpi${showered:+ + Pythia 8}" --output "$folder"
}
