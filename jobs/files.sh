# shellcheck shell=bash
# How the scripts find, name and write files. The rules are those of the program.

# With standard error closed, a message would end a script, or land in the next file that it opens.
[[ -e /proc/self/fd/2 ]] || exec 2>/dev/null

refuse() {
  echo "$1" >&2
  exit 2
}

# expand_home NAME: the shell leaves a ~ alone in quotes, and after the = of a flag.
expand_home() {
  case $1 in
    \~ | \~/*) printf '%s' "$HOME${1:1}" ;;
    *) printf '%s' "$1" ;;
  esac
}

# Prints the command of the Python tools, in a checkout or beside an installed copy of these scripts.
find_tools() {
  local jobs tools
  jobs=$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")
  for tools in "$jobs/../tools/bfkl" "$jobs/../../../bin/bfkl" bfkl; do [[ ! -x $tools ]] || break; done
  echo "$tools"
}

# input_stem INPUT: what an input's results are named after. Only a known ending goes, so mu0.25 stays whole.
input_stem() {
  local name=${1##*/}
  [[ ! ${name,,} =~ .\.(toml|tml|txt|in|inp|input|cfg|conf|ini|dat)$ ]] || name=${name%.*}
  printf '%s' "$name"
}

# write_whole FILE COMMAND...: runs the command with the name of a draft as its last argument, and puts the draft
# in the file's place if it succeeds. A link stays a link, a file keeps its mode, and a pipe gets the bytes.
write_whole() (
  local file=$1 target folder
  shift
  target=$(readlink -m -- "$file")
  if [[ -e $file && (-d $file || ! -w $file || $(stat -L -c %A -- "$file") != *w*) ]]; then
    echo "Cannot write $file: it is a folder, or write-protected." >&2
    exit 2
  fi
  if [[ -e $file && ! -f $file ]]; then
    folder=$(mktemp -d) || exit
  else
    folder=$(mktemp -d -- "${target%/*}/.draft-XXXXXX") || exit
  fi
  trap 'rm -rf "$folder"' EXIT
  local draft=$folder/${file##*/} # a command may choose its format by the ending
  "$@" "$draft" || exit
  if [[ -e $file && ! -f $file ]]; then
    cat "$draft" >"$file"
  else
    [[ ! -e $target ]] || chmod --reference="$target" "$draft" || exit
    sync "$draft" && mv -f "$draft" "$target"
  fi
)
