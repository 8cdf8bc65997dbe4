/* Every field of the structs, on any number of ranks: results FILE ENERGY, for the AMOEBA water box and its energy. */
#include <mpi.h>

#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

#include "expect.h"

enum { N = 648 };
static const double BOHR = 0.52917721067;
static int rank, ranks;
static double x[N][3], box[9];

/* This rank's share of AMOEBA water: every atom whose index is its rank, modulo the number of ranks. */
static struct {
    int frames[N];
    int64_t count, indices[N], frame_atoms[N][3], groups[N], bond_count, bonds[N][2], pairs[N][2];
    double charges[N], dipoles[N][3], quadrupoles[N][6], alphas[N], thole[N], zeros[N], ones[N], x[N][3];
} mine;

static ankh_force_field describe_water(void) {
    const double dipoles[2][3] = {{0, 0, 0.14279}, {-0.03859, 0, -0.05818}};
    const double quadrupoles[2][6] = {{0.37928, -0.41809, 0.03881, 0, 0, 0},
                                      {-0.03673, -0.10739, 0.14412, 0, -0.00203, 0}};
    for (int atom = rank; atom < N; atom += ranks) {
        int64_t i = mine.count++, oxygen = atom - atom % 3, h = atom != oxygen;
        mine.indices[i] = atom;
        mine.charges[i] = h ? 0.25983 : -0.51966;
        for (int k = 0; k < 3; k++) mine.dipoles[i][k] = dipoles[h][k] * BOHR;
        for (int k = 0; k < 6; k++) mine.quadrupoles[i][k] = quadrupoles[h][k] * BOHR * BOHR / 3;
        mine.frames[i] = h ? ANKH_Z_THEN_X : ANKH_BISECTOR;
        mine.frame_atoms[i][0] = h ? oxygen : oxygen + 1;
        mine.frame_atoms[i][1] = atom % 3 == 2 ? oxygen + 1 : oxygen + 2;
        mine.frame_atoms[i][2] = -1;
        mine.alphas[i] = h ? 0.496 : 0.837;
        mine.thole[i] = 0.39;
        mine.ones[i] = 1;
        mine.groups[i] = oxygen;
        mine.pairs[i][0] = atom;
        mine.pairs[i][1] = oxygen + (atom + 1) % 3;
        if (h) mine.bonds[mine.bond_count][0] = oxygen, mine.bonds[mine.bond_count++][1] = atom;
        memcpy(mine.x[i], x[atom], sizeof x[atom]);
    }
    return (ankh_force_field){.count = mine.count, .indices = mine.indices, .charges = mine.charges,
                              .dipoles = mine.dipoles[0], .quadrupoles = mine.quadrupoles[0], .frames = mine.frames,
                              .frame_atoms = mine.frame_atoms[0], .polarizabilities = mine.alphas, .thole = mine.thole};
}

static double energy_with(ankh_plan plan, const ankh_force_field *field, const ankh_atoms *atoms) {
    ankh_results results = {0};
    OK(ankh_update(plan, field));
    OK(ankh_evaluate(plan, atoms, &results));
    return results.energy;
}

