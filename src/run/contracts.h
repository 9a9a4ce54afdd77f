/* A library's contracts in the course of a run: those of memprove.yml are checked before anything
 * is verified, and --contracts prints them all instead of verifying. */
#ifndef RUN_CONTRACTS_H
#define RUN_CONTRACTS_H

#include "project/project.h"
#include "run/program_run.h"

/* Both return NULL, or the first mistake under `contracts`. For a program, the library's interface
 * must be open if it has one. */
const char *check_project_contracts(const project *project);
const char *check_program_contracts(program_run *run);

/* In a program's worker: sends a block of YAML for each contract, with this tag. */
void send_contracts(program_run *run, int tag);
/* Joins the blocks of all programs into one memprove.yml. Returns false after telling why. */
bool print_contracts(const options *options, const string_list *blocks, arena *arena);

#endif
