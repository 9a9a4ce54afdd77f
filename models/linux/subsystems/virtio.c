/* Virtio. The device's configuration and its answers hold any values. A request that was added to a
 * queue is a row, which calls the queue's callback until the driver has taken the request back. */
#include "linux/subsystems/contract.h"

#define CALLBACK(queue) HIDDEN(queue, 1)

unsigned char virtio_cread8(void)
{
    return (unsigned char)memprove_input("the device's configuration", 8, 0);
}

unsigned short virtio_cread16(void)
{
    return (unsigned short)memprove_input("the device's configuration", 16, 0);
}

unsigned virtio_cread32(void)
{
    return (unsigned)memprove_input("the device's configuration", 32, 0);
}

/* The header's version calls into the transport, which would count as code that may change
 * anything.
 */
void virtio_device_ready(void *device)
{
    memprove_check_read(device, 1);
}

static void *new_queue(void *device, void *callback)
{
    void *queue = __memprove_kernel_object();
    SET(void *, queue, "virtqueue.vdev", device);
    CALLBACK(queue) = callback;
    return queue;
}

/* Since Linux 6.11, the callbacks are members of structs. */
int virtio_find_vqs(void *device, unsigned count, void **queues, char *callbacks)
{
    size_t size = __memprove_size("virtqueue_info");
    if (FAILS("virtio_find_vqs fails"))
        return __memprove_kernel_error("virtio_find_vqs");
    for (unsigned i = 0; i < count; i++)
        queues[i] =
            new_queue(device, size ? GET(void *, callbacks + i * size, "virtqueue_info.callback")
                                   : ((void **)callbacks)[i]);
    return 0;
}

void *virtio_find_single_vq(void *device, void *callback)
{
    if (FAILS("virtio_find_single_vq fails"))
        return ERR_PTR(__memprove_kernel_error("virtio_find_single_vq"));
    return new_queue(device, callback);
}

/* The device may write to the buffer from now on. */
static void give_for_writing(void *entry)
{
    void *buffer = SCATTERED_BUFFER(entry);
    size_t size = GET(unsigned, entry, "scatterlist.length");
    if (IS_GIVEN(buffer))
        memprove_fill_arbitrary(buffer, size);
    else if (CHOOSE("what the device writes matters"))
        memprove_unsupported("a virtio device writes to a scatterlist that was not given a buffer");
}

static void announce_answer(struct callback *request)
{
    memprove_assume(IS_OWN(CALLBACK(request->key)));
    memprove_note_step("the device has answered a request");
    CALL_ON(CALLBACK(request->key), request->key);
}

static int add_request(void *queue, void *token)
{
    if (CHOOSE("the queue is full"))
        return __memprove_kernel_error("virtqueue_add");
    ADD_CALLBACK(announce_answer, queue, token, .traits = IS_EVENT);
    return 0;
}

int virtqueue_add_sgs(void *queue, void **lists, unsigned sent, unsigned received, void *token)
{
    for (unsigned i = sent; i < sent + received; i++)
        give_for_writing(lists[i]);
    return add_request(queue, token);
}

int virtqueue_add_inbuf(void *queue, char *list, unsigned count, void *token)
{
    for (unsigned i = 0; i < count; i++)
        give_for_writing(list + i * __memprove_size("scatterlist"));
    return add_request(queue, token);
}

int virtqueue_add_outbuf(void *queue, UNUSED void *list, UNUSED unsigned count, void *token)
{
    return add_request(queue, token);
}

struct answer {
    void *queue, *token;
};

static void take_if_chosen(struct callback *request, void *state)
{
    struct answer *answer = state;
    if (IS_GIVEN(answer->token) || !ARE_SAME(request->key, answer->queue) ||
        !CHOOSE("this request is answered"))
        return;
    answer->token = request->first;
    __memprove_cancel_row(request);
}

/* The core passes on any length that the device reports. */
void *virtqueue_get_buf(void *queue, unsigned *length)
{
    struct answer answer = {.queue = queue};
    __memprove_each_callback(announce_answer, take_if_chosen, &answer);
    if (!IS_GIVEN(answer.token))
        return NULL;
    *length = (unsigned)memprove_input("the length of the answer", 32, 0);
    return answer.token;
}

void *virtqueue_detach_unused_buf(void *queue)
{
    struct callback *request = __memprove_find_callback(announce_answer, queue);
    void *token = request ? request->first : NULL;
    if (request)
        __memprove_cancel_row(request);
    return token;
}
