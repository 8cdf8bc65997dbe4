/**
 * The Java side of the C, Fortran and Python bindings. The C library, libankh, passes the addresses of its caller's
 * structs to {@link org.ankh.binding.NativeEntry}; the classes here read those structs and call the public API. Python
 * calls the public API itself, and uses only this package's few public classes.
 */
package org.ankh.binding;
