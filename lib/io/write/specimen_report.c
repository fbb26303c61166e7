/* A specimen's report, as JSON: what was asked for, and what was measured. */
#include "io/write/json.h"
#include "io/write/specimen.h"

static void put_grading(mss_json *json, const mss_specimen *specimen) {
    mss_json_open(json, "grading", '[');
    for (size_t k = 0; k < specimen->info.sieve_count; k++) {
        mss_json_open(json, NULL, '{');
        mss_json_number(json, "size", specimen->sieves[k].opening);
        mss_json_number(json, "asked", specimen->recipe.grading.sieves[k].percent_passing);
        mss_json_number(json, "achieved", specimen->sieves[k].percent_passing);
        mss_json_close(json, '}');
    }
    mss_json_close(json, ']');
    mss_json_number(json, "grading_error", specimen->info.grading_error);
}

static void put_templates(mss_json *json, const mss_specimen *specimen) {
    mss_json_open(json, "templates", '[');
    for (size_t t = 0; t < specimen->recipe.templates.count; t++) {
        const mss_template *own = &specimen->recipe.templates.all[t];
        mss_json_open(json, NULL, '{');
        mss_json_count(json, "grains", specimen->tallies[t].grains);
        mss_json_number(json, "share_asked", own->share);
        mss_json_number(json, "share_achieved", specimen->tallies[t].share);
        mss_json_count(json, "spheres", own->clump.count);
        mss_json_number(json, "sieve_size", own->shape.sieve_size);
        mss_json_number(json, "volume", mss_template_volume(own, 1));
        mss_json_number(json, "density", mss_specimen_density(specimen, t));
        if (specimen->bonding == MSS_BONDED_GRAINS) {
            mss_json_count(json, "bonds", own->clump.bonds.count);
            mss_json_number(json, "sphere_density", specimen->tallies[t].bonded.sphere_density);
        }
        mss_json_close(json, '}');
    }
    mss_json_close(json, ']');
}

static void put_fill(mss_json *json, const mss_specimen *specimen) {
    const mss_necks *necks = &specimen->fill.necks;
    mss_json_number(json, "sphere_density", specimen->info.sphere_density);
    if (specimen->container.kind == MSS_ANY_SHAPE)
        mss_json_number(json, "max_gap", specimen->info.max_gap);
    mss_json_open(json, "necks", '[');
    for (const mss_neck *neck = necks->all; neck < necks->all + necks->count; neck++) {
        mss_json_open(json, NULL, '{');
        mss_json_vector(json, "at", neck->at.at);
        mss_json_count(json, "spheres", !neck->is_parted);
        mss_json_close(json, '}');
    }
    mss_json_close(json, ']');
}

static void put_bonds(mss_json *json, const mss_specimen *specimen) {
    const mss_specimen_info *info = &specimen->info;
    mss_json_count(json, "bonds", info->bonds);
    mss_json_number(json, "bonds_per_sphere", mss_bonds_per_sphere(info));
    mss_json_count(json, "pieces", info->pieces);
    mss_json_number(json, "centroid_error", info->centroid_error);
    mss_json_vector(json, "moment_errors", info->moment_errors);
    if (specimen->bonding == MSS_BONDED_FILL)
        put_fill(json, specimen);
}

void mss_put_specimen_report(mss_output *output, const mss_specimen *specimen, const char *name) {
    const mss_specimen_info *info = &specimen->info;
    mss_json json = {.output = output};
    mss_json_open(&json, NULL, '{');
    mss_json_text(&json, "libmss", MSS_VERSION_STRING);
    mss_json_text(&json, "name", name);
    mss_json_goals(&json, "unmet", info->unmet);
    mss_json_warnings(&json);
    mss_json_count(&json, "seed", specimen->seed);
    mss_json_count(&json, "grains", info->grains);
    mss_json_count(&json, "spheres", info->spheres);
    mss_json_number(&json, "mass", info->mass);
    mss_json_number(&json, "solid_fraction", info->solid_fraction);
    mss_json_number(&json, "void_ratio", 1 / info->solid_fraction - 1);
    mss_json_text(&json, "container", mss_container_name(&specimen->container));
    mss_print(mss_json_member(&json, "periodic"), "%s",
              specimen->container.kind == MSS_PERIODIC_BOX ? "true" : "false");
    mss_json_vector(&json, "origin", info->origin);
    mss_json_vector(&json, "box", info->box);
    mss_json_number(&json, "volume", info->volume);
    mss_json_count(&json, "contacts", info->contacts);
    mss_json_number(&json, "coordination_number", info->coordination_number);
    mss_json_number(&json, "max_overlap", info->max_overlap);
    mss_json_number(&json, "smallest_radius", mss_least_radius(specimen->spheres, info->spheres));
    if (specimen->bonding != MSS_UNBONDED)
        put_bonds(&json, specimen);
    put_grading(&json, specimen);
    put_templates(&json, specimen);
    mss_json_close(&json, '}');
}
