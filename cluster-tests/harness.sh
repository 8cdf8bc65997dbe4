# shellcheck shell=bash disable=SC2034,SC2154
# Installs a copy of ANKH, runs cases, and checks how jobs end. Each case runs in a new directory.

readonly SKIPPED=77
readonly ENDING_SECONDS=30
readonly PATIENCE_SECONDS=180
# The cases compare runs with each other, which needs no accuracy.
readonly ROUGHLY=(--tolerance 1e-3 --force-tolerance 1e-2)
jdk=${JAVA_HOME:+$JAVA_HOME/bin/}

# Lays out $ankh as the archive does, read-only and under an awkward name. $drill is the same launcher, but its jar
# starts the jobs of Drill.java.
install_copy() {
    local checkout=$here/.. home
    "$checkout/mpi-launch/ankh" --version >/dev/null || return
    work=$(mktemp -d /tmp/ankh-tests.XXXXXXXX)
    home="$work/it's ankh é"
    ankh=$home/mpi-launch/ankh drill=$home/drill/mpi-launch/ankh water=$home/examples/water.xyz
    export TMPDIR=$work/tmp XDG_CACHE_HOME=$work/cache LC_ALL=C.UTF-8
    unset MPJ_HOME ANKH_JAVA_OPTS ANKH_REMOTE_SHELL
    # Open MPI leaves its own files behind after a failure.
    export OMPI_MCA_orte_tmpdir_base=$work/mpi OMPI_MCA_btl_vader_backing_directory=$work/mpi
    mkdir "$work/mpi"
    mkdir -p "$TMPDIR" "$home/lib" "$home/drill/lib" "$work/classes"
    cp -R "$checkout"/{mpi-launch,conf,examples,target/mpj} "$home"
    cp -R "$checkout"/target/{ankh.jar,lib} "$home/lib"
    mkdir -p "$home/src/main/c"
    cp "$checkout"/src/main/c/bridge.[ch] "$home/src/main/c"
    cp -R "$home"/{mpi-launch,conf,mpj,src} "$home/drill"
    printf '%s\n' 'Main-Class: org.ankh.launch.Drill' 'Class-Path: ../../lib/ankh.jar' \
        'Add-Exports: java.base/jdk.internal.module' >"$work/manifest"
    "${jdk}javac" -encoding UTF-8 -cp "$home/lib/ankh.jar:$home/mpj/lib/mpj.jar" -d "$work/classes" \
        "$checkout"/src/test/java/org/ankh/{launch/Drill,launch/Exchanges,comm/MpjCaller}.java || return
    "${jdk}jar" cfm "$home/drill/lib/ankh.jar" "$work/manifest" -C "$work/classes" . || return
    chmod -R a-w "$home"
    "$ankh" --version >/dev/null && "$drill" energy status - >/dev/null
}

remove_copy() {
    chmod -R u+w "$work"
    rm -rf "$work"
}

# Every process of a job has the copy's path among its arguments.
job_processes() {
    pgrep -f -- "$work/it's"
}

end_jobs() {
    job_processes | xargs -r kill -KILL 2>/dev/null
}

