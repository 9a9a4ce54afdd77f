#!/bin/sh
# Verifies one project on a Slurm cluster: a job array of shards, which it then merges.
#
#     slurm-array.sh SHARDS OUTPUT-DIR MEMPROVE-ARGUMENT...
#     slurm-array.sh 16 results -p build --timeout 60
#
# The current folder, OUTPUT-DIR and memprove ($MEMPROVE, else on the PATH) must be visible on all
# nodes. sbatch reads its usual variables, such as SBATCH_PARTITION and SBATCH_TIMELIMIT, and
# MEMPROVE_CPUS sets the cores of each shard. The script waits, prints the report, leaves it in
# OUTPUT-DIR/report.json, and exits as memprove does.
set -eu
memprove=${MEMPROVE:-memprove}

case ${1-} in
--as-shard)
    shards=$2 folder=$3
    shift 3
    # An unsafe or unknown shard has done its job.
    "$memprove" --shard "$SLURM_ARRAY_TASK_ID/$shards" --jobs "${SLURM_CPUS_PER_TASK:-1}" \
        --format json --output "$folder/shard-$SLURM_ARRAY_TASK_ID.json" "$@" || [ $? -le 2 ]
    exit
    ;;
'' | 0* | *[!0-9]*) set -- ;;
esac
if [ $# -lt 3 ]; then
    echo "usage: $0 SHARDS OUTPUT-DIR MEMPROVE-ARGUMENT..." >&2
    exit 3
fi

shards=$1 folder=$2
shift 2
mkdir -p "$folder"
rm -f "$folder"/shard-*.json "$folder/report.json"
if ! sbatch --wait --job-name memprove --array "1-$shards" --cpus-per-task "${MEMPROVE_CPUS:-1}" \
    --output "$folder/shard-%a.log" "$0" --as-shard "$shards" "$folder" "$@" >&2; then
    echo "$0: a shard failed; see $folder/shard-*.log" >&2
    exit 3
fi
"$memprove" --merge --format json --output "$folder/report.json" "$folder"/shard-*.json ||
    [ $? -le 2 ]
exec "$memprove" --merge "$folder"/shard-*.json
