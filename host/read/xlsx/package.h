/* A zip archive of XML parts, as a workbook is, through libzip and Expat. */
#ifndef KILN_HOST_READ_PACKAGE_H
#define KILN_HOST_READ_PACKAGE_H

#include "host/read/source.h"

#include <zip.h>

enum { MAX_UNZIPPED_MEGABYTES = 512, MAX_XML_DEPTH = 64, MAX_XML_TEXT = 1 << 20, PART_BYTES = 200 };

struct package {
    zip_t *zip;
    size_t unzipped; /* bytes so far, of all parts */
};

/* Names come without their namespace prefix. `text` is what lies since the last tag. */
struct xml_handler {
    kiln_code (*open)(void *context, const char *name, const char **attributes);
    kiln_code (*close)(void *context, const char *name, const char *text);
};

/* The source has to outlive the package, which needs closing even if this fails. */
kiln_code package_open(struct package *package, const struct source *source);
void package_close(struct package *package);
bool package_has(const struct package *package, const char *part);
kiln_code package_parse(struct package *package, const char *part,
                        const struct xml_handler *handler, void *context);
/* "" if it is absent. */
const char *xml_attribute(const char **attributes, const char *name);
bool xml_is_true(const char **attributes, const char *name);
/* The part that a relationship of the part `from` leads to; "" is the package itself. */
void part_resolve(char part[PART_BYTES], const char *from, const char *target);
/* The part that holds another's relationships. */
void part_of_relationships(char part[PART_BYTES], const char *of);

#endif
