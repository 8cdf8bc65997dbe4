# shellcheck shell=bash disable=SC2154
# Ranks over Debian's Open MPI: started by the launcher, by mpirun itself, and as MPJ's mpjrun starts them.

needs_mpi() {
    { command -v mpicc && command -v mpirun; } >/dev/null || skip "needs openmpi-bin and libopenmpi-dev"
    # Another MPI would not read the variables below.
    mpirun --version | grep -q 'Open MPI' || skip "needs Open MPI"
    mpirun=(mpirun --allow-run-as-root --oversubscribe --bind-to none)
    [ -n "$namespaces" ] || return 0
    # It takes the place of ssh. Each host gets a name of its own, or Open MPI would use shared memory between them.
    cat >"$work/mpi-shell" <<SHELL
#!/bin/sh
host=\$1
shift
exec ${ANKH_REMOTE_SHELL/\{host\}/\$host} unshare --uts sh -c "echo \$host >/proc/sys/kernel/hostname; \$*"
SHELL
    chmod +x "$work/mpi-shell"
    export OMPI_MCA_plm_rsh_agent=$work/mpi-shell OMPI_MCA_plm_rsh_no_tree_spawn=1
}

# native_host RANK: how a rank of a job of four names its host.
native_host() {
    if [ -n "$namespaces" ]; then host_of "$1"; else uname -n; fi
}

# same_bits NAME COMMAND...: the command's results are those in the files *.multicore.
same_bits() {
    local name=$1
    shift
    succeeds "$@" --forces "forces.$name" --dipoles "dipoles.$name"
    energies out >"energy.$name"
    [ "$(wc -l <"energy.$name")" -eq 3 ] || fail "not three energy terms"
    for quantity in energy forces dipoles; do
        cmp "$quantity.multicore" "$quantity.$name"
    done
}

# says_once STATUS PATTERN: a job that mpirun started ends in time. It adds words of its own to our one message.
says_once() {
    finish "$1" "$ENDING_SECONDS"
    [ "$(grep -c '^ankh:' err)" -eq 1 ] || fail "expected one message"
    grep -Eq -- "^ankh: error: .*$2" err || fail "the message does not match: $2"
    nothing_left
}

case_native_gives_the_bits_of_multicore_mode() {
    needs_mpi
    set -- energy "$water" "${ROUGHLY[@]}" --replicate 2x2x1 --json --polarization mutual
    same_bits multicore "$ankh" "$@" --ranks 3
    same_bits here "$ankh" "$@" --ranks 3 --device native
    quiet
    same_bits there "$ankh" "$@" --ranks 3 --device native --hosts "$hosts"
    quiet
    same_bits mpirun "${mpirun[@]}" -n 3 "$ankh" "$@" --device native
    quiet
    # The command of "mpjrun -np 3 -dev native -cp ankh.jar org.ankh.launch.Main".
    same_bits mpjrun "${mpirun[@]}" -n 3 "${jdk}java" -cp "${ankh%/*/*}/mpj/lib/mpj.jar:${ankh%/*/*}/lib/ankh.jar:." \
        "-Djava.library.path=:${ankh%/*/*}/mpj/lib" org.ankh.launch.Main 0 0 native "$@"
}

# unlike FLAG ARGUMENTS...: a job whose second rank has a JVM flag gives what two equal ranks do.
unlike() {
    local flag=$1
    shift
    set -- energy "$water" "${ROUGHLY[@]}" --kernel vector --polarization none --json "$@"
    succeeds "$ankh" "$@" --ranks 2 --forces forces.equal
    energies out >energy.equal
    set -- "$ankh" "$@" --device native --forces forces.unlike
    succeeds "${mpirun[@]}" -n 1 "$@" : -n 1 env "ANKH_JAVA_OPTS=$flag" "$@"
    energies out >energy.unlike
    agree 1e-5 energy.equal energy.unlike
    agree 1e-3 forces.equal forces.unlike
}

case_native_ranks_may_have_different_processors() {
    needs_mpi
    unlike -XX:MaxVectorSize=16 --method fft --replicate 1x1x16 --grid 4x4x64 --order 6 --far-precision double
    unlike -XX:MaxVectorSize=16 --method fft --replicate 2x2x2 --order 6 --far-precision single
    unlike -XX:MaxVectorSize=16 --method fmm --replicate 2x2x2 --order 6 --compression 2e-5
    unlike -XX:-UseFMA --method fmm --replicate 2x2x2 --grid 8x8x8 --depth 2 --order 6
}

case_native_passes_messages_of_every_size_and_text_as_text() {
    needs_mpi
    succeeds "$drill" energy exchange - --ranks 5 --device native --hosts "$hosts"
    prints '^exchange passed on 5 ranks$'
    # shellcheck disable=SC2016
    local text='-np é "a" '\''b'\'' $(touch made) `touch made`; <&> %41 \n'
    LC_ALL=C succeeds "$drill" energy echo "$text" --ranks 2 --device native
    printf '%s\n\nEXIT\nlocal ranks 2\n' "$text" | cmp - out
    [ "$(cat err)" = 'a notice' ] || fail "standard error was not kept apart"
    [ ! -e made ] || fail "the text was run"
}

case_native_passes_a_file_through_standard_output() {
    needs_mpi
    succeeds "$ankh" energy "$water" "${ROUGHLY[@]}" --polarization none --ranks 2 --device native --forces /dev/stdout
    [ "$(grep -Ec '^( *-?[0-9][-+.0-9eE]*){3}$' out)" -eq 648 ] || fail "not a force for each atom"
}

