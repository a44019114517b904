/* Doubles as decimal text, the same in every locale. */
#ifndef OCH_NUMBER_H
#define OCH_NUMBER_H

#include "core/base/base.h"

/* Reads the decimal number that starts the text, correctly rounded, and returns its length, or 0
 * if there is none. The form is [+-] digits [. digits] [e [+-] digits], with a digit on either
 * side of the point. A minus may be U+2212. A number too large for a double gives an infinity. */
OCH_INTERNAL size_t och_number_read(const char *text, size_t size, double *value);

enum { OCH_NUMBER_SIZE = 32 };

/* Writes a finite double in the shortest form that reads back the same, with a terminator, and
 * returns the length. */
OCH_INTERNAL size_t och_number_write(double value, char text[OCH_NUMBER_SIZE]);

#endif
