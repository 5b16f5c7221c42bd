/* kiln away from its checkout. */
#include "tests/support/shell.h"

#ifdef __SANITIZE_ADDRESS__ /* such a build is not one to install */
TestSuite(package, .disabled = true);
#else
TestSuite(package, .init = enter_scratch, .fini = leave_scratch);
#endif

#define PLANNED "optimal, L_max 25"
#define COPY_EXAMPLES "cp -r $SOURCE/examples . && "

Test(package, the_library_exports_its_header_and_nothing_else) {
    EXPECT_RUN(0, "same",
               "diff <(nm -D --defined-only $BUILD/libkiln.so | awk '{ print $3 }' | sort) "
               "<(grep KILN_API $SOURCE/include/kiln.h | grep -o 'kiln_[a-z_]*(' | tr -d '(' | "
               "sort) && echo same");
}

Test(package, an_installed_tree_can_be_moved_and_built_against) {
    EXPECT_RUN(0, "verified optimal",
               "cmake --install $BUILD --prefix first && mv first usr && "
               "usr/bin/kiln solve usr/share/doc/kiln/data/example.txt --proof p && "
               "usr/bin/kiln-verify usr/share/doc/kiln/data/example.txt p");
    EXPECT_RUN(0, PLANNED,
               COPY_EXAMPLES
               "cmake -S examples -B b -DCMAKE_PREFIX_PATH=$PWD/usr && cmake --build b && b/plan");
    EXPECT_RUN(0, PLANNED,
               "export PKG_CONFIG_PATH=$(echo $PWD/usr/lib*/pkgconfig) LD_LIBRARY_PATH=$(echo "
               "$PWD/usr/lib*) && "
               "cc -std=c99 -Wall -Wextra -Werror examples/plan.c $(pkg-config --cflags --libs "
               "kiln) && ./a.out");
    EXPECT_RUN(
        0, "--time-limit",
        "MANWIDTH=100 man --warnings -l usr/share/man/man1/*.1 2>warnings && test ! -s warnings");
}

Test(package, the_deb_solves_the_example) {
    EXPECT_RUN(0, "coinor-libclp1",
               "cpack --config $BUILD/CPackConfig.cmake -B . >/dev/null && dpkg-deb --field "
               "kiln_*.deb Depends | grep -v mpi");
    EXPECT_RUN(0, "status       optimal",
               "dpkg-deb --extract kiln_*.deb root && root/usr/bin/kiln solve "
               "root/usr/share/doc/kiln/data/example.txt");
}

/* The working tree as a repository of its own, so that the test sees what is not committed yet. */
#define REPOSITORY                                                                                 \
    "mkdir origin && git -C $SOURCE ls-files -coz --exclude-standard | tar -C $SOURCE --null "     \
    "--ignore-failed-read -T - -c | "                                                              \
    "tar -C origin -x && git -C origin init -qb main && git -C origin add . && "                   \
    "git -C origin -c user.name=test -c user.email=test@example.invalid commit -qm test && "

/* As on a machine with no nvcc. */
Test(package, a_clone_runs_with_one_command) {
    EXPECT_RUN(0, "status       optimal",
               REPOSITORY "git clone -q file://$PWD/origin clone && cd clone && "
                          "CUDACXX=/absent tools/run solve data/example.txt 2>/dev/null | sed -n "
                          "'1s/^batch.*/starts clean/p; /status/p' | grep -A1 'starts clean'");
}

Test(package, a_project_can_fetch_it) {
    EXPECT_RUN(0, PLANNED,
               REPOSITORY COPY_EXAMPLES
               "cmake -S examples -B b -G Ninja -DKILN_GIT=file://$PWD/origin "
               "-DKILN_CUDA=OFF && cmake --build b --target plan && b/plan");
}