case_native_answers_the_doctor() {
    needs_mpi
    succeeds "$ankh" doctor --device native --hosts "$hosts"
    prints "^native MPI .*Open MPI.*, through $XDG_CACHE_HOME/ankh/bridge-"
    prints "^rank 0 .* on $(native_host 0)"
    prints 'All checks passed'
}

case_native_names_what_is_missing() {
    MPICC=absent-mpicc start "$ankh" energy "$water" --ranks 2 --device native
    ends_with 1 'there is no absent-mpicc'
    MPICC=false start "$ankh" energy "$water" --ranks 2 --device native
    ends_with 1 'false failed'
    needs_mpi
    ANKH_JAVA_OPTS=-Dankh.mpi.run=absent-mpirun start "$ankh" energy "$water" --ranks 2 --device native
    ends_with 1 'cannot run absent-mpirun'
}

case_native_failure_inside_a_rank() {
    needs_mpi
    start "$drill" energy throw 2 --ranks 4 --device native --hosts "$hosts"
    ends_with 1 "rank 2 on host $(native_host 2): .*planted fault"
    ANKH_JAVA_OPTS=-Xmx64m start "$drill" energy exhaust 1 --ranks 2 --device native
    ends_with 1 'rank 1 on host .*: out of memory'
    start "$drill" energy refuse 1 --ranks 2 --device native
    ends_with 2 'planted refusal'
    start "$ankh" energy absent.xyz --ranks 2 --device native --forces forces
    ends_with 2 absent.xyz
    [ ! -e forces ] || fail "an output file appeared"
}

case_native_failure_by_a_killed_rank() {
    needs_mpi
    start_waiting 4 --device native --hosts "$hosts"
    kill -KILL "$(pid_of_rank 3)"
    ends_with 1 "rank 3 on host $(native_host 3): .*killed"
    start "$drill" energy vanish forces --device native --hosts "$hosts"
    ends_with 1 "rank 0 on host .*killed"
}

case_native_failure_by_a_cut_link_but_not_by_a_frozen_rank() {
    needs_namespaces
    needs_mpi
    ANKH_JAVA_OPTS=-Dankh.silence.seconds=4 start_waiting 4 --device native --hosts "$hosts"
    kill -STOP "$(pid_of_rank 1)"
    sleep 7
    kill -CONT "$(pid_of_rank 1)"
    quiet
    cut_link "$(host_of 2)"
    ends_with 1 "rank 2 on host $(host_of 2): its link is cut"
    ANKH_JAVA_OPTS=-Dankh.start.seconds=8 start "$drill" energy exchange - --ranks 4 --device native --hosts "$hosts"
    ends_with 1 'mpirun (has not started|ended)'
}

case_native_failure_by_an_interrupt_or_a_killed_launcher() {
    needs_mpi
    echo 'an earlier result' >forces
    start "$ankh" energy "$water" "${ROUGHLY[@]}" --ranks 2 --device native --forces forces --repeat 100000
    within "$PATIENCE_SECONDS" eval 'writing_forces || [ -s err ]'
    kill -INT -- "-$job"
    ends_with 130 interrupted
    [ "$(cat forces)" = 'an earlier result' ] || fail "the earlier file was touched"
    start_waiting 2 --device native --hosts "$hosts"
    kill -KILL "$job"
    within "$ENDING_SECONDS" no_process
    nothing_left
}

case_native_failure_under_mpirun() {
    needs_mpi
    start "${mpirun[@]}" -n 3 "$drill" energy throw 1 --device native
    says_once 1 'rank 1 on host .*planted fault'
    start "${mpirun[@]}" -n 2 "$ankh" energy absent.xyz --device native
    says_once 2 absent.xyz
    start "${mpirun[@]}" -n 2 "$ankh" energy "$water" --device native --ranks 3
    says_once 2 'started on 2'
}

# Debian does not ship that library. ANKH_TEST_MPJ_NATIVE names an MPJ home whose lib folder holds a build of it,
# made without optimisation.
case_native_device_of_mpj_itself() {
    needs_mpi
    local home=${ANKH_TEST_MPJ_NATIVE:-}
    [ -f "$home/lib/libnativempjdev.so" ] || skip "needs ANKH_TEST_MPJ_NATIVE"
    set -- energy "$water" "${ROUGHLY[@]}" --replicate 2x2x1 --json --polarization mutual
    same_bits multicore "$ankh" "$@" --ranks 2
    export MPICC=absent-mpicc UCX_ERROR_SIGNALS=''
    MPJ_HOME=$home same_bits launcher "$ankh" "$@" --ranks 2 --device native
    MPJ_HOME=$home succeeds "$drill" energy exchange - --ranks 3 --device native
    prints 'passed on 3 ranks'
    local java=("${jdk}java" -cp "$home/lib/mpj.jar:${drill%/*/*}/lib/ankh.jar" "-Djava.library.path=$home/lib")
    same_bits mpjrun "${mpirun[@]}" -n 2 "${java[@]}" org.ankh.launch.Main 0 0 native "$@"
    succeeds "${mpirun[@]}" -n 4 "${java[@]}" --add-modules=jdk.incubator.vector org.ankh.comm.MpjCaller 0 0 native
    [ "$(grep -c '^caller . is right$' out)" -eq 4 ] || fail "a caller of the library is wrong"
}
