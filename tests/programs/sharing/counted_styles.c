/* Spans of text share styles, which count their users. */
#include "../support/common.h"

struct style {
    size_t users;
    int colour;
};

struct span {
    struct span *next;
    struct style *style;
};

static struct style *use(struct style *style)
{
    style->users++;
    return style;
}

static void leave(struct style *style)
{
    if (--style->users == 0) /* expect(UNCOUNTED): use-after-free */
        free(style);
}

static struct span *add(struct span *next, struct style *style)
{
    struct span *span = malloc(sizeof *span);
    if (!span)
        abort();
    *span = (struct span){next, style};
    return span;
}

static struct style *plain(void)
{
    struct style *style = calloc(1, sizeof *style);
    if (!style)
        abort();
    return use(style);
}

int main(void)
{
    struct span *text = add(NULL, plain());
    while (input()) {
        struct span *model = text;
        while (model->next && input())
            model = model->next;
#ifdef UNCOUNTED
        text = add(text, model->next ? model->style : plain());
#else
        text = add(text, input() ? use(model->style) : plain());
#endif
    }
    for (struct span *next; text; text = next) {
        next = text->next;
        leave(text->style);
        free(text);
    }
}
