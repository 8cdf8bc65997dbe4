#include "kspace_ankh.h"

#include "atom.h"
#include "comm.h"
#include "domain.h"
#include "error.h"
#include "force.h"
#include "neighbor.h"
#include "pair.h"

#include <algorithm>
#include <cstring>
#include <map>

using namespace LAMMPS_NS;

namespace {

/* ANKH computes in kcal/mol, Å and e with this constant, and the results are converted to the script's units. */
constexpr double COULOMB = 332.06371;

/* The ratio of ANKH's default tolerances for the forces and for the energy. */
constexpr double FORCE_TOLERANCE_RATIO = 50;

/* Patterns for the names of the pair styles that compute an interaction of the atoms' charges. */
const char *const COULOMB_STYLES[] = {"coul", "tip4p",  "dipole", "thole",  "^comb", "^reax",
                                      "^eff", "^awpmd", "^smtbq", "^amoeba", "^hippo"};

/* The finalizer of the SplitMix64 generator: every bit of the result depends on every bit of the argument. */
uint64_t mix(uint64_t bits) {
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9u;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111ebu;
    return bits ^ bits >> 31;
}

uint64_t bits_of(double value) {
    uint64_t bits;
    std::memcpy(&bits, &value, sizeof bits);
    return bits;
}

/* Calls visit(partner's ID, factor) for the scaled pairs in which local atom i has the lower ID. */
template <typename Visit> void for_special_pairs(const Atom *atom, const Force *force, int i, Visit visit) {
    if (atom->molecular != Atom::MOLECULAR) return;
    for (int bonds = 1, k = 0; bonds <= 3; bonds++) {
        for (; k < atom->nspecial[i][bonds - 1]; k++) {
            if (force->special_coul[bonds] != 1 && atom->special[i][k] > atom->tag[i])
                visit(atom->special[i][k], force->special_coul[bonds]);
        }
    }
}

} // namespace

KSpaceAnkh::KSpaceAnkh(LAMMPS *lmp) : KSpace(lmp) {
    triclinic_support = 1;
    scale = 1;
}

KSpaceAnkh::~KSpaceAnkh() {
    if (plan) ankh_destroy(plan);
}

/* kspace_style ankh TOLERANCE [force TOLERANCE] [threads N] [method NAME] */
void KSpaceAnkh::settings(int count, char **words) {
    static const std::map<std::string, int> methods = {
        {"auto", ANKH_AUTO}, {"fmm", ANKH_FMM}, {"fft", ANKH_FFT}, {"hybrid", ANKH_HYBRID}, {"ewald", ANKH_EWALD}};
    const std::string usage = "takes TOLERANCE [force TOLERANCE] [threads N] [method auto|fmm|fft|hybrid|ewald]";
    if (count % 2 == 0) refuse(usage);
    options.coulomb_constant = COULOMB;
    options.threads = comm->nthreads;
    options.tolerance = utils::numeric(FLERR, words[0], false, lmp);
    options.force_tolerance = std::min(std::max(FORCE_TOLERANCE_RATIO * options.tolerance, 1e-6), 1e-2);
    for (int i = 1; i < count; i += 2) {
        const std::string keyword = words[i];
        if (keyword == "force") {
            options.force_tolerance = utils::numeric(FLERR, words[i + 1], false, lmp);
        } else if (keyword == "threads") {
            options.threads = utils::inumeric(FLERR, words[i + 1], false, lmp);
        } else if (keyword == "method" && methods.count(words[i + 1])) {
            options.method = methods.at(words[i + 1]);
        } else {
            refuse(usage);
        }
    }
    if (options.tolerance <= 0 || options.force_tolerance <= 0 || options.threads <= 0)
        refuse("needs positive tolerances and threads");
}

void KSpaceAnkh::init() {
    if (!atom->q_flag || !atom->tag_enable) refuse("needs atoms with charges and IDs");
    if (domain->dimension != 3) refuse("does not support dimension 2");
    if (domain->xperiodic + domain->yperiodic + domain->zperiodic == 1)
        refuse("needs a boundary that is periodic in three directions, two or none");
    if (slabflag && (domain->zperiodic || !domain->xperiodic)) refuse("with kspace_modify slab needs boundary p p f");
    if (slabflag == 2) refuse("does not support kspace_modify slab nozforce");
    if (accuracy_absolute >= 0) refuse("does not support kspace_modify force: use the style's own keyword force");
    if (atom->mu_flag) refuse("does not support point dipoles");
    if (atom->molecular == Atom::TEMPLATE) refuse("does not support atom_style template");
    if (neighbor->nex_type || neighbor->nex_group || neighbor->nex_mol)
        refuse("does not support neigh_modify exclude: the excluded pairs would keep their Coulomb interaction");
    refuse_coulomb_pair_styles();
    scale = 1;
}

void KSpaceAnkh::refuse_coulomb_pair_styles() {
    Pair *pair = force->pair;
    if (!pair) return;
    Pair *found = nullptr;
    for (const char *pattern : COULOMB_STYLES) {
        if (!found) found = force->pair_match(pattern, 0, 1);
    }
    int dimension;
    const bool split = pair->ewaldflag || pair->pppmflag || pair->msmflag || pair->dispersionflag;
    if (!found && (split || pair->extract("cut_coul", dimension))) found = pair;
    if (found) {
        refuse(std::string("computes the whole Coulomb interaction, which pair style ") + force->pair_match_ptr(found) +
               " would count again: choose a pair style without it, such as lj/cut");
    }
}

