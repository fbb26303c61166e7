/* Writes the files that the integration tests load: `write-cases CASE FOLDER`. */
#include "support/shapes.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

enum { PATH_SIZE = 4096 };

static mss_context *context;
static const char *folder;

/* Words that the readers know, line ends, markup and bytes that are not UTF-8, at some length. */
#define KEYWORDS "\n7 atoms\r\n1 mass\n#format x_y_z\nCoords\n</a>]]>--> \"$x\" \\ \xff é\x01 &"
static const char awkward_name[] = KEYWORDS KEYWORDS KEYWORDS KEYWORDS KEYWORDS KEYWORDS;

static const mss_sphere trio[] = {{{0, 0, 0}, 1}, {{1, 0.5, 0.3}, 0.8}, {{-0.3, 0.9, 0.6}, 0.6}};

static void require(mss_status status) {
    if (status != MSS_OK) {
        fprintf(stderr, "%s\n", mss_context_error(context));
        exit(EXIT_FAILURE);
    }
}

static const char *path_of(const char *name, const char *extension) {
    static char path[PATH_SIZE];
    snprintf(path, sizeof path, "%s/%s%s", folder, name, extension);
    return path;
}

/* A box of 3 by 2 by 1.5, turned so that its tensor is full. */
static mss_grid *make_box(void) {
    soup box = {0};
    soup_add_box(&box, vec3_of(-1, -0.8, -0.5), vec3_of(2, 1.2, 1));
    soup_turn(&box, 1);
    mss_grid *grid;
    require(soup_into_grid(context, &box, 20, &grid));
    return grid;
}

static void write_formats(size_t count, double scale, mss_grid *target, mss_write_options options) {
    mss_clump *clump;
    require(mss_clump_create(context, trio, count, &clump));
    const mss_transform shrink = {scale, {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, {0, 0, 0}};
    require(mss_clump_transform(context, clump, &shrink));
    options.size = sizeof options;
    options.density = 1000;
    for (int format = MSS_FORMAT_CSV; mss_format_name(format); format++) {
        options.format = format;
        const bool centred = format == MSS_FORMAT_LIGGGHTS || format == MSS_FORMAT_DEM_ENGINE ||
                             format == MSS_FORMAT_MERCURYDPM || format == MSS_FORMAT_KRATOS ||
                             format == MSS_FORMAT_PFC;
        if ((centred && options.frame == MSS_FRAME_INPUT) ||
            (format == MSS_FORMAT_REPORT && !target))
            continue;
        mss_context_clear_warnings(context);
        require(mss_clump_write(context, clump, target, &options,
                                path_of(mss_format_name(format), mss_format_extension(format))));
    }
    mss_clump_free(clump);
    mss_grid_free(target);
}

/* A rod across the axes makes the grid turn, and is large enough for an image of several pieces. */
static mss_grid *make_rod(void) {
    soup rod = {0};
    soup_add_box(&rod, vec3_of(-100, -2, -1), vec3_of(100, 2, 1));
    soup_turn(&rod, 2);
    mss_grid *grid;
    require(soup_into_grid(context, &rod, 0, &grid));
    return grid;
}

static void write_fields(mss_grid *grid) {
    mss_field *field;
    mss_generator *generator;
    require(mss_field_create(context, grid, &field));
    require(mss_generator_create(context, field, NULL, &generator));
    require(mss_generator_run(context, generator, 3, 0, NULL));
    require(
        mss_generator_write(context, generator, MSS_QUANTITY_RESIDUAL, path_of("field", ".npy")));
    require(
        mss_generator_write(context, generator, MSS_QUANTITY_RESIDUAL, path_of("field", ".vti")));
    require(mss_clump_write(
        context, mss_generator_clump(generator), grid,
        &(mss_write_options){sizeof(mss_write_options), .format = MSS_FORMAT_REPORT},
        path_of("report", ".json")));
    mss_generator_free(generator);
    mss_field_free(field);
    mss_grid_free(grid);
}

int main(int count, char **arguments) {
    if (count != 3)
        return EXIT_FAILURE;
    const char *name = arguments[1];
    folder = arguments[2];
    context = mss_context_create();
    if (strcmp(name, "union") == 0)
        write_formats(3, 1, make_box(), (mss_write_options){.body = MSS_BODY_UNION});
    else if (strcmp(name, "target") == 0)
        write_formats(3, 1, make_box(), (mss_write_options){0});
    else if (strcmp(name, "input-frame") == 0)
        write_formats(3, 1, make_box(), (mss_write_options){.frame = MSS_FRAME_INPUT});
    else if (strcmp(name, "awkward-name") == 0)
        write_formats(3, 1, make_box(), (mss_write_options){.name = awkward_name});
    else if (strcmp(name, "ball") == 0)
        write_formats(1, 1, NULL, (mss_write_options){0});
    else if (strcmp(name, "powder") == 0)
        write_formats(3, 1e-6, NULL, (mss_write_options){0});
    else
        write_fields(strcmp(name, "rod-field") == 0 ? make_rod() : make_box());
    mss_context_free(context);
    return EXIT_SUCCESS;
}
