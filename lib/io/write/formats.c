/* The formats' names, extensions and needs. */
#include "io/write/formats.h"

#include "base/options.h"

#include <string.h>

#define NAMED(text, ending) .size = sizeof(mss_format_info), .name = (text), .extension = (ending)
#define INPUT .frame = MSS_FRAME_INPUT
#define PRINCIPAL .frame = MSS_FRAME_PRINCIPAL
#define CENTRED PRINCIPAL, .centred = 1
#define BODY .holds_body = 1
#define DISCS .holds_discs = 1
#define MANY .holds_many = 1
#define BONDS .holds_bonds = 1

/* An extension that two formats share selects the first. */
static const mss_format_entry formats[] = {
    [MSS_FORMAT_CSV] = {{NAMED("csv", ".csv"), INPUT, DISCS, MANY}, mss_write_csv},
    [MSS_FORMAT_JSON] = {{NAMED("json", ".json"), INPUT, BODY, DISCS}, mss_write_json},
    [MSS_FORMAT_LAMMPS] = {{NAMED("lammps", ".mol"), PRINCIPAL, BODY, DISCS, .mixes = 1},
                           mss_write_lammps},
    [MSS_FORMAT_LIGGGHTS] = {{NAMED("liggghts", ".multisphere"), CENTRED, BODY, .mixes = 1},
                             mss_write_liggghts},
    [MSS_FORMAT_YADE] = {{NAMED("yade", ".yade"), PRINCIPAL, BODY, MANY, BONDS}, mss_write_yade},
    [MSS_FORMAT_DEM_ENGINE] = {{NAMED("dem-engine", ".csv"), CENTRED}, mss_write_csv},
    [MSS_FORMAT_MERCURYDPM] = {{NAMED("mercurydpm", ""), CENTRED, BODY, .needs_path = 1}, NULL},
    [MSS_FORMAT_VTK] = {{NAMED("vtk", ".vtk"), INPUT, DISCS, MANY, BONDS}, mss_write_vtk},
    [MSS_FORMAT_VTP] = {{NAMED("vtp", ".vtp"), INPUT, DISCS, MANY, BONDS}, mss_write_vtp},
    [MSS_FORMAT_STL] = {{NAMED("stl", ".stl"), INPUT}, mss_write_stl},
    [MSS_FORMAT_SVG] = {{NAMED("svg", ".svg"), INPUT, DISCS, MANY}, mss_write_svg},
    [MSS_FORMAT_REPORT] = {{NAMED("report", ".json"), INPUT, DISCS, MANY, .needs_target = 1},
                           mss_write_report},
    [MSS_FORMAT_LAMMPS_DATA] = {{NAMED("lammps-data", ".data"), ".rigid", INPUT, BODY, DISCS, MANY,
                                 BONDS, .needs_path = 1},
                                NULL},
    [MSS_FORMAT_KRATOS] = {{NAMED("kratos", ".clu"), CENTRED, BODY}, mss_write_kratos},
    [MSS_FORMAT_PFC] = {{NAMED("pfc", ".p3dat"), CENTRED, BODY, DISCS, MANY}, mss_write_pfc},
    [MSS_FORMAT_ESYS] = {{NAMED("esys", ".geo"), INPUT, BODY, MANY, BONDS}, NULL},
    [MSS_FORMAT_LS_DYNA] = {{NAMED("ls-dyna", ".k"), INPUT, BODY, MANY, BONDS}, NULL},
};

enum { FORMAT_END = sizeof formats / sizeof *formats };

const mss_format_entry *mss_format_entry_of(mss_format format) {
    return format != MSS_FORMAT_AUTO && (unsigned)format < FORMAT_END ? &formats[format] : NULL;
}

const char *mss_format_name(mss_format format) {
    return mss_format_entry_of(format) ? formats[format].info.name : NULL;
}

const char *mss_format_extension(mss_format format) {
    return mss_format_entry_of(format) ? formats[format].info.extension : NULL;
}

