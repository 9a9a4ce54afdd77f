/* Who the process is: its number, user, groups and mask of permissions. Each is chosen when it is
 * first asked for, and stays the same until the program changes it. */
#include "posix.h"

typedef struct remembered {
    char is_chosen;
    unsigned value;
} remembered;

/* The real, the effective and the saved one. */
static remembered users[3], groups[3];
static remembered process, parent, process_group, session, group_count, mask;
static char has_changed_identity;

static unsigned keep(remembered *place, size_t value)
{
    *place = (remembered){1, (unsigned)value};
    return place->value;
}

#define ONCE(place, choice) ((place).is_chosen ? (place).value : keep(&(place), choice))

static int own_number(void)
{
    return (int)ONCE(process, INPUT_BETWEEN("getpid", 1, LAST_PROCESS));
}

ALSO_NAMED(own_number, getpid);
ALSO_NAMED(own_number, gettid);

/* A process whose parent ends gets another. */
int getppid(void)
{
    if (parent.is_chosen && DOUBTFULLY("the parent process has ended meanwhile"))
        parent.is_chosen = 0;
    return (int)ONCE(parent, INPUT_BETWEEN("getppid", 0, LAST_PROCESS));
}

void __memprove_become_child(void)
{
    parent = process;
    process.is_chosen = 0;
    if (parent.is_chosen)
        memprove_assume((unsigned)own_number() != parent.value);
}

int getpgrp(void)
{
    return (int)ONCE(process_group, GUESSED_IN(0, LAST_PROCESS));
}

int getpgid(int of)
{
    if (of == 0)
        return getpgrp();
    return FAILS("getpgid") ? -1 : (int)GUESSED_IN(0, LAST_PROCESS);
}

int getsid(int of)
{
    if (of == 0)
        return (int)ONCE(session, GUESSED_IN(0, LAST_PROCESS));
    return FAILS("getsid") ? -1 : (int)GUESSED_IN(0, LAST_PROCESS);
}

int setpgrp(void)
{
    process_group.is_chosen = 0;
    return OUTCOME("setpgid");
}

ALSO_NAMED(setpgrp, setpgid);

int setsid(void)
{
    if (FAILS("setsid"))
        return -1;
    return (int)keep(&session, keep(&process_group, (size_t)own_number()));
}

/* No user or group has the number -1. */
static unsigned identity(remembered *place)
{
    if (!place->is_chosen) {
        keep(place,
             has_changed_identity ? memprove_guess(32) : memprove_input("user or group", 32, 0));
        memprove_assume(place->value != -1U);
    }
    return place->value;
}

static int change(remembered *three, unsigned wanted)
{
    memprove_check_initialised(wanted);
    if (FAILS("changing the identity"))
        return -1;
    three[0].is_chosen = three[1].is_chosen = three[2].is_chosen = 0;
    has_changed_identity = 1;
    return 0;
}

#define IDENTITY_FUNCTIONS(id, three)                                                              \
    unsigned get##id(void)                                                                         \
    {                                                                                              \
        return identity(&three[0]);                                                                \
    }                                                                                              \
    unsigned gete##id(void)                                                                        \
    {                                                                                              \
        return identity(&three[1]);                                                                \
    }                                                                                              \
    int getres##id(unsigned *real, unsigned *effective, unsigned *saved)                           \
    {                                                                                              \
        *real = identity(&three[0]);                                                               \
        *effective = identity(&three[1]);                                                          \
        *saved = identity(&three[2]);                                                              \
        return 0;                                                                                  \
    }                                                                                              \
    int setre##id(unsigned real)                                                                   \
    {                                                                                              \
        return change(three, real);                                                                \
    }                                                                                              \
    int set##id(unsigned wanted)                                                                   \
    {                                                                                              \
        if (change(three, wanted))                                                                 \
            return -1;                                                                             \
        keep(&three[1], wanted);                                                                   \
        return 0;                                                                                  \
    }                                                                                              \
    ALSO_NAMED(set##id, sete##id);                                                                 \
    ALSO_NAMED(setre##id, setres##id)

IDENTITY_FUNCTIONS(uid, users);
IDENTITY_FUNCTIONS(gid, groups);

enum { MOST_GROUPS = 65536 };

int getgroups(int room, unsigned *list)
{
    int count = (int)ONCE(group_count, INPUT_BETWEEN("number of groups", 0, MOST_GROUPS));
    if (room == 0)
        return count;
    if (room < count)
        return __memprove_refuse(EINVAL);
    memprove_fill_arbitrary(list, count * sizeof *list);
    return count;
}

ALSO_NAMED(getgroups, __getgroups_chk);

int setgroups(size_t count, const unsigned *list)
{
    if (count > MOST_GROUPS)
        return __memprove_refuse(EINVAL);
    memprove_check_read(list, count * sizeof *list);
    if (FAILS("setgroups"))
        return -1;
    keep(&group_count, count);
    return 0;
}

int initgroups(const char *user)
{
    CHECK_STRING(user);
    group_count.is_chosen = 0;
    return OUTCOME("initgroups");
}

unsigned umask(unsigned wanted)
{
    memprove_check_initialised(wanted);
    unsigned before = ONCE(mask, memprove_input("umask", 9, 0));
    keep(&mask, wanted & 0777);
    return before;
}
