/* A harness calls a static function of another file by CBMC's name for it.
 * files: support/small-table.c
 * options: --entry harness
 */
int __CPROVER_file_local_small_table_c_read_cell(unsigned index);

void harness(void)
{
    unsigned index;
#ifdef BUG
    __CPROVER_assume(index <= 4);
#else
    __CPROVER_assume(index < 4);
#endif
    __CPROVER_assert(__CPROVER_file_local_small_table_c_read_cell(index) == 0, "all cells are 0");
}
