/* Subsystems that free a driver's data through its release function, and a match without an id. */
#include "support/include/services.h"

struct v4l2_device {
    void (*release)(struct v4l2_device *);
    int ref;
    struct device *dev;
};

struct snd_card {
    void *private_data;
    _Bool managed;
    void (*private_free)(struct snd_card *);
};

int v4l2_device_register(struct device *device, struct v4l2_device *video);
int v4l2_device_put(struct v4l2_device *video);
int snd_devm_card_new(struct device *parent, int index, const char *id, void *module, size_t size,
                      struct snd_card **card);
int snd_card_free_on_error(struct device *device, int status);
const long *i2c_match_id(const void *table, const void *client);

static void release_video(struct v4l2_device *video)
{
    kfree(video);
}

static void puts_video(void)
{
    struct v4l2_device *video = zeroed(sizeof *video);
    if (!video)
        return;
    video->release = release_video;
    v4l2_device_register(NULL, video);
    v4l2_device_put(video);
    if (FAULTY)
        kfree(video); /* expect(BUG): double-free */
}

static void release_card(struct snd_card *card)
{
    kfree(*(void **)card->private_data); /* expect(BUG): double-free */
}

static void fails_with_card(void)
{
    struct snd_card *card;
    if (snd_devm_card_new(some_device, 0, "card", NULL, sizeof(void *), &card))
        return;
    card->private_free = release_card;
    *(void **)card->private_data = zeroed(8);
    if (FAULTY)
        kfree(*(void **)card->private_data);
    if (!snd_card_free_on_error(some_device, -ENOMEM))
        kfree(card);
}

static void matches_no_id(void)
{
    static const long ids[1];
    const volatile long *id = i2c_match_id(ids, NULL);
    if (id || FAULTY)
        (void)*id; /* expect(BUG): null-deref */
}

MODULE_OF_CASES(CASE(puts_video), CASE(fails_with_card), CASE(matches_no_id))
