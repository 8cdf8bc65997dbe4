/* The style "kspace_style ankh" for LAMMPS. This file and kspace_ankh.cpp can be copied into LAMMPS's src folder. */
#ifdef KSPACE_CLASS
KSpaceStyle(ankh, KSpaceAnkh);
#else

#ifndef LMP_KSPACE_ANKH_H
#define LMP_KSPACE_ANKH_H

#include "kspace.h"

#include <ankh.h>

#include <cstdint>
#include <string>
#include <vector>

namespace LAMMPS_NS {

/*
 * Computes the whole Coulomb interaction, near pairs included, so the pair style must have none. LAMMPS calls init
 * before each run, and compute in each step, where it also runs PPPM.
 */
class KSpaceAnkh : public KSpace {
  public:
    explicit KSpaceAnkh(class LAMMPS *);
    ~KSpaceAnkh() override;
    void settings(int count, char **words) override;
    void init() override;
    void setup() override {}
    void compute(int eflag, int vflag) override;

  private:
    ankh_options options{};
    ankh_plan plan = 0;
    uint64_t described = 0; /* the checksum of the charges and special pairs that the plan was last given */
    double box[9]{};
    std::vector<int64_t> ids;
    std::vector<double> positions, forces, atom_energies;

    [[noreturn]] void refuse(const std::string &cause);
    void check(int status);
    void refuse_coulomb_pair_styles();
    ankh_atoms local_atoms();
    uint64_t checksum();
    void describe(const ankh_atoms &atoms);
};

} // namespace LAMMPS_NS

#endif
#endif
