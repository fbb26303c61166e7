/* Spheres as VTK points and bonds as lines, in the legacy and the XML form, which hold the same
 * arrays. */
#include "base/number.h"
#include "io/write/request.h"
#include "io/write/text.h"

#include <inttypes.h>
#include <string.h>

typedef enum column { CENTRE, RADIUS, DIAMETER, ID, LEGACY_CELL, INDEX, CELL_END } column;

/* A line for each sphere. */
static void put_column(mss_output *output, const mss_assembly *assembly, column which) {
    size_t index = 0;
    for (size_t m = 0; m < assembly->count; m++) {
        const mss_member *member = &assembly->members[m];
        for (size_t i = 0; i < member->count; i++, index++) {
            const mss_sphere *sphere = &member->spheres[i];
            if (which == CENTRE)
                mss_put_numbers(output, sphere->centre, 3, " ");
            else if (which == RADIUS || which == DIAMETER)
                mss_print(output, "%s", MSS_EXACT((which == DIAMETER ? 2 : 1) * sphere->radius));
            else if (which == ID)
                mss_print(output, "%" PRId64, member->id);
            else
                mss_print(output, "%s%zu", which == LEGACY_CELL ? "1 " : "",
                          index + (which == CELL_END));
            mss_print(output, "\n");
        }
    }
}

/* A line for each bond. Points count from 0. */
static void put_bonds(mss_output *output, const mss_assembly *assembly, const char *prefix) {
    for (size_t m = 0; m < assembly->count; m++) {
        const mss_member *member = &assembly->members[m];
        for (size_t i = 0; i < member->bonds.count; i++)
            mss_print(output, "%s%zu %zu\n", prefix, member->first_row + member->bonds.all[i].first,
                      member->first_row + member->bonds.all[i].second);
    }
}

void mss_put_vtk(mss_output *output, const mss_assembly *assembly) {
    const mss_assembly_counts counts = mss_assembly_count(assembly);
    const size_t count = counts.spheres;
    mss_print(output, "# vtk DataFile Version 3.0\nSpheres by libmss " MSS_VERSION_STRING "%s",
              assembly->name ? "" : "\n");
    mss_put_name_line(output, ": ", assembly->name);
    mss_print(output, "ASCII\nDATASET POLYDATA\nPOINTS %zu double\n", count);
    put_column(output, assembly, CENTRE);
    mss_print(output, "VERTICES %zu %zu\n", count, 2 * count);
    put_column(output, assembly, LEGACY_CELL);
    if (counts.bonds)
        mss_print(output, "LINES %zu %zu\n", counts.bonds, 3 * counts.bonds);
    put_bonds(output, assembly, "2 ");
    mss_print(output, "POINT_DATA %zu\nSCALARS radius double 1\nLOOKUP_TABLE default\n", count);
    put_column(output, assembly, RADIUS);

    /* A reader skips any further SCALARS unless it is asked, but takes every array of a FIELD. */
    mss_print(output, "FIELD FieldData %d\ndiameter 1 %zu double\n", 1 + assembly->numbered, count);
    put_column(output, assembly, DIAMETER);
    if (assembly->numbered) {
        mss_print(output, "id 1 %zu vtktypeint64\n", count);
        put_column(output, assembly, ID);
    }
}

static void open_array(mss_output *output, const char *name, column which) {
    mss_print(output,
              "<DataArray type=\"%s\" Name=\"%s\" NumberOfComponents=\"%d\" format=\"ascii\">\n",
              which < ID ? "Float64" : "Int64", name, which == CENTRE ? 3 : 1);
}

static void put_array(mss_output *output, const mss_assembly *assembly, const char *name,
                      column which) {
    open_array(output, name, which);
    put_column(output, assembly, which);
    mss_print(output, "</DataArray>\n");
}

static void put_lines(mss_output *output, const mss_assembly *assembly, size_t count) {
    mss_print(output, "<Lines>\n");
    open_array(output, "connectivity", INDEX);
    put_bonds(output, assembly, "");
    mss_print(output, "</DataArray>\n");
    open_array(output, "offsets", CELL_END);
    for (size_t i = 1; i <= count; i++)
        mss_print(output, "%zu\n", 2 * i);
    mss_print(output, "</DataArray>\n</Lines>\n");
}

void mss_put_vtp(mss_output *output, const mss_assembly *assembly) {
    const mss_assembly_counts counts = mss_assembly_count(assembly);
    const size_t count = counts.spheres;
    mss_print(output, "<?xml version=\"1.0\"?>\n"
                      "<VTKFile type=\"PolyData\" version=\"1.0\" byte_order=\"LittleEndian\"");
    if (assembly->name) {
        mss_print(output, " name=\"");
        mss_put_xml_text(output, assembly->name, SIZE_MAX);
        mss_print(output, "\"");
    }
    mss_print(output, ">\n<PolyData>\n<Piece NumberOfPoints=\"%zu\" NumberOfVerts=\"%zu\"", count,
              count);
    if (counts.bonds)
        mss_print(output, " NumberOfLines=\"%zu\"", counts.bonds);
    mss_print(output, ">\n<PointData Scalars=\"radius\">\n");
    put_array(output, assembly, "radius", RADIUS);
    put_array(output, assembly, "diameter", DIAMETER);
    if (assembly->numbered)
        put_array(output, assembly, "id", ID);
    mss_print(output, "</PointData>\n<Points>\n");
    put_array(output, assembly, "centre", CENTRE);
    mss_print(output, "</Points>\n<Verts>\n");
    put_array(output, assembly, "connectivity", INDEX);
    put_array(output, assembly, "offsets", CELL_END);
    mss_print(output, "</Verts>\n");
    if (counts.bonds)
        put_lines(output, assembly, counts.bonds);
    mss_print(output, "</Piece>\n</PolyData>\n</VTKFile>\n");
}

mss_status mss_write_vtk(mss_output *output, const mss_write_request *request) {
    mss_put_vtk(output, MSS_ALONE(request));
    return MSS_OK;
}

mss_status mss_write_vtp(mss_output *output, const mss_write_request *request) {
    mss_put_vtp(output, MSS_ALONE(request));
    return MSS_OK;
}
