/* With the check `member`, an access stays within the member that its pointer was taken from.
 * options: --check default,member
 */
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

unsigned __VERIFIER_nondet_uint(void);

struct point {
    int x, y;
};

struct account {
    long id;
    char name[8];
    struct point corners[2];
    int is_admin;
    char notes[1];
};

static struct account shared;

static void pad(char *to, unsigned count)
{
    while (count--)
        *to++ = ' '; /* expect(BUG): out-of-bounds */
}

static struct account *owner(char *name)
{
    return (struct account *)(name - offsetof(struct account, name));
}

#ifdef BUG
enum { EXTRA = 1 };
#define TEXT "12345678"
#else
enum { EXTRA = 0 };
#define TEXT "1234567"
#endif

int main(void)
{
    struct account *a = calloc(1, sizeof *a + 16);
    if (!a)
        return 1;
    unsigned n = __VERIFIER_nondet_uint();
    switch (__VERIFIER_nondet_uint()) {
    case 0:
        a->name[n % (8 + EXTRA)] = 1; /* expect(BUG): out-of-bounds */
        break;
    case 1:
        a->corners[n % (2 + EXTRA)].x = 1; /* expect(BUG): out-of-bounds */
        break;
    case 2:
        pad(a->name, n % (9 + EXTRA));
        break;
    case 3:
        strcpy(a->name, TEXT); /* expect(BUG): out-of-bounds */
        break;
    case 4:
        memset(&a->id, 0, sizeof a->id + EXTRA); /* expect(BUG): out-of-bounds */
        break;
    case 5:
        memcpy(a->name, TEXT, 8);
        n = strlen(a->name); /* expect(BUG): out-of-bounds */
        break;
    case 6:
        sprintf(a->name, "%s", TEXT); /* expect(BUG): out-of-bounds */
        break;
    case 7:
        shared.name[(int)(n % 8) - EXTRA] = 1; /* expect(BUG): out-of-bounds */
        break;
    default: /* none of these leaves a member */
        a->notes[n % 16] = 1;
        owner(a->name)->is_admin = 1;
        pad((char *)a, sizeof *a);
        shared = *a;
#ifdef STORED
        /* verdict(STORED): unknown
         * reason(STORED): cannot follow it there */
        static char *cursor;
        cursor = a->name;
        cursor[8] = 1;
#endif
    }
    free(a);
    return 0;
}
