#include "host/check/verdict.h"

#include "host/model/text.h"

#include <stdarg.h>
#include <stdio.h>

void fault(struct faults *faults, const char *format, ...) {
    char text[FAULT_BYTES];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (faults->count < SHOWN_FAULTS)
        text_harmless(faults->text[faults->count], FAULT_BYTES, text);
    faults->count++;
}

kiln_code faults_refuse(const struct faults *faults, const char *file) {
    if (faults->count == 0)
        return KILN_OK;
    return BAD_INPUT("%s: %s%s", file, faults->text[0],
                     faults->count > 1 ? "; kiln check lists the other faults" : "");
}
