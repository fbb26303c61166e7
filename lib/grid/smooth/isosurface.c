/* Marching cubes: Lorensen and Cline, "Marching cubes: a high resolution 3D surface construction
 * algorithm", SIGGRAPH 1987.
 *
 * A cube's polygons are traced round its faces, and not taken from a table. A face whose solid
 * corners are opposite always joins them, so neighbouring cubes agree and thin parts hold. */
#include "grid/smooth/isosurface.h"

#include <string.h>

/* Bit 2 - a of a corner's number is its place along axis a. Edge 8a + c leaves corner c along a. */
enum { EDGE_NUMBERS = 24, NO_EDGE = EDGE_NUMBERS, MOST_TRIANGLES = 10, MOST_LEVELS = 30 };

/* Vertices keep this far from the nodes, so that no triangle is degenerate. */
#define CLEARANCE 0.01

typedef struct cube_case {
    int count;
    uint8_t triangles[MOST_TRIANGLES][3];
} cube_case;

/* Where the surface crosses an edge, as a share of the way from its solid end. */
typedef struct crossing {
    int axis, direction;
    double start;        /* That end's coordinate. */
    double share, slope; /* At the level zero, and its rate as the level falls. */
    double limit;        /* Where another grain begins. */
} crossing;

typedef struct marching {
    mss_context *context;
    const mss_grain_fields *fields;
    mss_surface *surface;
    crossing *crossings; /* For each vertex. */
    size_t capacity;
    uint32_t (*vertices)[3]; /* On the edges from each node of the last two planes. */
    uint8_t *inside;         /* 1 or 0 for each node. */
    uint8_t *cubes;          /* The solid corners of those of one plane, and a plane of zeros. */
    cube_case cases[256];    /* Each is traced when it is first met. */
} marching;

static int axis_bit(int axis) {
    return 4 >> axis;
}

static int edge_between(int a, int b) {
    return 8 * (2 - (a ^ b) / 2) + (a & b);
}

/* Going round the face, each edge on which the solid ends is linked to the next where it starts. */
static void link_face(unsigned solid, int axis, bool is_far, uint8_t next[EDGE_NUMBERS]) {
    const int u = axis_bit((axis + 1 + is_far) % 3), v = axis_bit((axis + 2 - is_far) % 3);
    const int base = is_far ? axis_bit(axis) : 0,
              ring[4] = {base, base | u, base | u | v, base | v};
    for (int k = 0; k < 4; k++) {
        if (!(solid >> ring[k] & 1) || solid >> ring[(k + 1) % 4] & 1)
            continue;
        int last = k + 1;
        while (!(solid >> ring[(last + 1) % 4] & 1))
            last++;
        next[edge_between(ring[k], ring[(k + 1) % 4])] =
            (uint8_t)edge_between(ring[last % 4], ring[(last + 1) % 4]);
    }
}

static void trace_case(unsigned solid, cube_case *traced) {
    uint8_t next[EDGE_NUMBERS];
    for (int edge = 0; edge < EDGE_NUMBERS; edge++)
        next[edge] = NO_EDGE;
    for (int face = 0; face < 6; face++)
        link_face(solid, face / 2, face % 2, next);
    for (int first = 0; first < EDGE_NUMBERS; first++)
        for (uint8_t edge = next[first]; edge != NO_EDGE && edge != first;) {
            const uint8_t after = next[edge];
            if (after != first) {
                uint8_t *corners = traced->triangles[traced->count++];
                corners[0] = (uint8_t)first, corners[1] = edge, corners[2] = after;
            }
            next[edge] = NO_EDGE;
            edge = after;
        }
}

static crossing cross_edge(const mss_grain_fields *fields, size_t inner, size_t outer) {
    const float *solid = fields->solid.values, *own = fields->own.values;
    const double fall = MSS_MAX(solid[inner] - solid[outer], 1e-3);
    const bool is_shared = own && own[outer] <= 0;
    return (crossing){.share = solid[inner] / fall,
                      .slope = 1 / fall,
                      .limit = is_shared ? own[inner] / (own[inner] - own[outer]) : 1};
}