run_case() {
    local began=$SECONDS label=${1#case_} status
    mkdir "$work/$1"
    (
        set -e
        cd "$work/$1"
        "$1"
    ) >"$work/log" 2>&1 </dev/null
    status=$?
    case $status in
    0) echo "ok       ${label//_/ } ($((SECONDS - began)) s)" ;;
    "$SKIPPED") echo "skipped  ${label//_/ }: $(cat "$work/log")" ;;
    *)
        echo "FAILED   ${label//_/ }"
        tail -n 12 "$work/log" "$work/$1"/{out,err} 2>/dev/null | cut -c 1-400 | sed 's/^/    /'
        end_jobs
        rm -rf "${TMPDIR:?}"/*
        ;;
    esac
    return $status
}

# run_cases PATTERN [COMMAND]: runs each function case_* that matches, and the command after each.
run_cases() {
    local name passed=0 failed=0 skipped=0
    for name in $(compgen -A function case_ | grep -E -- "$1"); do
        run_case "$name"
        case $? in
        0) passed=$((passed + 1)) ;;
        "$SKIPPED") skipped=$((skipped + 1)) ;;
        *) failed=$((failed + 1)) ;;
        esac
        "${2:-true}"
    done
    echo "cluster-tests: $passed passed, $failed failed, $skipped skipped"
    [ "$failed" -eq 0 ] && [ "$passed" -gt 0 ]
}

fail() {
    echo "$*"
    exit 1
}

skip() {
    echo "$*"
    exit "$SKIPPED"
}

# within SECONDS COMMAND...: waits for the command to succeed.
within() {
    local deadline=$((SECONDS + $1))
    shift
    until "$@"; do
        [ "$SECONDS" -lt "$deadline" ] || fail "still false after the time allowed: $*"
        sleep 0.2
    done
}

# Starts a command on the head node as a terminal would, in its own process group. It writes to out and err.
start() {
    setsid env --default-signal=INT "${on_head[@]}" "$@" >out 2>err &
    job=$!
}

ended() {
    ! kill -0 "$job" 2>/dev/null
}

# finish STATUS [SECONDS]: the job ends in time with this status.
finish() {
    local status=0
    within "${2:-$PATIENCE_SECONDS}" ended
    wait "$job" || status=$?
    [ "$status" -eq "$1" ] || fail "exit status $status, expected $1"
}

no_process() {
    ! job_processes >/dev/null
}

nothing_left() {
    within 5 no_process
    [ -z "$(ls -A "$TMPDIR")" ] || fail "temporary files remain: $(ls -A "$TMPDIR")"
    [ -z "$(find . -name '.*.part')" ] || fail "a half-written file remains"
}

succeeds() {
    start "$@"
    finish 0
    nothing_left
}

# ends_with STATUS PATTERN: the job ends in time, with one message and nothing left behind.
ends_with() {
    finish "$1" "$ENDING_SECONDS"
    [ "$(wc -l <err)" -eq 1 ] || fail "expected one line on standard error"
    grep -Eq -- "^ankh: error: .*$2" err || fail "the message does not match: $2"
    nothing_left
}

prints() {
    grep -Eq -- "$1" out || fail "standard output lacks: $1"
}

quiet() {
    [ ! -s err ] || fail "standard error is not empty"
}

announced() {
    [ "$(grep -c '^rank .* pid' out)" -eq "$1" ]
}

# start_waiting RANKS [OPTION...]: starts a job that talks until the file "go" appears, and waits for all its ranks.
start_waiting() {
    : >out
    start "$drill" energy wait "$PWD/go" --ranks "$@"
    within "$PATIENCE_SECONDS" announced "$1"
}

pid_of_rank() {
    awk -v rank="$1" '$1 == "rank" && $2 == rank { print $4 }' out
}

# energies FILE: the terms of a JSON result, one to a line.
energies() {
    grep -Eo '"energy": ?\{[^}]*\}' "$1" | grep -Eo -- '-?[0-9]+\.[0-9]+([eE][-+]?[0-9]+)?'
}

# agree TOLERANCE FILE FILE: the same count of numbers, and an RMS difference within TOLERANCE of their RMS.
agree() {
    awk -v tolerance="$1" '
        BEGIN { n = m = 0 }
        /^#/ { next }
        NR == FNR { for (i = 1; i <= NF; i++) first[n++] = $i; next }
        { for (i = 1; i <= NF; i++) { error += ($i - first[m]) ^ 2; norm += first[m++] ^ 2 } }
        END {
            if (n == m && norm > 0 && error <= tolerance ^ 2 * norm) exit 0
            print "compared " n " and " m " numbers: squared difference " error " of " norm
            exit 1
        }' "$2" "$3"
}
