/* Dates as text. */
#ifndef OCH_DATE_H
#define OCH_DATE_H

#include "core/base/base.h"

/* Whether the text is one date, with at most blanks around it. It gives the instant in microseconds
 * from 1970 in UTC, and drops any further digits. The form is
 *
 *   YYYY-MM-DD or YYYY/MM/DD [ space or T, HH:MM [:SS [.digits]] [ [space] zone ] ]
 *
 * where a zone is Z, UTC, or a sign and HH, HHMM or HH:MM. 24:00 is the day's end, and a leap
 * second counts as the start of the next minute. */
OCH_INTERNAL bool och_is_wholly_date(const uint8_t *at, const uint8_t *end, int64_t *instant);

#endif
