#include "support/ranks.h"

#include <net/if.h>
#include <sched.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <unistd.h>

#include "support/program.h"

static bool is_before_version_5(void) {
    return shell("mpirun --version | grep -q 'Open MPI) [1-4]\\.'").status == 0;
}

static bool write_setting(const char *path, const char *text) {
    FILE *file = fopen(path, "w");
    if (!file)
        return false;
    fputs(text, file);
    return fclose(file) == 0;
}

/* Gives an ordinary user the right to make a network, under the same ids. */
static bool enter_user_namespace(void) {
    char user[64], group[64];
    snprintf(user, sizeof user, "%u %u 1", geteuid(), geteuid());
    snprintf(group, sizeof group, "%u %u 1", getegid(), getegid());
    return unshare(CLONE_NEWUSER) == 0 && write_setting("/proc/self/uid_map", user) &&
           write_setting("/proc/self/setgroups", "deny") &&
           write_setting("/proc/self/gid_map", group);
}

/* Moves this process to a network that has nothing but loopback. */
static bool enter_private_network(void) {
    if (unshare(CLONE_NEWNET) != 0 &&
        !(geteuid() != 0 && enter_user_namespace() && unshare(CLONE_NEWNET) == 0))
        return false;
    struct ifreq request = {.ifr_name = "lo", .ifr_flags = IFF_UP};
    int control = socket(AF_INET, SOCK_DGRAM, 0);
    bool up = ioctl(control, SIOCSIFFLAGS, &request) == 0;
    close(control);
    return up;
}

bool ranks_prepare(void) {
    if (access(TEST_PROGRAM "-mpi", X_OK) != 0 || shell("command -v mpirun").status != 0)
        return false;
    /* Open MPI 5 refuses loopback while there is another interface. */
    if (!is_before_version_5() && !enter_private_network())
        return false;
    shell_text("mkdir -p share/umdp && cp -r '%s/models' share/umdp && cp '%s-mpi' . && "
               "chmod -R a+rX .%s",
               TEST_SOURCE_DIR, TEST_PROGRAM, geteuid() == 0 ? " && chown nobody ." : "");
    return true;
}

/* mpirun is not for root, so in a container the ranks run as nobody. Open MPI keeps memory to the
 * end, which is no leak of ours. */
const char *ranks_launcher(Transport transport) {
    static char line[512];
    snprintf(
        line, sizeof line,
        "%s env TMPDIR=\"$PWD\" ASAN_OPTIONS=detect_leaks=0 HWLOC_COMPONENTS=-gl mpirun "
        "--oversubscribe --bind-to none %s --mca pml ob1 --mca btl self,%s -n",
        geteuid() == 0 ? "setpriv --reuid=nobody --regid=$(id -g nobody) --clear-groups" : "",
        is_before_version_5()
            ? "--mca plm isolated --mca ras ^slurm,gridengine --mca oob_tcp_if_include lo"
            : "--prtemca plm ssh --prtemca plm_ssh_agent false --prtemca ras ^slurm,gridengine",
        transport == OVER_LOOPBACK ? "tcp --mca btl_tcp_if_include lo" : "vader");
    return line;
}
