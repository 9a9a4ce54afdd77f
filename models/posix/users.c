/* The databases of users and groups. A record lies in static buffers that the next lookup
 * overwrites. The first record is an input. A later one is a guess, since it might be one that the
 * program has seen already, unless the same number is asked for twice in a row. */
#include "posix.h"

typedef struct user {
    char *name, *password;
    unsigned number, group;
    char *full_name, *home, *shell;
} user;

typedef struct group {
    char *name, *password;
    unsigned number;
    char **members;
} group;

/* What was asked last, and whether it was found. */
typedef struct database {
    char was_asked, was_by_number, was_found;
    unsigned number;
    size_t name_length; /* of what was found */
} database;

static database users, groups;

static void note_limits(void)
{
    memprove_note_assumption("names of users and groups have at most 255 characters, their other "
                             "fields 4,095, and none changes while the program runs");
}

static size_t field_length(const database *from, size_t least, size_t most)
{
    return from->was_asked ? GUESSED_IN(least, most)
                           : INPUT_BETWEEN("length of the field", least, most);
}

static char *put_field(const database *from, char *to, size_t most)
{
    return __memprove_put_any_text(to, field_length(from, 0, most));
}

/* The name may lie in the buffer already. */
static char *put_name(const database *from, char *to, const char *name)
{
    if (!name)
        return __memprove_put_any_text(to, field_length(from, 1, LONGEST_NAME));
    size_t length = __memprove_length(name, SIZE_MAX, NARROW);
    memprove_assume(length > 0);
    memprove_assume(length <= LONGEST_NAME);
    memprove_move(to, name, length + 1);
    return to;
}

/* What may be the record that was just found is hardly missing now. */
static int is_missing(const database *from, const char *name, unsigned number)
{
    int may_be_same =
        name ? IS_KNOWN_TO(__memprove_length(name, SIZE_MAX, NARROW) == from->name_length)
             : IS_KNOWN_TO(number == from->number);
    note_limits();
    if (!memprove_input("there is no such record", 1, 0))
        return 0;
    if (may_be_same && from->was_found)
        memprove_doubt("the same record may have been found before");
    OUTCOME("the lookup");
    return 1;
}

static void remember(database *into, int is_by_number, unsigned number, const char *found_name)
{
    size_t length =
        found_name && !memprove_is_proof() ? __memprove_length(found_name, SIZE_MAX, NARROW) : 0;
    *into = (database){1, (char)is_by_number, found_name != NULL, number, length};
}

static int is_repeated(const database *from, unsigned number)
{
    memprove_check_initialised(number);
    return IS_KNOWN_TO(from->was_by_number & (from->number == number));
}

static unsigned any_number(void)
{
    return (unsigned)memprove_input("user or group", 32, 0);
}

static user found_user;

static user *look_up_user(const char *name, unsigned number, int is_by_number)
{
    static char own_name[LONGEST_NAME + 1], password[LONGEST_PATH + 1], full_name[LONGEST_PATH + 1],
        home[LONGEST_PATH + 1], shell[LONGEST_PATH + 1];
    int is_found = !is_missing(&users, name, number);
    if (is_found)
        found_user = (user){put_name(&users, own_name, name),
                            put_field(&users, password, LONGEST_PATH),
                            number,
                            any_number(),
                            put_field(&users, full_name, LONGEST_PATH),
                            put_field(&users, home, LONGEST_PATH),
                            put_field(&users, shell, LONGEST_PATH)};
    remember(&users, is_by_number, number, is_found ? own_name : NULL);
    return is_found ? &found_user : NULL;
}

user *getpwuid(unsigned number)
{
    if (is_repeated(&users, number))
        return users.was_found ? &found_user : NULL;
    return look_up_user(NULL, number, 1);
}

user *getpwnam(const char *name)
{
    memprove_check_read(name, 1);
    return look_up_user(name, any_number(), 0);
}

user *getpwent(void)
{
    return look_up_user(NULL, any_number(), 0);
}

enum { MOST_MEMBERS = 1 << 20 };

static char **any_members(void)
{
    size_t count = INPUT_BETWEEN("members of the group", 0, MOST_MEMBERS);
    char **members =
        memprove_allocate((count + 1) * sizeof *members, sizeof *members, MEMPROVE_NOT_FREEABLE);
    members[count] = NULL;
    for (size_t i = 0; i < count; i++)
        members[i] = __memprove_library_string(field_length(&groups, 1, LONGEST_NAME));
    return members;
}

static group found_group;

static group *look_up_group(const char *name, unsigned number, int is_by_number)
{
    static char own_name[LONGEST_NAME + 1], password[LONGEST_PATH + 1];
    int is_found = !is_missing(&groups, name, number);
    if (is_found) {
        found_group.members = NULL;
        found_group = (group){put_name(&groups, own_name, name),
                              put_field(&groups, password, LONGEST_PATH), number, any_members()};
    }
    remember(&groups, is_by_number, number, is_found ? own_name : NULL);
    return is_found ? &found_group : NULL;
}

