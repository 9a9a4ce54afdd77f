#!/bin/sh
# Runs memprove for Memprove.targets, which sets the MEMPROVE variables, and prints the report with
# its findings in the form that MSBuild and editors know. The status is 0 for a proof, 10 for another
# verdict that MEMPROVE_FAIL_ON lets pass, and else 1.
set -fu
unsafe=warning unknown=warning
case $MEMPROVE_FAIL_ON in
never) ;;
unsafe) unsafe=error ;;
unknown) unsafe=error unknown=error ;;
*)
    echo "memprove : error MEMPROVE: MemproveFailOn must be unsafe, unknown or never"
    exit 1
    ;;
esac

# shellcheck disable=SC2086
report=$("$MEMPROVE" --color never ${MEMPROVE_OPTIONS-} "$MEMPROVE_ASSEMBLY" 2>&1)
status=$?
case $status in
0) level=warning ;;
1) level=$unsafe ;;
2) level=$unknown ;;
*)
    printf '%s\n' "$report" | sed 's/^\(memprove: \)\{0,1\}/memprove : error MEMPROVE: /'
    exit 1
    ;;
esac

# The excerpts are left out, since MSBuild would take an "error:" in the source for one of its own.
printf '%s\n' "$report" | sed -E \
    -e '/^ *[0-9]* \|/d' \
    -e "s/^([^ ].*):([0-9]+):([0-9]+): error: /\1(\2,\3): $level MEMPROVE: /" \
    -e "s/^([^ ].*): error: /\1 : $level MEMPROVE: /" \
    -e 's/^([^ ].*):([0-9]+):([0-9]+): warning: /\1(\2,\3): warning MEMPROVE: /' \
    -e "s/^(unknown: .*)/memprove : $unknown MEMPROVE: \1/"
[ $status = 0 ] && exit 0
[ $level = warning ] && exit 10
exit 1
