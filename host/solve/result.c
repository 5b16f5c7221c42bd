#include "host/solve/result.h"

#include <fcntl.h>
#include <unistd.h>

double process_megabytes(const char *field) {
    char text[4096] = "";
    int file = open("/proc/self/status", O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return 0;
    const char *found = read(file, text, sizeof text - 1) > 0 ? strstr(text, field) : NULL;
    close(file);
    return found ? (double)strtol(found + strlen(field), NULL, 10) / 1024 : 0;
}

/* Not getrusage, whose peak may be that of the program that started this one. */
void result_stamp(kiln_result *result, double start) {
    result->peak_megabytes = process_megabytes("VmHWM:");
    result->seconds = clock_now() - start;
}
