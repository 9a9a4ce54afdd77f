/* A report in the terms of the Competition on Software Verification. */
#ifndef REPORT_SVCOMP_H
#define REPORT_SVCOMP_H

#include "report/report.h"
#include "report/source.h"

typedef enum property_kind {
    PROPERTY_NONE,
    PROPERTY_MEMSAFETY,
    PROPERTY_MEMCLEANUP,
    PROPERTY_UNREACH_CALL,
} property_kind;

typedef struct property {
    property_kind kind;
    const char *specification; /* the text of its file */
    const char *entry;
    const char *forbidden_function; /* for unreach-call */
} property;

typedef struct witness_task {
    const property *property;
    string_list files, hashes; /* SHA-256 of each file, in hexadecimal */
    const char *data_model, *uuid, *creation_time;
} witness_task;

/* The confirmed finding that violates the property soonest, or NULL. */
const finding *find_violation(const report *report, const property *property);
/* "TRUE", "FALSE(valid-deref)" and the like, or "UNKNOWN". */
const char *competition_answer(const report *report, const property *property);
/* A violation witness, or without a violation a correctness witness, in format 2.0. */
void write_witness(text *out, const finding *violation, const witness_task *task, sources *sources);

#endif
