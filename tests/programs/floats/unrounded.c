/* x87 and fused multiply-add keep digits that a double lacks, so a result may be either neighbour.
 * flags(X87): -m32
 * verdict(X87): unknown
 * flags(FUSED): -mfma
 * verdict(FUSED): unknown
 * flags(HARMLESS): -m32
 * flags(EXACT): -m32
 */
int main(void)
{
    char cells[2] = {0};
    volatile double tenth = 0.1, ten = 10;
#if defined HARMLESS
    cells[(int)(tenth * ten * 1.5)] = 1;
#elif defined EXACT
    cells[(int)(ten * ten - 98)] = 1; /* expect(EXACT): out-of-bounds */
#else
    if (tenth * ten - 1 > 0)
        cells[(int)ten] = 1;
#endif
    return cells[0];
}
