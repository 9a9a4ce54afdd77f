/* Two nested loops over an array whose int length may be as large as an int gets. */
#include "../support/common.h"

int main(void)
{
    int count = input();
    if (count < 1)
        return 0;
    int *numbers = allocate(count * sizeof *numbers);
    for (int end = UNLESS_BUG(count - 1, count); end >= 0; end--) {
        for (int i = 1; i <= end; i++) {
            int right = numbers[i]; /* expect(BUG): out-of-bounds */
            if (numbers[i - 1] > right) {
                numbers[i] = numbers[i - 1];
                numbers[i - 1] = right;
            }
        }
    }
    free(numbers);
}
