/* Socket buffers. The data is a block of its own, of the size that was asked for. The kernel keeps
 * the shared information behind it; here that follows the sk_buff, so that nothing covers up an
 * overflow. On 64 bits, `tail` and `end` count from `head`. */
#include "kernel.h"

enum { NET_SKB_PAD = 64, LARGEST_SHARED_INFO = 1024, LARGEST_DATA = 1 << 30 };

/* A module that reaches that struct only by a cast may have no debug type for it. */
#define SHARED_SIZE (__memprove_size("skb_shared_info") ?: LARGEST_SHARED_INFO)
#define NUMBER(buffer, member) GET(unsigned, buffer, "sk_buff." member)
#define POINTER(buffer, member) GET(char *, buffer, "sk_buff." member)

static bool has_own_data(void *buffer)
{
    return IS_OWN(buffer) && IS_OWN(POINTER(buffer, "head"));
}

void *__alloc_skb(unsigned size, gfp_t flags)
{
    char *buffer = __kmalloc(__memprove_size("sk_buff") + SHARED_SIZE, flags | GFP_ZERO);
    if (!buffer)
        return NULL;
    memprove_assume(size <= LARGEST_DATA);
    char *head = memprove_allocate(size, 8, MEMPROVE_ARBITRARY | MEMPROVE_NOT_FREEABLE);
    SET(void *, buffer, "sk_buff.head", head);
    SET(void *, buffer, "sk_buff.data", head);
    SET(unsigned, buffer, "sk_buff.end", size);
    SET(int, buffer, "sk_buff.users", 1);
    SET(int, buffer + __memprove_size("sk_buff"), "skb_shared_info.dataref", 1);
    return buffer;
}

/* Drivers use this only to find the shared information. */
void *skb_end_pointer(char *buffer)
{
    if (has_own_data(buffer))
        return buffer + __memprove_size("sk_buff");
    return POINTER(buffer, "head") + NUMBER(buffer, "end");
}

static void *with_headroom(unsigned headroom, unsigned size, gfp_t flags)
{
    void *buffer = size <= LARGEST_DATA ? __alloc_skb(headroom + size, flags) : NULL;
    if (!buffer)
        return NULL;
    SET(char *, buffer, "sk_buff.data", POINTER(buffer, "head") + headroom);
    SET(unsigned, buffer, "sk_buff.tail", headroom);
    return buffer;
}

void *__netdev_alloc_skb(void *device, unsigned size, gfp_t flags)
{
    void *buffer = with_headroom(NET_SKB_PAD, size, flags);
    if (buffer)
        SET(void *, buffer, "sk_buff.dev", device);
    return buffer;
}

void *napi_alloc_skb(void *napi, unsigned size)
{
    return __netdev_alloc_skb(GET(void *, napi, "napi_struct.dev"), size, 0);
}

void *__napi_alloc_skb(void *napi, unsigned size) SAME_AS(napi_alloc_skb);

void __kfree_skb(void *buffer)
{
    if (!IS_OWN(buffer))
        return;
    if (IS_OF_KIND(buffer, MEMPROVE_IS_LIVE) && has_own_data(buffer))
        kvfree(POINTER(buffer, "head"));
    kfree(buffer);
}

void consume_skb(void *buffer)
{
    if (!IS_OWN(buffer))
        return;
    int users = GET(int, buffer, "sk_buff.users");
    SET(int, buffer, "sk_buff.users", users - 1);
    if (users <= 1)
        __kfree_skb(buffer);
}

void kfree_skb_reason(void *buffer) SAME_AS(consume_skb);
void napi_consume_skb(void *buffer) SAME_AS(consume_skb);
void __dev_kfree_skb_any(void *buffer) SAME_AS(consume_skb);
void __dev_kfree_skb_irq(void *buffer) SAME_AS(consume_skb);
void dev_kfree_skb_any_reason(void *buffer) SAME_AS(consume_skb);
void dev_kfree_skb_irq_reason(void *buffer) SAME_AS(consume_skb);

void sk_skb_reason_drop(UNUSED void *socket, void *buffer)
{
    consume_skb(buffer);
}

int netif_rx(void *buffer)
{
    memprove_check_write(buffer, 1);
    consume_skb(buffer);
    return (int)CHOOSE("the packet is dropped");
}

int __netif_rx(void *buffer) SAME_AS(netif_rx);
int netif_receive_skb(void *buffer) SAME_AS(netif_rx);

int napi_gro_receive(UNUSED void *napi, void *buffer)
{
    netif_rx(buffer);
    return (int)memprove_guess(2);
}

/* These free the buffer when they refuse it, too. */
int hci_recv_frame(UNUSED void *device, void *buffer)
{
    netif_rx(buffer);
    return __memprove_kernel_status("receiving a frame");
}

int nci_recv_frame(void *device, void *buffer) SAME_AS(hci_recv_frame);

static void add_length(void *buffer, unsigned change)
{
    SET(unsigned, buffer, "sk_buff.len", NUMBER(buffer, "len") + change);
}

/* The check of the range carries the doubts that its size may have. */
void *skb_put(void *buffer, unsigned size)
{
    unsigned tail = NUMBER(buffer, "tail");
    if (!HAS("sk_buff.head"))
        return __memprove_kernel_object();
    char *end = POINTER(buffer, "head") + tail;
    if (has_own_data(buffer))
        memprove_check_write(end, size);
    SET(unsigned, buffer, "sk_buff.tail", tail + size);
    add_length(buffer, size);
    return end;
}

static void *move_start(void *buffer, long change)
{
    if (!HAS("sk_buff.data"))
        return __memprove_kernel_object();
    add_length(buffer, (unsigned)-change);
    return *(char **)AT(buffer, "sk_buff.data") += change;
}

