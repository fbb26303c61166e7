/* Centroid, inertia tensor, and the principal frame by Jacobi's eigenvalue method. */
#include "base/inertia.h"

#include "base/number.h"
#include "base/options.h"

#include <string.h>

/* One Jacobi rotation, which clears tensor[p][q]. Products of inertia that are mere rounding are
 * left alone, so that a ball or a cube keeps the input's axes. Returns whether it turned. */
static bool rotate(double tensor[3][3], vec3 axes[3], int p, int q) {
    const double product = tensor[p][q];
    if (fabs(product) <= 1e-14 * (fabs(tensor[p][p]) + fabs(tensor[q][q])))
        return false;
    const double ratio = (tensor[q][q] - tensor[p][p]) / (2 * product);
    const double tangent = copysign(1, ratio) / (fabs(ratio) + sqrt(ratio * ratio + 1));
    const double cosine = 1 / sqrt(tangent * tangent + 1), sine = tangent * cosine;
    const int r = 3 - p - q;
    const double rp = tensor[r][p], rq = tensor[r][q];
    tensor[p][p] -= tangent * product;
    tensor[q][q] += tangent * product;
    tensor[p][q] = tensor[q][p] = 0;
    tensor[r][p] = tensor[p][r] = cosine * rp - sine * rq;
    tensor[r][q] = tensor[q][r] = sine * rp + cosine * rq;
    const vec3 old_p = axes[p];
    axes[p] = vec3_along(vec3_scale(old_p, cosine), axes[q], -sine);
    axes[q] = vec3_along(vec3_scale(axes[q], cosine), old_p, sine);
    return true;
}

/* Of an axis and its opposite, the one whose largest component is positive. */
static vec3 canonical(vec3 axis) {
    int largest = 0;
    for (int a = 1; a < 3; a++)
        if (fabs(axis.at[a]) > fabs(axis.at[largest]))
            largest = a;
    return axis.at[largest] < 0 ? vec3_sub(vec3_of(0, 0, 0), axis) : axis;
}

static void find_principal_frame(mss_mass_properties *body) {
    double tensor[3][3];
    memcpy(tensor, body->inertia, sizeof tensor);
    vec3 axes[3] = {{{1, 0, 0}}, {{0, 1, 0}}, {{0, 0, 1}}};
    for (int turn = 0, idle = 0; turn < 90 && idle < 3; turn++)
        idle = rotate(tensor, axes, turn % 3, (turn + 1) % 3) ? 0 : idle + 1;

    int order[3] = {0, 1, 2};
    for (int pass = 0; pass < 3; pass++) {
        int *pair = order + pass % 2;
        const int first = pair[0], second = pair[1];
        if (tensor[second][second] < tensor[first][first])
            pair[0] = second, pair[1] = first;
    }
    for (int a = 0; a < 3; a++)
        body->principal_moments[a] = tensor[order[a]][order[a]];
    const vec3 x = canonical(axes[order[0]]), y = canonical(axes[order[1]]);
    vec3_store(body->principal_axes[0], x);
    vec3_store(body->principal_axes[1], y);
    vec3_store(body->principal_axes[2], vec3_cross(x, y));
}

void mss_moments_add(mss_moments *moments, const mss_moments *other) {
    const vec3 shift = vec3_sub(other->about, moments->about),
               first = vec3_along(other->first, shift, other->volume);
    moments->volume += other->volume;
    moments->first = vec3_add(moments->first, first);
    for (int a = 0; a < 3; a++)
        for (int b = 0; b < 3; b++)
            moments->second[a][b] +=
                other->second[a][b] + shift.at[a] * first.at[b] + other->first.at[a] * shift.at[b];
}

void mss_moments_add_triangle(mss_moments *moments, vec3 a, vec3 b) {
    const double area = vec3_cross(a, b).z / 2;
    const vec3 sum = vec3_add(a, b);
    moments->volume += area;
    moments->first = vec3_along(moments->first, sum, area / 3);
    for (int i = 0; i < 2; i++)
        for (int j = 0; j < 2; j++)
            moments->second[i][j] +=
                area / 12 * (a.at[i] * a.at[j] + b.at[i] * b.at[j] + sum.at[i] * sum.at[j]);
}

