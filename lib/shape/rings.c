/* Joins rings of vertices into a closed surface. */
#include "shape/rings.h"

vec3 mss_turn(int part, int whole) {
    const int quarters = 4 * (part % whole), quadrant = quarters / whole, rest = quarters % whole;
    const double right_angle = MSS_PI / 2, x = sin(right_angle * (whole - rest) / whole),
                 y = sin(right_angle * rest / whole);
    const vec3 within = quadrant % 2 ? vec3_of(-y, x, 0) : vec3_of(x, y, 0);
    return quadrant < 2 ? within : vec3_scale(within, -1);
}

mss_status mss_join_rings(mss_context *context, mss_surface *surface, int around, bool has_poles) {
    const uint32_t step = (uint32_t)around, first = has_poles,
                   count = (uint32_t)surface->vertex_count - 2 * first;
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t next = i % step == step - 1 ? i + 1 - step : i + 1, a = first + i,
                       b = first + next, above_a = first + (i + step) % count,
                       above_b = first + (next + step) % count;
        if (has_poles && i < step)
            MSS_TRY(mss_surface_add_triangle(context, surface, 0, b, a));
        if (has_poles && i + step >= count) {
            MSS_TRY(mss_surface_add_triangle(context, surface, a, b, first + count));
        } else {
            MSS_TRY(mss_surface_add_triangle(context, surface, a, b, above_b));
            MSS_TRY(mss_surface_add_triangle(context, surface, a, above_b, above_a));
        }
    }
    return MSS_OK;
}
