/* Deals out grains from the coarsest down. Each takes the size at the middle of the stretch of the
 * curve that its mass covers, and the template that is furthest behind its share, by Sainte-Laguë's
 * rule of apportionment. */
#include "packing/grow/population.h"

enum { SAMPLES_PER_CLASS = 64, TRIES_FOR_COUNT = 6 };

static double cube(double length) {
    return length * length * length;
}

/* ---- Averages */

/* The mean of one over a grain's scale cubed, by mass. With a curve, the scale is the size. */
static double mean_inverse_cube(const mss_recipe *recipe) {
    const double low = recipe->scales[0], high = recipe->scales[1];
    if (!recipe->grading.count)
        return 4 / ((low + high) * (low * low + high * high));
    double sum = 0;
    for (size_t k = 0; k <= recipe->grading.count; k++) {
        const mss_size_class sizes = mss_grading_class(&recipe->grading, k);
        for (int i = 0; i < SAMPLES_PER_CLASS && sizes.share > 0; i++)
            sum += sizes.share / cube(mss_size_in_class(&sizes, (i + 0.5) / SAMPLES_PER_CLASS));
    }
    return sum / SAMPLES_PER_CLASS;
}

/* What turns a size on the curve into a template's scale. */
static double scale_per_size(const mss_recipe *recipe, const mss_template *own) {
    return recipe->grading.count ? 1 / own->shape.sieve_size : 1;
}

static double volume_per_mass(const mss_templates *templates) {
    double sum = 0;
    for (size_t t = 0; t < templates->count; t++)
        sum += templates->all[t].share / templates->all[t].clump.record.density;
    return sum;
}

mss_mean_grain mss_recipe_mean(const mss_recipe *recipe) {
    const mss_templates *templates = &recipe->templates;
    double grains = 0, spheres = 0;
    for (const mss_template *own = templates->all; own < templates->all + templates->count; own++) {
        const double number = own->share / mss_template_mass(own, scale_per_size(recipe, own));
        grains += number, spheres += number * (double)own->clump.count;
    }
    return (mss_mean_grain){volume_per_mass(templates) / (grains * mean_inverse_cube(recipe)),
                            spheres / grains};
}

double mss_recipe_largest_scale(const mss_recipe *recipe, size_t template_index) {
    if (!recipe->grading.count)
        return recipe->scales[1];
    size_t k = recipe->grading.count;
    while (mss_grading_class(&recipe->grading, k).share == 0)
        k--;
    return mss_grading_class(&recipe->grading, k).coarsest *
           scale_per_size(recipe, &recipe->templates.all[template_index]);
}

/* A class misses its mass by at most half of its finest grain; but one that is left empty misses no
 * more than it was to have. */
double mss_recipe_grains_needed(const mss_recipe *recipe) {
    const mss_templates *templates = &recipe->templates;
    const double tolerance = MSS_GRADING_TOLERANCE / 100, safety = 1.5;
    double size = 0, heaviest = 0;
    for (size_t k = 1; k <= recipe->grading.count; k++) {
        const mss_size_class sizes = mss_grading_class(&recipe->grading, k);
        size = sizes.share > 0 && sizes.share + sizes.coarser > tolerance / safety ? sizes.finest
                                                                                   : size;
    }
    for (const mss_template *own = templates->all; own < templates->all + templates->count; own++)
        if (own->share > 0)
            heaviest = fmax(heaviest, mss_template_mass(own, size * scale_per_size(recipe, own)));
    const double mass = safety * heaviest / 2 / tolerance;
    return ceil(mass * volume_per_mass(templates) / mss_recipe_mean(recipe).volume);
}

/* ---- Dealing */

typedef struct dealer {
    mss_context *context;
    const mss_recipe *recipe;
    mss_population *grains;
    double mass, *masses; /* So far: in all, and of each template. */
} dealer;

static void start_over(dealer *job) {
    job->grains->count = 0;
    job->mass = job->grains->volume = 0;
    for (size_t t = 0; t < job->recipe->templates.count; t++)
        job->masses[t] = 0;
}

/* The template that is due, of those whose grain of this size has at most the volume `room`; or
 * failing that, the one whose grain is smallest. */
static const mss_template *next_template(const dealer *job, double size, double room) {
    const mss_templates *templates = &job->recipe->templates;
    const mss_template *due = NULL, *smallest = templates->all;
    double least_quotient = HUGE_VAL, least_volume = HUGE_VAL;
    for (size_t t = 0; t < templates->count; t++) {
        const mss_template *own = &templates->all[t];
        if (own->share == 0)
            continue;
        const double scale = size * scale_per_size(job->recipe, own),
                     volume = mss_template_volume(own, scale),
                     quotient = (job->masses[t] + mss_template_mass(own, scale) / 2) / own->share;
        if (volume <= room && quotient < least_quotient)
            least_quotient = quotient, due = own;
        if (volume < least_volume)
            least_volume = volume, smallest = own;
    }
    return due ? due : smallest;
}

