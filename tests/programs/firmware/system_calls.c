/* The C library prints through the program's own _write.
 * flags: --target=thumbv7em-none-eabi
 * examines: _write
 * verdict(TOO_FAR): unknown
 * verdict(REENTRANT): unknown
 */
#define DATA (*(volatile unsigned *)0x40011004)

int puts(const char *text);

int _write(int file, const char *bytes, int count)
{
    for (int i = 0; i < count; i++)
        DATA = (unsigned)bytes[i];
#ifdef TOO_FAR
    DATA = (unsigned)bytes[count];
#endif
    return file ? count : -1;
}

#ifdef REENTRANT
int _write_r(void *thread, int file, const char *bytes, int count)
{
    return thread && file ? bytes[count] : -1;
}
#endif

int main(void)
{
    puts("ready");
    return 0;
}
