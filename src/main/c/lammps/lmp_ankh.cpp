/* LAMMPS with "kspace_style ankh", for a LAMMPS library that cannot load plugins. It takes the options of lmp. */
#include "kspace_ankh.h"

#include "force.h"
#include "input.h"

#include <unistd.h>

#include <cstdio>
#include <exception>

using namespace LAMMPS_NS;

static KSpace *create(LAMMPS *lmp) {
    return new KSpaceAnkh(lmp);
}

/*
 * LAMMPS throws most errors on all ranks, and some on one while the others wait for it. Which kind this is cannot be
 * told without a header that not every version installs. So a rank waits briefly for the others, and else aborts all.
 */
static int end_after_error(MPI_Comm failed_ranks) {
    std::fflush(nullptr);
    MPI_Request barrier;
    MPI_Ibarrier(failed_ranks, &barrier);
    int all_failed = 0;
    for (const double deadline = MPI_Wtime() + 2; !all_failed && MPI_Wtime() < deadline; usleep(1000))
        MPI_Test(&barrier, &all_failed, MPI_STATUS_IGNORE);
    if (!all_failed) MPI_Abort(MPI_COMM_WORLD, 1);
    MPI_Finalize();
    return 1;
}

int main(int argc, char **argv) {
    MPI_Init(&argc, &argv);
    MPI_Comm failed_ranks;
    MPI_Comm_dup(MPI_COMM_WORLD, &failed_ranks);
    try {
        /* Deleting LAMMPS is collective, so it must not happen while an exception unwinds the stack. */
        auto *lammps = new LAMMPS(argc, argv, MPI_COMM_WORLD);
        (*lammps->force->kspace_map)["ankh"] = create;
        lammps->input->file();
        delete lammps;
    } catch (const std::exception &problem) {
        int rank;
        MPI_Comm_rank(MPI_COMM_WORLD, &rank);
        if (rank == 0) std::fprintf(stderr, "lmp-ankh: %s\n", problem.what());
        return end_after_error(failed_ranks);
    }
    MPI_Finalize();
    return 0;
}
