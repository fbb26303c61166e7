# shellcheck shell=bash
# What .ci/run and .ci/slow share: running checks, and counting them.

passed=0
skipped=0
failures=()
pending=()
logs="build-logs"
mkdir -p $logs
if [[ ! -v MSS_CORPUS && -d ../shared ]]; then
    MSS_CORPUS=$(cd ../shared && pwd)
    export MSS_CORPUS
fi

# run_logged NAME COMMAND...: ends at the first command that fails.
run_logged() (
    set -eo pipefail
    exec >"$logs/$1.log" 2>&1 </dev/null
    "${@:2}"
)

# record NAME STATUS START: counts a check, and shows its output only if it failed.
record() {
    local log=$logs/$1.log
    if (($2 == 0)); then
        echo "ok      $1 ($((SECONDS - $3)) s)"
        passed=$((passed + 1))
    else
        grep -av '^\[[0-9]*/[0-9]*\] ' "$log" | tail -n 300
        echo "FAILED  $1 ($((SECONDS - $3)) s); its whole output is in $log"
        failures+=("$1")
    fi
}

# check NAME COMMAND...
check() {
    local start=$SECONDS
    run_logged "$@" # Within an `if`, set -e would have no effect.
    record "$1" $? $start
}

# The same, while the later stages run. It is counted after them.
check_meanwhile() {
    run_logged "$@" &
    pending+=("$1 $! $SECONDS")
}

# check_tests NAME BUILD MAY_SKIP COMMAND...: a check that runs Meson's tests, each of which counts
# too. A skip, even of a part, is a failure unless the test's name matches the pattern MAY_SKIP.
check_tests() {
    local name=$1 results=$2/meson-logs/testlog.json may_skip=$3 result test
    shift 3
    rm -f "$results"
    check "$name" "$@"
    while read -r result test; do
        if [[ $result == OK || $result == EXPECTEDFAIL ]]; then
            passed=$((passed + 1))
        elif [[ $result == SKIP && $test =~ $may_skip ]]; then
            echo "skipped $name: $test"
            skipped=$((skipped + 1))
        else
            failures+=("$name: $test ($result)")
        fi
    done < <(/usr/bin/python3 -c '
import json, sys
for test in map(json.loads, sys.stdin):
    in_part = test["result"] == "OK" and "OK (skipped=" in test.get("stderr", "")
    print("SKIP" if in_part else test["result"], test["name"])' <"$results")
}

# run_stages "ALL STAGES" [STAGE...]: calls stage_NAME for each, and ends with the counts.
run_stages() {
    local all stage job name process start
    read -ra all <<<"$1"
    shift
    (($#)) || set -- "${all[@]}"
    for stage; do
        if [[ $(type -t "stage_$stage") != function ]]; then
            echo "$0: there is no stage '$stage'; there are: ${all[*]}" >&2
            exit 2
        fi
        "stage_$stage"
    done
    for job in "${pending[@]}"; do
        read -r name process start <<<"$job"
        wait "$process"
        record "$name" $? "$start"
    done
    ((${#failures[@]} == 0)) || printf 'failed: %s\n' "${failures[@]}"
    echo "Took $SECONDS s, and skipped $skipped."
    echo "$passed passed, ${#failures[@]} failed"
    ((${#failures[@]} == 0))
}

# configure BUILD OPTION...
configure() {
    [[ ! -f $1/build.ninja ]] || set -- --reconfigure "$@"
    meson setup -Dwerror=true "$@"
}

# Tests of the corpus may skip, and the one of crushing, but only without what they need.
may_skip='^$'
[[ -n ${MSS_CORPUS-} ]] || may_skip+='|corpus'
[[ -n ${MSS_LAMMPS_BPM-} ]] || may_skip+='|dem-crush'
