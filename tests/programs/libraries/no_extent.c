/* No size is enough for every content, so there is no proof unless buffers are taken as endless.
 * verdict: unknown
 * reason: nothing tells how much `cells`
 * options(UNSIZED): --unsized-arguments
 * verdict(UNSIZED): safe
 * condition(UNSIZED): enough valid memory
 */
int follow(const int *cells)
{
    return cells[cells[0]];
}
