/* The images that a driver loads into its device. One is a file of any size and contents, in a
 * block of its own that lasts until it is released. */
#include "kernel.h"

/* The kernel refuses an empty file. */
int request_firmware(void **result)
{
    *result = NULL;
    if (FAILS("request_firmware fails"))
        return __memprove_kernel_error("request_firmware");
    size_t size = (size_t)memprove_input("the size of the firmware", 30, 0);
    memprove_assume(size > 0);
    void *image = memprove_allocate(__memprove_size("firmware"), 8, MEMPROVE_ZEROED);
    SET(size_t, image, "firmware.size", size);
    SET(void *, image, "firmware.data",
        memprove_allocate(size, 8, MEMPROVE_ARBITRARY | MEMPROVE_NOT_FREEABLE));
    *result = image;
    return 0;
}

int request_firmware_direct(void **result) SAME_AS(request_firmware);
int firmware_request_nowarn(void **result) SAME_AS(request_firmware);
int firmware_request_platform(void **result) SAME_AS(request_firmware);

void release_firmware(void *image)
{
    if (!IS_OWN(image))
        return;
    if (IS_OF_KIND(image, MEMPROVE_IS_LIVE))
        kvfree(GET(void *, image, "firmware.data"));
    kfree(image);
}
