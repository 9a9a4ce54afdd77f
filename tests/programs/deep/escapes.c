/* Plain characters are checked against the end of the buffer, but escapes are not. It takes ninety
 * of them in a row, each of four bytes that must be right. */
/* options: --search exact */
#include <ctype.h>
#include <stdio.h>

int main(void)
{
    unsigned char line[600];
    char decoded[90];
    size_t count = fread(line, 1, sizeof line, stdin), used = 0;
    for (size_t at = 0; at < count;) {
        if (line[at] != '\\') {
            if (used >= 4)
                return 1;
            decoded[used++] = (char)line[at++];
        } else if (count - at >= 4 && line[at + 1] == 'x' && isxdigit(line[at + 2]) && isxdigit(line[at + 3])) {
            decoded[used++] = (char)(line[at + 2] ^ line[at + 3]); /* expect: out-of-bounds */
            at += 4;
        } else {
            return 1;
        }
    }
    return used && decoded[0] == '#';
}
