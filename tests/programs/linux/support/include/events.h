/* A tracepoint, as the kernel's headers define one when it is compiled out. */
static inline void trace_frame_sent(const char *frame, int length)
{
}

static inline _Bool trace_frame_sent_enabled(void)
{
    return 0;
}