/* The first place from `from` on at which two rows of bytes differ, or `end`. Few do. */
static size_t next_difference(const uint8_t *one, const uint8_t *other, size_t from, size_t end) {
    for (; from + 8 <= end && memcmp(one + from, other + from, 8) == 0; from += 8)
        ;
    while (from < end && one[from] == other[from])
        from++;
    return from;
}

static mss_status add_vertices(marching *job, size_t x) {
    const mss_samples *solid = &job->fields->solid;
    const size_t plane = mss_sample_step(solid, 0), row = solid->shape[2];
    for (int axis = 0; axis < 3; axis++) {
        const size_t step = mss_sample_step(solid, axis),
                     end = MSS_MIN((x + 1) * plane, mss_sample_count(solid) - step);
        for (size_t node = x * plane;
             (node = next_difference(job->inside, job->inside + step, node, end)) < end; node++) {
            const size_t count = job->surface->vertex_count, within = node - x * plane,
                         y = within / row;
            const vec3 place = vec3_of((double)x, (double)y, (double)(within - y * row));
            MSS_TRY(MSS_RESERVE(job->context, job->crossings, job->capacity, count + 1));
            MSS_TRY(mss_surface_add_vertex(job->context, job->surface, place));
            const bool leaves = job->inside[node];
            crossing *added = &job->crossings[count];
            *added =
                cross_edge(job->fields, leaves ? node : node + step, leaves ? node + step : node);
            added->axis = axis, added->direction = leaves ? 1 : -1,
            added->start = place.at[axis] + !leaves;
            job->vertices[x % 2 * plane + within][axis] = (uint32_t)count;
        }
    }
    return MSS_OK;
}

/* Stores the solid corners of each cube of a plane, and 0 for one that has all. */
static void classify_cubes(const uint8_t *inside, const size_t offsets[8], size_t count,
                           uint8_t *restrict corners) {
    for (size_t node = 0; node < count; node++) {
        uint8_t solid = 0;
        for (int corner = 7; corner >= 0; corner--)
            solid = (uint8_t)(2 * solid + inside[node + offsets[corner]]);
        corners[node] = solid == 255 ? 0 : solid;
    }
}

static mss_status add_triangles(marching *job, size_t x) {
    const size_t plane = mss_sample_step(&job->fields->solid, 0), row = job->fields->solid.shape[2];
    const size_t offsets[8] = {0, 1, row, row + 1, plane, plane + 1, plane + row, plane + row + 1};
    size_t kept_at[8]; /* Where `vertices` has each corner of the first cube. */
    for (int corner = 0; corner < 8; corner++)
        kept_at[corner] = (x + (size_t)corner / 4) % 2 * plane + offsets[corner % 4];
    const size_t count = plane - row - 1;
    classify_cubes(job->inside + x * plane, offsets, count, job->cubes);
    for (size_t node = 0;
         (node = next_difference(job->cubes, job->cubes + plane, node, count)) < count; node++) {
        const unsigned solid = job->cubes[node];
        cube_case *traced = &job->cases[solid];
        if (!traced->count)
            trace_case(solid, traced);
        for (int t = 0; t < traced->count; t++) {
            uint32_t corners[3];
            for (int k = 0; k < 3; k++) {
                const int edge = traced->triangles[t][k];
                corners[k] = job->vertices[node + kept_at[edge % 8]][edge / 8];
            }
            MSS_TRY(mss_surface_add_triangle(job->context, job->surface, corners[0], corners[1],
                                             corners[2]));
        }
    }
    return MSS_OK;
}

/* Marching squares is the near face of each cube. An edge is kept as a triangle with a corner
 * twice. */
