/* Turns C sources and LLVM bitcode into one program, linked with the models that it needs. */
#ifndef FRONT_LLVM_LOAD_H
#define FRONT_LLVM_LOAD_H

#include "base/limits.h"
#include "base/text.h"
#include "front/llvm/symbols.h"
#include "ir/ir.h"

typedef struct source_unit {
    const char *path;      /* .c, .i, .bc or .ll */
    const char *directory; /* where clang runs and a relative path starts; NULL for here */
    const char *const *flags;
    uint32_t flag_count;
} source_unit;

typedef struct load_request {
    const source_unit *units;
    uint32_t unit_count;
    const char *clang;         /* NULL: $MEMPROVE_CLANG, else clang-19 on the PATH */
    const struct store *cache; /* for what clang writes; may be NULL */
    limits limits;
    unsigned checks;                 /* of ir/finding_kind.h; some need code of their own */
    const struct platform *platform; /* that the files may be for; see platform.h. May be NULL */
    const symbol_change *changes;    /* made in this order, before the link */
    uint32_t change_count;
    file_summary *summary;  /* if not NULL, it gets the summary of the first unit */
    bool has_library_entry; /* the user asks for an entry that is no main and no fuzz target */
    bool is_only_read;      /* it will not run, so it needs no client and no promises */
} load_request;

typedef enum load_status { LOAD_OK, LOAD_BAD_INPUT, LOAD_TIMEOUT } load_status;

/* Fills a zeroed program and finishes it. The caller frees it with ir_free, whatever the status.
 * On bad input, `error` gets the cause, with clang's messages if there are any. */
load_status load_llvm_program(const load_request *request, ir_program *program, text *error);

#endif
