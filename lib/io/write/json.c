/* JSON's syntax, and the clump with its body as a JSON file. */
#include "io/write/json.h"

#include "base/number.h"
#include "io/write/text.h"

#include <inttypes.h>

mss_output *mss_json_member(mss_json *json, const char *key) {
    if (json->depth > 0)
        mss_print(json->output, "%s\n%*s", json->first ? "" : ",", 2 * json->depth, "");
    if (key)
        mss_print(json->output, "\"%s\": ", key);
    json->first = false;
    return json->output;
}

void mss_json_open(mss_json *json, const char *key, char bracket) {
    mss_print(mss_json_member(json, key), "%c", bracket);
    json->depth++;
    json->first = true;
}

void mss_json_close(mss_json *json, char bracket) {
    json->depth--;
    if (!json->first)
        mss_print(json->output, "\n%*s", 2 * json->depth, "");
    mss_print(json->output, "%c%s", bracket, json->depth == 0 ? "\n" : "");
    json->first = false;
}

void mss_json_text(mss_json *json, const char *key, const char *text) {
    if (text)
        mss_put_json_string(mss_json_member(json, key), text);
    else
        mss_print(mss_json_member(json, key), "null");
}

void mss_json_count(mss_json *json, const char *key, uint64_t count) {
    mss_print(mss_json_member(json, key), "%" PRIu64, count);
}

void mss_json_number(mss_json *json, const char *key, double value) {
    mss_print(mss_json_member(json, key), "%s", MSS_EXACT(value));
}

void mss_json_vector(mss_json *json, const char *key, const double values[3]) {
    mss_print(mss_json_member(json, key), "[");
    mss_put_numbers(json->output, values, 3, ", ");
    mss_print(json->output, "]");
}

void mss_json_matrix(mss_json *json, const char *key, const double rows[3][3]) {
    mss_json_open(json, key, '[');
    for (int a = 0; a < 3; a++)
        mss_json_vector(json, NULL, rows[a]);
    mss_json_close(json, ']');
}

void mss_json_goals(mss_json *json, const char *key, int goals) {
    mss_json_open(json, key, '[');
    for (int goal = 1; mss_goal_name((mss_goal)goal); goal *= 2)
        if (goals & goal)
            mss_json_text(json, NULL, mss_goal_name((mss_goal)goal));
    mss_json_close(json, ']');
}

void mss_json_warnings(mss_json *json) {
    const mss_context *context = json->output->context;
    mss_json_open(json, "warnings", '[');
    for (size_t i = 0; i < mss_context_warning_count(context); i++)
        mss_json_text(json, NULL, mss_context_warning(context, i));
    mss_json_close(json, ']');
}

void mss_json_transform(mss_json *json, const mss_transform *transform) {
    mss_json_open(json, "transform", '{');
    mss_json_number(json, "scale", transform->scale);
    mss_json_matrix(json, "rotation", transform->rotation);
    mss_json_vector(json, "translation", transform->translation);
    mss_json_close(json, '}');
}

void mss_json_body(mss_json *json, const mss_mass_properties *body) {
    mss_json_number(json, "volume", body->volume);
    mss_json_number(json, "mass", body->mass);
    mss_json_vector(json, "centroid", body->centroid);
    mss_json_matrix(json, "inertia", body->inertia);
    mss_json_vector(json, "principal_moments", body->principal_moments);
    mss_json_matrix(json, "principal_axes", body->principal_axes);
    mss_json_number(json, "bounding_radius", body->bounding_radius);
}

mss_json mss_json_begin(mss_output *output, const mss_write_request *request) {
    mss_json json = {.output = output};
    mss_json_open(&json, NULL, '{');
    mss_json_text(&json, "libmss", MSS_VERSION_STRING);
    mss_json_text(&json, "name", request->options.name);
    mss_json_number(&json, "density", request->options.density);
    mss_json_text(&json, "body", mss_body_name(request->options.body));
    return json;
}

static void put_history(mss_json *json, const mss_record *record) {
    mss_json_text(json, "stop_reason", mss_stop_string(record->stop));
    mss_json_goals(json, "unmet", record->unmet);
    if (record->surface == MSS_SURFACE_VOXELS)
        mss_json_text(json, "surface", "voxels");
    if (record->free_dice > 0)
        mss_json_number(json, "free_dice", record->free_dice);
    mss_json_open(json, "plan", '{');
    for (int field = 0; field < MSS_PLAN_FIELDS; field++)
        if (mss_plan_get(&record->plan, field) != 0)
            mss_json_number(json, mss_plan_fields[field].name, mss_plan_get(&record->plan, field));
    mss_json_close(json, '}');
}

mss_status mss_write_json(mss_output *output, const mss_write_request *request) {
    mss_json json = mss_json_begin(output, request);
    mss_json_text(&json, "frame", mss_frame_name(request->options.frame));
    mss_json_transform(&json, &request->transform);
    mss_json_body(&json, &request->body);
    put_history(&json, &request->clump->record);
    mss_json_open(&json, "spheres", '[');
    for (size_t i = 0; i < request->member.count; i++) {
        const mss_sphere *sphere = &request->member.spheres[i];
        mss_print(mss_json_member(&json, NULL), "{\"x\": %s, \"y\": %s, ",
                  MSS_EXACT(sphere->centre[0]), MSS_EXACT(sphere->centre[1]));
        if (request->member.space->dimensions == 3)
            mss_print(output, "\"z\": %s, ", MSS_EXACT(sphere->centre[2]));
        mss_print(output, "\"r\": %s}", MSS_EXACT(sphere->radius));
    }
    mss_json_close(&json, ']');
    mss_json_close(&json, '}');
    return MSS_OK;
}
