/* The objects by which video and sound drivers hold their devices together. Each has a release that
 * frees the driver's own data, so a guess in their place would show leaks and double frees. */
#include "counted_object.h"

int v4l2_device_register(void *device, void *video)
{
    SET(int, video, "v4l2_device.ref", 1);
    SET(void *, video, "v4l2_device.dev", device);
    if (HAS("v4l2_device.subdevs")) {
        void **head = (void **)AT(video, "v4l2_device.subdevs");
        head[0] = head[1] = (void *)head;
    }
    if (IS_GIVEN(device) && !IS_OWN(GET(void *, device, "device.driver_data")))
        SET(void *, device, "device.driver_data", video);
    return 0;
}

void v4l2_device_disconnect(void *video)
{
    void *device = GET(void *, video, "v4l2_device.dev");
    if (IS_GIVEN(device) && IS_OWN(GET(void *, device, "device.driver_data")) &&
        GET(void *, device, "device.driver_data") == video)
        SET(void *, device, "device.driver_data", NULL);
    SET(void *, video, "v4l2_device.dev", NULL);
}

int v4l2_device_put(void *video)
{
    int count = GET(int, video, "v4l2_device.ref") - 1;
    SET(int, video, "v4l2_device.ref", count);
    void (*release)(void *) = GET(void *, video, "v4l2_device.release");
    if (!count && IS_OWN(video) && release)
        release(video);
    return !count;
}

int snd_card_new(void *parent, UNUSED int index, UNUSED const char *id, UNUSED void *module,
                 int size, void **result)
{
    size_t area = size > 0 ? (size_t)size : 0;
    void *card = *result = __kmalloc(AREA_OFFSET("snd_card") + area, GFP_ZERO);
    if (!card)
        return -ENOMEM;
    __memprove_populate("snd_card", card);
    SET(void *, card, "snd_card.dev", parent);
    SET(void *, card, "snd_card.private_data", area ? AREA(card, "snd_card") : NULL);
    SET(void *, card, "snd_card.private_free", NULL);
    return 0;
}

/* The card that the device manages, until it is freed. */
static void *managed_card;

static void release_card(void *card)
{
    void (*release)(void *) = GET(void *, card, "snd_card.private_free");
    if (release)
        release(card);
}

static void release_managed_card(void *card)
{
    if (managed_card == card) {
        managed_card = NULL;
        release_card(card);
    }
}

/* The memory of a managed card stays until the device goes. */
int snd_card_free(void *card)
{
    if (!IS_OWN(card))
        return 0;
    if (GET(bool, card, "snd_card.managed")) {
        release_managed_card(card);
        return 0;
    }
    release_card(card);
    kfree(card);
    return 0;
}

int snd_card_free_when_closed(void *card) SAME_AS(snd_card_free);

static void free_managed_card(void *card)
{
    release_managed_card(card);
    kfree(card);
}

int snd_devm_card_new(void *parent, int index, const char *id, void *module, int size,
                      void **result)
{
    if (snd_card_new(parent, index, id, module, size, result))
        return -ENOMEM;
    SET(bool, *result, "snd_card.managed", 1);
    managed_card = *result;
    *result = __memprove_manage(*result, free_managed_card);
    return *result ? 0 : -ENOMEM;
}

int snd_card_free_on_error(UNUSED void *device, int status)
{
    if (status && managed_card)
        release_managed_card(managed_card);
    return status;
}
