/* Terminals. Their settings are inputs, since stty can choose each of them. */
#include "posix.h"

typedef struct terminal_settings {
    unsigned input, output, control, local;
    unsigned char discipline, characters[32];
    unsigned input_speed, output_speed;
} terminal_settings;

enum { SPEED_BITS = 0010017, VTIME = 5, VMIN = 6 };

/* clang-format off */
ON_NUMBERS(grantpt, (int descriptor), descriptor)
ON_NUMBERS(tcdrain, (int descriptor), descriptor)
ON_NUMBERS(tcflow, (int descriptor, int action), descriptor | action)
ON_NUMBERS(tcflush, (int descriptor, int queue), descriptor | queue)
ON_NUMBERS(tcsendbreak, (int descriptor, int duration), descriptor | duration)
ON_NUMBERS(tcsetpgrp, (int descriptor, int group), descriptor | group)
ON_NUMBERS(unlockpt, (int descriptor), descriptor)
/* clang-format on */

/* A standard descriptor gives the same answer each time. A proof need not rely on that. */
int isatty(int descriptor)
{
    static int answers[3];
    memprove_check_initialised(descriptor);
    if (memprove_is_proof() || !memprove_is_constant(descriptor) || !IN_RANGE(descriptor, 0, 2))
        return 1 + __memprove_outcome((int)memprove_guess(1));
    if (!answers[descriptor])
        answers[descriptor] = 1 + (int)memprove_input("it is no terminal", 1, 0);
    return 1 + __memprove_outcome(answers[descriptor] - 1);
}

int tcgetpgrp(int descriptor)
{
    memprove_check_initialised(descriptor);
    return FAILS("tcgetpgrp") ? -1 : (int)GUESSED_IN(0, LAST_PROCESS);
}

ALSO_NAMED(tcgetpgrp, tcgetsid);

int tcgetattr(int descriptor, terminal_settings *settings)
{
    memprove_check_initialised(descriptor);
    if (FAILS("tcgetattr"))
        return -1;
    memprove_fill_arbitrary(settings, sizeof *settings);
    settings->input_speed = settings->output_speed = settings->control & SPEED_BITS;
    return 0;
}

int tcsetattr(int descriptor, int when, const terminal_settings *settings)
{
    memprove_check_initialised(descriptor | when);
    memprove_check_read(settings, sizeof *settings);
    return OUTCOME("tcsetattr");
}

void cfmakeraw(terminal_settings *settings)
{
    settings->input &= ~02753U;
    settings->output &= ~1U;
    settings->local &= ~0100113U;
    settings->control = (settings->control & ~0460U) | 060;
    settings->characters[VMIN] = 1;
    settings->characters[VTIME] = 0;
}

unsigned cfgetospeed(const terminal_settings *settings)
{
    return settings->control & SPEED_BITS;
}

unsigned cfgetispeed(const terminal_settings *settings)
{
    return settings->input >> 31 ? 0 : settings->control & SPEED_BITS;
}

int cfsetospeed(terminal_settings *settings, unsigned speed)
{
    if (speed & ~SPEED_BITS)
        return __memprove_refuse(EINVAL);
    settings->output_speed = speed;
    settings->control = (settings->control & ~SPEED_BITS) | speed;
    return 0;
}

int cfsetispeed(terminal_settings *settings, unsigned speed)
{
    if (speed & ~SPEED_BITS)
        return __memprove_refuse(EINVAL);
    settings->input_speed = speed;
    settings->input = (settings->input & ~(1U << 31)) | (unsigned)(speed == 0) << 31;
    if (speed)
        settings->control = (settings->control & ~SPEED_BITS) | speed;
    return 0;
}

/* It also takes a speed as a plain number, such as 9600. */
int cfsetspeed(terminal_settings *settings, unsigned speed)
{
    if (speed & ~SPEED_BITS) {
        if (memprove_approximate(1))
            return __memprove_refuse(EINVAL);
        speed = (unsigned)memprove_approximate(13) & SPEED_BITS;
    }
    return cfsetispeed(settings, speed) | cfsetospeed(settings, speed);
}

int posix_openpt(int flags)
{
    memprove_check_initialised(flags);
    return FAILS("posix_openpt") ? -1 : __memprove_new_descriptor(FROM_PROGRAM);
}

static char *put_device_name(char *to, size_t size)
{
    size_t length = GUESSED_IN(6, size - 1);
    memprove_copy(to, "/dev/", 5);
    __memprove_put_some_text(to + 5, length - 5);
    return to;
}

char *ttyname(int descriptor)
{
    static char name[LONGEST_PATH + 1];
    memprove_check_initialised(descriptor);
    return FAILS("ttyname") ? NULL : put_device_name(name, sizeof name);
}

int ttyname_r(int descriptor, char *to, size_t size)
{
    memprove_check_initialised(descriptor);
    if (size < sizeof "/dev/pts/")
        return errno = ERANGE;
    if (FAILS("ttyname"))
        return errno;
    memprove_check_write(to, size);
    put_device_name(to, size);
    return 0;
}

ALSO_NAMED(ttyname, ptsname);
ALSO_NAMED(ttyname_r, ptsname_r);
ALSO_NAMED(ttyname_r, __ptsname_r_chk);
ALSO_NAMED(ttyname_r, __ttyname_r_chk);

char *ctermid(char *to)
{
    static char name[sizeof "/dev/tty"];
    memprove_copy(to ? to : name, "/dev/tty", sizeof name);
    return to ? to : name;
}

char *getpass(const char *prompt)
{
    CHECK_STRING(prompt);
    return __memprove_library_string(INPUT_BETWEEN("length of the line", 0, LARGEST_OBJECT / 2));
}
