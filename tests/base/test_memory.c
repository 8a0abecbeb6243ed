/* The memory that control groups allow, on trees made for the purpose. */
#include "base/memory.h"
#include "support/program.h"

static uint64_t limit_for(const char *membership) {
    scratch_write("membership", membership);
    return memory_limit_of_groups("membership", "groups");
}

static void a_job_limits_its_tasks(void **state) {
    (void)state;
    shell_text("mkdir -p groups/slurm/job/task groups/other");
    scratch_write("groups/slurm/memory.max", "9000\n");
    scratch_write("groups/slurm/job/memory.max", "4000\n");
    scratch_write("groups/slurm/job/task/memory.max", "max\n");
    assert_int_equal(limit_for("0::/slurm/job/task\n"), 4000);
    assert_int_equal(limit_for("0::/other\n"), UINT64_MAX);
    assert_int_equal(memory_limit_of_groups("absent", "groups"), UINT64_MAX);
}

static void version_one_has_a_tree_for_memory(void **state) {
    (void)state;
    shell_text("mkdir -p groups/memory/job groups/memory/small");
    scratch_write("groups/memory/memory.limit_in_bytes", "7000\n");
    scratch_write("groups/memory/job/memory.limit_in_bytes", "5000\n");
    scratch_write("groups/memory/small/memory.limit_in_bytes", "1000\n");
    assert_int_equal(limit_for("5:cpu:/small\n4:memory:/job\n0::/\n"), 5000);
    /* A container sees its own group as the root. */
    assert_int_equal(limit_for("4:memory:/docker/7f3a\n"), 7000);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(a_job_limits_its_tasks),
        scratch_test(version_one_has_a_tree_for_memory),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
