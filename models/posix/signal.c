/* Signal handlers. Anyone may send a signal at any time, so its arrival is an input. The generated
 * code calls __memprove_take_signals between the program's steps; `raise` and `pause` run a handler
 * on the spot. */
#include "signal.h"

enum {
    SIGILL = 4,
    SIGTRAP,
    SIGABRT,
    SIGBUS,
    SIGFPE,
    SIGKILL,
    SIGSEGV = 11,
    SIGCHLD = 17,
    SIGSTOP = 19,
    SIGURG = 23,
    SIGWINCH = 28
};
enum { SA_ONSTACK = 0x8000000, SS_ONSTACK = 1, SS_DISABLE };
enum { SA_NODEFER = 0x40000000, SA_RESETHAND = (int)0x80000000, DEEPEST_IN_PROOF = 3 };

#define FAULTS                                                                                     \
    (SIGNAL_BIT(SIGILL) | SIGNAL_BIT(SIGTRAP) | SIGNAL_BIT(SIGABRT) | SIGNAL_BIT(SIGBUS) |         \
     SIGNAL_BIT(SIGFPE) | SIGNAL_BIT(SIGSEGV))
#define ENDS_BY_DEFAULT(number) (!IN_RANGE(number, SIGCHLD, SIGURG) && (number) != SIGWINCH)
#define IGNORE ((handler *)1)

typedef void handler(int number, void *details, void *context);

typedef struct signal_action {
    handler *run;
    signal_set mask;
    int flags;
    void *restorer;
} signal_action;

/* The signals that share one handler. They are separate variables, since a proof would take the
 * cells of an array together. */
typedef struct installed {
    signal_bits signals, mask;
    handler *run;
    int flags;
} installed;

static installed first, second, third, fourth, fifth, sixth;
#define EACH_INSTALLED(test, ...)                                                                  \
    (test(&first, __VA_ARGS__) || test(&second, __VA_ARGS__) || test(&third, __VA_ARGS__) ||       \
     test(&fourth, __VA_ARGS__) || test(&fifth, __VA_ARGS__) || test(&sixth, __VA_ARGS__))

/* A signal that the program has not set may be ignored or not, as its parent left it. */
static signal_bits ignored, defaulted, blocked;
static signal_bits handled; /* those that have ever had a handler */
static int nesting;
/* Whether the running handler has touched what another may. A signal before its first such step, or
 * after its last, is like one outside it. So it is interrupted only between two. */
static char has_stepped;
static char has_unblocked;

typedef struct signal_stack {
    void *start;
    int flags;
    size_t size;
} signal_stack;

static signal_stack other_stack = {.flags = SS_DISABLE};

/* Links __memprove_take_signals, and so tells the generated code that there may be handlers. */
void (*__memprove_signals)(int is_before_step, void (*any_writes)(void));
static const void *links_watching;
/* Whether a signal may be let in again while its handler runs. */
static char may_reenter;

static void deliver(installed *to, int number)
{
    signal_bits before = blocked;
    handler *run = to->run;
    char had_stepped = has_stepped, had_unblocked = has_unblocked;
    char details[128];
    memprove_fill_approximate(details, sizeof details, 1, 0);
    *(int *)details = number;
    blocked |= to->mask | (to->flags & SA_NODEFER ? 0 : SIGNAL_BIT(number));
    if (to->flags & SA_RESETHAND) {
        to->signals &= ~SIGNAL_BIT(number);
        defaulted |= SIGNAL_BIT(number);
    }
    memprove_note_step("a signal arrives");
    /* The handler's frames overwrite the stack that it is given. */
    if (to->flags & SA_ONSTACK && other_stack.size)
        memprove_fill_approximate(other_stack.start, other_stack.size, 1, 0);
    nesting++;
    has_stepped = has_unblocked = 0;
    run(number, details, memprove_on_demand());
    /* What it has unblocked cannot wait until it is over. */
    if (has_unblocked)
        __memprove_signals(1, NULL);
    has_unblocked = had_unblocked;
    has_stepped = had_stepped;
    nesting--;
    blocked = before;
}

typedef struct signal_choice {
    signal_bits left;
    int number;
} signal_choice;

static int pass_over_lowest(void *state)
{
    signal_choice *choice = state;
    choice->number = __builtin_ctzll(choice->left) + 1;
    choice->left &= choice->left - 1;
    return choice->left && memprove_input("it is a later signal", 1, 0);
}

