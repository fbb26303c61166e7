/* What a PLY header says of the data that follows it. */
#ifndef MSS_IO_READ_PLY_HEADER_H
#define MSS_IO_READ_PLY_HEADER_H

#include "io/read/text.h"

typedef struct mss_ply_type {
    size_t size; /* In bytes. */
    char kind;   /* 'i' for signed, 'u' for unsigned, 'f' for floating point. */
} mss_ply_type;

/* The first three are also axes. */
typedef enum mss_ply_role {
    MSS_PLY_X,
    MSS_PLY_Y,
    MSS_PLY_Z,
    MSS_PLY_POLYGON,
    MSS_PLY_STRIPS,
    MSS_PLY_UNUSED
} mss_ply_role;

typedef struct mss_ply_property {
    mss_ply_type type;
    mss_ply_type length_type; /* Of size 0, unless the property is a list. */
    mss_ply_role role;
} mss_ply_property;

typedef struct mss_ply_element {
    uint64_t count;
    size_t first_property, property_count;
    enum { MSS_PLY_OTHER, MSS_PLY_VERTEX, MSS_PLY_FACE, MSS_PLY_TRISTRIPS } kind;
    unsigned roles; /* A bit for each role that its properties have. */
} mss_ply_element;

typedef struct mss_ply_header {
    bool binary, big_endian;
    uint64_t vertex_count;
    mss_ply_element *elements;
    size_t element_count, element_capacity;
    mss_ply_property *properties;
    size_t property_count, property_capacity;
} mss_ply_header;

/* Parses up to end_header, and checks the counts against the file's size and the limits. The
 * header must start zeroed; free its two arrays even if this fails. */
mss_status mss_ply_parse_header(mss_text *text, mss_ply_header *header);

#endif
