/* Eight bytes hold two pointers only in a 32-bit program.
 * flags: -m32
 * flags(WIDE): -m64
 */
void *malloc(__SIZE_TYPE__ size);
void free(void *block);

int main(void)
{
    void **pair = malloc(8);
    if (pair)
        pair[1] = pair; /* expect(WIDE): out-of-bounds */
    free(pair);
}
