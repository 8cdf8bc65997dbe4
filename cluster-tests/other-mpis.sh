# shellcheck shell=bash disable=SC2154
# MPICH, Intel MPI and Open MPI 5, which micromamba installs from conda-forge into target/mpi or $ANKH_TEST_MPI.

# install_mpi NAME PACKAGE: sets $mpi to the directory of an installation.
install_mpi() {
    mpi=${ANKH_TEST_MPI:-$(dirname "$here")/target/mpi}/$1
    [ ! -x "$mpi/bin/mpirun" ] || return 0
    if ! command -v micromamba >/dev/null; then
        [ -z "${ANKH_SKIP_NOTHING:-}" ] || fail "needs micromamba"
        skip "needs micromamba, to install $2"
    fi
    env -u XDG_CACHE_HOME -u TMPDIR micromamba create --quiet --yes --prefix "$mpi" --channel conda-forge "$2"
}

# Two ranks on one node give the right bits. A killed rank is named, and its job leaves no shared memory behind.
check_mpi() {
    local segments segment
    PATH=$mpi/bin:$PATH
    echo localhost >node
    set -- energy "$water" "${ROUGHLY[@]}" --json --polarization direct --ranks 2
    same_bits multicore "$ankh" "$@"
    same_bits native "$ankh" "$@" --device native --hosts node
    quiet
    start_waiting 2 --device native
    segments=$(grep -ho '/dev/shm/[^ ]*' "/proc/$(pid_of_rank 0)/maps" || true)
    kill -KILL "$(pid_of_rank 1)"
    ends_with 1 "rank 1 on host $(uname -n): .*killed"
    [ "$(wc -l <out)" -eq 2 ] || fail "MPI's own words are among the results"
    for segment in $segments; do
        [ ! -e "$segment" ] || fail "$segment remains"
    done
}

case_other_mpi_mpich() {
    install_mpi mpich mpich
    export MPICH_CC=gcc
    check_mpi
}

case_other_mpi_open_mpi_5() {
    install_mpi openmpi 'openmpi>=5'
    export OMPI_CC=gcc PRTE_MCA_prte_tmpdir_base=$work/mpi
    check_mpi
}

# The package lacks a compiler and headers, but has the binary interface of MPICH.
case_other_mpi_intel() {
    [ "$(uname -m)" = x86_64 ] || skip "needs an x86 processor"
    install_mpi mpich mpich
    local headers=$mpi/include
    install_mpi impi impi_rt
    printf '#!/bin/sh\nexec gcc -I"%s" "$@" -L"%s" -lmpi\n' "$headers" "$mpi/lib" >intel-mpicc
    chmod +x intel-mpicc
    export MPICC=$PWD/intel-mpicc I_MPI_ROOT=$mpi LD_LIBRARY_PATH=$mpi/lib FI_PROVIDER_PATH=$mpi/lib
    check_mpi
}

# libfabric may load these two libraries, whose constructors take SIGSEGV unless they are told not to. Open MPI
# tells them so itself.
case_other_mpi_keeps_the_signals_of_the_jvm_from_psm() {
    install_mpi mpich mpich
    export MPICH_CC=gcc PATH=$mpi/bin:$PATH
    local libraries
    libraries=$(PATH=$PATH:/sbin ldconfig -p | awk '$1 ~ /^libpsm(2|_infinipath)\.so/ { printf " %s", $NF }')
    [ -n "$libraries" ] || skip "needs libpsm-infinipath1 or libpsm2-2"
    printf '#!/bin/sh\nexec mpicc "$@" -Wl,--no-as-needed %s\n' "$libraries" >psm-mpicc
    chmod +x psm-mpicc
    MPICC=$PWD/psm-mpicc succeeds "$drill" energy signals - --ranks 2 --device native
    prints 'passed on 2 ranks'
}
