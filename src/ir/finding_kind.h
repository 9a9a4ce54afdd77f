/* The checks and the kinds of finding: the vocabulary that front ends, analysis and reports
 * share. */
#ifndef IR_FINDING_KIND_H
#define IR_FINDING_KIND_H

typedef enum check {
    CHECK_DEREF = 1,
    CHECK_FREE = 2,
    CHECK_LEAK = 4,
    CHECK_OVERLAP = 8,
    CHECK_ASSERTION = 16,
    CHECK_CLEANUP = 32,
    CHECK_UNINIT = 64,
    CHECK_MEMBER = 128,
    CHECK_DEFAULT = CHECK_DEREF | CHECK_FREE | CHECK_LEAK | CHECK_OVERLAP | CHECK_ASSERTION,
} check;

typedef enum finding_kind {
    FINDING_NULL_DEREF,
    FINDING_USE_AFTER_FREE,
    FINDING_USE_AFTER_SCOPE,
    FINDING_OUT_OF_BOUNDS,
    FINDING_INVALID_DEREF,
    FINDING_DOUBLE_FREE,
    FINDING_INVALID_FREE,
    FINDING_LEAK,
    FINDING_OVERLAP,
    FINDING_ASSERTION,
    FINDING_NOT_FREED,
    FINDING_UNINIT,
    FINDING_INVALID_CAST,
    FINDING_KIND_COUNT
} finding_kind;

typedef struct finding_kind_info {
    const char *name;
    check check;
    unsigned cwe; /* the general class; a finding may carry a narrower one */
    const char *summary;
} finding_kind_info;

extern const finding_kind_info finding_kinds[FINDING_KIND_COUNT];

/* FINDING_KIND_COUNT if there is no such kind. */
finding_kind finding_kind_named(const char *name);

#endif
