/** Jobs over the system's MPI library: the launcher's side of {@code mpirun}, and the ranks that it starts. */
@NullMarked
package org.ankh.launch.mpi;

import org.jspecify.annotations.NullMarked;
