# shellcheck shell=bash disable=SC2034
# What lhc.sh knows of particular analyses of Rivet. It takes any other too, and draws all its histograms.

shipped_inputs=(cms_2760 cms_7000 atlas_7000 atlas_7000_veto d0_1800)
declare -A analysis_of=(
  [cms_2760]=CMS_2021_I1963239
  [cms_7000]=CMS_2012_I1102908
  [atlas_7000]=ATLAS_2014_I1307243
  [atlas_7000_veto]=ATLAS_2011_I917526
  [d0_1800]=D0_1996_I416886
)

# Histograms whose analysis counts events and ignores their weights.
unweighted_histograms='^ATLAS_2011_I917526/d1[3-8]-'

# slices_from DY WIDTH HISTOGRAM...: the first slice starts at 0.
slices_from() {
  LC_ALL=C awk 'BEGIN { for (i = 3; i < ARGC; ++i) if ((i - 3) * ARGV[2] >= ARGV[1] + 0) printf "%s ", ARGV[i] }' "$@"
}

# histograms_of ANALYSIS [DY]: those against the rapidity between the jets, and those of its slices from DY up.
# The ATLAS analyses are not marked as fit for merging, but these histograms are: they need only booked sums.
histograms_of() {
  local least=${2:-0}
  case $1 in
    CMS_2021_I1963239) echo d{07..12}-x01-y01 ;;
    CMS_2012_I1102908) echo d{01,02}-x01-y01 ;;
    ATLAS_2014_I1307243)
      echo d{01,03,05,07,09,11,37,39}-x01-y01 "$(slices_from "$least" 1 d{13..20}-x01-y01)" \
        "$(slices_from "$least" 1 d{21..28}-x01-y01)"
      ;;
    ATLAS_2011_I917526) echo d{{06..12},{37..43}}-x01-y0{1,2} d{{19..25},{30..36}}-x01-y01 ;;
    D0_1996_I416886) echo d{01,03}-x01-y01 "$(slices_from "$least" 2 d02-x01-y0{1..3})" ;;
  esac
}