static int may_arrive(installed *to, signal_bits held_back)
{
    signal_choice choice = {to->signals & ~held_back, 0};
    if (!choice.left || !memprove_input("a signal arrives", 1, 0))
        return 0;
    if (memprove_is_constant((long long)choice.left))
        __memprove_repeat(pass_over_lowest, &choice);
    else
        choice.number = (int)__memprove_approximate_between(1, LAST_SIGNAL);
    if (SIGNAL_BIT(choice.number) & FAULTS)
        memprove_doubt("it needs a signal that only a fault would raise");
    deliver(to, choice.number);
    return 1;
}

/* For a proof, which cannot follow each depth. Deeper handlers may leave anything in the variables
 * that they write, and one more of them, run on such variables, meets all their faults. */
static void stand_in_for_deeper_handlers(void (*any_writes)(void))
{
    if (!any_writes)
        memprove_unsupported("signal handlers that write through pointers or call unknown code may "
                             "nest more than three deep");
    any_writes();
    if (nesting == DEEPEST_IN_PROOF && EACH_INSTALLED(may_arrive, 0))
        memprove_assume(0);
}

static int is_open(const installed *candidate, signal_bits held_back)
{
    return !IS_KNOWN_TO((candidate->signals & ~held_back) == 0);
}

/* A proof may lose track of which signals are blocked, but each handler blocks one more. */
static int has_room_for_signal(void)
{
    return may_reenter || nesting < __builtin_popcountll(handled);
}

/* `any_writes` puts stand-ins in all that the handlers write. It is NULL if that is not known. */
static void __memprove_take_signals(int is_before_step, void (*any_writes)(void))
{
    int is_due = is_before_step ? has_stepped : !nesting;
    if (is_before_step && nesting)
        has_stepped = 1;
    if (!is_due || (nesting && !has_room_for_signal()))
        return;
    if (nesting < DEEPEST_IN_PROOF || !memprove_is_proof())
        while (EACH_INSTALLED(may_arrive, blocked))
            continue;
    else if (EACH_INSTALLED(is_open, blocked))
        stand_in_for_deeper_handlers(any_writes);
}

static int gives_up(installed *from, signal_bits bit, signal_action *old)
{
    if (!(from->signals & bit))
        return 0;
    from->signals &= ~bit;
    *old = (signal_action){from->run, {from->mask, {0}}, from->flags, NULL};
    return 1;
}

static int takes_on(installed *to, signal_bits bit, const signal_action *wanted)
{
    if (to->signals &&
        (to->run != wanted->run || to->mask != wanted->mask.members || to->flags != wanted->flags))
        return 0;
    *to = (installed){to->signals | bit, wanted->mask.members, wanted->run, wanted->flags};
    return 1;
}

static signal_action uninstall(signal_bits bit)
{
    signal_action old = {0};
    if (!EACH_INSTALLED(gives_up, bit, &old))
        old.run =
            (handler *)(size_t)(ignored & bit     ? 1
                                : defaulted & bit ? 0
                                                  : memprove_input("the signal was ignored", 1, 0));
    ignored &= ~bit;
    defaulted &= ~bit;
    return old;
}

static void install(signal_bits bit, const signal_action *wanted)
{
    if (memprove_target((void *)wanted->run) == MEMPROVE_NO_OBJECT) {
        *(wanted->run == IGNORE ? &ignored : &defaulted) |= bit;
        return;
    }
    __memprove_signals = __memprove_take_signals;
    links_watching = __memprove_watching;
    may_reenter |= (char)((wanted->flags & (SA_NODEFER | SA_RESETHAND)) == SA_NODEFER);
    handled |= bit;
    /* A handler that is reset on entry can come again only if it installs itself. */
    may_reenter |= (char)(nesting && wanted->flags & SA_NODEFER);
    if (!EACH_INSTALLED(takes_on, bit, wanted))
        memprove_unsupported("more than six different signal handlers are installed");
}

static int runs(const installed *candidate, handler *run)
{
    return candidate->run == run;
}