static mss_status add_edges(marching *job) {
    const size_t plane = mss_sample_step(&job->fields->solid, 0), row = job->fields->solid.shape[2];
    const size_t offsets[4] = {0, 1, row, row + 1};
    for (size_t node = 0; node + row + 1 < plane; node++) {
        unsigned solid = 0;
        for (int corner = 0; corner < 4; corner++)
            solid |= (unsigned)job->inside[node + offsets[corner]] << corner;
        if (solid == 0 || solid == 15)
            continue;
        uint8_t next[EDGE_NUMBERS];
        memset(next, NO_EDGE, sizeof next);
        link_face(solid, 0, false, next);
        for (int from = 0; from < EDGE_NUMBERS; from++)
            if (next[from] != NO_EDGE) {
                const uint32_t end = job->vertices[node + offsets[next[from] % 8]][next[from] / 8];
                MSS_TRY(mss_surface_add_triangle(job->context, job->surface,
                                                 job->vertices[node + offsets[from % 8]][from / 8],
                                                 end, end));
            }
    }
    return MSS_OK;
}

static bool is_planar(const marching *job) {
    return job->fields->solid.shape[0] == 1;
}

/* Slides each vertex along its edge to that level, and returns the volume that is then enclosed. */
static double set_level(const marching *job, double level) {
    mss_surface *surface = job->surface;
    for (size_t v = 0; v < surface->vertex_count; v++) {
        const crossing *edge = &job->crossings[v];
        const double share = MSS_MIN(edge->share - level * edge->slope, edge->limit);
        surface->vertices[v].at[edge->axis] =
            edge->start + edge->direction * MSS_CLAMP(share, CLEARANCE, 1 - CLEARANCE);
    }
    double volume = 0;
    for (size_t t = 0; t < surface->triangle_count; t++) {
        const mss_triangle triangle = mss_surface_triangle(surface, t);
        volume += vec3_dot(is_planar(job) ? vec3_of(3, 0, 0) : triangle.at[2],
                           vec3_cross(triangle.at[0], triangle.at[1]));
    }
    return fabs(volume) / 6;
}

/* The secant method. */
static void match_volume(const marching *job, double volume) {
    double level = 0, excess = set_level(job, 0) / volume - 1, step = excess / 4;
    for (int round = 0; round < MOST_LEVELS && fabs(excess) > 1e-9; round++) {
        level += step;
        const double change = set_level(job, level) / volume - 1 - excess;
        if (change == 0)
            return;
        excess += change;
        step = MSS_CLAMP(-excess * step / change, -0.5, 0.5);
    }
}

static void mark_inside(const float *solid, const float *own, size_t count,
                        uint8_t *restrict inside) {
    for (size_t node = 0; node < count; node++)
        inside[node] = (solid[node] > 0) & (own[node] > 0);
}

static mss_status march(marching *job, double volume) {
    const mss_samples *solid = &job->fields->solid;
    const float *own = job->fields->own.values;
    MSS_TRY(MSS_ALLOCATE(job->context, job->vertices, 2 * mss_sample_step(solid, 0)));
    MSS_TRY(MSS_RESERVE(job->context, job->crossings, job->capacity, 1));
    MSS_TRY(MSS_ALLOCATE(job->context, job->inside, mss_sample_count(solid)));
    MSS_TRY(MSS_ALLOCATE(job->context, job->cubes, 2 * mss_sample_step(solid, 0)));
    mark_inside(solid->values, own ? own : solid->values, mss_sample_count(solid), job->inside);
    for (size_t x = 0; x < solid->shape[0]; x++) {
        MSS_TRY(mss_progress(job->context, "contouring", (double)x / (double)solid->shape[0]));
        MSS_TRY(add_vertices(job, x));
        if (x)
            MSS_TRY(add_triangles(job, x - 1));
    }
    if (is_planar(job))
        MSS_TRY(add_edges(job));
    match_volume(job, volume);
    return MSS_OK;
}

mss_status mss_isosurface(mss_context *context, const mss_grain_fields *fields, double volume,
                          mss_surface *surface) {
    marching job = {.context = context, .fields = fields, .surface = surface};
    const mss_status status = march(&job, volume);
    free(job.crossings);
    free(job.vertices);
    free(job.inside);
    free(job.cubes);
    return status;
}
