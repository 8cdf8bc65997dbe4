/* The C side of org.ankh.parallel.NativeCommunicator. */
#ifndef ANKH_BRIDGE_H
#define ANKH_BRIDGE_H

#include <jni.h>
#include <mpi.h>

/* Collective. Returns the handle of a NativeCommunicator that owns a duplicate of comm, or 0. */
jlong ankh_bridge_open(MPI_Comm comm);

/* Binds the native methods of NativeCommunicator. Returns 0 on success. */
int ankh_bridge_register(JNIEnv *env, jclass type);

#endif
