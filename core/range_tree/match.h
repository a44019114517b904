/* Finding which of 64 little-endian numbers lie in a range: the inner loop of every query. */
#ifndef OCH_MATCH_H
#define OCH_MATCH_H

#include "core/base/base.h"

/* Bit i of the result says whether least <= number i <= most. Both fit the numbers' width, and
 * least <= most. */
OCH_INTERNAL uint64_t och_match_u8(const uint8_t *numbers, uint32_t least, uint32_t most);
OCH_INTERNAL uint64_t och_match_u16(const uint8_t *numbers, uint32_t least, uint32_t most);
OCH_INTERNAL uint64_t och_match_u32(const uint8_t *numbers, uint32_t least, uint32_t most);

#endif
