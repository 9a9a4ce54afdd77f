/* Completes an image whose link the build does not tell in full. */
#ifndef PROJECT_LINK_INFER_H
#define PROJECT_LINK_INFER_H

#include "project/link/image.h"

/* Adds the files that the build may have linked beyond those that are known. */
void infer_missing_files(attempt *attempt, image *image);

#endif
