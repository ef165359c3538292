#!/bin/bash
# One task of the array. usage: sbatch --array=0-9 shard.sbatch 10 DIR [ARGUMENT OF gls-host run]...
#SBATCH --ntasks=1
#SBATCH --requeue
#SBATCH --open-mode=append
set -euo pipefail

# An argument, because the array's own size is another when only some tasks are submitted again.
shards=$1 folder=$2
shift 2
exec "${GLS_HOST:-gls-host}" run "$@" --out "$folder" --shard "$SLURM_ARRAY_TASK_ID/$shards" \
    --threads "${SLURM_CPUS_PER_TASK:-1}"
