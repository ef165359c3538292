#!/bin/bash
# Submits a campaign as a job array, and a report job that waits for it.
set -euo pipefail

usage() {
    cat >&2 <<'END'
usage: submit.sh [--SBATCH-OPTION=VALUE]... SHARDS DIR [ARGUMENT OF gls-host run]...

  submit.sh --cpus-per-task=8 --time=4:00:00 50 study instances/X --preset paper
  submit.sh --array=7,12 --cpus-per-task=8 50 study instances/X --preset paper    # only these two again

GLS_HOST names the binary, if it is not gls-host on the PATH.
END
    exit 2
}

refuse_array() {
    echo "submit.sh: $tasks does not fit $shards shards: their tasks are numbered 0 to $((shards - 1))" >&2
    exit 2
}

options=() tasks=
while [[ ${1-} == --* ]]; do
    case $1 in
        --help) usage ;;
        --array=*) tasks=$1 ;;
        --array) usage ;;
        *) options+=("$1") ;;
    esac
    shift
done
[[ $# -ge 2 && $1 =~ ^[1-9][0-9]*$ ]] || usage
shards=$1 folder=$2
shift 2

# Each entry of --array is N, N-M or N-M:STEP, and a %LIMIT may end the list.
list=${tasks#--array=}
[[ -z $tasks || $list =~ ^[0-9,:-]+(%[0-9]+)?$ ]] || refuse_array
IFS=, read -ra entries <<<"${list%\%*}"
for entry in ${entries[@]+"${entries[@]}"}; do
    [[ $entry =~ ^([0-9]{1,9})(-([0-9]{1,9})(:([1-9][0-9]{0,8}))?)?$ ]] || refuse_array
    first=$((10#${BASH_REMATCH[1]})) last=$((10#${BASH_REMATCH[3]:-${BASH_REMATCH[1]}})) step=${BASH_REMATCH[5]:-1}
    ((first <= last && last - (last - first) % step < shards)) || refuse_array
done

scripts=$(dirname "$0")
export GLS_HOST=${GLS_HOST:-gls-host}

# A mistake in the arguments shows now, and not after hours in the queue.
"$GLS_HOST" run "$@" --out "$folder" --dry-run --threads 1

mkdir -p -- "$folder/logs"
logs=${folder//%/%%}/logs
options=(--parsable "--job-name=gls-$(basename -- "$folder")" "${options[@]}")
array=$(sbatch "--output=$logs/shard-%A_%a.log" "${options[@]}" "${tasks:---array=0-$((shards - 1))}" \
    "$scripts/shard.sbatch" "$shards" "$folder" "$@")
array=${array%%;*}
# afterany, because a report on an incomplete campaign says what is missing. singleton also waits for the
# tasks of earlier submissions.
report=$(sbatch "--output=$logs/report-%j.log" "${options[@]}" "--dependency=afterany:$array,singleton" \
    "$scripts/report.sbatch" "$folder")
echo "Submitted array job $array and report job ${report%%;*}. Their logs go to $folder/logs."
