/* The files that a command line asks for, and their formats. */
#ifndef MSS_SUPPORT_OUTPUTS_H
#define MSS_SUPPORT_OUTPUTS_H

#include "support/console.h"
#include "support/values.h"

#define FORMAT_NAMES                                                                               \
    "csv, json, lammps, liggghts, yade, lammps-data, dem-engine, mercurydpm, kratos, pfc, esys, "  \
    "ls-dyna, vtk, vtp, stl, svg or report"

typedef enum output_kind {
    CLUMP_FILE,    /* -o. A path of "-" is standard output. */
    FORMAT_ALONE,  /* -f. Once paired, what each particle of a batch gets in the folder. */
    OUTPUT_FOLDER, /* --output-dir, until pairing is done. */
    REPORT_FILE,
    FIELD_FILE,
    LABELS_FILE,
    POSES_FILE
} output_kind;

typedef struct output {
    output_kind kind;
    const char *path;
    mss_format format;
    mss_format_info info; /* Of the format, once pairing is done. */
    mss_quantity quantity;
} output;

/* It needs room for one output an argument, and one more. */
typedef struct output_list {
    output *all;
    size_t count;
} output_list;

/* These add to the list at `place`, and return what a value_reader does. */
const char *add_output(output_list *outputs, output wanted);
value_reader read_output, read_format, read_report;

/* Gives each -f to its -o, adds CSV if nothing else is asked for, and settles every format. That
 * goes to the folder if there is one, and otherwise to standard output unless that `is_taken`. */
outcome settle_outputs(mss_context *context, output_list *outputs, bool has_folder, bool is_taken);

#endif
