/* Puts out indented JSON, a member at a time. */
#ifndef MSS_IO_WRITE_JSON_H
#define MSS_IO_WRITE_JSON_H

#include "io/write/request.h"

typedef struct mss_json {
    mss_output *output;
    int depth;
    bool first; /* The innermost object or array has no member yet. */
} mss_json;

/* Starts a member, whose value the caller then prints. In an array, `key` is NULL, here and below.
 */
mss_output *mss_json_member(mss_json *json, const char *key);

/* Begin and end an object or an array, as `bracket` says. */
void mss_json_open(mss_json *json, const char *key, char bracket);
void mss_json_close(mss_json *json, char bracket);

void mss_json_text(mss_json *json, const char *key, const char *text); /* NULL is null. */
void mss_json_count(mss_json *json, const char *key, uint64_t count);
void mss_json_number(mss_json *json, const char *key, double value);
void mss_json_vector(mss_json *json, const char *key, const double values[3]);
void mss_json_matrix(mss_json *json, const char *key, const double rows[3][3]);
void mss_json_goals(mss_json *json, const char *key, int goals);
void mss_json_warnings(mss_json *json); /* Those of the output's context. */
void mss_json_transform(mss_json *json, const mss_transform *transform);

/* Puts the properties into the object that is open. */
void mss_json_body(mss_json *json, const mss_mass_properties *body);

/* Opens the outermost object, with the members that the clump's file and the report share. */
mss_json mss_json_begin(mss_output *output, const mss_write_request *request);

#endif
