/* LS-DYNA's keywords for bonded discrete elements, to be included in a deck. Their fields are those
 * of Ansys's PyDYNA. LS-DYNA takes no list of bonds: it bonds the spheres of a node set whose gap
 * is under MAXGAP times the smaller radius. So each body is a set. */
#include "io/write/bonded/bonded.h"
#include "io/write/text.h"
#include "packing/bond/network.h"

/* A plus after a keyword makes its fields 20 columns wide, which holds so many digits and a space.
 * Other fields have 10. */
enum { LONG_DIGITS = 12, MOST_NODES = 99999999 };

#define LONG(value) (mss_number_text(value, LONG_DIGITS).text)

static void put_nodes(mss_output *output, const mss_member *member) {
    for (size_t i = 0; i < member->count; i++) {
        const double *at = member->spheres[i].centre;
        mss_print(output, "%20zu%20s%20s%20s\n", mss_member_row(member, i), LONG(at[0]),
                  LONG(at[1]), LONG(at[2]));
    }
}

static void put_elements(mss_output *output, const mss_member *member) {
    const double density = mss_sphere_density(member);
    for (size_t i = 0; i < member->count; i++) {
        const double radius = member->spheres[i].radius, mass = density * mss_ball_volume(radius);
        mss_print(output, "%20zu%20d%20s%20s%20s\n", mss_member_row(member, i), 1, LONG(mass),
                  LONG(0.4 * mass * radius * radius), LONG(radius));
    }
}

/* Adds to `extra` the bonds that LS-DYNA will make, and the member does not have. */
static mss_status put_bonding(mss_output *output, const mss_member *member, size_t set,
                              mss_bonds *made, size_t *extra) {
    /* Whole hundred-millionths, rounded up, fill the field. */
    const double gap =
        ceil(1e8 * fmax(mss_widest_bond_gap(member->spheres, &member->bonds), MSS_TOUCHING) + 0.5) /
        1e8;
    MSS_TRY(mss_find_bonds(output->context, NULL, member->spheres, member->count, gap, made));
    *extra += member->bonds.count ? made->count - member->bonds.count : 0;
    mss_print(output, "*SET_NODE_LIST_GENERATE\n%10zu\n%10zu%10zu\n", set,
              mss_member_row(member, 0), mss_member_row(member, member->count - 1));
    mss_print(output, "*DEFINE_DE_BOND\n%10zu%10d%10d\n%-10s%-10s%-10s%-10s%10s%10s%10s%10s\n", set,
              0, 1, "&pbn", "&pbs", "&pbn_s", "&pbs_s", "1.0", "0.0", "",
              mss_number_text(gap, 8).text);
    return MSS_OK;
}

static mss_status put_bondings(mss_output *output, const mss_assembly *assembly) {
    mss_bonds made = {.count = 0};
    size_t extra = 0;
    mss_status status = MSS_OK;
    for (size_t i = 0; i < assembly->count && status == MSS_OK; i++)
        if (assembly->members[i].count > 1)
            status = put_bonding(output, &assembly->members[i], i + 1, &made, &extra);
    free(made.all);
    if (extra)
        mss_warn(output->context,
                 "LS-DYNA bonds by distance, and will make %zu more bond%s than there are", extra,
                 extra == 1 ? "" : "s");
    return status;
}

mss_status mss_put_ls_dyna(mss_output *output, const mss_assembly *assembly) {
    MSS_TRY(mss_check_walled(output->context, assembly, "LS-DYNA"));
    if (mss_assembly_count(assembly).spheres > MOST_NODES)
        return MSS_FAIL(output->context, MSS_ERROR_LIMIT, "LS-DYNA's file is for up to %d spheres",
                        MOST_NODES);
    mss_print(output, "*KEYWORD\n$ Bonded spheres by libmss " MSS_VERSION_STRING "\n");
    mss_put_name_line(output, "$ name: ", assembly->name);
    mss_print(output,
              "$ The main deck defines part 1, and the parameters pbn, pbs, pbn_s and pbs_s.\n"
              "*NODE+\n");
    for (size_t i = 0; i < assembly->count; i++)
        put_nodes(output, &assembly->members[i]);
    mss_print(output, "*ELEMENT_DISCRETE_SPHERE+\n");
    for (size_t i = 0; i < assembly->count; i++)
        put_elements(output, &assembly->members[i]);
    MSS_TRY(put_bondings(output, assembly));
    mss_print(output, "*END\n");
    return MSS_OK;
}