static void force_field(const char *file, double energy) {
    static double forces[2][N][3], dipoles[2][N][3], virial[2][9];
    int64_t count = N - 1;
    int boundary = -1;
    FAILS(ankh_read(&(ankh_force_field){.file = file, .coordinates = "absent.dcd"}, &count, NULL, NULL, NULL),
          ANKH_BAD_INPUT, "absent.dcd");
    ankh_force_field files = {.file = file};
    FAILS(ankh_read(&files, &count, x[0], box, &boundary), ANKH_BAD_INPUT, "room for 647");
    OK(ankh_read(&files, &count, x[0], box, &boundary));
    EXPECT(count == N && boundary == ANKH_PERIODIC && box[8] == 18.643);

    ankh_plan alone, shared;
    ankh_atoms all = {.count = N, .positions = x[0], .box = box};
    ankh_results whole = {.forces = forces[0][0], .virial = virial[0], .induced_dipoles = dipoles[0][0]};
    OK(ankh_make_plan(NULL, &files, &all, &alone));
    OK(ankh_evaluate(alone, &all, &whole));
    NEAR(whole.energy, energy, 2e-5 * fabs(energy));
    EXPECT(whole.energy == whole.permanent + whole.polarization && whole.permanent < whole.polarization);

    ankh_force_field unbonded = describe_water(), field = unbonded;
    field.bond_count = mine.bond_count, field.bonds = mine.bonds[0], field.groups = mine.groups;
    ankh_atoms atoms = {.count = mine.count, .positions = mine.x[0], .box = box, .indices = mine.indices};
    ankh_results part = {.forces = forces[1][0], .virial = virial[1], .induced_dipoles = dipoles[1][0]};
    OK(ankh_make_plan_mpi(MPI_COMM_WORLD, &(ankh_options){.predictor = 1, .threads = 1 + rank}, &field, &atoms,
                          &shared));
    OK(ankh_evaluate(shared, &atoms, &part));
    OK(ankh_reset_predictor(shared));
    NEAR(part.permanent, whole.permanent, 2e-5 * fabs(energy));
    NEAR(part.polarization, whole.polarization, 2e-5 * fabs(energy));
    EXPECT(fabs(forces[0][0][0]) > 1 && fabs(dipoles[0][0][0]) > 1e-3 && virial[0][0] > 100);
    for (int k = 0; k < 9; k++) NEAR(virial[1][k], virial[0][k], 5e-3 * virial[0][0]);
    for (int i = 0; i < 3 * mine.count; i++) {
        NEAR(forces[1][i / 3][i % 3], forces[0][mine.indices[i / 3]][i % 3], 0.05);
        NEAR(dipoles[1][i / 3][i % 3], dipoles[0][mine.indices[i / 3]][i % 3], 1e-3);
    }

    ankh_force_field paired = unbonded;
    paired.pair_count = mine.count, paired.pairs = mine.pairs[0];
    paired.pair_scales[0] = paired.pair_scales[1] = paired.pair_scales[2] = mine.zeros;
    NEAR(energy_with(shared, &paired, &atoms), energy, 2e-5 * fabs(energy));
    /* The same change in two ways, and then one that has no other way. */
    paired.pair_scales[3] = mine.zeros;
    field.scales[4] = (double[]){0, 1, 1, 1};
    double changed = energy_with(shared, &field, &atoms);
    EXPECT(fabs(changed - energy) > 1);
    NEAR(energy_with(shared, &paired, &atoms), changed, 2e-5 * fabs(energy));
    field.direct_thole = mine.thole;
    EXPECT(fabs(energy_with(shared, &field, &atoms) - changed) > 1);
    OK(ankh_destroy(shared));
    OK(ankh_destroy(alone));

    ankh_options fixed = {.polarization = ANKH_NO_POLARIZATION, .coulomb_constant = COULOMB / 2, .energy_only = 1};
    OK(ankh_make_plan_mpi(MPI_COMM_WORLD, &fixed, &field, &atoms, &shared));
    OK(ankh_evaluate(shared, &atoms, &part));
    NEAR(part.energy, whole.permanent / 2, 2e-5 * fabs(energy));
    EXPECT(dipoles[1][0][0] == 0);
    OK(ankh_destroy(shared));
}

/* A charge at the origin and a site at r along x, against the formulas. The last rank holds both. */
static void bare_sites(void) {
    const double r = 3, positions[6] = {0, 0, 0, r, 0, 0}, charges[2] = {2, 0}, k = 2 * COULOMB;
    const double dipoles[6] = {0, 0, 0, 0.3, 0.2, 0}, quadrupoles[12] = {[6] = 0.2, -0.1, -0.1};
    double forces[6], torques[6], virial[9], potential[2], field[6], gradient[12];
    ankh_atoms sites = {.boundary = ANKH_OPEN};
    ankh_results results = {0};
    if (rank == ranks - 1) {
        sites = (ankh_atoms){.count = 2, .positions = positions, .boundary = ANKH_OPEN, .charges = charges,
                             .dipoles = dipoles, .quadrupoles = quadrupoles};
        results = (ankh_results){.forces = forces, .torques = torques, .virial = virial, .potential = potential,
                                 .field = field, .field_gradient = gradient};
    }
    ankh_plan plan;
    ankh_options tight = {.tolerance = 1e-7, .force_tolerance = 1e-6, .relative_energy = 1, .relative_force = 1};
    OK(ankh_make_plan_mpi(MPI_COMM_WORLD, &tight, NULL, &sites, &plan));
    OK(ankh_evaluate(plan, &sites, &results));
    NEAR(results.energy, k * (-0.3 / (r * r) + 0.6 / (r * r * r)), 1e-6);
    if (rank == ranks - 1) {
        NEAR(forces[3], k * (-0.6 / pow(r, 3) + 1.8 / pow(r, 4)), 1e-5);
        NEAR(torques[5], -0.2 * k / (r * r), 1e-4);
        NEAR(virial[0], -r * forces[3], 1e-4);
        NEAR(virial[3], -r * forces[4], 1e-4);
        NEAR(potential[1], k / r, 1e-4);
        NEAR(field[3], k / (r * r), 1e-4);
        NEAR(gradient[6], -2 * k / pow(r, 3), 1e-4);
    }
    /* A square sheet of alternating charges, with its Madelung constant. */
    ankh_atoms sheet = {.count = rank == 0 ? 2 : 0, .positions = (double[]){0, 0, 0, r, 0, 0}, .charges = CHARGES,
                        .box = (double[]){r, r, 0, r, -r, 0}, .boundary = ANKH_SLAB};
    results = (ankh_results){0};
    OK(ankh_evaluate(plan, &sheet, &results));
    NEAR(results.energy, -1.6155426267 * COULOMB / r, 1e-4);
    OK(ankh_destroy(plan));
}