static mss_status add_grain(dealer *job, const mss_template *own, double size) {
    mss_population *grains = job->grains;
    const size_t index = (size_t)(own - job->recipe->templates.all);
    const double scale = size * scale_per_size(job->recipe, own);
    MSS_TRY(MSS_RESERVE(job->context, grains->poses, grains->capacity, grains->count + 1));
    grains->poses[grains->count++] = (mss_grain_pose){.template_index = index, .scale = scale};
    grains->volume += mss_template_volume(own, scale);
    job->mass += mss_template_mass(own, scale), job->masses[index] += mss_template_mass(own, scale);
    return grains->count % 65536 ? MSS_OK : mss_progress(job->context, "choosing", 0);
}

/* Deals a class until it and all coarser ones have their part of the mass `total`. Its last grain
 * takes the size that fills what is left, if the class has that size. */
static mss_status deal_class(dealer *job, const mss_size_class *sizes, double total, size_t most) {
    const double own_mass = sizes->share * total, end = sizes->coarser * total + own_mass;
    while (sizes->share > 0 && job->grains->count < most) {
        const double left = end - job->mass;
        double size = mss_size_in_class(sizes, 1 - left / own_mass);
        const mss_template *own = next_template(job, size, HUGE_VAL);
        const double unit_mass = mss_template_mass(own, scale_per_size(job->recipe, own));
        size = mss_size_in_class(sizes, 1 - (left - unit_mass * cube(size) / 2) / own_mass);
        const double finest = mss_size_in_class(sizes, 1), least = unit_mass * cube(finest);
        if (left < least / 2)
            break;
        if (left < unit_mass * cube(size) + least / 2) {
            const double filling = mss_cube_root(left / unit_mass);
            size = fmin(fmax(filling, finest), mss_size_in_class(sizes, 0));
        }
        MSS_TRY(add_grain(job, own, size));
    }
    return MSS_OK;
}

static mss_status deal_curve(dealer *job, double volume, size_t most) {
    const double mass = volume / volume_per_mass(&job->recipe->templates);
    start_over(job);
    for (size_t k = job->recipe->grading.count + 1; k-- > 0;) {
        const mss_size_class sizes = mss_grading_class(&job->recipe->grading, k);
        MSS_TRY(deal_class(job, &sizes, mass, most));
    }
    return MSS_OK;
}

/* Finds the volume that gives most nearly the count. The finest grains make up the difference. */
static mss_status deal_curve_by_count(dealer *job, size_t count) {
    const mss_recipe *recipe = job->recipe;
    const double mean = mss_recipe_mean(recipe).volume;
    double volume = (double)count * mean, best = volume, least_miss = HUGE_VAL;
    for (int i = 0; i < TRIES_FOR_COUNT && least_miss > 0; i++) {
        MSS_TRY(deal_curve(job, volume, SIZE_MAX));
        const double miss = (double)count - (double)job->grains->count;
        if (fabs(miss) < least_miss)
            least_miss = fabs(miss), best = volume;
        volume = fmax(volume + miss * mean * (i < 2 ? 1 : 0.5), volume / 2);
    }
    if (least_miss > 0)
        MSS_TRY(deal_curve(job, best, count));
    mss_size_class sizes = {.share = 0};
    for (size_t k = 0; sizes.share == 0; k++)
        sizes = mss_grading_class(&recipe->grading, k);
    for (const double size = mss_size_in_class(&sizes, 1); job->grains->count < count;)
        MSS_TRY(add_grain(job, next_template(job, size, HUGE_VAL), size));
    return MSS_OK;
}

static mss_status deal_scales(dealer *job, size_t count) {
    const double low = job->recipe->scales[0], high = job->recipe->scales[1];
    for (size_t i = 0; i < count; i++) {
        const double scale = high - (high - low) * ((double)i + 0.5) / (double)count;
        MSS_TRY(add_grain(job, next_template(job, scale, HUGE_VAL), scale));
    }
    return MSS_OK;
}

static mss_status deal_volume(dealer *job, double volume) {
    const mss_recipe *recipe = job->recipe;
    if (recipe->grading.count)
        return deal_curve(job, volume, SIZE_MAX);
    if (recipe->scales[0] < recipe->scales[1])
        return deal_scales(job, (size_t)round(volume / mss_recipe_mean(recipe).volume));
    for (const double scale = recipe->scales[0];;) {
        const double left = volume - job->grains->volume;
        const mss_template *own = next_template(job, scale, left);
        if (left < mss_template_volume(own, scale) / 2)
            return MSS_OK;
        MSS_TRY(add_grain(job, own, scale));
    }
}

/* By the count, unless that is zero. */
static mss_status choose(mss_context *context, const mss_recipe *recipe, double volume,
                         size_t count, mss_population *grains) {
    dealer job = {.context = context, .recipe = recipe, .grains = grains};
    MSS_TRY(MSS_ALLOCATE(context, job.masses, recipe->templates.count));
    start_over(&job);
    const mss_status status = !count                  ? deal_volume(&job, volume)
                              : recipe->grading.count ? deal_curve_by_count(&job, count)
                                                      : deal_scales(&job, count);
    free(job.masses);
    return status;
}

mss_status mss_choose_by_volume(mss_context *context, const mss_recipe *recipe, double volume,
                                mss_population *grains) {
    return choose(context, recipe, volume, 0, grains);
}

mss_status mss_choose_by_count(mss_context *context, const mss_recipe *recipe, size_t count,
                               mss_population *grains) {
    return choose(context, recipe, 0, count, grains);
}
