/* Shares the process's signals between the host and a JVM that libankh starts. */
#ifndef ANKH_SIGNALS_H
#define ANKH_SIGNALS_H

#include <signal.h>

/* JVM_handle_linux_signal: returns whether the JVM has dealt with a fault. */
typedef int (*ankh_fault_filter)(int signal, siginfo_t *info, void *context, int abort_if_unknown);

/* Saves the host's handlers before the JVM starts, and resets those for faults, which a starting JVM needs. */
void ankh_signals_save(void);

/* Puts the host's handlers back. With a filter, the JVM sees each fault first from now on. */
void ankh_signals_restore(ankh_fault_filter filter);

/* Puts the JVM's filter in front of any fault handler that the host has installed since. Calls must not overlap. */
void ankh_signals_guard(void);

/* Takes the faults, which a thread that runs Java must not block, out of a set. */
void ankh_signals_remove_faults(sigset_t *set);

#endif
