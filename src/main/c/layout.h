/* The C side of org.ankh.binding.NativeStruct. */
#ifndef ANKH_LAYOUT_H
#define ANKH_LAYOUT_H

#include <jni.h>

/* Binds the native methods of NativeStruct. Returns 0 on success. */
int ankh_layout_register(JNIEnv *env, jclass type);

#endif
