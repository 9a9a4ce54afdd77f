/* Lists of lists of lists. The twin forgets the innermost ones. */
#include "../support/list.h"

struct row {
    struct row *next;
    struct item *items;
};

struct sheet {
    struct row *rows;
    struct sheet *next;
};

int main(void)
{
    struct sheet *book = NULL;
    while (input()) {
        struct sheet *sheet = allocate(sizeof *sheet);
        *sheet = (struct sheet){NULL, book};
        book = sheet;
        while (input()) {
            struct row *row = allocate(sizeof *row);
            *row = (struct row){sheet->rows, NULL};
            sheet->rows = row;
            while (input())
                row->items = prepend(row->items, 0);
        }
    }
    while (book) {
        struct sheet *sheet = book;
        book = book->next;
        while (sheet->rows) {
            struct row *row = sheet->rows;
            sheet->rows = row->next;
#ifndef BUG
            free_list(row->items);
#endif
            free(row); /* expect(BUG): leak */
        }
        free(sheet);
    }
}
