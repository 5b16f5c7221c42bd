/* UTF-8. */
#ifndef KILN_HOST_MODEL_TEXT_H
#define KILN_HOST_MODEL_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Decodes one character. Returns its length in bytes, or 0 if the bytes are no UTF-8. */
int text_decode(const char *text, size_t length, uint32_t *character);
/* How many bytes from the start are UTF-8. */
size_t text_valid(const char *text, size_t length);
/* Whether a character steers a terminal or the direction of text, where it should be seen. */
bool text_is_control(uint32_t character);
/* Whether a CSV cell needs an apostrophe in front: to stay text in a spreadsheet, to keep blanks at
 * its ends, or because it would otherwise lose an apostrophe of its own when it is read. */
bool text_needs_guard(const char *text);
/* The bytes of the blank that the text starts with, or 0. Spreadsheets know several blanks. */
size_t text_blank(const char *text, const char *end);
/* The length without blanks at the end. */
size_t text_trimmed(const char *text, size_t length);
/* Copies as much as fits, with control characters and broken bytes written as escapes. */
void text_harmless(char *to, size_t room, const char *from);

#endif
