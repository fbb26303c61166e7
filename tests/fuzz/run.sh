#!/bin/sh
# Fuzzes the readers under ASan and UBSan, one after another, and stops at the first finding.
#
#     tests/fuzz/run.sh [SECONDS [TARGET...]]
#
# It needs clang. The fixtures of the readers' tests are the seeds. Corpora and findings are kept
# under build-fuzz/, and `build-fuzz/tests/fuzz/fuzz-TARGET FILE` replays one.
set -eu
cd "$(dirname "$0")/../.."
build="build-fuzz"
seconds=${1:-300}
[ $# -eq 0 ] || shift
[ $# -gt 0 ] || set -- stl obj ply off npy tiff raw table

[ -d $build ] || CC=${CC:-clang} meson setup $build -Dbuildtype=debugoptimized -Dthreads=disabled \
    -Db_sanitize=address,undefined -Db_lundef=false -Dtests=enabled \
    -Dc_args='-fsanitize=fuzzer-no-link -fno-sanitize-recover=all'

mkdir -p $build/seeds
MSS_FUZZ_SEEDS=$PWD/$build/seeds meson test -C $build read-meshes read-volumes read-tiff read-tables

for target; do
    meson compile -C $build "fuzz-$target"
    mkdir -p "$build/corpus/$target"
    "$build/tests/fuzz/fuzz-$target" -max_total_time="$seconds" -max_len=4096 -timeout=10 \
        -dict=tests/fuzz/keywords.dict -print_final_stats=1 -artifact_prefix="$build/$target-" \
        "$build/corpus/$target" $build/seeds
done
