/* The quotas that Linux's control groups put on this process, as Slurm and containers do. */
#ifndef MSS_BASE_CGROUP_H
#define MSS_BASE_CGROUP_H

/* Both look at versions 1 and 2, and at every group above the process's own. They yield HUGE_VAL
 * where there is no quota. `root` comes before /proc and /sys, and is empty except in tests. */
double mss_cgroup_cores(const char *root);
double mss_cgroup_memory(const char *root);

#endif
