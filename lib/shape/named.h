/* Shapes by name. */
#ifndef MSS_SHAPE_NAMED_H
#define MSS_SHAPE_NAMED_H

#include "mesh/mesh.h"

enum { MSS_MOST_DIMENSIONS = 5 };

struct mss_shape_maker;

typedef struct mss_named_shape {
    const char *name;
    const char *dimensions; /* As "D,L". */
    const char *meaning;    /* Of those, and their bounds. */
    size_t count;

    /* The rest is for named.c. Lengths come first among the dimensions. `make` gets them scaled,
     * and gives MSS_ERROR_ARGUMENT, with no message, if they are out of bounds. */
    size_t lengths;
    mss_status (*make)(struct mss_shape_maker *maker, const double *sizes);
} mss_named_shape;

/* Ends with an entry that has no name. */
extern const mss_named_shape mss_named_shapes[];

/* Fails with a message that gives `fault`, and then what the shape takes. */
mss_status mss_refuse_dimensions(mss_context *context, const mss_named_shape *shape,
                                 const char *fault);

mss_status mss_named_shape_create(mss_context *context, const mss_named_shape *shape,
                                  const double *dimensions, double scale, mss_mesh **mesh);

#endif
