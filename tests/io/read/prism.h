/* One solid in every mesh format: an L-shaped prism, whose two ends are concave. */
#ifndef MSS_TESTS_IO_READ_PRISM_H
#define MSS_TESTS_IO_READ_PRISM_H

#include "fixture.h"

#define PRISM_VOLUME 4.5
enum { PRISM_TRIANGLES = 20 };

fixture prism_ascii_stl(void);
fixture prism_binary_stl(const char *header);
fixture prism_obj(void);
fixture prism_off(void);
fixture prism_ascii_ply(void);

/* With the faces first, other elements and properties all round, and coordinates of `size` bytes.
 */
fixture prism_binary_ply(bool big_endian, size_t size);

#endif
