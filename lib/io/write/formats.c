/* The formats' names, extensions and needs. */
#include "io/write/formats.h"

#include <string.h>

#define INPUT .frame = MSS_FRAME_INPUT
#define PLANAR .planar = true
#define PRINCIPAL .frame = MSS_FRAME_PRINCIPAL, .weighed = true

/* An extension that two formats share selects the first. */
static const mss_format_entry formats[] = {
    [MSS_FORMAT_CSV] = {"csv", ".csv", mss_write_csv, INPUT, PLANAR},
    [MSS_FORMAT_JSON] = {"json", ".json", mss_write_json, INPUT, PLANAR, .weighed = true},
    [MSS_FORMAT_LAMMPS] = {"lammps", ".mol", mss_write_lammps, PRINCIPAL, PLANAR},
    [MSS_FORMAT_LIGGGHTS] = {"liggghts", ".multisphere", mss_write_liggghts, PRINCIPAL,
                             .centred = true},
    [MSS_FORMAT_YADE] = {"yade", ".yade", mss_write_yade, PRINCIPAL},
    [MSS_FORMAT_DEM_ENGINE] = {"dem-engine", ".csv", mss_write_csv, PRINCIPAL, .centred = true},
    [MSS_FORMAT_MERCURYDPM] = {"mercurydpm", "", NULL, PRINCIPAL, .centred = true},
    [MSS_FORMAT_VTK] = {"vtk", ".vtk", mss_write_vtk, INPUT, PLANAR},
    [MSS_FORMAT_VTP] = {"vtp", ".vtp", mss_write_vtp, INPUT, PLANAR},
    [MSS_FORMAT_STL] = {"stl", ".stl", mss_write_stl, INPUT},
    [MSS_FORMAT_SVG] = {"svg", ".svg", mss_write_svg, INPUT, PLANAR},
    [MSS_FORMAT_REPORT] = {"report", ".json", mss_write_report, INPUT, PLANAR},
    [MSS_FORMAT_LAMMPS_DATA] = {"lammps-data", ".data", NULL, INPUT, .weighed = true, PLANAR},
    [MSS_FORMAT_KRATOS] = {"kratos", ".clu", mss_write_kratos, PRINCIPAL, .centred = true},
    [MSS_FORMAT_PFC] = {"pfc", ".p3dat", mss_write_pfc, PRINCIPAL, .centred = true, PLANAR},
};

enum { FORMAT_END = sizeof formats / sizeof *formats };

const mss_format_entry *mss_format_describe(mss_format format) {
    return format != MSS_FORMAT_AUTO && (unsigned)format < FORMAT_END ? &formats[format] : NULL;
}

const char *mss_format_name(mss_format format) {
    return mss_format_describe(format) ? formats[format].name : NULL;
}

const char *mss_format_extension(mss_format format) {
    return mss_format_describe(format) ? formats[format].extension : NULL;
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
        if (spells(name, formats[format].name))
            return (mss_format)format;
    return MSS_FORMAT_AUTO;
}

mss_format mss_format_from_path(const char *path) {
    if (!path || !*extension_of(path))
        return MSS_FORMAT_AUTO;
    for (int format = MSS_FORMAT_CSV; format < FORMAT_END; format++)
        if (mss_has_extension(path, formats[format].extension))
            return (mss_format)format;
    return mss_has_extension(path, ".p2dat") ? MSS_FORMAT_PFC
                                             : mss_format_from_name(extension_of(path) + 1);
}

mss_status mss_format_resolve(mss_context *context, const char *path, mss_format *format) {
    if (*format != MSS_FORMAT_AUTO)
        return mss_format_describe(*format)
                   ? MSS_OK
                   : MSS_FAIL(context, MSS_ERROR_ARGUMENT, "there is no format number %d",
                              (int)*format);
    *format = path && *extension_of(path) ? mss_format_from_path(path) : MSS_FORMAT_CSV;
    if (*format != MSS_FORMAT_AUTO)
        return MSS_OK;
    mss_set_error(context, "the extension names no format; give one, or use .csv, .json, .mol, "
                           ".multisphere, .yade, .data, .clu, .p3dat, .vtk, .vtp, .stl or .svg");
    mss_prefix_error(context, path);
    return MSS_ERROR_ARGUMENT;
}

mss_status mss_format_check_planar(mss_context *context, mss_format format, bool planar) {
    if (!planar || formats[format].planar)
        return MSS_OK;
    return MSS_FAIL(context, MSS_ERROR_ARGUMENT,
                    "the %s format has no meaning for discs; use csv, json, lammps, lammps-data, "
                    "pfc, vtk, vtp, svg or report",
                    formats[format].name);
}
