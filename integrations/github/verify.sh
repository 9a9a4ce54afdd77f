#!/bin/bash
# The verifying step of action.yml, which gives it the action's inputs as INPUT_* variables. The
# analysis runs once, as a single shard, and that report becomes both the log and the SARIF file.
set -euo pipefail
memprove=${INPUT_MEMPROVE:-$RUNNER_TEMP/memprove-build/memprove}

case $INPUT_FAIL_ON in
unsafe) failing=1 ;;
unknown) failing=12 ;;
never) failing= ;;
*)
    echo "::error::fail-on must be unsafe, unknown or never"
    exit 3
    ;;
esac

# Appends each line that is not empty to `words`, as one argument.
add_lines() {
    local line
    while read -r line; do
        [ -z "$line" ] || words+=("$line")
    done <<<"$1"
}

report=$(mktemp "$RUNNER_TEMP/memprove-XXXXXX.json")
common=(--source-root "$GITHUB_WORKSPACE")
[ -z "$INPUT_BASELINE" ] || common+=(--baseline "$INPUT_BASELINE")
words=(--shard 1/1 --format json --output "$report")
[ -z "$INPUT_PROJECT" ] || words+=(--project "$INPUT_PROJECT")
add_lines "$INPUT_OPTIONS"
add_lines "$INPUT_FILES"
[ -z "$INPUT_COMPILER_FLAGS" ] || words+=(--)
add_lines "$INPUT_COMPILER_FLAGS"

# The log quotes the code under test, which the runner must not take for workflow commands.
token=$(od -An -N16 -tx1 /dev/urandom | tr -d ' \n')
echo "::stop-commands::$token"
trap 'echo "::$token::"' EXIT

"$memprove" "${common[@]}" "${words[@]}" || [ $? -le 2 ]
"$memprove" "${common[@]}" --merge "$report" --format sarif --output "$INPUT_SARIF" || [ $? -le 2 ]
status=0
"$memprove" "${common[@]}" --merge "$report" || status=$?
[ "$status" -le 2 ]
echo "status=$status" >>"$GITHUB_OUTPUT"
[[ $failing != *$status* ]] || exit "$status"