mss_moments mss_moments_from_axes(const mss_moments *moments, const vec3 axes[3]) {
    mss_moments turned = {
        moments->about, moments->volume, vec3_from_axes(axes, moments->first), {{0}}};
    for (int a = 0; a < 3; a++)
        for (int b = 0; b < 3; b++)
            for (int i = 0; i < 3; i++)
                turned.second[a][b] +=
                    axes[i].at[a] * vec3_from_axes(axes, vec3_load(moments->second[i])).at[b];
    return turned;
}

mss_mass_properties mss_body_of_tensor(double volume, vec3 centroid, const double inertia[3][3]) {
    mss_mass_properties body = {.size = sizeof body, .volume = volume, .mass = volume};
    vec3_store(body.centroid, centroid);
    memcpy(body.inertia, inertia, sizeof body.inertia);
    find_principal_frame(&body);
    /* A planar figure must not be turned over, as that would mirror it. */
    const double spread_along_z = inertia[0][0] + inertia[1][1] - inertia[2][2];
    if (fabs(spread_along_z) <= 16 * DBL_EPSILON * inertia[2][2] && body.principal_axes[2][2] < 0)
        for (int a = 1; a < 3; a++)
            vec3_store(body.principal_axes[a],
                       vec3_sub(vec3_of(0, 0, 0), vec3_load(body.principal_axes[a])));
    return body;
}

mss_mass_properties mss_moments_properties(const mss_moments *moments) {
    const double volume = moments->volume;
    const vec3 offset = vec3_scale(moments->first, 1 / volume);
    double spread[3][3], inertia[3][3];
    for (int a = 0; a < 3; a++)
        for (int b = 0; b < 3; b++)
            spread[a][b] = moments->second[a][b] - volume * offset.at[a] * offset.at[b];
    for (int a = 0; a < 3; a++) {
        const int b = (a + 1) % 3, c = (a + 2) % 3;
        inertia[a][a] = spread[b][b] + spread[c][c];
        inertia[b][c] = inertia[c][b] = 0 - (spread[b][c] + spread[c][b]) / 2;
    }
    return mss_body_of_tensor(volume, vec3_add(moments->about, offset),
                              (const double(*)[3])inertia);
}

mss_moments mss_body_moments(const mss_mass_properties *body) {
    mss_moments moments = {.about = vec3_load(body->centroid), .volume = body->volume};
    const double half_trace = (body->inertia[0][0] + body->inertia[1][1] + body->inertia[2][2]) / 2;
    for (int k = 0; k < 9; k++)
        moments.second[k / 3][k % 3] = (k % 4 == 0 ? half_trace : 0) - body->inertia[k / 3][k % 3];
    return moments;
}

mss_mass_properties mss_body_weighed(mss_mass_properties body, double factor) {
    body.mass *= factor;
    for (int a = 0; a < 3; a++) {
        body.principal_moments[a] *= factor;
        for (int b = 0; b < 3; b++)
            body.inertia[a][b] *= factor;
    }
    return body;
}

mss_status mss_properties_deliver(mss_context *context, mss_mass_properties unit, double density,
                                  mss_mass_properties *theirs) {
    if (!isfinite(density) || density <= 0)
        return MSS_FAIL(context, MSS_ERROR_ARGUMENT,
                        "the density must be a positive number, not %s", MSS_NUMBER(density));
    unit = mss_body_weighed(unit, density);
    return mss_struct_write(context, "mss_mass_properties", theirs, &unit, sizeof unit);
}

void mss_transform_to_principal(const mss_mass_properties *body, double scale,
                                mss_transform *transform) {
    transform->scale = scale;
    memcpy(transform->rotation, body->principal_axes, sizeof transform->rotation);
    for (int a = 0; a < 3; a++)
        transform->translation[a] =
            0 - scale * vec3_dot(vec3_load(body->principal_axes[a]), vec3_load(body->centroid));
}
