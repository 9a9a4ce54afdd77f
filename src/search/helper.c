/* A message is its size and its bytes, through a pipe. A helper that is far ahead of its reader
 * waits at the full pipe, and one whose parent dies is killed. */
#include "search/helper.h"

#include "base/files.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum { WAIT_MILLISECONDS = 20, WORK_BEFORE_LANE = 2000000 };

static const double seconds_before_helpers = 0.5;

static bool is_eager(void)
{
    return getenv("MEMPROVE_EAGER_HELPERS");
}

bool is_long_search(double start)
{
    return is_eager() || clock_seconds() >= start + seconds_before_helpers;
}

uint64_t work_before_lane(void)
{
    return is_eager() ? 1 : WORK_BEFORE_LANE;
}

bool helper_start(helper *h, const search_options *options,
                  void (*work)(void *context, int channel), void *context)
{
    int ends[2];
    if (!cores_take(options->cores))
        return false;
    bool has_pipe = pipe2(ends, O_CLOEXEC) == 0;
    pid_t parent = getpid(), process = has_pipe ? fork() : -1;
    if (process == 0) {
        close(ends[0]);
        if (prctl(PR_SET_PDEATHSIG, SIGKILL) == 0 && getppid() == parent)
            work(context, ends[1]);
        _exit(EXIT_SUCCESS);
    }
    if (has_pipe)
        close(ends[1]);
    if (has_pipe && process < 0)
        close(ends[0]);
    if (process < 0)
        cores_give(options->cores, 1);
    else
        *h = (helper){process, ends[0], .options = options};
    return process > 0;
}

void helper_send(int channel, text *message)
{
    if (!write_fully(channel, &message->count, sizeof message->count) ||
        !write_fully(channel, message->items, message->count))
        _exit(EXIT_FAILURE);
    vec_free(message);
}

static bool take_message(text *inbox, text *message)
{
    uint32_t size = 0;
    if (inbox->count < sizeof size)
        return false;
    memcpy(&size, inbox->items, sizeof size);
    if (inbox->count - sizeof size < size)
        return false;
    text_append(message, inbox->items + sizeof size, size);
    vec_remove(inbox, 0, sizeof size + size);
    return true;
}

helper_status helper_receive(helper *h, bool waits, text *message)
{
    while (!take_message(&h->inbox, message)) {
        waits = waits && !limits_reached(&h->options->limits);
        struct pollfd watched = {.fd = h->channel, .events = POLLIN};
        char buffer[1 << 14];
        bool is_ready = poll(&watched, 1, waits ? WAIT_MILLISECONDS : 0) > 0;
        ssize_t count = is_ready ? read(h->channel, buffer, sizeof buffer) : 0;
        if (count > 0)
            text_append(&h->inbox, buffer, (size_t)count);
        else if (is_ready || !waits)
            return is_ready ? HELPER_IS_GONE : HELPER_IS_BUSY;
    }
    return HELPER_HAS_SENT;
}

void helper_stop(helper *h)
{
    if (!h->process)
        return;
    kill(h->process, SIGKILL);
    waitpid(h->process, NULL, 0);
    close(h->channel);
    cores_give(h->options->cores, 1);
    vec_free(&h->inbox);
    *h = (helper){0};
}

static void ignore_fault(void *context, analysis *analysis, const state *path, const fault *fault,
                         model *witness, const confirmed_fault *which)
{
    (void)context, (void)analysis, (void)path, (void)fault, (void)witness, (void)which;
}

static uint32_t ignore_alarm(void *context, const state *abstract, const fault *fault)
{
    (void)context, (void)abstract, (void)fault;
    return 1;
}

static void ignore_replay(void *context, analysis *analysis, const cause *alarm)
{
    (void)context, (void)analysis, (void)alarm;
}

const search_listener silent_listener = {
    .confirmed = ignore_fault, .alarmed = ignore_alarm, .replays = ignore_replay};

void send_outcome(int channel, const search_outcome *outcome, const search_options *options)
{
    const instruction_marks *examined = options->examined;
    text message = {0};
    note_number(&message, outcome->verdict);
    note_strings(&message, outcome->assumptions.items, outcome->assumptions.count);
    note_strings(&message, outcome->conditions.items, outcome->conditions.count);
    note_block(&message, &outcome->stats, sizeof outcome->stats);
    note_block(&message, examined ? examined->items : NULL, examined ? examined->count : 0);
    helper_send(channel, &message);
}

static void read_sentences(note_reader *reader, sentence_list *sentences, arena *arena)
{
    string_list noted = read_noted_strings(reader, arena);
    vec_each (sentence, &noted)
        vec_push(sentences, arena_string(arena, *sentence));
}

search_outcome read_outcome(const text *message, const search_options *options)
{
    note_reader reader = {message->items, message->items + message->count};
    search_outcome outcome = {.verdict = (verdict)read_noted_number(&reader)};
    read_sentences(&reader, &outcome.assumptions, &outcome.arena);
    read_sentences(&reader, &outcome.conditions, &outcome.arena);
    size_t size = 0;
    const char *bytes = read_noted_block(&reader, &size);
    memcpy(&outcome.stats, bytes, MIN(size, sizeof outcome.stats));
    bytes = read_noted_block(&reader, &size);
    for (size_t i = 0; options->examined && i < MIN(size, options->examined->count); i++)
        options->examined->items[i] |= (uint8_t)bytes[i];
    return outcome;
}
