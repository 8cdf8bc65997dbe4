# shellcheck shell=bash disable=SC2154
# The jar under MPJ's own starter and daemons, without the launcher: the commands of docs/reference/cluster.md.

# Sets $mpjrun, with an MPJ home that has ports of its own.
prepare_mpjrun() {
    local port=$((5000 + RANDOM % 4000))
    # The name marks the processes as this run's.
    local home="$work/it's mpj $port"
    [ -z "${JAVA_HOME:-}" ] || PATH=$JAVA_HOME/bin:$PATH
    MPJ_HOME=${ankh%/*/*}/mpj "${ankh%/*}/setup-mpj" "$home"
    export MPJ_HOME=$home
    daemon_port=$port
    sed -i -e "s/daemon.port.1=.*/daemon.port.1=$port/; s/daemon.port.2=.*/daemon.port.2=0/" \
        -e "s/mpjrun.port.1=.*/mpjrun.port.1=$((port + 1))/" "$MPJ_HOME/conf/mpjexpress.conf"
    mpjrun=(java -jar "$MPJ_HOME/lib/starter.jar" --add-modules=jdk.incubator.vector)
}

# check_mpjrun OPTION...: mpjrun gives the launcher's energy.
check_mpjrun() {
    local job_words=(energy "$water" "${ROUGHLY[@]}" --replicate 2x2x1 --method fmm --polarization none --json)
    job_words+=(--kernel vector)
    MPJ_HOME='' "$ankh" "${job_words[@]}" >out
    energies out >energy.launcher
    start "${mpjrun[@]}" "$@" -jar "${ankh%/*/*}/lib/ankh.jar" "${job_words[@]}"
    finish 0
    prints '"ranks": ?4,'
    prints '"kernel": ?"vector-'
    energies out >energy.mpjrun
    agree 1e-12 energy.launcher energy.mpjrun
}

case_mpjrun_in_multicore_mode() {
    prepare_mpjrun
    check_mpjrun -np 4
    nothing_left
}

case_mpjrun_with_a_caller_of_the_library() {
    prepare_mpjrun
    start "${mpjrun[@]}" -np 4 -cp "${drill%/*/*}/lib/ankh.jar" org.ankh.comm.MpjCaller
    finish 0
    for rank in 0 1 2 3; do
        prints "^caller $rank is right$"
    done
}

case_mpjrun_across_hosts() {
    command -v ss >/dev/null || skip "needs ss"
    prepare_mpjrun
    for address in "${addresses[@]}"; do
        mkdir "home-$address"
        on_host "$address" java -Duser.home="$PWD/home-$address" -jar "$MPJ_HOME/lib/daemon.jar" "$daemon_port" \
            >/dev/null 2>&1 &
    done
    for address in "${addresses[@]}"; do
        within "$PATIENCE_SECONDS" listens "$address" "$daemon_port"
    done
    # The ranks find the starter by its host name, which all namespaces share.
    echo "$([ -n "$namespaces" ] && echo "$HEAD" || echo 127.0.0.1) $(uname -n)" >names
    mpjrun=(java "-Djdk.net.hosts.file=$PWD/names" "${mpjrun[@]:1}" "-Djdk.net.hosts.file=$PWD/names")
    mpjrun+=(-dev niodev -machinesfile "$hosts" -np 4)
    check_mpjrun

    # A low protocol switch sends the pieces of a message by rendezvous.
    start "${mpjrun[@]}" -psl 32768 -jar "${drill%/*/*}/lib/ankh.jar" energy exchange -
    finish 0
    prints 'exchange passed on 4 ranks'

    start "${mpjrun[@]}" -jar "${drill%/*/*}/lib/ankh.jar" energy throw 1
    finish 0 "$ENDING_SECONDS"
    prints 'rank 1 on host .*planted fault'
    if pgrep -f -- "$work/it's.*Wrapper"; then fail "a rank outlived the job"; fi
    end_jobs
    nothing_left
}
