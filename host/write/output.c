#include "host/write/output.h"

#include "core/base.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

static kiln_code cannot_write(const char *name, int error) {
    return SYSTEM_ERROR("%s: cannot write: %s", name, strerror(error ? error : EIO));
}

static bool is_special(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode);
}

/* The path with its links followed, as far as it exists. */
static bool resolve(const char *path, char *resolved) {
    if (realpath(path, resolved))
        return true;
    const char *slash = strrchr(path, '/'), *file = slash ? slash + 1 : path;
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%.*s.", (int)(file - path), path);
    if (errno != ENOENT || !*file || !realpath(folder, resolved))
        return false;
    size_t used = strlen(resolved);
    errno = ENAMETOOLONG;
    return (size_t)snprintf(resolved + used, PATH_MAX - used, "/%s", file) < PATH_MAX - used;
}

bool same_file(const char *a, const char *b) {
    char first[PATH_MAX], second[PATH_MAX];
    return !is_special(a) && resolve(a, first) && resolve(b, second) && strcmp(first, second) == 0;
}

/* It lies beside the target, so that renaming it is atomic. Returns its descriptor, or -1. */
static int create_temporary(struct output *output) {
    struct stat old;
    if (!resolve(output->name, output->target))
        return -1;
    output->replaces = stat(output->target, &old) == 0;
    errno = EISDIR;
    if (output->replaces && (S_ISDIR(old.st_mode) || access(output->target, W_OK) != 0))
        return -1;
    uint64_t random = (uint64_t)(1e9 * clock_now()) ^ (uint64_t)getpid() << 40 ^ (uintptr_t)output;
    int folder = (int)(strrchr(output->target, '/') - output->target);
    snprintf(output->temporary, sizeof output->temporary, "%.*s/.kiln-%016llx.tmp", folder,
             output->target, (unsigned long long)random_next(&random));
    output->temporary[folder + 1] = '\0';
    int file = access("/proc/self/fd", F_OK) == 0
                   ? open(output->temporary, O_WRONLY | O_TMPFILE | O_CLOEXEC, 0666)
                   : -1;
    output->temporary[folder + 1] = '.';
    output->nameless = file >= 0;
    if (file < 0)
        file = open(output->temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (file >= 0 && output->replaces)
        fchmod(file, old.st_mode & 0777);
    return file;
}

kiln_code output_open(struct output *output, const char *path) {
    output->name = path;
    output->error = 0;
    output->temporary[0] = '\0';
    output->replaces = output->nameless = false;
    int file = is_special(path) ? open(path, O_WRONLY | O_CLOEXEC) : create_temporary(output);
    output->stream = file < 0 ? NULL : fdopen(file, "w");
    if (output->stream)
        return KILN_OK;
    int error = errno;
    if (file >= 0) {
        close(file);
        unlink(output->temporary);
    }
    return cannot_write(path, error);
}

kiln_code output_probe(const char *path) {
    struct output output;
    if (is_special(path))
        return access(path, W_OK) == 0 ? KILN_OK : cannot_write(path, errno);
    TRY(output_open(&output, path));
    output_abandon(&output);
    return KILN_OK;
}

void output_abandon(struct output *output) {
    if (!output->stream)
        return;
    fclose(output->stream);
    output->stream = NULL;
    if (output->temporary[0])
        unlink(output->temporary);
}

int output_write(const char *text, size_t length, void *context) {
    struct output *output = context;
    if (fwrite(text, 1, length, output->stream) == length)
        return 0;
    output->error = errno;
    return 1;
}

static bool give_name(const struct output *output) {
    char link[40];
    snprintf(link, sizeof link, "/proc/self/fd/%d", fileno(output->stream));
    return !output->nameless ||
           linkat(AT_FDCWD, link, AT_FDCWD, output->temporary, AT_SYMLINK_FOLLOW) == 0;
}

kiln_code output_commit(struct output *output) {
    /* Waiting for the disk matters only where a power cut could otherwise take the old file. */
    bool ok = !output->error && fflush(output->stream) == 0 && !ferror(output->stream) &&
              (!output->replaces || fsync(fileno(output->stream)) == 0) && give_name(output);
    int error = output->error ? output->error : errno;
    if (fclose(output->stream) != 0 && ok) {
        ok = false;
        error = errno;
    }
    output->stream = NULL;
    if (ok && output->temporary[0] && rename(output->temporary, output->target) != 0) {
        ok = false;
        error = errno;
    }
    if (!ok && output->temporary[0])
        unlink(output->temporary);
    return ok ? KILN_OK : cannot_write(output->name, error);
}

bool has_ending(const char *path, const char *ending) {
    const char *dot = strrchr(path, '.');
    return dot && strcasecmp(dot + 1, ending) == 0;
}
