/* The one processor, which nothing preempts or interrupts, and the locks, which therefore only have
 * to exist. This also replaces the helpers that paravirtualisation turns into patched calls. */
#include "kernel.h"

unsigned long __per_cpu_offset[1], this_cpu_off;
int cpu_number;
unsigned long pcpu_hot[8];
unsigned nr_cpu_ids = 1;

void *get_current(void)
{
    static void *task;
    if (!IS_GIVEN(task))
        task = __memprove_kernel_object();
    return task;
}

bool _static_cpu_has(void)
{
    return CHOOSE("the processor has the feature");
}

void __preempt_count_add(void)
{
    memprove_note_assumption("one processor runs, and is not preempted");
}

void __preempt_count_sub(void) SAME_AS(__preempt_count_add);

/* Nothing runs at the same time, so a lock only has to exist. */
void mutex_lock(void *lock)
{
    memprove_check_write(lock, sizeof(int));
}

void mutex_unlock(void *lock) SAME_AS(mutex_lock);
void __mutex_init(void *lock) SAME_AS(mutex_lock);
void _raw_spin_lock(void *lock) SAME_AS(mutex_lock);
void _raw_spin_lock_irq(void *lock) SAME_AS(mutex_lock);
void _raw_spin_lock_bh(void *lock) SAME_AS(mutex_lock);
void _raw_spin_unlock_irqrestore(void *lock) SAME_AS(mutex_lock);
void spin_unlock(void *lock) SAME_AS(mutex_lock);
void spin_unlock_irq(void *lock) SAME_AS(mutex_lock);
void spin_unlock_bh(void *lock) SAME_AS(mutex_lock);
void __wake_up(void *queue) SAME_AS(mutex_lock);

unsigned long _raw_spin_lock_irqsave(void *lock)
{
    mutex_lock(lock);
    return 0;
}

void mutex_lock_nested(void *lock) SAME_AS(mutex_lock);
void _raw_spin_unlock(void *lock) SAME_AS(mutex_lock);
void _raw_spin_unlock_irq(void *lock) SAME_AS(mutex_lock);
void _raw_spin_unlock_bh(void *lock) SAME_AS(mutex_lock);
void spin_lock(void *lock) SAME_AS(mutex_lock);
void spin_lock_irq(void *lock) SAME_AS(mutex_lock);
void spin_lock_bh(void *lock) SAME_AS(mutex_lock);
void spin_unlock_irqrestore(void *lock) SAME_AS(mutex_lock);
void queued_spin_lock(void *lock) SAME_AS(mutex_lock);
void queued_spin_unlock(void *lock) SAME_AS(mutex_lock);

/* Nothing ever waits in a queue, so its list is empty. */
#define WAIT_QUEUE(name, record, list)                                                             \
    void name(void *queue)                                                                         \
    {                                                                                              \
        mutex_lock(queue);                                                                         \
        if (HAS(record "." list)) {                                                                \
            void **head = (void **)AT(queue, record "." list);                                     \
            head[0] = head[1] = (void *)head;                                                      \
        }                                                                                          \
    }

WAIT_QUEUE(__init_waitqueue_head, "wait_queue_head", "head")
WAIT_QUEUE(__init_swait_queue_head, "swait_queue_head", "task_list")

#define ANSWER(type, name, value)                                                                  \
    type name(void)                                                                                \
    {                                                                                              \
        return value;                                                                              \
    }

ANSWER(unsigned long, __kern_my_cpu_offset, 0)
ANSWER(bool, __preempt_count_dec_and_test, 0)
ANSWER(bool, should_resched, 0)
ANSWER(unsigned long, arch_local_save_flags, (unsigned long)memprove_guess(64))
ANSWER(unsigned long, arch_local_irq_save, (unsigned long)memprove_guess(64))
ANSWER(unsigned long, paravirt_read_msr, (unsigned long)memprove_input("a register", 64, 0))

void arch_local_irq_disable(void) SAME_AS(__preempt_count_add);
void arch_local_irq_enable(void) SAME_AS(__preempt_count_add);
void arch_local_irq_restore(void) SAME_AS(__preempt_count_add);
void paravirt_write_msr(void) SAME_AS(__preempt_count_add);
void slow_down_io(void) SAME_AS(__preempt_count_add);
void arch_safe_halt(void) SAME_AS(__preempt_count_add);
void wbinvd(void) SAME_AS(__preempt_count_add);

unsigned long paravirt_read_msr_safe(UNUSED unsigned number, int *status)
{
    *status = __memprove_kernel_status("rdmsr_safe");
    return paravirt_read_msr();
}

ANSWER(int, paravirt_write_msr_safe, __memprove_kernel_status("wrmsr_safe"))

void __cpuid(unsigned *a, unsigned *b, unsigned *c, unsigned *d)
{
    *a = (unsigned)memprove_guess(32);
    *b = (unsigned)memprove_guess(32);
    *c = (unsigned)memprove_guess(32);
    *d = (unsigned)memprove_guess(32);
}

/* A hardened kernel asks these before it changes a list. A broken list shows in the change. */
ANSWER(bool, __list_add_valid, 1)
ANSWER(bool, __list_del_entry_valid, 1)

/* The jumps that test a static key are taken as they were compiled. */
void static_key_enable(void)
{
    __memprove_rule_out_proof("the module switches a static key, whose other branch is not run");
}

void static_key_disable(void) SAME_AS(static_key_enable);
void static_key_slow_inc(void) SAME_AS(static_key_enable);
void static_key_slow_dec(void) SAME_AS(static_key_enable);
void static_key_enable_cpuslocked(void) SAME_AS(static_key_enable);
void static_key_disable_cpuslocked(void) SAME_AS(static_key_enable);