/* Caesium chloride with an ion on the first rank and one on the last, and then the same pair in open space. */
static void analysis(void) {
    int64_t count = (rank == 0) + (rank == ranks - 1), first = rank > 0;
    ankh_atoms atoms = {.count = count, .positions = IONS + 3 * first, .box = CUBE, .indices = (int64_t[]){first, 1}};
    const int groups[2] = {(int)first, 1};
    double energies[4], potential[2], field[6], matrix[4], row[2], own = -2.837297479 * COULOMB / 8;
    ankh_plan plan;
    OK(ankh_make_plan_mpi(MPI_COMM_WORLD, NULL, &(ankh_force_field){.count = 2, .charges = CHARGES}, &atoms, &plan));
    FAILS(ankh_probe(plan, 0, NULL, NULL, NULL), ANKH_FAILED, "no evaluated step");
    OK(ankh_evaluate(plan, &atoms, &(ankh_results){.atom_energies = energies, .potential = potential}));
    OK(ankh_group_energies(plan, count, groups, 2, -1, matrix));
    OK(ankh_group_energies(plan, count, groups, 2, 1, row));
    FAILS(ankh_group_energies(plan, rank ? count : 0, groups, 2, 1, row), ANKH_BAD_INPUT, "groups, not 0");
    NEAR(energies[0], SALT_ENERGY / 2, 0.1);
    NEAR(potential[0], CHARGES[first] * SALT_ENERGY, 0.1);
    NEAR(matrix[3], own, 0.1);
    NEAR(matrix[1], SALT_ENERGY - 2 * own, 0.1);
    NEAR(row[0], SALT_ENERGY - 2 * own, 0.1);

    atoms.boundary = ANKH_OPEN;
    OK(ankh_evaluate(plan, &atoms, &(ankh_results){0}));
    ankh_map map = {.spacing = 2};
    OK(ankh_make_map(plan, &map));
    OK(ankh_probe(plan, 1, map.origin, potential, field));
    double near = -sqrt(3) * map.origin[0], far = near + sqrt(12);
    NEAR(potential[0], COULOMB * (1 / near - 1 / far), 0.01);
    NEAR(field[2], COULOMB * (1 / (far * far) - 1 / (near * near)) / sqrt(3), 0.01);
    map.room = map.counts[0] * map.counts[1] * map.counts[2] - 1;
    map.values = calloc((size_t)map.room + 1, sizeof(double));
    FAILS(ankh_make_map(plan, &map), ANKH_BAD_INPUT, "room");
    map.room++, map.file = "absent/map.dx";
    FAILS(ankh_make_map(plan, &map), ANKH_BAD_INPUT, "cannot write absent/map.dx");
    EXPECT((mkdir("maps", 0700) == 0 || errno == EEXIST) && chdir("maps") == 0);
    map.file = "map.dx";
    OK(ankh_make_map(plan, &map));
    EXPECT(access("map.dx", R_OK) == 0 && map.steps[0] > 1 && map.steps[0] <= 2);
    if (rank == 0) NEAR(map.values[0], potential[0], 0.01);
    OK(ankh_destroy(plan));
}

int main(int argc, char **argv) {
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    force_field(argv[1], atof(argv[2]));
    bare_sites();
    analysis();
    return MPI_Finalize();
}
