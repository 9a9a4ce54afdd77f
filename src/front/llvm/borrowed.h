/* Small functions that the program only declares, taken from source files that its platform finds.
 * Running one is exact where a default would guess. They count as part of the platform's headers.
 */
#ifndef FRONT_LLVM_BORROWED_H
#define FRONT_LLVM_BORROWED_H

#include "front/llvm/linker.h"

/* After the request's files are linked and the models are indexed, and before one is opened. A file
 * that does not compile is left out. */
void borrow_functions(linker *linker);

#endif
