/* Decides which output each -f belongs to, and what format every output has. */
#include "support/outputs.h"

#include "support/system.h"

#include <string.h>

const char *add_output(output_list *outputs, output wanted) {
    outputs->all[outputs->count++] = wanted;
    return wanted.path && !*wanted.path ? "a path" : NULL;
}

const char *read_output(const char *text, void *place) {
    return add_output(place, (output){.kind = CLUMP_FILE, .path = text});
}

const char *read_format(const char *text, void *place) {
    const mss_format format = mss_format_from_name(text);
    if (format == MSS_FORMAT_AUTO)
        return FORMAT_NAMES;
    return add_output(place, (output){.kind = FORMAT_ALONE, .format = format});
}

const char *read_report(const char *text, void *place) {
    return add_output(place,
                      (output){.kind = REPORT_FILE, .path = text, .format = MSS_FORMAT_REPORT});
}

static bool wants_format(const output *wanted) {
    return (wanted->kind == CLUMP_FILE || wanted->kind == OUTPUT_FOLDER) && !wanted->format;
}

/* The next -o, -f or --output-dir after `from`, or NULL. */
static output *neighbour(const output_list *outputs, output *from) {
    while (++from < outputs->all + outputs->count)
        if (from->kind == CLUMP_FILE || from->kind == FORMAT_ALONE || from->kind == OUTPUT_FOLDER)
            return from;
    return NULL;
}

static bool are_a_pair(const output *first, const output *second) {
    return second &&
           (first->kind == FORMAT_ALONE ? wants_format(second)
                                        : wants_format(first) && second->kind == FORMAT_ALONE);
}

/* In `-o a.csv -f lammps -o b`, the -f is next to both. It goes to the first, unless that file's
 * extension speaks against it and the later outputs can take every -f. */
static bool passes_format_on(const output_list *outputs, output *file, output *format) {
    const mss_format implied = mss_format_from_path(file->path);
    if (file->kind != CLUMP_FILE || !implied ||
        strcmp(mss_format_extension(implied), mss_format_extension(format->format)) == 0)
        return false;
    output *last = format;
    while (are_a_pair(last, neighbour(outputs, last)))
        last = neighbour(outputs, last);
    return last->kind != FORMAT_ALONE;
}

/* A paired -f is left without a format. */
static void pair(output_list *outputs) {
    for (size_t i = 0; i < outputs->count; i++) {
        output *first = &outputs->all[i], *second = neighbour(outputs, first);
        const bool format_first = first->kind == FORMAT_ALONE;
        if (!are_a_pair(first, second) ||
            (format_first ? !first->format : passes_format_on(outputs, first, second)))
            continue;
        output *file = format_first ? second : first, *format = format_first ? first : second;
        file->format = format->format;
        format->format = MSS_FORMAT_AUTO;
    }
}

/* Leaves files, and the formats that no file took. */
static void compact(output_list *outputs) {
    size_t kept = 0;
    for (size_t i = 0; i < outputs->count; i++) {
        output wanted = outputs->all[i];
        if (wanted.kind == OUTPUT_FOLDER)
            wanted = (output){.kind = FORMAT_ALONE, .format = wanted.format};
        if (wanted.kind != FORMAT_ALONE || wanted.format)
            outputs->all[kept++] = wanted;
    }
    outputs->count = kept;
}

static size_t count_outputs(const output_list *outputs, output_kind kind) {
    size_t count = 0;
    for (size_t i = 0; i < outputs->count; i++)
        count += outputs->all[i].kind == kind;
    return count;
}

/* CSV goes to the folder or to standard output, unless something else is to go there. */
static outcome add_default(output_list *outputs, bool has_folder, bool is_taken) {
    const size_t files = count_outputs(outputs, CLUMP_FILE);
    const size_t formats = count_outputs(outputs, FORMAT_ALONE);
    if (!has_folder && formats > (files ? 0 : 1))
        return refuse("each -f needs an -o of its own, next to it");
    bool wanted = !formats && (has_folder || !(files || is_taken));
    for (size_t i = 0; i < outputs->count; i++)
        if (outputs->all[i].kind == REPORT_FILE && is_standard(outputs->all[i].path))
            wanted = false;
    if (wanted)
        outputs->all[outputs->count++] = (output){.kind = FORMAT_ALONE, .format = MSS_FORMAT_CSV};
    for (size_t i = 0; i < outputs->count && !has_folder; i++)
        if (outputs->all[i].kind == FORMAT_ALONE) {
            outputs->all[i].kind = CLUMP_FILE;
            outputs->all[i].path = "-";
        }
    return DONE;
}

static outcome settle_format(output *file) {
    if (!file->format)
        file->format =
            strchr(file_name(file->path), '.') ? mss_format_from_path(file->path) : MSS_FORMAT_CSV;
    if (!file->format)
        return refuse("the extension of %s names no format; give one with -f", file->path);
    return DONE;
}

outcome settle_outputs(mss_context *context, output_list *outputs, bool has_folder, bool is_taken) {
    pair(outputs);
    compact(outputs);
    TRY(add_default(outputs, has_folder, is_taken));
    for (output *wanted = outputs->all; wanted < outputs->all + outputs->count; wanted++) {
        TRY(wanted->kind == CLUMP_FILE ? settle_format(wanted) : DONE);
        const mss_format_info *info = &wanted->info;
        wanted->info = (mss_format_info){.size = sizeof wanted->info, .companion = ""};
        if (wanted->format)
            mss_format_describe(context, wanted->format, &wanted->info);
        if (info->needs_path && wanted->path && is_standard(wanted->path))
            return refuse("the %s format is %s; give it a path with -o", info->name,
                          *info->companion ? "two files" : "a folder");
    }
    return DONE;
}
