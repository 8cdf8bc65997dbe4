/*
 * Debian 12 installs LAMMPS's headers without the copy of the fmt library that they include. ANKH formats nothing with
 * it, so these declarations are enough to compile them.
 */
#ifndef ANKH_FMT_DECLARATIONS_H
#define ANKH_FMT_DECLARATIONS_H

namespace fmt {
class string_view;
class format_args;
template <typename... Types, typename... Arguments> void make_args_checked(const Arguments &...);
} // namespace fmt

#endif