void *skb_push(void *buffer, unsigned size)
{
    void *start = move_start(buffer, -(long)size);
    if (has_own_data(buffer))
        memprove_check_write(start, size);
    return start;
}

void *skb_pull(void *buffer, unsigned size)
{
    return size > NUMBER(buffer, "len") ? NULL : move_start(buffer, size);
}

void *skb_pull_data(void *buffer, size_t size)
{
    return size > NUMBER(buffer, "len") ? NULL : (char *)move_start(buffer, (long)size) - size;
}

void skb_trim(void *buffer, unsigned length)
{
    unsigned old = NUMBER(buffer, "len");
    if (length >= old)
        return;
    SET(unsigned, buffer, "sk_buff.tail", NUMBER(buffer, "tail") - (old - length));
    SET(unsigned, buffer, "sk_buff.len", length);
}

void *skb_copy_expand(void *buffer, unsigned headroom, unsigned tailroom, gfp_t flags)
{
    unsigned length = NUMBER(buffer, "len");
    if (!has_own_data(buffer))
        return memprove_allocation_fails() ? NULL : __memprove_kernel_object();
    char *copy = with_headroom(headroom, length + tailroom, flags);
    if (!copy)
        return NULL;
    memprove_copy(skb_put(copy, length), POINTER(buffer, "data"), length);
    if (HAS("sk_buff.cb"))
        memprove_copy(AT(copy, "sk_buff.cb"), AT(buffer, "sk_buff.cb"),
                      __memprove_size("sk_buff.cb"));
    SET(void *, copy, "sk_buff.dev", POINTER(buffer, "dev"));
    return copy;
}

void *skb_copy(void *buffer, gfp_t flags)
{
    return skb_copy_expand(buffer, (unsigned)(POINTER(buffer, "data") - POINTER(buffer, "head")),
                           NUMBER(buffer, "end") - NUMBER(buffer, "tail"), flags);
}

/* The data moves to a larger block. */
int pskb_expand_head(void *buffer, unsigned headroom, unsigned tailroom)
{
    if (memprove_allocation_fails())
        return -ENOMEM;
    if (!has_own_data(buffer))
        return 0;
    char *old = POINTER(buffer, "head");
    size_t size = NUMBER(buffer, "end"), new_size = size + headroom + tailroom;
    memprove_assume(new_size <= LARGEST_DATA);
    char *head = memprove_allocate(new_size, 8, MEMPROVE_ARBITRARY | MEMPROVE_NOT_FREEABLE);
    memprove_copy(head + headroom, old, size);
    SET(char *, buffer, "sk_buff.data", head + headroom + (POINTER(buffer, "data") - old));
    SET(char *, buffer, "sk_buff.head", head);
    SET(unsigned, buffer, "sk_buff.tail", NUMBER(buffer, "tail") + headroom);
    SET(unsigned, buffer, "sk_buff.end", (unsigned)new_size);
    kvfree(old);
    return 0;
}

int __skb_pad(void *buffer, unsigned size, bool frees_on_error)
{
    unsigned room = NUMBER(buffer, "end") - NUMBER(buffer, "tail");
    if ((!has_own_data(buffer) || room < size) && pskb_expand_head(buffer, 0, size - room)) {
        if (frees_on_error)
            consume_skb(buffer);
        return -ENOMEM;
    }
    if (has_own_data(buffer))
        memprove_fill(POINTER(buffer, "head") + NUMBER(buffer, "tail"), 0, size, 1);
    return 0;
}

void *skb_realloc_headroom(void *buffer, unsigned headroom)
{
    return skb_copy_expand(buffer, headroom, NUMBER(buffer, "end") - NUMBER(buffer, "tail"), 0);
}

/* A queue is a ring through its head. Like a buffer, that begins with its two links. */
struct link {
    struct link *next, *previous;
};

static void add_count(void *queue, unsigned change)
{
    SET(unsigned, queue, "sk_buff_head.qlen", GET(unsigned, queue, "sk_buff_head.qlen") + change);
}

static void insert_after(struct link *previous, struct link *buffer, void *queue)
{
    if (!IS_OWN(queue)) {
        memprove_escape(buffer);
        return;
    }
    *buffer = (struct link){previous->next, previous};
    previous->next->previous = buffer;
    previous->next = buffer;
    add_count(queue, 1);
}

void skb_queue_head(struct link *queue, struct link *buffer)
{
    insert_after(queue, buffer, queue);
}

void skb_queue_tail(struct link *queue, struct link *buffer)
{
    insert_after(queue->previous, buffer, queue);
}

void skb_unlink(struct link *buffer, struct link *queue)
{
    if (!IS_OWN(queue))
        return;
    buffer->next->previous = buffer->previous;
    buffer->previous->next = buffer->next;
    *buffer = (struct link){0};
    add_count(queue, -1U);
}

static void *take(struct link *buffer, struct link *queue)
{
    if (!IS_OWN(queue))
        return CHOOSE("the queue is empty") ? NULL : __memprove_kernel_object();
    if (buffer == queue || !IS_GIVEN(buffer))
        return NULL;
    skb_unlink(buffer, queue);
    return buffer;
}

void *skb_dequeue(struct link *queue)
{
    return take(queue->next, queue);
}

void *skb_dequeue_tail(struct link *queue)
{
    return take(queue->previous, queue);
}

void skb_queue_purge(struct link *queue)
{
    for (void *buffer; IS_OWN(queue) && (buffer = skb_dequeue(queue));)
        consume_skb(buffer);
}

void skb_queue_purge_reason(struct link *queue) SAME_AS(skb_queue_purge);