static int __memprove_change_action(int number, const signal_action *wanted,
                                    signal_action *previous)
{
    if (!IS_SIGNAL(number) || (wanted && (number == SIGKILL || number == SIGSTOP)))
        return __memprove_refuse(EINVAL);
    if (!memprove_is_constant(number))
        memprove_unsupported("a handler is set for a signal whose number is not known");
    if (wanted && nesting > DEEPEST_IN_PROOF && memprove_is_proof() &&
        memprove_target((void *)wanted->run) != MEMPROVE_NO_OBJECT &&
        !EACH_INSTALLED(runs, wanted->run))
        memprove_unsupported("a deeply nested signal handler installs another");
    signal_action copy = wanted ? *wanted : (signal_action){0}, old = uninstall(SIGNAL_BIT(number));
    install(SIGNAL_BIT(number), wanted ? &copy : &old);
    if (previous)
        *previous = old;
    return 0;
}

ALSO_NAMED(__memprove_change_action, sigaction);

static handler *set_handler(int number, handler *run, int flags)
{
    signal_action old;
    return __memprove_change_action(number, &(signal_action){.run = run, .flags = flags}, &old)
               ? (handler *)-1
               : old.run;
}

handler *signal(int number, handler *run)
{
    return set_handler(number, run, 0);
}

handler *__sysv_signal(int number, handler *run)
{
    return set_handler(number, run, SA_RESETHAND | SA_NODEFER);
}

ALSO_NAMED(signal, bsd_signal);
ALSO_NAMED(__sysv_signal, sysv_signal);

int sigaltstack(const signal_stack *wanted, signal_stack *previous)
{
    signal_stack next = wanted ? *wanted : other_stack;
    if (wanted && FAILS("sigaltstack"))
        return -1;
    if (previous) {
        *previous = other_stack;
        previous->flags |= nesting ? (int)memprove_approximate(1) * SS_ONSTACK : 0;
    }
    other_stack = next.flags & SS_DISABLE ? (signal_stack){.flags = SS_DISABLE} : next;
    return 0;
}

static int change_mask(int how, const signal_set *set, signal_set *previous)
{
    enum { BLOCK, UNBLOCK, SET };
    signal_bits before = blocked;
    if (set && !IN_RANGE(how, BLOCK, SET))
        return EINVAL;
    if (set)
        blocked = how == BLOCK     ? blocked | set->members
                  : how == UNBLOCK ? blocked & ~set->members
                                   : set->members;
    if (set && how != BLOCK && nesting)
        has_unblocked = may_reenter = 1;
    if (previous)
        previous->members = before;
    return 0;
}

ALSO_NAMED(change_mask, pthread_sigmask);

int sigprocmask(int how, const signal_set *set, signal_set *previous)
{
    return change_mask(how, set, previous) ? __memprove_refuse(EINVAL) : 0;
}

static int handles(installed *candidate, int number)
{
    if (!(candidate->signals & SIGNAL_BIT(number)))
        return 0;
    deliver(candidate, number);
    return 1;
}

/* A signal that waits while it is blocked is among those that may arrive later. */
static int __memprove_send_to_self(int number)
{
    if (!IN_RANGE(number, 1, LAST_SIGNAL))
        return number ? __memprove_refuse(EINVAL) : 0;
    signal_bits bit = SIGNAL_BIT(number);
    if (blocked & bit)
        memprove_doubt("a signal waits, and memprove does not follow when it arrives");
    else if (EACH_INSTALLED(handles, number) || ignored & bit || !ENDS_BY_DEFAULT(number))
        return 0;
    else if (defaulted & bit || number == SIGKILL ||
             !DOUBTFULLY("it needs a signal to be ignored from the start"))
        memprove_abort();
    return 0;
}

ALSO_NAMED(__memprove_send_to_self, raise);

int getpid(void);

int kill(int process, int number)
{
    if (process == 0 || (process > 0 && process == getpid()))
        return __memprove_send_to_self(number);
    memprove_check_initialised(number);
    return OUTCOME("kill");
}

int killpg(int group, int number)
{
    return kill(-group, number);
}

/* It returns only after a handler has run. */
static int __memprove_wait_for_signal(void)
{
    if (!EACH_INSTALLED(may_arrive, blocked))
        memprove_abort();
    return __memprove_refuse(INTERRUPTED);
}

ALSO_NAMED(__memprove_wait_for_signal, pause);

int sigsuspend(const signal_set *set)
{
    signal_bits before = blocked;
    blocked = set->members;
    __memprove_wait_for_signal();
    blocked = before;
    return -1;
}