group *getgrgid(unsigned number)
{
    if (is_repeated(&groups, number))
        return groups.was_found ? &found_group : NULL;
    return look_up_group(NULL, number, 1);
}

group *getgrnam(const char *name)
{
    memprove_check_read(name, 1);
    return look_up_group(name, any_number(), 0);
}

group *getgrent(void)
{
    return look_up_group(NULL, any_number(), 0);
}

static void do_nothing(void)
{
}

ALSO_NAMED(do_nothing, setpwent);
ALSO_NAMED(do_nothing, endpwent);
ALSO_NAMED(do_nothing, setgrent);
ALSO_NAMED(do_nothing, endgrent);

/* The _r functions put their strings one after another in the caller's buffer. */
typedef struct room {
    char *next;
    size_t left;
} room;

static char *append(room *buffer, size_t length)
{
    memprove_assume(length < buffer->left);
    char *text = __memprove_put_any_text(buffer->next, length);
    buffer->next += length + 1;
    buffer->left -= length + 1;
    return text;
}

static char *append_field(room *buffer)
{
    return append(buffer, INPUT_BETWEEN("length of the field", 0, LONGEST_PATH));
}

static char *append_name(room *buffer, const char *name)
{
    size_t length = name ? __memprove_length(name, SIZE_MAX, NARROW)
                         : INPUT_BETWEEN("length of the name", 1, LONGEST_NAME);
    memprove_assume(length <= LONGEST_NAME);
    char *text = append(buffer, length);
    if (name)
        memprove_move(text, name, length);
    return text;
}

/* Even a lookup that finds nothing reads other records into the buffer. */
static int fails_into(room buffer, const char *name, int *error)
{
    int fails = is_missing(&(database){0}, name, 0);
    memprove_fill_approximate(buffer.next, buffer.left, NARROW, 0);
    *error = fails ? (int)GUESSED_IN(0, LAST_ERRNO) : 0;
    return fails;
}

static int copy_user(const char *name, unsigned number, user *record, room buffer, user **result)
{
    int error;
    *result = fails_into(buffer, name, &error) ? NULL : record;
    if (*result)
        *record = (user){append_name(&buffer, name),
                         append_field(&buffer),
                         number,
                         any_number(),
                         append_field(&buffer),
                         append_field(&buffer),
                         append_field(&buffer)};
    return error;
}

/* The vector of members lies apart from the buffer here. */
static int copy_group(const char *name, unsigned number, group *record, room buffer, group **result)
{
    int error;
    *result = fails_into(buffer, name, &error) ? NULL : record;
    if (*result)
        *record = (group){append_name(&buffer, name), append_field(&buffer), number, any_members()};
    return error;
}

#define REENTRANT_LOOKUPS(by_name, by_number, type, copy)                                          \
    int by_name(const char *name, type *record, char *buffer, size_t size, type **result)          \
    {                                                                                              \
        memprove_check_read(name, 1);                                                              \
        return copy(name, any_number(), record, (room){buffer, size}, result);                     \
    }                                                                                              \
    int by_number(unsigned number, type *record, char *buffer, size_t size, type **result)         \
    {                                                                                              \
        return copy(NULL, number, record, (room){buffer, size}, result);                           \
    }

REENTRANT_LOOKUPS(getpwnam_r, getpwuid_r, user, copy_user)
REENTRANT_LOOKUPS(getgrnam_r, getgrgid_r, group, copy_group)

/* It stores what fits, and says how many there are. */
int getgrouplist(const char *name, unsigned first, unsigned *list, int *room_and_count)
{
    enum { MOST_GROUPS = 65536 };
    static int count;
    CHECK_STRING(name);
    memprove_check_initialised(first);
    count = (int)(count ? GUESSED_IN(1, MOST_GROUPS) : INPUT_BETWEEN("groups", 1, MOST_GROUPS));
    int fitting = *room_and_count < 0 ? 0 : SMALLER(count, *room_and_count);
    memprove_fill_approximate(list, (size_t)fitting, sizeof *list, 0);
    *room_and_count = count;
    return fitting < count ? -1 : count;
}

int getlogin_r(char *to, size_t size)
{
    if (size < 2 || memprove_input("getlogin fails", 1, 0))
        return errno = ANY_ERROR;
    note_limits();
    __memprove_put_any_text(
        to, INPUT_BETWEEN("length of the name", 1, SMALLER(size - 1, LONGEST_NAME)));
    return 0;
}

ALSO_NAMED(getlogin_r, __getlogin_r_chk);

char *getlogin(void)
{
    static char name[33];
    static int error = -1;
    if (error < 0)
        error = getlogin_r(name, sizeof name);
    if (error)
        errno = error;
    return error ? NULL : name;
}
