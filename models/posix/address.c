/* Internet addresses: byte order, their texts, and looking up names. The text of a known IPv4
 * address is exact, and so is the address of a known text. */
#include "posix.h"

static unsigned short swap_2(unsigned short value)
{
    return IS_BIG_ENDIAN ? value : (unsigned short)(value << 8 | value >> 8);
}

static unsigned swap_4(unsigned value)
{
    if (IS_BIG_ENDIAN)
        return value;
    return (unsigned)swap_2((unsigned short)value) << 16 | swap_2((unsigned short)(value >> 16));
}

ALSO_NAMED(swap_2, htons);
ALSO_NAMED(swap_2, ntohs);
ALSO_NAMED(swap_4, htonl);
ALSO_NAMED(swap_4, ntohl);

const unsigned char in6addr_any[16] = {0}, in6addr_loopback[16] = {[15] = 1};

static char *put_byte(char *to, unsigned value, char after)
{
    if (value >= 100)
        *to++ = (char)('0' + value / 100);
    if (value >= 10)
        *to++ = (char)('0' + value / 10 % 10);
    *to++ = (char)('0' + value % 10);
    *to++ = after;
    return to;
}

static size_t digits_of(unsigned char value)
{
    return 1 + (value >= 10) + (value >= 100);
}

/* Returns the length. */
static size_t put_dotted(char *to, unsigned address)
{
    memprove_check_initialised(address);
    size_t length = 3 + digits_of(address) + digits_of(address >> 8) + digits_of(address >> 16) +
                    digits_of(address >> 24);
    if (!memprove_is_constant(address)) {
        length = memprove_is_proof() ? __memprove_approximate_between(7, 15) : length;
        __memprove_put_some_text(to, length);
        return length;
    }
    to = put_byte(put_byte(to, address & 255, '.'), address >> 8 & 255, '.');
    put_byte(put_byte(to, address >> 16 & 255, '.'), address >> 24, 0);
    return length;
}

char *inet_ntoa(unsigned address)
{
    static char text[18];
    put_dotted(text, address);
    return text;
}

const char *inet_ntop(int family, const unsigned *address, char *to, unsigned size)
{
    char text[46];
    size_t length;
    if (family == FAMILY_IPV4) {
        length = put_dotted(text, *address);
    } else if (family == FAMILY_IPV6) {
        memprove_check_read(address, 16);
        length = GUESSED_IN(2, sizeof text - 1);
        __memprove_put_some_text(text, length);
    } else {
        errno = FAMILY_NOT_SUPPORTED;
        return NULL;
    }
    if (length >= size) {
        errno = ENOSPC;
        return NULL;
    }
    memprove_copy(to, text, length + 1);
    return to;
}

typedef struct dotted_reader {
    const char *at;
    unsigned address, number;
    int parts, digits, is_valid;
} dotted_reader;

/* Four decimal numbers up to 255, without leading zeros. */
static int read_dotted(void *state)
{
    dotted_reader *r = state;
    char character = *r->at++;
    if (IN_RANGE(character, '0', '9')) {
        int has_leading_zero = r->digits++ > 0 && r->number == 0;
        r->number = r->number * 10 + (unsigned)(character - '0');
        return !has_leading_zero && r->number <= 255;
    }
    if (r->digits == 0 || character != (r->parts == 3 ? 0 : '.'))
        return 0;
    r->address |= r->number << 8 * r->parts;
    r->number = r->digits = 0;
    r->is_valid = ++r->parts == 4;
    return !r->is_valid;
}

static int read_known(const char *text, unsigned *address)
{
    dotted_reader reader = {.at = text};
    __memprove_repeat(read_dotted, &reader);
    if (reader.is_valid)
        *address = reader.address;
    return reader.is_valid;
}

static int is_sample_at(const void *texts, size_t index)
{
    const char *const *pair = texts;
    memprove_assume(pair[0][index] == pair[1][index]);
    return pair[1][index] == 0;
}

/* Which texts are addresses is not computed, only how long they are. A finding may rest on the
 * sample, which is one, or on a text that starts with a question mark, which is none. */
static int may_be_address(const char *text, const char *sample, size_t least, size_t most)
{
    size_t length = __memprove_length(text, SIZE_MAX, NARROW);
    if (memprove_is_proof() || __memprove_is_known_text(text) ||
        DOUBTFULLY("it is not computed whether the text is an address")) {
        if (memprove_approximate(1))
            return 0;
        memprove_assume(length >= least);
        memprove_assume(length <= most);
        return 1;
    }
    if (memprove_input("the text is no address", 1, 0)) {
        memprove_assume(text[0] == '?');
        return 0;
    }
    memprove_assume(length == __memprove_length(sample, SIZE_MAX, NARROW));
    __memprove_first(SIZE_MAX, is_sample_at, (const char *[]){text, sample});
    return 1;
}

int inet_pton(int family, const char *text, unsigned *address)
{
    if (family != FAMILY_IPV4 && family != FAMILY_IPV6)
        return __memprove_refuse(FAMILY_NOT_SUPPORTED);
    if (family == FAMILY_IPV4 && __memprove_is_known_text(text))
        return read_known(text, address);
    if (!(family == FAMILY_IPV4 ? may_be_address(text, "1.1.1.1", 7, 15)
                                : may_be_address(text, "::1", 2, 45)))
        return 0;
    memprove_fill_approximate(address, family == FAMILY_IPV4 ? 4 : 16, NARROW, 0);
    return 1;
}

