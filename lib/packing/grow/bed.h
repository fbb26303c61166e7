/* Grains in a container while they are being packed. Lengths are in a unit near the typical grain's
 * diameter, so that floats can hold the distances between neighbours. */
#ifndef MSS_PACKING_GROW_BED_H
#define MSS_PACKING_GROW_BED_H

#include "base/lanes.h"
#include "packing/grow/cell_list.h"
#include "packing/grow/template.h"

/* Spheres are padded by this share of their grain's diameter, and walls by as much again. Overlaps
 * of the padding take for ever to vanish, but those of the spheres themselves are soon gone. */
#define MSS_PADDING 4e-4

/* A grain's unknowns are a move and a turn. A chunk of grains is one parallel task. */
enum { MSS_GRAIN_UNKNOWNS = 6, MSS_CHUNK = 64 };

/* Spheres are numbered in 32 bits, by their place among floats. */
enum { MSS_MOST_SPHERES = 1 << 30 };

/* A template, as the kernels take it. Its lengths are shares of its reach. */
typedef struct mss_form {
    float (*spheres)[4]; /* x, y, z, radius. */
    size_t count;
    double reach, diameter; /* At a scale of 1, in the bed's unit. */
    double thickness;       /* The largest radius. */
    double longest_arm;     /* How far a centre can be from the centroid, */
    double typical_arm;     /* and the lever that a contact has. */
} mss_form;

/* What is kept of a grain beside its pose. */
typedef struct mss_grain_state {
    float move_unit, turn_unit; /* What one of its unknowns stands for. */
    float maturity;             /* Multiplies its size. It is 1 unless the grain is regrowing. */
    uint32_t first_sphere;      /* It is set when the grains are scattered. */

    /* As they were when the lists were made. */
    vec3 anchor;
    double anchor_quaternion[4];
    double clearance;              /* The anchor is at least this far from any wall. */
    uint32_t batch_end, plane_end; /* Its entries in the chunk's lists end here. */

    float overlap; /* The deepest, as a share of the padding. Below 1, its spheres are clear. */
} mss_grain_state;

/* Eight pairs of a grain's own spheres and its neighbours'. */
typedef struct mss_pair_batch {
    uint32_t own[LANES], other[LANES]; /* Where each starts among the floats of `spheres`. */
    float between[3][LANES];           /* From its own anchor to the other's. */
} mss_pair_batch;

/* A sphere near a wall. */
typedef struct mss_wall_pair {
    float normal[3], distance; /* As seen from the grain's anchor. */
    uint32_t sphere;
} mss_wall_pair;

/* Sums over grains. Each contact is a spring of stiffness 1. */
typedef struct mss_stress {
    double energy;
    double virial;  /* The energy's derivative by the logarithm of the grains' size. */
    double overlap; /* The largest of any grain. */
} mss_stress;

/* Verlet's lists (Phys. Rev. 159, 98-103, 1967) of what is within a skin of touching. Every pair is
 * listed from both sides, so that a task writes to its own grains alone. */
typedef struct mss_chunk {
    mss_pair_batch *batches;
    mss_wall_pair *planes;
    size_t batch_capacity, plane_capacity;
    mss_status status;

    mss_stress stress;
    size_t strays;    /* The grains of which a sphere has left its half of the skin. */
    bool has_runaway; /* One has gone so far beyond that it might pass into another grain. */
} mss_chunk;

/* One thread's working space. */
typedef struct mss_bed_scratch {
    mss_near_balls near;
    float *candidates;
    size_t capacity;
} mss_bed_scratch;

typedef struct mss_bed {
    mss_context *context;
    int threads;
    double unit; /* In the caller's. */
    mss_container container;
    mss_grain_pose *poses; /* Borrowed. Their centroids are in the bed's unit. */
    size_t count;
    double growth; /* Multiplies the size of every grain. */
    bool as_balls; /* Each grain stands in as the ball that bounds it. */

    mss_form *forms; /* For each template; then their bounding balls. */
    size_t template_count;
    mss_grain_state *states;
    float (*spheres)[4]; /* From their grain's anchor, and padded. */

    double skin, thickest_skin;
    double wall_angle;  /* As in mss_wall_query. */
    mss_sphere *bounds; /* About each anchor, with half of the skin. */
    mss_cell_list cells;
    mss_chunk *chunks;
    size_t chunk_capacity;
    mss_bed_scratch *scratch;
} mss_bed;

/* Free the bed even if this fails. */
mss_status mss_bed_create(mss_context *context, const mss_container *container,
                          const mss_templates *templates, mss_grain_pose *poses, size_t count,
                          mss_bed *bed);
void mss_bed_free(mss_bed *bed);

static inline const mss_form *mss_bed_form(const mss_bed *bed, size_t grain) {
    return &bed->forms[bed->poses[grain].template_index +
                       (bed->as_balls ? bed->template_count : 0)];
}

static inline double mss_bed_scale(const mss_bed *bed, size_t grain) {
    return bed->growth * bed->poses[grain].scale * bed->states[grain].maturity;
}

/* Without the padding. */
static inline double mss_bed_reach(const mss_bed *bed, size_t grain) {
    return mss_bed_scale(bed, grain) * mss_bed_form(bed, grain)->reach;
}

static inline double mss_bed_diameter(const mss_bed *bed, size_t grain) {
    return mss_bed_scale(bed, grain) * mss_bed_form(bed, grain)->diameter;
}

static inline size_t mss_chunk_count(const mss_bed *bed) {
    return (bed->count + MSS_CHUNK - 1) / MSS_CHUNK;
}

static inline size_t mss_chunk_end(const mss_bed *bed, size_t chunk) {
    return MSS_MIN((chunk + 1) * MSS_CHUNK, bed->count);
}

/* Its place goes to the last grain. The lists must then be made anew. */
void mss_bed_remove(mss_bed *bed, size_t grain);

/* Brings a grain's spheres to where its pose says. */
void mss_bed_place(const mss_bed *bed, size_t grain);

/* Anchors every grain where it is, and makes the lists anew. */
mss_status mss_bed_list_pairs(mss_bed *bed);

/* Adds to a chunk's batches the pairs of a grain and the neighbours in `scratch`. */
MSS_DECLARE_KERNEL(mss_status, mss_list_sphere_pairs, const mss_bed *bed, size_t grain,
                   mss_bed_scratch *scratch, mss_chunk *chunk, size_t *batch_count);

/* Finds a chunk's stress, and its part of the energy's gradient. */
MSS_DECLARE_KERNEL(void, mss_find_forces, const mss_bed *bed, size_t chunk, float *gradient);

/* The spheres that start at these places among the floats: x, y, z and radius. */
static inline void mss_gather_spheres(const mss_bed *bed, const uint32_t places[LANES],
                                      flanes spheres[4]) {
    f_gather_pairs(&bed->spheres[0][0], places, &spheres[0], &spheres[1]);
    f_gather_pairs(&bed->spheres[0][2], places, &spheres[2], &spheres[3]);
}

#endif
