/* Starting umdp-mpi on this machine alone, from a scratch folder. */
#ifndef TESTS_SUPPORT_RANKS_H
#define TESTS_SUPPORT_RANKS_H

#include <stdbool.h>

/* False if umdp-mpi or mpirun is missing, or cannot be kept to loopback. Otherwise the folder gets
 * a copy of the program, with the bundled models, and is opened to the user that mpirun will run
 * as. */
bool ranks_prepare(void);

typedef enum {
    OVER_SHARED_MEMORY,
    OVER_LOOPBACK,
} Transport;

/* The start of a shell line, to be followed by the number of ranks and "./umdp-mpi ...". */
const char *ranks_launcher(Transport transport);

#endif
