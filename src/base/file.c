#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/error.h"
#include "base/limits.h"
#include "base/text.h"
#include "umdp/text.h"

enum {
    FIRST_READ = 65536,
    PATIENCE_MILLISECONDS = 50, /* with a pipe, between looks at the cancel flag */
    TEMPORARY_NAMES = 10000,    /* tried in turn, as other writers and crashes may hold some */
};

/* Reports errno. */
static bool fail(umdp_error *error, const char *path, const char *action) {
    if (errno == ENOMEM)
        error_no_memory(error);
    else
        error_set(error, UMDP_IO_FAILED, "cannot %s: %s", action, strerror(errno));
    snprintf(error->file, sizeof error->file, "%s", path);
    return false;
}

static bool refuse_size(umdp_error *error, const char *path, size_t max_bytes) {
    bool whole = max_bytes > 0 && max_bytes % (1U << 20) == 0;
    error_set(error, UMDP_PAST_LIMIT, "the file is larger than the limit of %zu %s",
              whole ? max_bytes >> 20 : max_bytes, whole ? "MiB" : "bytes");
    snprintf(error->file, sizeof error->file, "%s", path);
    return false;
}

/* Pipes and devices state no size, so the limit is also checked while reading. */
static bool read_bytes(int file, const char *path, size_t max_bytes, char **bytes, size_t *size,
                       umdp_progress *progress, umdp_error *error) {
    struct stat status;
    if (fstat(file, &status) != 0)
        return fail(error, path, "read");
    size_t stated = S_ISREG(status.st_mode) ? (size_t)status.st_size : 0, capacity = 0;
    while (stated <= max_bytes && *size <= max_bytes) {
        if (*size == capacity) {
            capacity = capacity ? 2 * capacity : stated + FIRST_READ;
            capacity = capacity > max_bytes ? max_bytes + 1 : capacity;
            char *larger = realloc(*bytes, capacity);
            if (!larger)
                return fail(error, path, "read");
            *bytes = larger;
        }
        if (!progress_continue(progress, error))
            return false;
        if (poll(&(struct pollfd){file, POLLIN, 0}, 1, PATIENCE_MILLISECONDS) <= 0)
            continue;
        ssize_t count = read(file, *bytes + *size, capacity - *size);
        if (count == 0)
            return true;
        if (count > 0)
            *size += (size_t)count;
        else if (errno != EINTR && errno != EAGAIN)
            return fail(error, path, "read");
    }
    return refuse_size(error, path, max_bytes);
}