/* It also takes fewer parts, and octal and hexadecimal ones. */
int inet_aton(const char *text, unsigned *address)
{
    unsigned found;
    if (!__memprove_is_known_text(text) || !read_known(text, &found)) {
        if (!may_be_address(text, "1.1.1.1", 1, SIZE_MAX))
            return 0;
        found = (unsigned)memprove_guess(32);
    }
    if (address)
        *address = found;
    return 1;
}

unsigned inet_addr(const char *text)
{
    unsigned address;
    return inet_aton(text, &address) ? address : -1U;
}

typedef struct address_record {
    int flags, family, type, protocol;
    unsigned size;
    void *address;
    char *name;
    struct address_record *next;
} address_record;

enum { WANTS_NAME = 2, IPV4_SIZE = 16, IPV6_SIZE = 28, LONGEST_HOST = 1024 };

/* As in glibc, the address lies in the record's block. */
static address_record *new_record(const address_record *hints, address_record *next)
{
    int family = hints->family ? hints->family
                               : (memprove_input("it is IPv6", 1, 0) ? FAMILY_IPV6 : FAMILY_IPV4);
    unsigned size = family == FAMILY_IPV6 ? IPV6_SIZE : IPV4_SIZE;
    address_record *record = memprove_allocate(sizeof *record + size, 16, 0);
    *record = (address_record){hints->flags,
                               family,
                               hints->type ? hints->type : (int)GUESSED_IN(1, 10),
                               hints->protocol ? hints->protocol : (int)memprove_guess(8),
                               size,
                               record + 1,
                               NULL,
                               next};
    memprove_fill_approximate(record + 1, size, NARROW, 0);
    *(unsigned short *)(record + 1) = (unsigned short)family;
    return record;
}

/* The errors are negative. */
static int lookup_error(void)
{
    OUTCOME("a call in the lookup");
    return -(int)GUESSED_IN(1, 105);
}

int getaddrinfo(const char *host, const char *service, const address_record *hints,
                address_record **result)
{
    static const address_record no_hints = {.flags = 0x28};
    hints = hints ? hints : &no_hints;
    if (host)
        CHECK_STRING(host);
    if (service)
        CHECK_STRING(service);
    if ((!host && !service) || memprove_input("getaddrinfo fails", 1, 0) ||
        (hints->family != 0 && hints->family != FAMILY_IPV4 && hints->family != FAMILY_IPV6))
        return lookup_error();
    address_record *first = new_record(hints, NULL);
    while (memprove_input("there is another address", 1, 0))
        first = new_record(hints, first);
    if (hints->flags & WANTS_NAME) {
        size_t length = INPUT_BETWEEN("length of the name", 1, LONGEST_HOST);
        first->name = __memprove_put_any_text(memprove_allocate(length + 1, 16, 0), length);
    }
    *result = first;
    return 0;
}

void freeaddrinfo(address_record *record)
{
    while (record) {
        address_record *next = record->next;
        memprove_free(record->name);
        memprove_free(record);
        record = next;
    }
}

static void put_name(char *to, unsigned room)
{
    if (!to || room == 0)
        return;
    memprove_check_write(to, room);
    __memprove_put_some_text(to, GUESSED_IN(0, room - 1));
}

int getnameinfo(const void *address, unsigned size, char *host, unsigned host_room, char *service,
                unsigned service_room)
{
    memprove_check_read(address, size);
    if (memprove_input("getnameinfo fails", 1, 0))
        return lookup_error();
    put_name(host, host_room);
    put_name(service, service_room);
    return 0;
}

int *__h_errno_location(void)
{
    static int error;
    return &error;
}

typedef struct host_record {
    char *name, **aliases;
    int family, size;
    char **addresses;
} host_record;

/* Any number of strings, or at least one IPv4 address, and then NULL. */
static char **any_list(int holds_addresses)
{
    size_t count = INPUT_BETWEEN("length of the list", holds_addresses, 1 << 16);
    char **list =
        memprove_allocate((count + 1) * sizeof *list, sizeof *list, MEMPROVE_NOT_FREEABLE);
    list[count] = NULL;
    for (size_t i = 0; i < count; i++)
        list[i] = holds_addresses
                      ? memprove_allocate(4, 4, MEMPROVE_NOT_FREEABLE | MEMPROVE_ARBITRARY)
                      : __memprove_library_string(GUESSED_IN(1, LONGEST_HOST));
    return list;
}

host_record *gethostbyname(const char *name)
{
    static host_record host;
    static char own_name[LONGEST_HOST + 1];
    CHECK_STRING(name);
    if (FAILS("gethostbyname")) {
        *__h_errno_location() = (int)GUESSED_IN(0, 5) - 1;
        return NULL;
    }
    host.name =
        __memprove_put_any_text(own_name, INPUT_BETWEEN("length of the name", 1, LONGEST_HOST));
    host.aliases = any_list(0);
    host.family = FAMILY_IPV4;
    host.size = 4;
    host.addresses = any_list(1);
    return &host;
}

const char *hstrerror(int error)
{
    memprove_check_initialised(error);
    return __memprove_library_string(__memprove_approximate_between(1, 64));
}

void herror(const char *prefix)
{
    if (prefix)
        CHECK_STRING(prefix);
}
