/*
 * Optional terms, on two or more ranks: terms FILE ENERGY, for two ions in open space and their van der Waals energy.
 * ANKH_CLASSPATH must hold the tests' own term, gaussian_core, of which libankh knows nothing.
 */
#include <mpi.h>

#include "expect.h"

static int rank, ranks;

/* Three neutral atoms on a line. Atoms 0 and 1 are bonded, and the site of atom 1 is drawn halfway to atom 0. */
static const double LINE[9] = {0, 0, 0, 1, 0, 0, 4.5, 0, 0}, ZEROS[3] = {0};
static const int64_t BOND[2] = {0, 1};
static const ankh_force_field NEUTRAL = {.count = 3, .charges = ZEROS, .bond_count = 1, .bonds = BOND};
static ankh_atoms atoms = {.positions = LINE, .boundary = ANKH_OPEN};

/* Of two atoms with radii of 2 Å and well depths of 0.25 kcal/mol. */
static double lennard_jones(double r) {
    return 0.25 * (pow(4 / r, 12) - 2 * pow(4 / r, 6));
}

static void from_arrays(void) {
    ankh_parameter parameters[] = {{"van_der_waals.radius", 3, (double[]){2, 2, 2}, 0},
                                   {"van_der_waals.epsilon", 3, (double[]){0.25, 0.25, 0.25}, 0},
                                   {"van_der_waals.reduction", 3, (double[]){0, 0.5, 0}, 0},
                                   {"van_der_waals.parent", 3, (double[]){-1, 0, -1}, 0}};
    ankh_setting cutoff = {"van_der_waals.cutoff", "12"};
    ankh_extras extras = {.size = sizeof extras, .term_count = 1, .terms = (const char *[]){"van_der_waals"},
                          .parameter_count = 4, .parameters = parameters, .setting_count = 1, .settings = &cutoff};
    const double far = lennard_jones(4.5), near = lennard_jones(4);
    double energy, forces[9], own[3], row[2];
    ankh_results results = {.forces = forces};
    ankh_plan plan;
    FAILS(ankh_make_plan_with(NULL, NULL, &extras, &SALT, &plan), ANKH_BAD_INPUT, "need a force field");
    OK(ankh_make_plan_mpi_with(MPI_COMM_WORLD, &PLAIN, &NEUTRAL, &extras, &atoms, &plan));
    FAILS(ankh_energy(plan, "van_der_waals", &energy), ANKH_FAILED, "no evaluated step");
    OK(ankh_evaluate(plan, &atoms, &results));
    OK(ankh_energy(plan, "van_der_waals", &energy));
    NEAR(energy, far + near, 1e-5);
    EXPECT(results.energy == energy && results.permanent == 0);
    FAILS(ankh_energy(plan, "bonds", &energy), ANKH_BAD_INPUT, "van_der_waals");
    OK(ankh_term_atom_energies(plan, "van_der_waals", atoms.count, own));
    OK(ankh_term_group_energies(plan, "van_der_waals", atoms.count, (int[]){0, 1, 1}, 2, 1, row));
    NEAR(row[0], far, 1e-5);
    NEAR(row[1], near, 1e-5);
    if (atoms.count > 0) {
        NEAR(own[1], near / 2, 1e-5);
        NEAR(forces[0], (lennard_jones(4.5001) - lennard_jones(4.4999)) / 2e-4, 5e-4);
    }
    FAILS(ankh_term_atom_energies(plan, "van_der_waals", 2, own), ANKH_BAD_INPUT, "not 2");

    cutoff.value = rank == 0 ? "4.25" : "12";
    FAILS(ankh_update_with(plan, &NEUTRAL, &extras), ANKH_BAD_INPUT, "ranks differ");
    cutoff.value = rank == 0 ? NULL : "4.25";
    FAILS(ankh_update_with(plan, &NEUTRAL, &extras), ANKH_BAD_INPUT, "value of van_der_waals.cutoff");
    cutoff.value = "4.25";
    parameters[0].count = rank == 0 ? 2 : 3;
    FAILS(ankh_update_with(plan, &NEUTRAL, &extras), ANKH_BAD_INPUT, "van_der_waals.radius");
    parameters[0].count = 3;
    OK(ankh_update_with(plan, &NEUTRAL, &extras));
    OK(ankh_evaluate(plan, &atoms, &results));
    NEAR(results.energy, near, 1e-5);
    OK(ankh_destroy(plan));
}

static void from_a_file(const char *file, double wanted) {
    double positions[6], energy;
    ankh_force_field files = {.file = file};
    ankh_extras extras = {.size = sizeof extras, .term_count = 1, .terms = (const char *[]){"van_der_waals"}};
    ankh_atoms ions = {.count = 2, .positions = positions, .boundary = ANKH_OPEN};
    ankh_plan plan;
    OK(ankh_read(&files, &ions.count, positions, NULL, NULL));
    OK(ankh_make_plan_with(&PLAIN, &files, &extras, &ions, &plan));
    OK(ankh_evaluate(plan, &ions, &(ankh_results){0}));
    OK(ankh_energy(plan, "van_der_waals", &energy));
    NEAR(energy, wanted, 1e-5);
    OK(ankh_destroy(plan));
}

static void from_the_class_path(void) {
    const ankh_parameter parameters[] = {{"gaussian_core.height", 3, (double[]){2, 2, 2}, 0},
                                         {"gaussian_core.width", 3, (double[]){3, 3, 3}, 0}};
    const ankh_extras extras = {.size = sizeof extras, .term_count = 1, .terms = (const char *[]){"gaussian_core"},
                                .parameter_count = 2, .parameters = parameters};
    double energy;
    ankh_plan plan;
    OK(ankh_make_plan_mpi_with(MPI_COMM_WORLD, &PLAIN, &NEUTRAL, &extras, &atoms, &plan));
    OK(ankh_evaluate(plan, &atoms, &(ankh_results){0}));
    OK(ankh_energy(plan, "gaussian_core", &energy));
    NEAR(energy, 4 * (exp(-4.5 * 4.5 / 18) + exp(-3.5 * 3.5 / 18)), 1e-5);
    OK(ankh_destroy(plan));
}

int main(int argc, char **argv) {
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    atoms.count = rank == ranks - 1 ? 3 : 0;
    from_arrays();
    from_the_class_path();
    if (rank == 0) from_a_file(argv[1], atof(argv[2]));
    return MPI_Finalize();
}
