/* Faulty soups, each beside the clean one that it stands for. */
#ifndef MSS_TESTS_MESH_FAULTS_H
#define MSS_TESTS_MESH_FAULTS_H

#include "mesh/oracle.h"

typedef struct fault {
    void (*make)(soup *faulty, soup *clean);
    const char *warning; /* Words that a warning must have. */
    double tolerance;    /* Beyond that of rounding. */
} fault;

extern const fault faults[];
extern const int fault_count;

#endif