const char *path_base(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

char *file_read_open(int file, const char *name, size_t max_bytes, size_t *size,
                     umdp_progress *progress, umdp_error *error) {
    char *bytes = NULL;
    *size = 0;
    if (read_bytes(file, name, max_bytes, &bytes, size, progress, error))
        return bytes;
    free(bytes);
    return NULL;
}

char *file_read_bytes(const char *path, size_t max_bytes, size_t *size, umdp_progress *progress,
                      umdp_error *error) {
    int file = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
    if (file < 0) {
        fail(error, path, "read");
        return NULL;
    }
    char *bytes = file_read_open(file, path, max_bytes, size, progress, error);
    close(file);
    return bytes;
}

char *file_read_text(const char *path, size_t max_bytes, umdp_error *error) {
    size_t size;
    char *bytes = file_read_bytes(path, max_bytes, &size, NULL, error);
    char *text = bytes ? text_decode(path, bytes, size, error) : NULL;
    free(bytes);
    return text;
}

char *umdp_text_read(const char *path, umdp_error *error) {
    return file_read_text(path, LIMIT_MODEL_BYTES, error);
}

bool file_holds(const char *path, const char *text) {
    umdp_error unread;
    char *held = path ? umdp_text_read(path, &unread) : NULL;
    bool holds = held && text_same(held, text);
    free(held);
    return holds;
}

/* Names for a descriptor that is already open, which may well lead to a regular file. Returns
 * that descriptor, or −1. */
static int named_descriptor(const char *path) {
    if (strncmp(path, "/dev/fd/", strlen("/dev/fd/")) == 0)
        return (int)strtol(path_base(path), NULL, 10);
    return strcmp(path, "/dev/stdout") == 0   ? STDOUT_FILENO
           : strcmp(path, "/dev/stderr") == 0 ? STDERR_FILENO
                                              : -1;
}

/* Unlike mkstemp, leaves the permissions to the umask. */
static int create_temporary(OutputFile *output) {
    const char *slash = strrchr(output->path, '/');
    int folder = slash ? (int)(slash + 1 - output->path) : 0;
    for (int attempt = 0; attempt < TEMPORARY_NAMES; attempt++) {
        char *name;
        if (asprintf(&name, "%.*s.umdp-%ld-%d.tmp", folder, output->path, (long)getpid(), attempt) <
            0)
            return -1;
        int file = open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (file >= 0) {
            output->temporary = name;
            return file;
        }
        int cause = errno;
        free(name);
        errno = cause;
        if (cause != EEXIST)
            break;
    }
    return -1;
}

/* A link keeps pointing at the file, a file keeps its permissions, and a pipe or device, which a
 * rename would destroy, is written in place. */
static int open_descriptor(OutputFile *output, const char *path) {
    struct stat status;
    bool exists = stat(path, &status) == 0;
    if (!exists && (errno != ENOENT || !path[0]))
        return -1;
    bool in_place = exists && (!S_ISREG(status.st_mode) || named_descriptor(path) >= 0);
    output->path = exists && !in_place ? realpath(path, NULL) : strdup(path);
    if (!output->path)
        return -1;
    if (in_place && named_descriptor(path) >= 0) /* opening a pipe anew would wait for a reader */
        return fcntl(named_descriptor(path), F_DUPFD_CLOEXEC, 0);
    if (in_place)
        return open(path, O_WRONLY | O_APPEND | O_CLOEXEC | O_NOCTTY);
    if (exists && access(path, W_OK) != 0)
        return -1;
    int file = create_temporary(output);
    if (file >= 0 && exists)
        fchmod(file, status.st_mode & 0777); /* some file systems have no permissions to keep */
    return file;
}

bool output_open(OutputFile *output, const char *path, umdp_error *error) {
    *output = (OutputFile){0};
    int file = open_descriptor(output, path);
    output->stream = file >= 0 ? fdopen(file, "w") : NULL;
    if (output->stream)
        return true;
    fail(error, path, "write");
    if (file >= 0)
        close(file);
    output_discard(output);
    return false;
}

static bool finish_writing(OutputFile *output) {
    if (fflush(output->stream) != 0)
        return false;
    if (ferror(output->stream)) {
        /* The stream does not keep the cause of an earlier failure: one more write finds it. */
        errno = EIO;
        if (output->temporary && fputc('\n', output->stream) != EOF)
            fflush(output->stream);
        return false;
    }
    if (output->temporary && fsync(fileno(output->stream)) != 0 && errno != EINVAL)
        return false;
    FILE *stream = output->stream;
    output->stream = NULL;
    return fclose(stream) == 0;
}

bool output_commit(OutputFile *output, umdp_error *error) {
    bool ok = finish_writing(output) &&
              (!output->temporary || rename(output->temporary, output->path) == 0);
    if (ok) {
        free(output->temporary);
        output->temporary = NULL;
    } else {
        fail(error, output->path, "write");
    }
    output_discard(output);
    return ok;
}

void output_discard(OutputFile *output) {
    if (output->stream)
        fclose(output->stream);
    if (output->temporary)
        unlink(output->temporary);
    free(output->path);
    free(output->temporary);
    *output = (OutputFile){0};
}

bool file_write_text(const char *path, const char *text, umdp_error *error) {
    OutputFile output;
    if (!output_open(&output, path, error))
        return false;
    fputs(text, output.stream);
    return output_commit(&output, error);
}
