/*
 * Tells the Java side where the members of the structs in ankh.h lie, so that it reads them by name. A new member needs
 * a line in the table here.
 */
#include "layout.h"

#include <stddef.h>
#include <string.h>

#include "ankh.h"

/* The released structs never change: programs that were compiled against them pass them with this layout. */
#define RELEASED(type, last_member, offset, size) \
    _Static_assert(offsetof(type, last_member) == offset && sizeof(type) == size, #type " must keep its layout")
RELEASED(ankh_options, energy_only, 56, 64);
RELEASED(ankh_force_field, pair_scales, 184, 216);
RELEASED(ankh_atoms, quadrupoles, 56, 64);
RELEASED(ankh_results, field_gradient, 80, 88);
RELEASED(ankh_map, values, 136, 144);
RELEASED(ankh_parameter, row_length, 24, 32);
RELEASED(ankh_setting, value, 8, 16);
_Static_assert(offsetof(ankh_extras, size) == 0, "a struct that may grow starts with its size");

#define STRUCT(type) {#type, 0, sizeof(type)}
#define MEMBER(type, member) {#type "." #member, offsetof(type, member), sizeof(((type *)0)->member)}

typedef struct {
    const char *name;
    jint offset, size;
} entry;

static const entry TABLE[] = {
    STRUCT(ankh_options),
    MEMBER(ankh_options, tolerance),
    MEMBER(ankh_options, force_tolerance),
    MEMBER(ankh_options, coulomb_constant),
    MEMBER(ankh_options, relative_energy),
    MEMBER(ankh_options, relative_force),
    MEMBER(ankh_options, threads),
    MEMBER(ankh_options, method),
    MEMBER(ankh_options, polarization),
    MEMBER(ankh_options, predictor),
    MEMBER(ankh_options, energy_only),

    STRUCT(ankh_force_field),
    MEMBER(ankh_force_field, file),
    MEMBER(ankh_force_field, key),
    MEMBER(ankh_force_field, coordinates),
    MEMBER(ankh_force_field, count),
    MEMBER(ankh_force_field, indices),
    MEMBER(ankh_force_field, charges),
    MEMBER(ankh_force_field, dipoles),
    MEMBER(ankh_force_field, quadrupoles),
    MEMBER(ankh_force_field, polarizabilities),
    MEMBER(ankh_force_field, thole),
    MEMBER(ankh_force_field, direct_thole),
    MEMBER(ankh_force_field, frames),
    MEMBER(ankh_force_field, frame_atoms),
    MEMBER(ankh_force_field, groups),
    MEMBER(ankh_force_field, bond_count),
    MEMBER(ankh_force_field, pair_count),
    MEMBER(ankh_force_field, bonds),
    MEMBER(ankh_force_field, pairs),
    MEMBER(ankh_force_field, scales),
    MEMBER(ankh_force_field, pair_scales),

    STRUCT(ankh_parameter),
    MEMBER(ankh_parameter, name),
    MEMBER(ankh_parameter, count),
    MEMBER(ankh_parameter, values),
    MEMBER(ankh_parameter, row_length),

    STRUCT(ankh_setting),
    MEMBER(ankh_setting, name),
    MEMBER(ankh_setting, value),

    STRUCT(ankh_extras),
    MEMBER(ankh_extras, size),
    MEMBER(ankh_extras, fixed_plan),
    MEMBER(ankh_extras, scale_preset),
    MEMBER(ankh_extras, term_count),
    MEMBER(ankh_extras, parameter_count),
    MEMBER(ankh_extras, setting_count),
    MEMBER(ankh_extras, terms),
    MEMBER(ankh_extras, parameters),
    MEMBER(ankh_extras, settings),
    MEMBER(ankh_extras, count_from_one),

    STRUCT(ankh_atoms),
    MEMBER(ankh_atoms, count),
    MEMBER(ankh_atoms, positions),
    MEMBER(ankh_atoms, box),
    MEMBER(ankh_atoms, boundary),
    MEMBER(ankh_atoms, indices),
    MEMBER(ankh_atoms, charges),
    MEMBER(ankh_atoms, dipoles),
    MEMBER(ankh_atoms, quadrupoles),

    STRUCT(ankh_results),
    MEMBER(ankh_results, energy),
    MEMBER(ankh_results, permanent),
    MEMBER(ankh_results, polarization),
    MEMBER(ankh_results, forces),
    MEMBER(ankh_results, virial),
    MEMBER(ankh_results, induced_dipoles),
    MEMBER(ankh_results, atom_energies),
    MEMBER(ankh_results, potential),
    MEMBER(ankh_results, field),
    MEMBER(ankh_results, torques),
    MEMBER(ankh_results, field_gradient),

    STRUCT(ankh_map),
    MEMBER(ankh_map, spacing),
    MEMBER(ankh_map, rectangular),
    MEMBER(ankh_map, counts),
    MEMBER(ankh_map, origin),
    MEMBER(ankh_map, steps),
    MEMBER(ankh_map, file),
    MEMBER(ankh_map, room),
    MEMBER(ankh_map, values),
};

static entry find(JNIEnv *env, jstring name) {
    entry found = {NULL, -1, -1};
    const char *wanted = (*env)->GetStringUTFChars(env, name, NULL);
    if (!wanted) return found;
    for (size_t i = 0; i < sizeof TABLE / sizeof *TABLE; i++) {
        if (strcmp(TABLE[i].name, wanted) == 0) found = TABLE[i];
    }
    (*env)->ReleaseStringUTFChars(env, name, wanted);
    return found;
}

static jint offset_of(JNIEnv *env, jclass type, jstring name) {
    (void)type;
    return find(env, name).offset;
}

static jint size_of(JNIEnv *env, jclass type, jstring name) {
    (void)type;
    return find(env, name).size;
}

int ankh_layout_register(JNIEnv *env, jclass type) {
    const JNINativeMethod methods[] = {{"offsetOf", "(Ljava/lang/String;)I", __extension__(void *) offset_of},
                                       {"sizeOf", "(Ljava/lang/String;)I", __extension__(void *) size_of}};
    return (*env)->RegisterNatives(env, type, methods, 2);
}
