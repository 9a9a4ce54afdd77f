/* What the caller of a library does with a block that the library has given it to own. */
void free(void *block);

void __memprove_client_free(void *block)
{
    free(block);
}
