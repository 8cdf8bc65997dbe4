/*
 * Compiled Java code provokes faults on purpose, for null checks and safepoints. A relay therefore offers each fault to
 * the JVM, and passes on to the host those that are not the JVM's. All other signals stay the host's alone.
 */
#define _GNU_SOURCE
#include "signals.h"

#include <stddef.h>

static const int FAULTS[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL,
#ifdef __powerpc64__
                             SIGTRAP
#endif
};
enum { FAULT_COUNT = sizeof FAULTS / sizeof *FAULTS, CLASSIC_SIGNALS = 32, RELAYS = 8 };

static struct sigaction saved[CLASSIC_SIGNALS];
static ankh_fault_filter jvm_filter;

/*
 * Each of the host's handlers has its own relay. A handler that calls or reinstalls its predecessor then reaches the
 * relay of that predecessor, and not itself again.
 */
static struct sigaction behind[CLASSIC_SIGNALS][RELAYS];
static int relays_used[CLASSIC_SIGNALS];

static void relay(int which, int number, siginfo_t *info, void *context) {
    if (jvm_filter(number, info, context, 0)) return;
    struct sigaction *slot = &behind[number][which], host = *slot;
    int sent = info == NULL || info->si_code <= 0;
    if (host.sa_handler == SIG_IGN && sent) return;
    if (host.sa_handler == SIG_DFL || host.sa_handler == SIG_IGN) {
        signal(number, SIG_DFL);
        if (sent) raise(number); /* a real fault happens again on return */
        return;
    }
    if (host.sa_flags & SA_RESETHAND) slot->sa_handler = SIG_DFL;
    if (!(host.sa_flags & SA_NODEFER)) sigaddset(&host.sa_mask, number);
    pthread_sigmask(SIG_BLOCK, &host.sa_mask, NULL); /* until this handler returns */
    if (host.sa_flags & SA_SIGINFO) {
        host.sa_sigaction(number, info, context);
    } else {
        host.sa_handler(number);
    }
}

#define RELAY(which) \
    static void relay##which(int number, siginfo_t *info, void *context) { relay(which, number, info, context); }
RELAY(0) RELAY(1) RELAY(2) RELAY(3) RELAY(4) RELAY(5) RELAY(6) RELAY(7)

static void (*const relays[RELAYS])(int, siginfo_t *, void *) = {relay0, relay1, relay2, relay3,
                                                                 relay4, relay5, relay6, relay7};

static void go_in_front(int number, const struct sigaction *host) {
    int which = 0;
    while (which < relays_used[number] && behind[number][which].sa_handler != host->sa_handler) which++;
    if (which == RELAYS) which--;
    if (which == relays_used[number]) relays_used[number]++;
    behind[number][which] = *host;
    struct sigaction front = {.sa_sigaction = relays[which]};
    front.sa_flags = SA_SIGINFO | SA_RESTART | SA_NODEFER | (host->sa_flags & SA_ONSTACK);
    sigemptyset(&front.sa_mask);
    sigaction(number, &front, NULL);
}

void ankh_signals_save(void) {
    for (int number = 1; number < CLASSIC_SIGNALS; number++) sigaction(number, NULL, &saved[number]);
    for (int i = 0; i < FAULT_COUNT; i++) signal(FAULTS[i], SIG_DFL);
}

void ankh_signals_restore(ankh_fault_filter filter) {
    sigset_t plain;
    sigfillset(&plain);
    jvm_filter = filter;
    for (int i = 0; filter && i < FAULT_COUNT; i++) {
        go_in_front(FAULTS[i], &saved[FAULTS[i]]);
        sigdelset(&plain, FAULTS[i]);
    }
    for (int number = 1; number < CLASSIC_SIGNALS; number++) {
        struct sigaction now;
        sigaction(number, NULL, &now);
        if (sigismember(&plain, number) && now.sa_handler != saved[number].sa_handler)
            sigaction(number, &saved[number], NULL);
    }
}

void ankh_signals_guard(void) {
    for (int i = 0; jvm_filter && i < FAULT_COUNT; i++) {
        struct sigaction now;
        int ours = 0;
        sigaction(FAULTS[i], NULL, &now);
        for (int which = 0; which < RELAYS; which++) ours |= now.sa_sigaction == relays[which];
        if (!ours || !(now.sa_flags & SA_SIGINFO)) go_in_front(FAULTS[i], ours ? &saved[FAULTS[i]] : &now);
    }
}

void ankh_signals_remove_faults(sigset_t *set) {
    for (int i = 0; i < FAULT_COUNT; i++) sigdelset(set, FAULTS[i]);
}