void KSpaceAnkh::compute(int eflag, int vflag) {
    ev_init(eflag, vflag);
    if (vflag_atom) refuse("does not support per-atom stress");
    if (atom->natoms == 0) return;
    const ankh_atoms atoms = local_atoms();
    const uint64_t present = checksum();
    if (!plan || present != described) describe(atoms);
    described = present;

    const int count = atom->nlocal;
    double strain_derivative[9];
    forces.resize(3 * count);
    atom_energies.resize(eflag_atom ? 2 * count : 0);
    ankh_results results{};
    results.forces = forces.data();
    results.virial = vflag_global ? strain_derivative : nullptr;
    results.atom_energies = eflag_atom ? atom_energies.data() : nullptr;
    check(ankh_evaluate(plan, &atoms, &results));

    /* "scale" is what fix adapt changes. */
    const double energy_unit = scale * force->qqrd2e * force->qelectron * force->qelectron / force->angstrom / COULOMB;
    const double force_unit = energy_unit / force->angstrom;
    for (int i = 0; i < count; i++) {
        for (int axis = 0; axis < 3; axis++) atom->f[i][axis] += force_unit * forces[3 * i + axis];
        if (eflag_atom) eatom[i] = energy_unit * atom_energies[2 * i];
    }
    if (eflag_global) energy = energy_unit * results.energy;
    static const int XX_YY_ZZ_XY_XZ_YZ[6] = {0, 4, 8, 1, 2, 5};
    for (int k = 0; vflag_global && k < 6; k++) virial[k] = -energy_unit * strain_derivative[XX_YY_ZZ_XY_XZ_YZ[k]];
}

/* This rank's atoms and the cell in Å. ANKH's indices are LAMMPS's IDs, so its messages name the atoms by their IDs. */
ankh_atoms KSpaceAnkh::local_atoms() {
    const int count = atom->nlocal;
    const double to_angstrom = 1 / force->angstrom;
    ids.assign(atom->tag, atom->tag + count);
    positions.resize(3 * count);
    for (int i = 0; i < count; i++) {
        for (int axis = 0; axis < 3; axis++) positions[3 * i + axis] = to_angstrom * atom->x[i][axis];
    }
    const double tilt = domain->triclinic;
    const double vectors[3][3] = {{domain->xprd, 0, 0},
                                  {tilt * domain->xy, domain->yprd, 0},
                                  {tilt * domain->xz, tilt * domain->yz, domain->zprd}};
    int values = 0;
    for (int k = 0; k < 9; k++) {
        if (domain->periodicity[k / 3]) box[values++] = to_angstrom * vectors[k / 3][k % 3];
    }
    ankh_atoms atoms{};
    atoms.count = count;
    atoms.indices = ids.data();
    atoms.positions = positions.data();
    atoms.box = box;
    atoms.boundary = values == 9 ? ANKH_PERIODIC : values == 6 ? ANKH_SLAB : ANKH_OPEN;
    return atoms;
}

/* Changes when any atom, charge or special pair does, but not when atoms move between ranks. Collective. */
uint64_t KSpaceAnkh::checksum() {
    uint64_t sum = 0;
    for (int i = 0; i < atom->nlocal; i++) {
        const uint64_t own = mix(static_cast<uint64_t>(atom->tag[i]));
        sum += mix(own ^ bits_of(atom->q[i]));
        for_special_pairs(atom, force, i, [&](tagint partner, double factor) {
            sum += mix(mix(own + static_cast<uint64_t>(partner)) ^ bits_of(factor));
        });
    }
    MPI_Allreduce(MPI_IN_PLACE, &sum, 1, MPI_UINT64_T, MPI_SUM, world);
    return sum;
}

/* Gives ANKH the charges and LAMMPS's own lists of special pairs. Each rank describes the atoms that it has now. */
void KSpaceAnkh::describe(const ankh_atoms &atoms) {
    std::vector<double> charges, factors;
    std::vector<int64_t> pairs;
    for (int i = 0; i < atom->nlocal; i++) {
        charges.push_back(atom->q[i] / force->qelectron);
        for_special_pairs(atom, force, i, [&](tagint partner, double factor) {
            pairs.insert(pairs.end(), {atom->tag[i], partner});
            factors.push_back(factor);
        });
    }
    ankh_force_field field{};
    field.count = atoms.count;
    field.indices = atoms.indices;
    field.charges = charges.data();
    field.pair_count = static_cast<int64_t>(factors.size());
    field.pairs = pairs.data();
    field.pair_scales[0] = factors.data();
    check(plan ? ankh_update(plan, &field) : ankh_make_plan_mpi(world, &options, &field, &atoms, &plan));
}

/* ANKH fails on all ranks or on none. Its log, which says why a plan was made, goes into LAMMPS's. */
void KSpaceAnkh::check(int status) {
    const char *lines = comm->me == 0 ? ankh_log() : "";
    if (*lines) utils::logmesg(lmp, std::string("ANKH ") + lines);
    if (status != ANKH_OK) refuse(std::string("failed: ") + ankh_message());
}

void KSpaceAnkh::refuse(const std::string &cause) {
    error->all(FLERR, "kspace_style ankh " + cause);
}