mss_status mss_format_describe(mss_context *context, mss_format format, mss_format_info *info) {
    MSS_REQUIRE(context, info);
    if (!mss_format_entry_of(format))
        return MSS_FAIL(context, MSS_ERROR_ARGUMENT, "there is no format number %d", (int)format);
    mss_format_info ours = formats[format].info;
    ours.companion = ours.companion ? ours.companion : "";
    return mss_struct_write(context, "mss_format_info", info, &ours, sizeof ours);
}

/* Not by tolower(), which in a Turkish locale does not take I to i. */
static bool spells(const char *text, const char *lower_case) {
    for (; *text; text++, lower_case++)
        if ((*text >= 'A' && *text <= 'Z' ? *text - 'A' + 'a' : *text) != *lower_case)
            return false;
    return !*lower_case;
}

/* With its dot; empty if there is none. */
static const char *extension_of(const char *path) {
    const char *dot = strrchr(mss_file_name(path), '.');
    return dot ? dot : "";
}

bool mss_has_extension(const char *path, const char *extension) {
    return spells(extension_of(path), extension);
}

mss_format mss_format_from_name(const char *name) {
    for (int format = MSS_FORMAT_CSV; name && format < FORMAT_END; format++)
        if (spells(name, formats[format].info.name))
            return (mss_format)format;
    return MSS_FORMAT_AUTO;
}

mss_format mss_format_from_path(const char *path) {
    if (!path || !*extension_of(path))
        return MSS_FORMAT_AUTO;
    for (int format = MSS_FORMAT_CSV; format < FORMAT_END; format++)
        if (mss_has_extension(path, formats[format].info.extension))
            return (mss_format)format;
    return mss_has_extension(path, ".p2dat") ? MSS_FORMAT_PFC
                                             : mss_format_from_name(extension_of(path) + 1);
}

mss_status mss_format_resolve(mss_context *context, const char *path, mss_format *format) {
    if (*format != MSS_FORMAT_AUTO)
        return mss_format_describe(context, *format,
                                   &(mss_format_info){.size = sizeof(mss_format_info)});
    *format = path && *extension_of(path) ? mss_format_from_path(path) : MSS_FORMAT_CSV;
    if (*format != MSS_FORMAT_AUTO)
        return MSS_OK;
    mss_set_error(context,
                  "the extension names no format; give one, or use .csv, .json, .mol, "
                  ".multisphere, .yade, .data, .clu, .p3dat, .geo, .k, .vtk, .vtp, .stl or .svg");
    mss_prefix_error(context, path);
    return MSS_ERROR_ARGUMENT;
}

mss_status mss_format_check_space(mss_context *context, mss_format format, const mss_space *space) {
    if (space->dimensions == 3 || formats[format].info.holds_discs)
        return MSS_OK;
    return MSS_FAIL(context, MSS_ERROR_ARGUMENT,
                    "the %s format has no meaning for discs; use csv, json, lammps, lammps-data, "
                    "pfc, vtk, vtp, svg or report",
                    formats[format].info.name);
}

mss_status mss_read_packing_options(mss_context *context, const mss_write_options *given,
                                    const char *path, mss_write_options *options) {
    MSS_TRY(mss_struct_read(context, "mss_write_options", given, options, sizeof *options));
    MSS_TRY(mss_format_resolve(context, path, &options->format));
    const mss_format format = options->format;
    const mss_format_info *info = &mss_format_entry_of(format)->info;
    if (!info->holds_many)
        return MSS_FAIL(context, MSS_ERROR_ARGUMENT,
                        "the %s format holds one clump; for many, use csv, yade, vtk or vtp, or "
                        "lammps-data, pfc, esys, ls-dyna, svg or report",
                        mss_format_name(format));
    if (info->needs_path && !path)
        return MSS_FAIL(context, MSS_ERROR_ARGUMENT,
                        "the lammps-data format is two files; give it a path");
    if ((unsigned)options->frame > MSS_FRAME_INPUT)
        return MSS_FAIL(context, MSS_ERROR_ARGUMENT,
                        "a file of many clumps keeps each where it is, in the input frame");
    options->name = options->name && *options->name ? options->name : NULL;
    return MSS_OK;
}
