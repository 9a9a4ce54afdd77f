/* A table whose only accessor is static. */
static int cells[4];

static int read_cell(unsigned index)
{
    return cells[index]; /* expect(BUG): out-of-bounds */
}

int first_cell(void)
{
    return read_cell(0);
}
