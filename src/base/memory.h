/* How much memory this process can have. */
#ifndef BASE_MEMORY_H
#define BASE_MEMORY_H

#include <stdint.h>

/* In bytes: the least of the machine's memory, the control groups' and the process's limit. */
uint64_t memory_limit(void);

/* The least limit of the control groups that the file `membership` lists, as /proc/self/cgroup
 * does, and of the groups above them. They are mounted at `mount`. UINT64_MAX if there is none. */
uint64_t memory_limit_of_groups(const char *membership, const char *mount);

#endif
