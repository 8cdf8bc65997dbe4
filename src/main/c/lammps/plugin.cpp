/* Makes "kspace_style ankh" a plugin, for a LAMMPS with the PLUGIN package: plugin load ankhplugin.so */
#include "kspace_ankh.h"

#include "lammpsplugin.h"
#include "version.h"

static void *create(void *lmp) {
    return new LAMMPS_NS::KSpaceAnkh(static_cast<LAMMPS_NS::LAMMPS *>(lmp));
}

extern "C" void lammpsplugin_init(void *lmp, void *handle, void *register_function) {
    lammpsplugin_t plugin{};
    plugin.version = LAMMPS_VERSION;
    plugin.style = "kspace";
    plugin.name = "ankh";
    plugin.info = "The whole Coulomb interaction by ANKH";
    plugin.author = "the ANKH project";
    plugin.creator.v1 = create;
    plugin.handle = handle;
    reinterpret_cast<lammpsplugin_regfunc>(register_function)(&plugin, lmp);
}
