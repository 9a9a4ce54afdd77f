/* One poll loop over the workers' pipes and a signalfd, so no signal handler is needed. A worker of
 * the outer pool leads a process group, which holds its clang and its nested workers. Every worker
 * also dies with its parent, for the case that memprove itself is killed outright. */
#include "run/workers.h"

#include "base/files.h"
#include "base/limits.h"
#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <sys/prctl.h>
#include <sys/signalfd.h>
#include <sys/wait.h>
#include <unistd.h>

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#endif

enum { TAG_LIFT_LIMITS = 0, TICK_MILLISECONDS = 50 };

typedef struct message_header {
    int tag;
    uint32_t size;
} message_header;

typedef struct worker {
    pid_t process;
    int channel;
    uint32_t task;
    double start, last_check;
    bool is_limited;
    text inbox;
} worker;

typedef struct supervisor {
    const worker_pool *pool;
    VEC(worker) workers;
    int signals; /* -1 in a nested pool */
    sigset_t stopping, old_mask;
    uint32_t given_cores;
} supervisor;

void worker_send(int channel, int tag, const char *string)
{
    message_header header = {tag, (uint32_t)strlen(string)};
    if (!write_fully(channel, &header, sizeof header) ||
        !write_fully(channel, string, header.size + 1))
        _exit(EXIT_FAILURE);
}

void worker_lift_limits(int channel)
{
    worker_send(channel, TAG_LIFT_LIMITS, "");
}

__attribute__((noreturn)) static void become_worker(const supervisor *supervisor, uint32_t task,
                                                    int channel, pid_t parent)
{
    if (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid() != parent)
        _exit(EXIT_FAILURE);
    if (!supervisor->pool->is_nested) {
        setpgid(0, 0);
        /* Outside the terminal's foreground group, a log line could otherwise stop the worker. */
        signal(SIGTTOU, SIG_IGN);
        close(supervisor->signals);
        sigprocmask(SIG_UNBLOCK, &supervisor->stopping, NULL);
    }
    vec_each (other, &supervisor->workers)
        close(other->channel);
    supervisor->pool->run(supervisor->pool->context, task, channel);
#ifdef __SANITIZE_ADDRESS__
    __lsan_do_leak_check();
#endif
    _exit(EXIT_SUCCESS);
}

static bool start_worker(supervisor *supervisor, uint32_t task)
{
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0)
        return false;
    pid_t parent = getpid(), process = fork();
    if (process == 0) {
        close(ends[0]);
        become_worker(supervisor, task, ends[1], parent);
    }
    close(ends[1]);
    if (process < 0) {
        close(ends[0]);
        return false;
    }
    if (!supervisor->pool->is_nested)
        setpgid(process, process);
    double now = clock_seconds();
    vec_push(&supervisor->workers, (worker){process, ends[0], task, now, now, .is_limited = true});
    return true;
}

static void kill_worker(const supervisor *supervisor, const worker *worker)
{
    kill(supervisor->pool->is_nested ? worker->process : -worker->process, SIGKILL);
}

/* Returns the worker's wait status. Its group is killed before the worker is reaped, while the
 * group's number cannot have been given to anyone else. */
static int reap(const supervisor *supervisor, worker *worker, bool has_ended)
{
    siginfo_t ignored;
    if (has_ended)
        waitid(P_PID, (id_t)worker->process, &ignored, WEXITED | WNOWAIT);
    kill_worker(supervisor, worker);
    int status = 0;
    waitpid(worker->process, &status, 0);
    while (!supervisor->pool->is_nested && waitpid(-worker->process, NULL, 0) > 0)
        continue;
    close(worker->channel);
    vec_free(&worker->inbox);
    return status;
}

/* Returns false at the end of the worker's output. */
static bool receive_messages(const worker_pool *pool, worker *worker)
{
    char buffer[1 << 16];
    ssize_t count = read(worker->channel, buffer, sizeof buffer);
    if (count <= 0)
        return false;
    text *inbox = &worker->inbox;
    text_append(inbox, buffer, (size_t)count);
    for (message_header header; inbox->count > sizeof header;) {
        memcpy(&header, inbox->items, sizeof header);
        size_t size = sizeof header + header.size + 1;
        if (inbox->count < size)
            break;
        if (header.tag == TAG_LIFT_LIMITS)
            worker->is_limited = false;
        else
            pool->receive(pool->context, worker->task,
                          (worker_message){header.tag, inbox->items + sizeof header, header.size});
        vec_remove(inbox, 0, size);
    }
    return true;
}

static void receive_last_messages(const supervisor *supervisor, worker *worker)
{
    kill_worker(supervisor, worker);
    struct pollfd watched = {.fd = worker->channel, .events = POLLIN};
    while (poll(&watched, 1, 0) > 0 && receive_messages(supervisor->pool, worker))
        continue;
}

static void end_worker(supervisor *supervisor, uint32_t index, worker_outcome outcome)
{
    worker worker = supervisor->workers.items[index];
    vec_remove(&supervisor->workers, index, 1);
    if (outcome != WORKER_DONE)
        receive_last_messages(supervisor, &worker);
    int status = reap(supervisor, &worker, outcome == WORKER_DONE);
    char cause[80] = "";
    if (outcome == WORKER_DONE && WIFSIGNALED(status)) {
        /* A SIGKILL that the pool did not send is most likely the kernel's, for lack of memory. */
        outcome = WTERMSIG(status) == SIGKILL ? WORKER_OUT_OF_MEMORY : WORKER_CRASHED;
        snprintf(cause, sizeof cause, "%s", strsignal(WTERMSIG(status)));
    } else if (outcome == WORKER_DONE && WEXITSTATUS(status) != 0) {
        outcome = WORKER_CRASHED;
        snprintf(cause, sizeof cause, "exit status %d", WEXITSTATUS(status));
    }
    supervisor->pool->end(supervisor->pool->context, worker.task, outcome, cause);
}

static uint64_t resident_bytes(pid_t process)
{
    char path[40], line[200] = "";
    snprintf(path, sizeof path, "/proc/%d/statm", process);
    FILE *file = fopen(path, "re");
    if (!file)
        return 0;
    const char *pages = fgets(line, sizeof line, file) ? strchr(line, ' ') : NULL;
    fclose(file);
    return pages ? strtoull(pages, NULL, 10) * (uint64_t)sysconf(_SC_PAGESIZE) : 0;
}

static worker_outcome broken_limit(const worker_pool *pool, worker *worker)
{
    double now = clock_seconds();
    if (pool->deadline > 0 && now > pool->deadline)
        return WORKER_TOO_LATE;
    if (!worker->is_limited || now - worker->last_check < TICK_MILLISECONDS / 1e3)
        return WORKER_DONE;
    worker->last_check = now;
    if (pool->seconds > 0 && now - worker->start > pool->seconds)
        return WORKER_OUT_OF_TIME;
    if (pool->memory_bytes && resident_bytes(worker->process) > pool->memory_bytes)
        return WORKER_OUT_OF_MEMORY;
    return WORKER_DONE;
}

/* Returns false if a signal asks memprove to stop. */
static bool serve_workers(supervisor *supervisor)
{
    uint32_t count = supervisor->workers.count;
    struct pollfd *watched = allocate_zeroed(count + 1, sizeof *watched);
    for (uint32_t i = 0; i < count; i++)
        watched[i] = (struct pollfd){.fd = supervisor->workers.items[i].channel, .events = POLLIN};
    watched[count] = (struct pollfd){.fd = supervisor->signals, .events = POLLIN};
    poll(watched, count + 1, TICK_MILLISECONDS);
    bool goes_on = !watched[count].revents;
    for (uint32_t i = count; goes_on && i-- > 0;) {
        worker *worker = &supervisor->workers.items[i];
        bool has_ended = watched[i].revents && !receive_messages(supervisor->pool, worker);
        worker_outcome outcome = has_ended ? WORKER_DONE : broken_limit(supervisor->pool, worker);
        if (has_ended || outcome != WORKER_DONE)
            end_worker(supervisor, i, outcome);
    }
    free(watched);
    if (supervisor->pool->tick)
        supervisor->pool->tick(supervisor->pool->context);
    return goes_on;
}

static void watch_signals(supervisor *supervisor)
{
    block_stopping_signals(&supervisor->stopping, &supervisor->old_mask);
    supervisor->signals = signalfd(-1, &supervisor->stopping, SFD_CLOEXEC);
    signal(SIGCHLD, SIG_DFL);
    /* The processes of a killed worker become this one's children, so it can wait for them. */
    prctl(PR_SET_CHILD_SUBREAPER, 1);
}

bool is_asked_to_stop(void)
{
    sigset_t stopping, old_mask, pending;
    block_stopping_signals(&stopping, &old_mask);
    sigpending(&pending);
    sigandset(&pending, &pending, &stopping);
    if (sigisemptyset(&pending))
        sigprocmask(SIG_SETMASK, &old_mask, NULL);
    return !sigisemptyset(&pending);
}

int take_stopping_signal(void)
{
    sigset_t stopping;
    block_stopping_signals(&stopping, NULL);
    int number = sigtimedwait(&stopping, NULL, &(struct timespec){0});
    sigprocmask(SIG_UNBLOCK, &stopping, NULL);
    return MAX(number, 0);
}

static void give_idle_cores(supervisor *supervisor)
{
    uint32_t idle = supervisor->pool->parallel - supervisor->workers.count;
    cores_give(supervisor->pool->cores, idle - supervisor->given_cores);
    supervisor->given_cores = idle;
}

/* Returns the first task that was not taken up, which is none unless a signal has come. */
static uint32_t run_tasks(supervisor *supervisor)
{
    const worker_pool *pool = supervisor->pool;
    uint32_t next = 0;
    while (next < pool->task_count || supervisor->workers.count) {
        bool has_room = next < pool->task_count && supervisor->workers.count < pool->parallel;
        if (next == pool->task_count)
            give_idle_cores(supervisor);
        if (has_room && pool->last_start > 0 && clock_seconds() > pool->last_start)
            pool->end(pool->context, next++, WORKER_TOO_LATE, "");
        else if (has_room && start_worker(supervisor, next))
            next++;
        else if (!supervisor->workers.count)
            pool->end(pool->context, next++, WORKER_CRASHED, strerror(errno));
        else if (!serve_workers(supervisor))
            break;
    }
    return next;
}

void run_workers(const worker_pool *pool)
{
    supervisor supervisor = {.pool = pool, .signals = -1};
    if (!pool->is_nested)
        watch_signals(&supervisor);
    uint32_t next = !pool->is_nested && is_asked_to_stop() ? 0 : run_tasks(&supervisor);
    while (supervisor.workers.count)
        end_worker(&supervisor, 0, WORKER_INTERRUPTED);
    while (next < pool->task_count)
        pool->end(pool->context, next++, WORKER_INTERRUPTED, "");
    vec_free(&supervisor.workers);
    cores_clear(pool->cores);
    if (pool->is_nested)
        return;
    close(supervisor.signals);
    if (!is_asked_to_stop())
        sigprocmask(SIG_SETMASK, &supervisor.old_mask, NULL);
}
